// A payload event queue from which a process takes what has come due.
#pragma once

#include <tlm>

#include "../tlm_model/timed_queue.h"

namespace tlm_utils {

template <class PAYLOAD> class peq_with_get : public sc_core::sc_object {
 public:
  typedef PAYLOAD transaction_type;

  peq_with_get(const char* name) : sc_core::sc_object(name) {}

  void notify(PAYLOAD& transaction, const sc_core::sc_time& delay) {
    m_scheduled.insert(&transaction, delay);
    m_event.notify(delay);
  }
  void notify(PAYLOAD& transaction) {
    m_scheduled.insert(&transaction, sc_core::SC_ZERO_TIME);
    m_event.notify();
  }

  // Null once nothing more is due, and then the event is set for the next that will be.
  PAYLOAD* get_next_transaction() {
    if (m_scheduled.is_due()) return m_scheduled.take();
    if (!m_scheduled.empty()) m_event.notify(m_scheduled.time_until_next());
    return nullptr;
  }

  sc_core::sc_event& get_event() { return m_event; }

  void cancel_all() {
    m_scheduled.clear();
    m_event.cancel();
  }

 private:
  dl_timed_queue<PAYLOAD*> m_scheduled;
  sc_core::sc_event m_event;
};

}  // namespace tlm_utils
