// Signals with several drivers, whose four-valued logic is resolved, and their ports.
#pragma once

#include "signal_ports.h"

namespace sc_core {
namespace dl {

inline sc_dt::sc_logic resolve(const sc_dt::sc_logic& a, const sc_dt::sc_logic& b) {
  if (a.to_char() == 'Z') return b;
  return b.to_char() == 'Z' || a.to_char() == b.to_char() ? a : sc_dt::sc_logic('X');
}

template <int W> sc_dt::sc_lv<W> resolve(const sc_dt::sc_lv<W>& a, const sc_dt::sc_lv<W>& b) {
  sc_dt::sc_lv<W> both;
  for (int bit = 0; bit < W; ++bit) both[bit] = resolve(sc_dt::sc_logic(a[bit]), sc_dt::sc_logic(b[bit]));
  return both;
}

template <class T> class ResolvedSignal : public sc_signal<T, SC_MANY_WRITERS> {
 public:
  explicit ResolvedSignal(const char* name) : sc_signal<T, SC_MANY_WRITERS>(name), drivers_(nullptr) {}
  ResolvedSignal(const char* name, const T& initial) : sc_signal<T, SC_MANY_WRITERS>(name, initial), drivers_(nullptr) {}
  ~ResolvedSignal() {
    while (drivers_) delete replace(drivers_, drivers_->next);
  }

  [[deltalens::writes_signal]] void write(const T& value) override {
    driver(__dl_current_process(false)).value = value;
    this->request_update();
  }

 protected:
  void update() override {
    if (!drivers_) return;
    this->m_new_val = drivers_->value;
    for (const Driver* other = drivers_->next; other; other = other->next) this->m_new_val = resolve(this->m_new_val, other->value);
    sc_signal<T, SC_MANY_WRITERS>::update();
  }

 private:
  struct Driver {
    const void* process;
    Driver* next;
    T value;
  };

  // The list is sorted, so that it does not record who wrote first.
  [[deltalens::quiet]] [[deltalens::unobservable]] Driver& driver(const void* process) {
    Driver** place = &drivers_;
    while (*place && (*place)->process < process) place = &(*place)->next;
    if (!*place || (*place)->process != process) *place = new Driver{process, *place, T()};
    return **place;
  }

  Driver* drivers_;
};

}  // namespace dl

#define __DL_RESOLVED_SIGNAL(Signal, T, stem)                                               \
 public:                                                                                  \
  Signal() : dl::ResolvedSignal<T>(sc_gen_unique_name(stem)) {}                           \
  explicit Signal(const char* name) : dl::ResolvedSignal<T>(name) {}                      \
  Signal(const char* name, const T& initial) : dl::ResolvedSignal<T>(name, initial) {}    \
  const char* kind() const override { return #Signal; }                                   \
  Signal& operator=(const T& value) {                                                     \
    this->write(value);                                                                   \
    return *this;                                                                         \
  }                                                                                       \
  Signal& operator=(const sc_signal_in_if<T>& other) { return *this = other.read(); }     \
  Signal& operator=(const Signal& other) { return *this = other.read(); }

#define __DL_RESOLVED_PORT(Port, Base, Signal)                                                       \
 public:                                                                                           \
  Port() {}                                                                                        \
  explicit Port(const char* name) : Base(name) {}                                                  \
  template <class Target> Port(const char* name, Target& target) : Base(name, target) {}           \
  const char* kind() const override { return #Port; }                                              \
  sc_interface* dl_make_channel(const char* name) override { return new Signal(name); }            \
  void end_of_elaboration() override {                                                             \
    if (!dynamic_cast<Signal*>(this->get_interface())) __dl_object_error(this, 117, nullptr);      \
  }

class sc_signal_resolved : public dl::ResolvedSignal<sc_dt::sc_logic> {
  __DL_RESOLVED_SIGNAL(sc_signal_resolved, sc_dt::sc_logic, "signal_resolved")
};
class sc_in_resolved : public sc_in<sc_dt::sc_logic> {
  __DL_RESOLVED_PORT(sc_in_resolved, sc_in<sc_dt::sc_logic>, sc_signal_resolved)
};
class sc_inout_resolved : public sc_inout<sc_dt::sc_logic> {
  __DL_RESOLVED_PORT(sc_inout_resolved, sc_inout<sc_dt::sc_logic>, sc_signal_resolved)
  __DL_PORT_ASSIGNMENTS(sc_inout_resolved, sc_dt::sc_logic)
};
class [[deltalens::write_only]] sc_out_resolved : public sc_inout_resolved {
  __DL_RESOLVED_PORT(sc_out_resolved, sc_inout_resolved, sc_signal_resolved)
  __DL_PORT_ASSIGNMENTS(sc_out_resolved, sc_dt::sc_logic)
};

template <int W> class sc_signal_rv : public dl::ResolvedSignal<sc_dt::sc_lv<W>> {
  __DL_RESOLVED_SIGNAL(sc_signal_rv, sc_dt::sc_lv<W>, "signal_rv")
};
template <int W> class sc_in_rv : public sc_in<sc_dt::sc_lv<W>> {
  __DL_RESOLVED_PORT(sc_in_rv, sc_in<sc_dt::sc_lv<W>>, sc_signal_rv<W>)
};
template <int W> class sc_inout_rv : public sc_inout<sc_dt::sc_lv<W>> {
  __DL_RESOLVED_PORT(sc_inout_rv, sc_inout<sc_dt::sc_lv<W>>, sc_signal_rv<W>)
  __DL_PORT_ASSIGNMENTS(sc_inout_rv, sc_dt::sc_lv<W>)
};
template <int W> class [[deltalens::write_only]] sc_out_rv : public sc_inout_rv<W> {
  __DL_RESOLVED_PORT(sc_out_rv, sc_inout_rv<W>, sc_signal_rv<W>)
  __DL_PORT_ASSIGNMENTS(sc_out_rv, sc_dt::sc_lv<W>)
};

#undef __DL_RESOLVED_SIGNAL
#undef __DL_RESOLVED_PORT

}  // namespace sc_core
