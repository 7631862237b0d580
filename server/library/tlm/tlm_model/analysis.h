// Analysis ports, which broadcast to any number of subscribers.
#pragma once

#include "fifo.h"

namespace tlm {

template <class T> class [[deltalens::output]] tlm_write_if : public virtual sc_core::sc_interface {
 public:
  virtual void write(const T&) = 0;
};

template <class T> class [[deltalens::output]] tlm_delayed_write_if : public virtual sc_core::sc_interface {
 public:
  virtual void write(const T&, const sc_core::sc_time&) = 0;
};

template <class T> class tlm_analysis_if : public virtual tlm_write_if<T> {};
template <class T> class tlm_delayed_analysis_if : public virtual tlm_delayed_write_if<T> {};

template <class T> class tlm_analysis_port : public sc_core::sc_object, public virtual tlm_analysis_if<T> {
 public:
  tlm_analysis_port() {}
  explicit tlm_analysis_port(const char* name) : sc_core::sc_object(name) {}

  virtual void bind(tlm_analysis_if<T>& subscriber) { m_subscribers.push_back(&subscriber); }
  void operator()(tlm_analysis_if<T>& subscriber) { bind(subscriber); }
  virtual bool unbind(tlm_analysis_if<T>& subscriber) {
    for (unsigned i = 0; i < m_subscribers.size(); ++i) {
      if (m_subscribers[i] != &subscriber) continue;
      m_subscribers.erase(m_subscribers.begin() + i);
      return true;
    }
    return false;
  }

  void write(const T& value) override {
    for (unsigned i = 0; i < m_subscribers.size(); ++i) m_subscribers[i]->write(value);
  }

 private:
  [[deltalens::subscribers]] std::vector<tlm_analysis_if<T>*> m_subscribers;
};

template <class T> struct tlm_analysis_triple {
  sc_core::sc_time start_time;
  T transaction;
  sc_core::sc_time end_time;

  tlm_analysis_triple() {}
  tlm_analysis_triple(const T& value) : transaction(value) {}
  operator T() { return transaction; }
  operator const T&() const { return transaction; }
};

template <class T>
class tlm_analysis_fifo : public tlm_fifo<T>,
                          public virtual tlm_analysis_if<T>,
                          public virtual tlm_analysis_if<tlm_analysis_triple<T>> {
 public:
  tlm_analysis_fifo() : tlm_fifo<T>(-16) {}
  explicit tlm_analysis_fifo(const char* name) : tlm_fifo<T>(name, -16) {}

  void write(const T& value) override { this->nb_put(value); }
  void write(const tlm_analysis_triple<T>& triple) override { this->nb_put(triple.transaction); }
};

}  // namespace tlm
