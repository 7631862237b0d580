// Signals and buffers, and their interfaces.
#pragma once

#include "../core/port.h"
#include "../dt/all.h"

namespace sc_core {

template <class T> class [[deltalens::carries_signal, deltalens::input]] sc_signal_in_if : virtual public sc_interface {
 public:
  virtual const T& read() const = 0;
  virtual const T& get_data_ref() const { return read(); }
  virtual const sc_event& value_changed_event() const = 0;
  virtual bool event() const = 0;

  // Only signals of `bool` and `sc_logic` have edges.
  virtual const sc_event& posedge_event() const { return sc_event::none(); }
  virtual const sc_event& negedge_event() const { return sc_event::none(); }
  virtual bool posedge() const { return false; }
  virtual bool negedge() const { return false; }
};

template <class T> class [[deltalens::output]] sc_signal_write_if : virtual public sc_interface {
 public:
  virtual void write(const T& value) = 0;
  virtual sc_writer_policy get_writer_policy() const { return dl::default_writer_policy; }
};

template <class T> class sc_signal_inout_if : public sc_signal_in_if<T>, public sc_signal_write_if<T> {};

#define sc_signal_out_if sc_signal_inout_if

template <class T, sc_writer_policy POL = dl::default_writer_policy>
class [[deltalens::signal]] sc_signal : public sc_signal_inout_if<T>, public sc_prim_channel {
 public:
  typedef T value_type;
  typedef sc_signal this_type;

  sc_signal() : sc_prim_channel(nullptr, "signal"), m_cur_val(), m_new_val() { dl_create(); }
  explicit sc_signal(const char* name) : sc_prim_channel(name, "signal"), m_cur_val(), m_new_val() { dl_create(); }
  sc_signal(const char* name, const T& initial) : sc_prim_channel(name, "signal"), m_cur_val(initial), m_new_val(initial) { dl_create(); }
  sc_signal(const sc_signal&) = delete;

  const char* kind() const override { return "sc_signal"; }
  sc_writer_policy get_writer_policy() const override { return POL; }
  void register_port(sc_port_base& port, const char* interface) override {
    if constexpr (POL == SC_ONE_WRITER) {
      if (std::strcmp(interface, typeid(sc_signal_inout_if<T>).name()) == 0) __dl_note_driving_port(static_cast<sc_object*>(this), &port);
    }
  }

  [[deltalens::reads_signal]] const T& read() const override { return m_cur_val; }
  const T& get_data_ref() const override { return m_cur_val; }
  const T& get_new_value() const { return m_new_val; }
  [[deltalens::reads_signal]] operator const T&() const { return m_cur_val; }

  [[deltalens::writes_signal]] void write(const T& value) override {
    if constexpr (POL != SC_UNCHECKED_WRITERS) __dl_note_writer(static_cast<sc_object*>(this));
    m_new_val = value;
    if (dl_differs(value)) __dl_request_update(static_cast<sc_object*>(this));
  }
  sc_signal& operator=(const T& value) {
    write(value);
    return *this;
  }
  sc_signal& operator=(const sc_signal_in_if<T>& other) { return *this = other.read(); }
  sc_signal& operator=(const sc_signal& other) { return *this = other.read(); }

  const sc_event& default_event() const override { return *reinterpret_cast<const sc_event*>(dl_events); }
  const sc_event& value_changed_event() const override { return *reinterpret_cast<const sc_event*>(dl_events); }
  const sc_event& posedge_event() const override { return *reinterpret_cast<const sc_event*>(dl_events + 1); }
  const sc_event& negedge_event() const override { return *reinterpret_cast<const sc_event*>(dl_events + 2); }
  bool event() const override { return __dl_triggered(dl_events); }
  bool posedge() const override { return __dl_triggered(dl_events + 1); }
  bool negedge() const override { return __dl_triggered(dl_events + 2); }

  void print(std::ostream& out = std::cout) const override { out << m_cur_val; }
  void dump(std::ostream& out = std::cout) const override {
    out << "     name = " << name() << "\n    value = " << m_cur_val << "\nnew value = " << m_new_val << "\n";
  }
  void trace(sc_trace_file* file) const override { sc_trace(file, m_cur_val, name()); }

 protected:
  void update() override {
    if (!(m_new_val == m_cur_val)) dl_commit();
  }
  [[deltalens::commits]] void dl_commit() {
    m_cur_val = m_new_val;
    if constexpr (__dl_is_same<T, bool>) __dl_signal_changed(static_cast<sc_object*>(this), m_cur_val ? 1 : -1);
    else if constexpr (__dl_is_same<T, sc_dt::sc_logic>)
      __dl_signal_changed(static_cast<sc_object*>(this), m_cur_val.to_char() == '1' ? 1 : m_cur_val.to_char() == '0' ? -1 : 0);
    else __dl_signal_changed(static_cast<sc_object*>(this), 0);
  }

  [[deltalens::current]] T m_cur_val;
  [[deltalens::next]] T m_new_val;

 private:
  // A write looks at the current value only to save an update: that is no read of the model's.
  [[deltalens::quiet]] [[deltalens::unobservable]] bool dl_differs(const T& value) const { return !(const_cast<T&>(m_cur_val) == value); }
  void dl_create() { __dl_create_signal(static_cast<sc_object*>(this), &m_cur_val, &m_new_val, __dl_type_of<T>(), dl_events, POL); }

  char dl_events[3];
};

template <class T, sc_writer_policy POL> std::ostream& operator<<(std::ostream& out, const sc_signal<T, POL>& signal) {
  return out << signal.read();
}

// Every write is an event, also one of the value that it holds.
template <class T, sc_writer_policy POL = dl::default_writer_policy> class [[deltalens::buffer]] sc_buffer : public sc_signal<T, POL> {
 public:
  sc_buffer() : sc_signal<T, POL>(sc_gen_unique_name("buffer")) {}
  explicit sc_buffer(const char* name) : sc_signal<T, POL>(name) {}
  sc_buffer(const char* name, const T& initial) : sc_signal<T, POL>(name, initial) {}

  const char* kind() const override { return "sc_buffer"; }
  [[deltalens::writes_signal]] void write(const T& value) override {
    if constexpr (POL != SC_UNCHECKED_WRITERS) __dl_note_writer(static_cast<sc_object*>(this));
    this->m_new_val = value;
    __dl_request_update(static_cast<sc_object*>(this));
  }
  sc_buffer& operator=(const T& value) {
    write(value);
    return *this;
  }
  sc_buffer& operator=(const sc_signal_in_if<T>& other) { return *this = other.read(); }
  sc_buffer& operator=(const sc_buffer& other) { return *this = other.read(); }

 protected:
  void update() override { this->dl_commit(); }
};

namespace dl {

template <class T> struct StandIn<sc_signal_in_if<T>> {
  static sc_interface* make(const char* name) { return new sc_signal<T>(name); }
  // The scheduler writes a signal itself.
  static void drive(sc_signal_in_if<T>*, sc_dt::uint64) {}
};
template <class T> struct StandIn<sc_signal_inout_if<T>> : StandIn<sc_signal_in_if<T>> {};

}  // namespace dl
}  // namespace sc_core
