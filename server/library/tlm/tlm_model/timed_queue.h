// The queue behind both payload event queues.
#pragma once

#include <systemc>

namespace tlm_utils {

// In the order of time, and of insertion within one time.
template <class T> class dl_timed_queue {
  struct entry {
    sc_dt::uint64 due;
    T value;
    entry* next;
  };

 public:
  dl_timed_queue() : m_first(nullptr) {}
  dl_timed_queue(const dl_timed_queue&) = delete;
  ~dl_timed_queue() { clear(); }

  bool empty() const { return !m_first; }
  bool is_due() const { return m_first && m_first->due <= sc_core::sc_time_stamp().value(); }
  sc_core::sc_time time_until_next() const {
    return sc_core::sc_time::from_value(m_first->due - sc_core::sc_time_stamp().value());
  }

  void insert(const T& value, const sc_core::sc_time& delay) {
    const sc_dt::uint64 due = sc_core::sc_time_stamp().value() + delay.value();
    entry** link = &m_first;
    while (*link && (*link)->due <= due) link = &(*link)->next;
    *link = new entry{due, value, *link};
  }

  T take() {
    entry* first = m_first;
    const T value = first->value;
    m_first = first->next;
    delete first;
    return value;
  }

  void clear() {
    while (m_first) take();
  }

 private:
  entry* m_first;
};

}  // namespace tlm_utils
