// An initiator and a target that follow the base protocol, for the sockets of a module that is analysed alone.
#pragma once

#include <cstdio>

#include "monitoring.h"

namespace tlm {

// These and the actions below are known to kernel/elaboration/callers.ts.
enum dl_transport { DL_BLOCKING = 1, DL_NON_BLOCKING = 2 };

// A forward path that knows which transports its module implements.
struct dl_registered_transports {
  virtual int dl_transports() const = 0;
};

// No round number, so that the module's own delays do not meet a stand-in by chance.
inline sc_core::sc_time dl_latency() { return sc_core::sc_time(7.001, sc_core::SC_NS); }

inline void dl_fill(tlm_generic_payload& transaction, sc_dt::uint64 data) {
  unsigned char* bytes = transaction.get_data_ptr();
  for (unsigned i = 0; bytes && i < transaction.get_data_length(); ++i) bytes[i] = data >> 8 * (i % 8);
}

// What leaves the module is as good as printed.
inline void dl_show(const char* what, const tlm_generic_payload& transaction) {
  sc_dt::uint64 data = 0;
  const unsigned length = transaction.get_data_length();
  if (transaction.get_data_ptr()) std::memcpy(&data, transaction.get_data_ptr(), length < 8 ? length : 8);
  std::printf("%s 0x%llx: 0x%llx\n", what, transaction.get_address(), data);
}

// One binding of a target socket. Two threads call through it, so that their calls overlap.
class [[deltalens::quiet]] dl_initiator : public tlm_bw_transport_if<>, tlm_mm_interface {
 public:
  dl_initiator(tlm_fw_transport_if<>& target, const char* first, const char* second)
      : m_target(target), m_transports(transports()), m_threads{new thread(*this), new thread(*this)} {
    m_threads[0]->start(first);
    m_threads[1]->start(second);
  }

  int transports() const {
    const auto* known = dynamic_cast<const dl_registered_transports*>(&m_target);
    return known ? known->dl_transports() : DL_BLOCKING | DL_NON_BLOCKING;
  }

  tlm_sync_enum nb_transport_bw(tlm_generic_payload& transaction, tlm_phase& phase, sc_core::sc_time& delay) override {
    for (thread* each : m_threads) {
      if (each->in_flight != &transaction) continue;
      each->hear(phase, delay);
      if (phase != BEGIN_RESP || !(each->order_taken() & thread::COMPLETES)) continue;
      each->in_flight = nullptr;
      return TLM_COMPLETED;
    }
    return TLM_ACCEPTED;
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64, sc_dt::uint64) override {}

 private:
  struct buffered : tlm_generic_payload {
    static constexpr unsigned LONGEST = 64;
    unsigned char bytes[LONGEST] = {};
  };

  // An order's values are the address, the length and the data.
  struct [[deltalens::quiet]] thread : sc_core::dl::Caller {
    enum { WRITES = 1, DOES_NOT_BLOCK = 2, RUNS_AHEAD = 4, COMPLETES = 8, DEBUGS = 16, ASKS_FOR_DMI = 32 };

    explicit thread(dl_initiator& owner) : link(owner) {}

    sc_dt::uint64 order_taken() const { return order.action; }

    void call() override {
      const bool blocks = !(order.action & DOES_NOT_BLOCK);
      if (!blocks && (link.m_requesting || sc_core::sc_time_stamp() < link.m_request_ends)) return;
      tlm_generic_payload& transaction = prepared();
      transaction.acquire();
      tlm_dmi region;
      if (order.action & ASKS_FOR_DMI) link.m_target.get_direct_mem_ptr(transaction, region);
      else if (order.action & DEBUGS) link.m_target.transport_dbg(transaction);
      else if (blocks && link.m_transports & DL_BLOCKING) call_blocking(transaction);
      else if (!blocks && link.m_transports & DL_NON_BLOCKING) call_in_phases(transaction);
      if (transaction.is_read() && transaction.is_response_ok()) dl_show("read", transaction);
      transaction.release();
    }

    tlm_generic_payload& prepared() {
      if (!spare || spare->get_ref_count() > 0) spare = new buffered;
      const unsigned length = order.values[1] < buffered::LONGEST ? order.values[1] : buffered::LONGEST;
      spare->set_mm(&link);
      spare->set_command(order.action & WRITES ? TLM_WRITE_COMMAND : TLM_READ_COMMAND);
      spare->set_address(order.values[0]);
      spare->set_data_ptr(spare->bytes);
      spare->set_data_length(length);
      spare->set_streaming_width(length);
      spare->set_dmi_allowed(false);
      spare->set_response_status(TLM_INCOMPLETE_RESPONSE);
      dl_fill(*spare, spare->is_write() ? order.values[2] : 0);
      return *spare;
    }

    // It runs ahead by the delay that it is given, as a loosely timed initiator may.
    void call_blocking(tlm_generic_payload& transaction) {
      sc_core::sc_time delay;
      if (order.action & RUNS_AHEAD) delay = 3 * dl_latency();
      link.m_target.b_transport(transaction, delay);
    }

    void call_in_phases(tlm_generic_payload& transaction) {
      tlm_phase phase = BEGIN_REQ;
      sc_core::sc_time delay;
      link.m_requesting = this;
      in_flight = &transaction;
      const tlm_sync_enum answer = link.m_target.nb_transport_fw(transaction, phase, delay);
      if (answer == TLM_COMPLETED) end_request(delay);
      else {
        if (answer == TLM_UPDATED) hear(phase, delay);
        sc_core::wait(responded);
        phase = END_RESP;
        delay = sc_core::SC_ZERO_TIME;
        if (in_flight) link.m_target.nb_transport_fw(transaction, phase, delay);
      }
      in_flight = nullptr;
    }

    void hear(const tlm_phase& phase, const sc_core::sc_time& delay) {
      if (phase == END_REQ || phase == BEGIN_RESP) end_request(delay);
      if (phase == BEGIN_RESP) responded.notify(delay + dl_latency());
    }

    void end_request(const sc_core::sc_time& delay) {
      if (link.m_requesting != this) return;
      link.m_requesting = nullptr;
      link.m_request_ends = sc_core::sc_time_stamp() + delay;
    }

    dl_initiator& link;
    [[deltalens::unobservable]] buffered* spare = nullptr;
    [[deltalens::unobservable]] tlm_generic_payload* in_flight = nullptr;
    sc_core::sc_event responded;
  };

  void free(tlm_generic_payload* transaction) override { transaction->reset(); }

  tlm_fw_transport_if<>& m_target;
  // No order asks for another transport, but the static pass takes an order to be any number.
  const int m_transports;
  thread* const m_threads[2];
  // The exclusion rule: no request begins before the one before it has ended.
  [[deltalens::unobservable]] thread* m_requesting = nullptr;
  [[deltalens::unobservable]] sc_core::sc_time m_request_ends;
};

// One binding of an initiator socket. Each order sets the data that reads get, and takes the oldest request one phase on.
class [[deltalens::quiet]] dl_target : public sc_core::dl::Caller, public tlm_fw_transport_if<> {
 public:
  explicit dl_target(tlm_bw_transport_if<>& initiator) : m_initiator(initiator) {}

  void b_transport(tlm_generic_payload& transaction, sc_core::sc_time& delay) override {
    serve(transaction);
    delay += dl_latency();
    // An initiator that polls and never synchronises counts on its target to wait in the end.
    const bool runs_ahead = order.action == ANSWERS_AT_ONCE && delay < sc_core::sc_time(1, sc_core::SC_US);
    if (runs_ahead || sc_core::sc_get_curr_process_kind() != sc_core::SC_THREAD_PROC_) return;
    sc_core::wait(delay);
    delay = sc_core::SC_ZERO_TIME;
  }

  tlm_sync_enum nb_transport_fw(tlm_generic_payload& transaction, tlm_phase& phase, sc_core::sc_time& delay) override {
    if (phase == END_RESP) {
      end_response(delay);
      return TLM_COMPLETED;
    }
    if (phase != BEGIN_REQ) return TLM_ACCEPTED;
    if (transaction.has_mm()) transaction.acquire();
    request** last = &m_requests;
    while (*last) last = &(*last)->next;
    *last = new request{&transaction, sc_core::sc_time_stamp() + delay, order.action == ANSWERS_AT_ONCE, nullptr};
    if (!(*last)->has_ended) return TLM_ACCEPTED;
    phase = END_REQ;
    delay += dl_latency();
    (*last)->due += dl_latency();
    return TLM_UPDATED;
  }

  bool get_direct_mem_ptr(tlm_generic_payload& transaction, tlm_dmi& grant) override {
    grant.init();
    grant.allow_read_write();
    if (!has_memory()) return false;
    m_granted = transaction.get_address() / PAGE * PAGE;
    grant.set_dmi_ptr(m_memory);
    grant.set_start_address(m_granted);
    grant.set_end_address(m_granted + PAGE - 1);
    grant.set_read_latency(dl_latency());
    grant.set_write_latency(dl_latency());
    return true;
  }

  unsigned int transport_dbg(tlm_generic_payload& transaction) override {
    serve(transaction);
    return transaction.get_data_length();
  }

 private:
  enum { TAKES_ITS_TIME, ANSWERS_AT_ONCE, GRANTS_DMI, INVALIDATES_DMI };
  // Once it grants DMI it is a memory of this size, which repeats at every multiple of it.
  static constexpr unsigned PAGE = 1 << 16;

  struct [[deltalens::quiet]] request {
    tlm_generic_payload* transaction;
    sc_core::sc_time due;
    bool has_ended;
    request* next;
  };

  bool has_memory() {
    if (!m_memory && order.action == GRANTS_DMI) m_memory = new unsigned char[PAGE]();
    return m_memory;
  }

  void serve_from_memory(tlm_generic_payload& transaction) {
    unsigned char* bytes = transaction.get_data_ptr();
    for (unsigned i = 0; bytes && i < transaction.get_data_length(); ++i) {
      unsigned char& kept = m_memory[(transaction.get_address() + i) % PAGE];
      if (transaction.is_read()) bytes[i] = kept;
      else if (transaction.is_write()) kept = bytes[i];
    }
    transaction.set_dmi_allowed(true);
  }

  void serve(tlm_generic_payload& transaction) {
    if (has_memory()) serve_from_memory(transaction);
    else if (transaction.is_read()) dl_fill(transaction, order.values[0]);
    else if (transaction.is_write()) dl_show("write", transaction);
    transaction.set_response_status(TLM_OK_RESPONSE);
  }

  void call() override {
    if (has_memory() && order.action == INVALIDATES_DMI)
      return m_initiator.invalidate_direct_mem_ptr(m_granted, m_granted + PAGE - 1);
    const sc_core::sc_time now = sc_core::sc_time_stamp();
    request* open = m_requests;
    while (open && open->has_ended) open = open->next;
    if (m_requests && m_requests->has_ended && m_requests->due <= now && !m_responding && m_response_ends <= now) respond();
    else if (open && open->due <= now) {
      open->has_ended = true;
      tlm_phase phase = END_REQ;
      sc_core::sc_time delay;
      m_initiator.nb_transport_bw(*open->transaction, phase, delay);
    }
  }

  void respond() {
    const request* oldest = m_requests;
    m_requests = oldest->next;
    m_responding = oldest->transaction;
    delete oldest;
    serve(*m_responding);
    tlm_phase phase = BEGIN_RESP;
    sc_core::sc_time delay;
    if (m_initiator.nb_transport_bw(*m_responding, phase, delay) != TLM_ACCEPTED) end_response(delay);
  }

  void end_response(const sc_core::sc_time& delay) {
    tlm_generic_payload* ended = m_responding;
    m_responding = nullptr;
    m_response_ends = sc_core::sc_time_stamp() + delay;
    if (ended && ended->has_mm()) ended->release();
  }

  tlm_bw_transport_if<>& m_initiator;
  [[deltalens::unobservable]] request* m_requests = nullptr;
  [[deltalens::unobservable]] tlm_generic_payload* m_responding = nullptr;
  [[deltalens::unobservable]] sc_core::sc_time m_response_ends;
  [[deltalens::unobservable]] unsigned char* m_memory = nullptr;
  [[deltalens::unobservable]] sc_dt::uint64 m_granted = 0;
};

}  // namespace tlm
