// The bounded FIFO, its interfaces and its ports.
#pragma once

#include "../core/port.h"

namespace sc_core {

template <class T> class [[deltalens::input]] sc_fifo_nonblocking_in_if : virtual public sc_interface {
 public:
  virtual bool nb_read(T& value) = 0;
  virtual const sc_event& data_written_event() const = 0;
};
template <class T> class [[deltalens::input]] sc_fifo_blocking_in_if : virtual public sc_interface {
 public:
  [[deltalens::blocks]] virtual void read(T& value) = 0;
  [[deltalens::blocks]] virtual T read() = 0;
};
template <class T> class sc_fifo_in_if : public sc_fifo_nonblocking_in_if<T>, public sc_fifo_blocking_in_if<T> {
 public:
  virtual int num_available() const = 0;
};

template <class T> class [[deltalens::output]] sc_fifo_nonblocking_out_if : virtual public sc_interface {
 public:
  virtual bool nb_write(const T& value) = 0;
  virtual const sc_event& data_read_event() const = 0;
};
template <class T> class [[deltalens::output]] sc_fifo_blocking_out_if : virtual public sc_interface {
 public:
  [[deltalens::blocks]] virtual void write(const T& value) = 0;
};
template <class T> class sc_fifo_out_if : public sc_fifo_nonblocking_out_if<T>, public sc_fifo_blocking_out_if<T> {
 public:
  virtual int num_free() const = 0;
};

// Within a delta cycle the reading side and the writing side share nothing that either changes.
template <class T> class [[deltalens::arbitrated]] [[deltalens::fifo]] sc_fifo : public sc_fifo_in_if<T>, public sc_fifo_out_if<T>, public sc_prim_channel {
 public:
  explicit sc_fifo(int size = 16) : sc_fifo(nullptr, size) {}
  explicit sc_fifo(const char* name, int size = 16)
      : sc_prim_channel(name, "fifo"), m_size(size), m_data_read_event(this, "data read"), m_data_written_event(this, "data written") {
    if (size <= 0) dl::raise(SC_ERROR, 106, nullptr);
    else m_buf = new T[size];
  }
  ~sc_fifo() { delete[] m_buf; }

  const char* kind() const override { return "sc_fifo"; }
  void register_port(sc_port_base& port, const char* interface) override {
    if (std::strcmp(interface, typeid(sc_fifo_in_if<T>).name()) == 0 || std::strcmp(interface, typeid(sc_fifo_blocking_in_if<T>).name()) == 0) {
      if (m_reader) __dl_object_error(&port, 104, nullptr);
      m_reader = &port;
    } else if (std::strcmp(interface, typeid(sc_fifo_out_if<T>).name()) == 0 || std::strcmp(interface, typeid(sc_fifo_blocking_out_if<T>).name()) == 0) {
      if (m_writer) __dl_object_error(&port, 105, nullptr);
      m_writer = &port;
    }
  }

  int num_available() const override { return m_num_readable - m_num_read; }
  const sc_event& data_written_event() const override { return m_data_written_event; }
  [[deltalens::blocks]] void read(T& value) override {
    while (m_num_readable == m_num_read) __dl_wait_event(&m_data_written_event);
    dl_take(value);
  }
  [[deltalens::blocks]] T read() override {
    T value;
    read(value);
    return value;
  }
  bool nb_read(T& value) override {
    if (m_num_readable == m_num_read) return false;
    dl_take(value);
    return true;
  }
  operator T() { return read(); }

  int num_free() const override { return m_size - m_num_readable - m_num_written; }
  const sc_event& data_read_event() const override { return m_data_read_event; }
  [[deltalens::blocks]] void write(const T& value) override {
    while (m_num_readable + m_num_written == m_size) __dl_wait_event(&m_data_read_event);
    dl_put(value);
  }
  bool nb_write(const T& value) override {
    if (m_num_readable + m_num_written == m_size) return false;
    dl_put(value);
    return true;
  }
  sc_fifo& operator=(const T& value) {
    write(value);
    return *this;
  }

  void print(std::ostream& out = std::cout) const override {
    for (int i = 0; i < dl_held(); ++i) out << m_buf[(m_ri + i) % m_size] << "\n";
  }
  void dump(std::ostream& out = std::cout) const override {
    out << "name = " << name() << "\n";
    for (int i = 0; i < dl_held(); ++i) out << "value[" << i << "] = " << m_buf[(m_ri + i) % m_size] << "\n";
  }

 protected:
  void update() override {
    if (m_num_read > 0) __dl_notify_after(&m_data_read_event, 0);
    if (m_num_written > 0) __dl_notify_after(&m_data_written_event, 0);
    m_num_readable += m_num_written - m_num_read;
    m_num_read = m_num_written = 0;
  }

  int m_size;
  [[deltalens::elements]] T* m_buf = nullptr;
  int m_ri = 0, m_wi = 0;
  int m_num_readable = 0, m_num_read = 0, m_num_written = 0;
  sc_port_base* m_reader = nullptr;
  sc_port_base* m_writer = nullptr;
  sc_event m_data_read_event, m_data_written_event;

 private:
  int dl_held() const { return m_num_readable - m_num_read + m_num_written; }
  void dl_take(T& value) {
    value = m_buf[m_ri];
    m_buf[m_ri] = T();
    if (++m_ri == m_size) m_ri = 0;
    ++m_num_read;
    __dl_request_update(static_cast<sc_object*>(this));
  }
  void dl_put(const T& value) {
    m_buf[m_wi] = value;
    if (++m_wi == m_size) m_wi = 0;
    ++m_num_written;
    __dl_request_update(static_cast<sc_object*>(this));
  }
};

template <class T> std::ostream& operator<<(std::ostream& out, const sc_fifo<T>& fifo) {
  fifo.print(out);
  return out;
}

template <class T> class sc_fifo_in : public sc_port<sc_fifo_in_if<T>, 0> {
 public:
  typedef T data_type;
  typedef sc_fifo_in_if<T> if_type;
  using sc_port<if_type, 0>::sc_port;
  sc_fifo_in() {}

  const char* kind() const override { return "sc_fifo_in"; }
  [[deltalens::blocks]] void read(T& value) { (*this)->read(value); }
  [[deltalens::blocks]] T read() { return (*this)->read(); }
  bool nb_read(T& value) { return (*this)->nb_read(value); }
  int num_available() const { return (*this)->num_available(); }
  const sc_event& data_written_event() const { return (*this)->data_written_event(); }
  sc_event_finder& data_written() const { return sc_event_finder_t<Events>::dl_cached(finder_, *this, &Events::data_written_event); }

 private:
  typedef sc_fifo_nonblocking_in_if<T> Events;
  mutable sc_event_finder* finder_ = nullptr;
};

template <class T> class sc_fifo_out : public sc_port<sc_fifo_out_if<T>, 0> {
 public:
  typedef T data_type;
  typedef sc_fifo_out_if<T> if_type;
  using sc_port<if_type, 0>::sc_port;
  sc_fifo_out() {}

  const char* kind() const override { return "sc_fifo_out"; }
  [[deltalens::blocks]] void write(const T& value) { (*this)->write(value); }
  bool nb_write(const T& value) { return (*this)->nb_write(value); }
  int num_free() const { return (*this)->num_free(); }
  const sc_event& data_read_event() const { return (*this)->data_read_event(); }
  sc_event_finder& data_read() const { return sc_event_finder_t<Events>::dl_cached(finder_, *this, &Events::data_read_event); }

 private:
  typedef sc_fifo_nonblocking_out_if<T> Events;
  mutable sc_event_finder* finder_ = nullptr;
};

namespace dl {

// Driving an input feeds it the value, and driving an output drains it.
template <class T> struct StandIn<sc_fifo_in_if<T>> {
  static sc_interface* make(const char* name) { return new sc_fifo<T>(name); }
  static void drive(sc_fifo_in_if<T>* fifo, sc_dt::uint64 value) {
    if constexpr (std::is_arithmetic_v<T>) static_cast<sc_fifo<T>*>(fifo)->nb_write(T(value));
    else static_cast<sc_fifo<T>*>(fifo)->nb_write(T());
  }
};
template <class T> struct StandIn<sc_fifo_out_if<T>> {
  static sc_interface* make(const char* name) { return new sc_fifo<T>(name); }
  static void drive(sc_fifo_out_if<T>* fifo, sc_dt::uint64) {
    T value;
    static_cast<sc_fifo<T>*>(fifo)->nb_read(value);
  }
};

}  // namespace dl
}  // namespace sc_core
