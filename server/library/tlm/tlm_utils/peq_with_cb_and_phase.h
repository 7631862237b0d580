// A payload event queue that calls its owner with each transaction and phase as it comes due.
#pragma once

#include <tlm>

#include "../tlm_model/timed_queue.h"

namespace tlm_utils {

template <class OWNER, class TYPES = tlm::tlm_base_protocol_types>
class peq_with_cb_and_phase : public sc_core::sc_object {
 public:
  typedef typename TYPES::tlm_payload_type tlm_payload_type;
  typedef typename TYPES::tlm_phase_type tlm_phase_type;
  typedef void (OWNER::*cb)(tlm_payload_type&, const tlm_phase_type&);

  peq_with_cb_and_phase(OWNER* owner, cb callback)
      : peq_with_cb_and_phase(sc_core::sc_gen_unique_name("peq_with_cb_and_phase"), owner, callback) {}
  peq_with_cb_and_phase(const char* name, OWNER* owner, cb callback)
      : sc_core::sc_object(name), m_owner(owner), m_callback(callback) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.set_sensitivity(&m_event);
    options.dont_initialize();
    sc_core::sc_spawn([this] { deliver(); }, sc_core::sc_gen_unique_name("fec"), &options);
  }

  void notify(tlm_payload_type& transaction, const tlm_phase_type& phase, const sc_core::sc_time& delay) {
    queue& waiting = delay.value() ? m_timed : m_by_delta[(sc_core::sc_delta_count() + 1) & 1];
    waiting.insert(message{&transaction, phase}, delay);
    m_event.notify(delay);
  }
  void notify(tlm_payload_type& transaction, const tlm_phase_type& phase) {
    m_immediate.insert(message{&transaction, phase}, sc_core::SC_ZERO_TIME);
    m_event.notify();
  }

  void cancel_all() {
    m_immediate.clear();
    m_by_delta[0].clear();
    m_by_delta[1].clear();
    m_timed.clear();
    m_event.cancel();
  }

 private:
  struct message {
    tlm_payload_type* transaction;
    tlm_phase_type phase;
  };
  typedef dl_timed_queue<message> queue;

  void deliver() {
    const int parity = sc_core::sc_delta_count() & 1;
    drain(m_immediate);
    drain(m_by_delta[parity]);
    if (!m_by_delta[1 - parity].empty()) m_event.notify(sc_core::SC_ZERO_TIME);
    drain(m_timed);
    if (!m_timed.empty()) m_event.notify(m_timed.time_until_next());
  }

  void drain(queue& waiting) {
    while (waiting.is_due()) {
      const message due = waiting.take();
      (m_owner->*m_callback)(*due.transaction, due.phase);
    }
  }

  OWNER* m_owner;
  cb m_callback;
  // What is due in the next delta cycle waits apart from what is due in this one.
  queue m_immediate, m_by_delta[2], m_timed;
  sc_core::sc_event m_event;
};

}  // namespace tlm_utils
