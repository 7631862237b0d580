// Converts between blocking and non-blocking transport, for a target that implements only one of them.
#pragma once

#include "../tlm_utils/peq_with_get.h"
#include "callbacks.h"

namespace tlm_utils {

// Between an adapter and its module the protocol holds as it does between two sockets.
template <class TYPES> inline void dl_join_within(const void* adapter, const sc_core::sc_object& port) {
  tlm::dl_monitor<>().join(adapter, adapter, tlm::dl_protocol_of<tlm::tlm_fw_transport_if<TYPES>>, nullptr, &port);
}

// Serves non-blocking calls with a blocking target: each transaction in flight has a thread.
template <class TYPES> class dl_blocking_adapter {
  typedef typename TYPES::tlm_payload_type payload;
  typedef typename TYPES::tlm_phase_type phase_type;

  struct worker {
    payload* transaction = nullptr;  // null while it is idle
    sc_core::sc_event start;
    worker* next = nullptr;
  };

 public:
  dl_blocking_adapter(tlm::tlm_fw_transport_if<TYPES>& target,
                      sc_core::sc_port_b<tlm::tlm_bw_transport_if<TYPES>>& initiator, const dl_reporter& reporter)
      : m_target(target), m_initiator(initiator), m_reporter(reporter) {
    dl_join_within<TYPES>(this, initiator);
  }

  tlm::tlm_sync_enum nb_transport_fw(payload& transaction, const phase_type& phase, const sc_core::sc_time& delay) {
    if (phase == tlm::BEGIN_REQ) {
      worker& idle = idle_worker();
      idle.transaction = &transaction;
      idle.start.notify(delay);
      return tlm::TLM_ACCEPTED;
    }
    if (phase != tlm::END_RESP) m_reporter.error("invalid phase received");
    m_response_in_progress = false;
    m_end_response.notify(delay);
    return tlm::TLM_COMPLETED;
  }

 private:
  worker& idle_worker() {
    worker** link = &m_workers;
    while (*link && (*link)->transaction) link = &(*link)->next;
    if (*link) return **link;
    worker* hired = *link = new worker;
    sc_core::sc_spawn_options options;
    options.dont_initialize();
    options.set_sensitivity(&hired->start);
    sc_core::sc_spawn([this, hired] { serve(*hired); }, sc_core::sc_gen_unique_name("nb2b_thread"), &options);
    return *hired;
  }

  [[deltalens::b_transport]] void call_module(payload& transaction, sc_core::sc_time& delay) {
    m_target.b_transport(transaction, delay);
  }

  void serve(worker& self) {
    for (;; sc_core::wait()) {
      sc_core::sc_time delay;
      call_module(*self.transaction, delay);
      sc_core::wait(delay);
      while (m_response_in_progress) sc_core::wait(m_end_response);
      delay = sc_core::SC_ZERO_TIME;
      phase_type phase = tlm::BEGIN_RESP;
      const tlm::tlm_sync_enum answer = m_initiator->nb_transport_bw(*self.transaction, phase, delay);
      if (answer != tlm::TLM_COMPLETED && !(answer == tlm::TLM_UPDATED && phase == tlm::END_RESP))
        m_response_in_progress = true;
      self.transaction = nullptr;
    }
  }

  tlm::tlm_fw_transport_if<TYPES>& m_target;
  sc_core::sc_port_b<tlm::tlm_bw_transport_if<TYPES>>& m_initiator;
  const dl_reporter& m_reporter;
  worker* m_workers = nullptr;
  bool m_response_in_progress = false;
  sc_core::sc_event m_end_response;
};

// Serves blocking calls with a non-blocking target: one thread sends the requests, and each caller waits for its
// response. It is the target's backward path, and passes on whatever is not an answer to itself.
template <class TYPES> class dl_non_blocking_adapter : public tlm::tlm_bw_transport_if<TYPES> {
  typedef typename TYPES::tlm_payload_type payload;
  typedef typename TYPES::tlm_phase_type phase_type;

  // It manages the memory of a transaction that has no manager, so that the target may acquire it.
  struct caller : tlm::tlm_mm_interface {
    payload* transaction;
    [[deltalens::quiet]] caller* next;
    sc_core::sc_event answered, released;

    void free(tlm::tlm_generic_payload* freed) override {
      freed->reset();
      released.notify();
    }
  };

 public:
  dl_non_blocking_adapter(tlm::tlm_fw_transport_if<TYPES>& target,
                          sc_core::sc_port_b<tlm::tlm_bw_transport_if<TYPES>>& initiator, const dl_reporter& reporter)
      : m_target(target),
        m_initiator(initiator),
        m_reporter(reporter),
        m_requests(sc_core::sc_gen_unique_name("m_peq")) {}

  void start() {
    dl_join_within<TYPES>(this, m_initiator);
    sc_core::sc_spawn_options options;
    options.dont_initialize();
    options.set_sensitivity(&m_requests.get_event());
    sc_core::sc_spawn([this] { send_requests(); }, sc_core::sc_gen_unique_name("b2nb_thread"), &options);
  }

  void b_transport(payload& transaction, sc_core::sc_time& delay) {
    m_requests.notify(transaction, delay);
    delay = sc_core::SC_ZERO_TIME;
    caller self;
    self.transaction = &transaction;
    self.next = m_callers;
    m_callers = &self;
    const bool unmanaged = !transaction.has_mm();
    if (unmanaged) {
      transaction.set_mm(&self);
      transaction.acquire();
    }
    sc_core::wait(self.answered);
    if (!unmanaged) return;
    transaction.release();
    if (transaction.get_ref_count()) sc_core::wait(self.released);
    transaction.set_mm(nullptr);
  }

  tlm::tlm_sync_enum nb_transport_bw(payload& transaction, phase_type& phase, sc_core::sc_time& delay) override {
    if (!*link_to(transaction)) return m_initiator->nb_transport_bw(transaction, phase, delay);
    return hear_module(transaction, phase, delay);
  }

  void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) override {
    m_initiator->invalidate_direct_mem_ptr(start, end);
  }

 private:
  [[deltalens::nb_transport_fw]] tlm::tlm_sync_enum call_module(payload& transaction, phase_type& phase, sc_core::sc_time& delay) {
    return m_target.nb_transport_fw(transaction, phase, delay);
  }

  [[deltalens::nb_transport_bw]] tlm::tlm_sync_enum hear_module(payload& transaction, phase_type& phase, sc_core::sc_time& delay) {
    if (phase == tlm::END_REQ) {
      m_end_request.notify(sc_core::SC_ZERO_TIME);
      return tlm::TLM_ACCEPTED;
    }
    if (phase != tlm::BEGIN_RESP) m_reporter.error("invalid phase received");
    if (m_open_request == &transaction) m_end_request.notify(sc_core::SC_ZERO_TIME);
    answer(transaction, delay);
    return tlm::TLM_COMPLETED;
  }

  caller** link_to(const payload& transaction) {
    caller** link = &m_callers;
    while (*link && (*link)->transaction != &transaction) link = &(*link)->next;
    return link;
  }

  void answer(const payload& transaction, const sc_core::sc_time& delay) {
    caller** link = link_to(transaction);
    (*link)->answered.notify(delay);
    *link = (*link)->next;
  }

  void send_requests() {
    for (;; sc_core::wait())
      while (payload* transaction = m_requests.get_next_transaction()) send(*transaction);
  }

  void send(payload& transaction) {
    phase_type phase = tlm::BEGIN_REQ;
    sc_core::sc_time delay;
    if (call_module(transaction, phase, delay) == tlm::TLM_COMPLETED) {
      answer(transaction, delay);
    } else if (phase == tlm::BEGIN_REQ) {
      m_open_request = &transaction;
      sc_core::wait(m_end_request);
      m_open_request = nullptr;
    } else if (phase == tlm::END_REQ) {
      sc_core::wait(delay);
    } else if (phase == tlm::BEGIN_RESP) {
      sc_core::wait(delay);
      phase = tlm::END_RESP;
      delay = sc_core::SC_ZERO_TIME;
      call_module(transaction, phase, delay);
      answer(transaction, delay);
    } else {
      m_reporter.error("invalid phase received");
    }
  }

  tlm::tlm_fw_transport_if<TYPES>& m_target;
  sc_core::sc_port_b<tlm::tlm_bw_transport_if<TYPES>>& m_initiator;
  const dl_reporter& m_reporter;
  peq_with_get<payload> m_requests;
  // Only ever searched, so its order is no part of a race.
  [[deltalens::quiet]] caller* m_callers = nullptr;
  payload* m_open_request = nullptr;
  sc_core::sc_event m_end_request;
};

}  // namespace tlm_utils
