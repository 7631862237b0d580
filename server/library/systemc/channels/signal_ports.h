// The ports of signals.
#pragma once

#include "signal.h"

namespace sc_core {
namespace dl {

// What reading and writing ports have in common.
template <class T, class IF> class SignalPort : public sc_port<IF, 1, SC_ONE_OR_MORE_BOUND> {
 public:
  typedef T data_type;
  typedef IF if_type;
  typedef sc_signal_in_if<T> in_if_type;
  typedef sc_signal_inout_if<T> inout_if_type;
  typedef sc_port<in_if_type, 1, SC_ONE_OR_MORE_BOUND> in_port_type;
  typedef sc_port<inout_if_type, 1, SC_ONE_OR_MORE_BOUND> inout_port_type;

  explicit SignalPort(const char* name) : sc_port<IF, 1, SC_ONE_OR_MORE_BOUND>(name), finders_{} {}

  const T& read() const {
    if (!this->dl_first_) this->dl_refuse("port is not bound");
    return static_cast<IF*>(this->dl_first_)->read();
  }
  operator const T&() const { return read(); }

  const sc_event& default_event() const { return (*this)->default_event(); }
  const sc_event& value_changed_event() const { return (*this)->value_changed_event(); }
  const sc_event& posedge_event() const { return (*this)->posedge_event(); }
  const sc_event& negedge_event() const { return (*this)->negedge_event(); }
  bool event() const { return (*this)->event(); }
  bool posedge() const { return (*this)->posedge(); }
  bool negedge() const { return (*this)->negedge(); }

  sc_event_finder& value_changed() const { return Finder::dl_cached(finders_[0], *this, &in_if_type::value_changed_event); }
  sc_event_finder& pos() const { return Finder::dl_cached(finders_[1], *this, &in_if_type::posedge_event); }
  sc_event_finder& neg() const { return Finder::dl_cached(finders_[2], *this, &in_if_type::negedge_event); }

 protected:
  template <class Target> void dl_bind_at_construction(Target& target) {
    __dl_deprecated("interface and/or port binding in port constructors is deprecated");
    if constexpr (__dl_is_base_of<sc_port_base, Target>) __dl_bind_port(this, static_cast<const sc_port_base*>(&target));
    else sc_port_b<IF>::bind(const_cast<IF&>(static_cast<const IF&>(target)));
  }

 private:
  typedef sc_event_finder_t<in_if_type> Finder;
  mutable sc_event_finder* finders_[3];
};

template <class Port, class T> struct InitialValue : Deferred {
  InitialValue(Port& owner, const T& given) : port(owner), value(given) {}
  void run() override { port.write(value); }
  Port& port;
  T value;
};

}  // namespace dl

template <class T> class [[deltalens::carries_signal]] sc_in : public dl::SignalPort<T, sc_signal_in_if<T>> {
  typedef dl::SignalPort<T, sc_signal_in_if<T>> Base;
  typedef sc_signal_in_if<T> In;
  typedef sc_signal_inout_if<T> Inout;

 public:
  typedef sc_in this_type;

  sc_in() : Base(nullptr) {}
  explicit sc_in(const char* name) : Base(name) {}
  explicit sc_in(const In& signal) : sc_in(nullptr, signal) {}
  explicit sc_in(sc_port_base& parent) : sc_in(nullptr, parent) {}
  sc_in(sc_in& parent) : sc_in(nullptr, parent) {}
  sc_in(const char* name, const In& signal) : Base(name) { this->dl_bind_at_construction(signal); }
  sc_in(const char* name, sc_port_base& parent) : Base(name) { this->dl_bind_at_construction(parent); }

  const char* kind() const override { return "sc_in"; }

  virtual void bind(const In& signal) { sc_port_b<In>::bind(const_cast<In&>(signal)); }
  virtual void bind(sc_port<In, 1>& parent) { __dl_bind_port(this, &parent); }
  virtual void bind(sc_port<Inout, 1>& parent) { __dl_bind_port(this, &parent); }
  void operator()(const In& signal) { this->bind(signal); }
  void operator()(sc_port<In, 1>& parent) { this->bind(parent); }
  void operator()(sc_port<Inout, 1>& parent) { this->bind(parent); }
};

template <class T> class [[deltalens::carries_signal]] sc_inout : public dl::SignalPort<T, sc_signal_inout_if<T>> {
  typedef dl::SignalPort<T, sc_signal_inout_if<T>> Base;
  typedef sc_signal_in_if<T> In;
  typedef sc_signal_inout_if<T> Inout;

 public:
  typedef sc_inout this_type;

  sc_inout() : Base(nullptr) {}
  explicit sc_inout(const char* name) : Base(name) {}
  explicit sc_inout(Inout& signal) : sc_inout(nullptr, signal) {}
  explicit sc_inout(sc_port<Inout, 1>& parent) : sc_inout(nullptr, parent) {}
  sc_inout(sc_inout& parent) : sc_inout(nullptr, parent) {}
  sc_inout(const char* name, Inout& signal) : Base(name) { this->dl_bind_at_construction(signal); }
  sc_inout(const char* name, sc_port<Inout, 1>& parent) : Base(name) { this->dl_bind_at_construction(parent); }

  const char* kind() const override { return "sc_inout"; }

  void write(const T& value) {
    if (!this->dl_first_) this->dl_refuse("port is not bound");
    static_cast<Inout*>(this->dl_first_)->write(value);
  }
  sc_inout& operator=(const T& value) {
    write(value);
    return *this;
  }
  sc_inout& operator=(const In& signal) { return *this = signal.read(); }
  sc_inout& operator=(const sc_port<In, 1>& port) { return *this = port->read(); }
  sc_inout& operator=(const sc_port<Inout, 1>& port) { return *this = port->read(); }
  sc_inout& operator=(const sc_inout& port) { return *this = port->read(); }

  void initialize(const T& value) {
    if (this->dl_first_) write(value);
    else this->dl_defer(new dl::InitialValue<sc_inout, T>(*this, value));
  }
  void initialize(const In& signal) { initialize(signal.read()); }
};

// Gives a class derived from a writing port the assignments of its base.
#define __DL_PORT_ASSIGNMENTS(Port, T)                                                                 \
  Port& operator=(const T& value) {                                                                  \
    this->write(value);                                                                              \
    return *this;                                                                                    \
  }                                                                                                  \
  Port& operator=(const sc_signal_in_if<T>& signal) { return *this = signal.read(); }                \
  Port& operator=(const sc_port<sc_signal_in_if<T>, 1>& port) { return *this = port->read(); }       \
  Port& operator=(const sc_port<sc_signal_inout_if<T>, 1>& port) { return *this = port->read(); }    \
  Port& operator=(const Port& port) { return *this = port->read(); }

template <class T> class [[deltalens::write_only]] sc_out : public sc_inout<T> {
  typedef sc_signal_inout_if<T> Inout;

 public:
  typedef sc_out this_type;

  sc_out() {}
  explicit sc_out(const char* name) : sc_inout<T>(name) {}
  explicit sc_out(Inout& signal) : sc_inout<T>(nullptr, signal) {}
  explicit sc_out(sc_port<Inout, 1>& parent) : sc_inout<T>(nullptr, parent) {}
  sc_out(sc_out& parent) : sc_inout<T>(nullptr, parent) {}
  sc_out(const char* name, Inout& signal) : sc_inout<T>(name, signal) {}
  sc_out(const char* name, sc_port<Inout, 1>& parent) : sc_inout<T>(name, parent) {}

  const char* kind() const override { return "sc_out"; }
  __DL_PORT_ASSIGNMENTS(sc_out, T)
};

template <class T> std::ostream& operator<<(std::ostream& out, const sc_in<T>& port) { return out << port.read(); }
template <class T> std::ostream& operator<<(std::ostream& out, const sc_inout<T>& port) { return out << port.read(); }

typedef sc_in<bool> sc_in_clk;
typedef sc_inout<bool> sc_inout_clk;
typedef sc_out<bool> sc_out_clk;

}  // namespace sc_core
