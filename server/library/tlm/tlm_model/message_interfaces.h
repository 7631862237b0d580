// The interfaces of TLM 1, which pass messages by value.
#pragma once

#include <systemc>

namespace tlm {

// Tells apart the methods of one channel that implements an interface for several types.
template <class T> class tlm_tag {};

template <class REQ, class RSP> class tlm_transport_if : public virtual sc_core::sc_interface {
 public:
  virtual RSP transport(const REQ&) = 0;
  virtual void transport(const REQ& request, RSP& response) { response = transport(request); }
};

template <class T> class [[deltalens::input]] tlm_blocking_get_if : public virtual sc_core::sc_interface {
 public:
  virtual T get(tlm_tag<T>* = nullptr) = 0;
  virtual void get(T& value) { value = get(); }
};

template <class T> class [[deltalens::output]] tlm_blocking_put_if : public virtual sc_core::sc_interface {
 public:
  virtual void put(const T&) = 0;
};

template <class T> class [[deltalens::input]] tlm_blocking_peek_if : public virtual sc_core::sc_interface {
 public:
  virtual T peek(tlm_tag<T>* = nullptr) const = 0;
  virtual void peek(T& value) const { value = peek(); }
};

template <class T> class [[deltalens::input]] tlm_nonblocking_get_if : public virtual sc_core::sc_interface {
 public:
  virtual bool nb_get(T&) = 0;
  virtual bool nb_can_get(tlm_tag<T>* = nullptr) const = 0;
  virtual const sc_core::sc_event& ok_to_get(tlm_tag<T>* = nullptr) const = 0;
};

template <class T> class [[deltalens::output]] tlm_nonblocking_put_if : public virtual sc_core::sc_interface {
 public:
  virtual bool nb_put(const T&) = 0;
  virtual bool nb_can_put(tlm_tag<T>* = nullptr) const = 0;
  virtual const sc_core::sc_event& ok_to_put(tlm_tag<T>* = nullptr) const = 0;
};

template <class T> class [[deltalens::input]] tlm_nonblocking_peek_if : public virtual sc_core::sc_interface {
 public:
  virtual bool nb_peek(T&) const = 0;
  virtual bool nb_can_peek(tlm_tag<T>* = nullptr) const = 0;
  virtual const sc_core::sc_event& ok_to_peek(tlm_tag<T>* = nullptr) const = 0;
};

template <class T>
class tlm_get_if : public virtual tlm_blocking_get_if<T>, public virtual tlm_nonblocking_get_if<T> {};
template <class T>
class tlm_put_if : public virtual tlm_blocking_put_if<T>, public virtual tlm_nonblocking_put_if<T> {};
template <class T>
class tlm_peek_if : public virtual tlm_blocking_peek_if<T>, public virtual tlm_nonblocking_peek_if<T> {};
template <class T>
class tlm_blocking_get_peek_if : public virtual tlm_blocking_get_if<T>, public virtual tlm_blocking_peek_if<T> {};
template <class T>
class tlm_nonblocking_get_peek_if : public virtual tlm_nonblocking_get_if<T>,
                                    public virtual tlm_nonblocking_peek_if<T> {};
template <class T>
class tlm_get_peek_if : public virtual tlm_get_if<T>,
                        public virtual tlm_peek_if<T>,
                        public virtual tlm_blocking_get_peek_if<T>,
                        public virtual tlm_nonblocking_get_peek_if<T> {};

template <class REQ, class RSP>
class tlm_blocking_master_if : public virtual tlm_blocking_put_if<REQ>, public virtual tlm_blocking_get_peek_if<RSP> {};
template <class REQ, class RSP>
class tlm_blocking_slave_if : public virtual tlm_blocking_put_if<RSP>, public virtual tlm_blocking_get_peek_if<REQ> {};
template <class REQ, class RSP>
class tlm_nonblocking_master_if : public virtual tlm_nonblocking_put_if<REQ>,
                                  public virtual tlm_nonblocking_get_peek_if<RSP> {};
template <class REQ, class RSP>
class tlm_nonblocking_slave_if : public virtual tlm_nonblocking_put_if<RSP>,
                                 public virtual tlm_nonblocking_get_peek_if<REQ> {};
template <class REQ, class RSP>
class tlm_master_if : public virtual tlm_put_if<REQ>,
                      public virtual tlm_get_peek_if<RSP>,
                      public virtual tlm_blocking_master_if<REQ, RSP>,
                      public virtual tlm_nonblocking_master_if<REQ, RSP> {};
template <class REQ, class RSP>
class tlm_slave_if : public virtual tlm_put_if<RSP>,
                     public virtual tlm_get_peek_if<REQ>,
                     public virtual tlm_blocking_slave_if<REQ, RSP>,
                     public virtual tlm_nonblocking_slave_if<REQ, RSP> {};

template <class T> class tlm_fifo_debug_if : public virtual sc_core::sc_interface {
 public:
  virtual int used() const = 0;
  virtual int size() const = 0;
  virtual void debug() const = 0;
  virtual bool nb_peek(T&, int index) const = 0;
  virtual bool nb_poke(const T&, int index = 0) = 0;
};

template <class T> class tlm_fifo_put_if : public virtual tlm_put_if<T>, public virtual tlm_fifo_debug_if<T> {};
template <class T> class tlm_fifo_get_if : public virtual tlm_get_peek_if<T>, public virtual tlm_fifo_debug_if<T> {
 public:
  using tlm_get_peek_if<T>::nb_peek;
  using tlm_fifo_debug_if<T>::nb_peek;
};

class tlm_fifo_config_size_if : public virtual sc_core::sc_interface {
 public:
  virtual void nb_expand(unsigned int slots = 1) = 0;
  virtual void nb_unbound(unsigned int slots = 16) = 0;
  virtual bool nb_reduce(unsigned int slots = 1) = 0;
  virtual bool nb_bound(unsigned int size) = 0;
};

template <class IF, class T> class tlm_event_finder_t : public sc_core::sc_event_finder {
 public:
  typedef const sc_core::sc_event& (IF::*getter_type)(tlm_tag<T>*) const;

  tlm_event_finder_t(const sc_core::sc_port_base& port, getter_type getter)
      : sc_core::sc_event_finder(port), m_getter(getter) {}

  const sc_core::sc_event& find_event(sc_core::sc_interface* channel = nullptr) const override {
    const IF* found = dynamic_cast<const IF*>(channel ? channel : port().get_interface());
    if (!found) SC_REPORT_FATAL("find event failed", "port is not bound");
    return (found->*m_getter)(nullptr);
  }

 private:
  getter_type m_getter;
};

template <class T> class tlm_nonblocking_get_port : public sc_core::sc_port<tlm_nonblocking_get_if<T>, 1> {
  typedef tlm_nonblocking_get_if<T> interface_type;

 public:
  explicit tlm_nonblocking_get_port(const char* name)
      : sc_core::sc_port<interface_type, 1>(name), m_finder(*this, &interface_type::ok_to_get) {}
  sc_core::sc_event_finder& ok_to_get() const { return m_finder; }

 private:
  mutable tlm_event_finder_t<interface_type, T> m_finder;
};

template <class T> class tlm_nonblocking_peek_port : public sc_core::sc_port<tlm_nonblocking_peek_if<T>, 1> {
  typedef tlm_nonblocking_peek_if<T> interface_type;

 public:
  explicit tlm_nonblocking_peek_port(const char* name)
      : sc_core::sc_port<interface_type, 1>(name), m_finder(*this, &interface_type::ok_to_peek) {}
  sc_core::sc_event_finder& ok_to_peek() const { return m_finder; }

 private:
  mutable tlm_event_finder_t<interface_type, T> m_finder;
};

template <class T> class tlm_nonblocking_put_port : public sc_core::sc_port<tlm_nonblocking_put_if<T>, 1> {
  typedef tlm_nonblocking_put_if<T> interface_type;

 public:
  explicit tlm_nonblocking_put_port(const char* name)
      : sc_core::sc_port<interface_type, 1>(name), m_finder(*this, &interface_type::ok_to_put) {}
  sc_core::sc_event_finder& ok_to_put() const { return m_finder; }

 private:
  mutable tlm_event_finder_t<interface_type, T> m_finder;
};

}  // namespace tlm
