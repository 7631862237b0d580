// The two-way channels of TLM 1, and the adapters between transport and a pair of queues.
#pragma once

#include "fifo.h"

namespace tlm {

// One end of a pair of queues: it puts into one and gets from the other.
template <class Interface, class PUT, class GET> class dl_queue_end : public virtual Interface {
 public:
  dl_queue_end(tlm_put_if<PUT>& outgoing, tlm_get_peek_if<GET>& incoming)
      : m_outgoing(outgoing), m_incoming(incoming) {}

  void put(const PUT& value) override { m_outgoing.put(value); }
  bool nb_put(const PUT& value) override { return m_outgoing.nb_put(value); }
  bool nb_can_put(tlm_tag<PUT>* = nullptr) const override { return m_outgoing.nb_can_put(); }
  const sc_core::sc_event& ok_to_put(tlm_tag<PUT>* = nullptr) const override { return m_outgoing.ok_to_put(); }

  GET get(tlm_tag<GET>* = nullptr) override { return m_incoming.get(); }
  bool nb_get(GET& value) override { return m_incoming.nb_get(value); }
  bool nb_can_get(tlm_tag<GET>* = nullptr) const override { return m_incoming.nb_can_get(); }
  const sc_core::sc_event& ok_to_get(tlm_tag<GET>* = nullptr) const override { return m_incoming.ok_to_get(); }

  GET peek(tlm_tag<GET>* = nullptr) const override { return m_incoming.peek(); }
  bool nb_peek(GET& value) const override { return m_incoming.nb_peek(value); }
  bool nb_can_peek(tlm_tag<GET>* = nullptr) const override { return m_incoming.nb_can_peek(); }
  const sc_core::sc_event& ok_to_peek(tlm_tag<GET>* = nullptr) const override { return m_incoming.ok_to_peek(); }

 private:
  tlm_put_if<PUT>& m_outgoing;
  tlm_get_peek_if<GET>& m_incoming;
};

template <class REQ, class RSP, class REQ_CHANNEL = tlm_fifo<REQ>, class RSP_CHANNEL = tlm_fifo<RSP>>
class tlm_req_rsp_channel : public sc_core::sc_module {
 public:
  sc_core::sc_export<tlm_fifo_get_if<REQ>> get_request_export;
  sc_core::sc_export<tlm_fifo_put_if<RSP>> put_response_export;
  sc_core::sc_export<tlm_fifo_put_if<REQ>> put_request_export;
  sc_core::sc_export<tlm_fifo_get_if<RSP>> get_response_export;
  sc_core::sc_export<tlm_master_if<REQ, RSP>> master_export;
  sc_core::sc_export<tlm_slave_if<REQ, RSP>> slave_export;

  tlm_req_rsp_channel(int requests = 1, int responses = 1)
      : tlm_req_rsp_channel(sc_core::sc_gen_unique_name("tlm_req_rsp_channel"), requests, responses) {}
  tlm_req_rsp_channel(sc_core::sc_module_name name, int requests = 1, int responses = 1)
      : sc_core::sc_module(name),
        request_fifo(requests),
        response_fifo(responses),
        master(request_fifo, response_fifo),
        slave(response_fifo, request_fifo) {
    get_request_export(request_fifo);
    put_request_export(request_fifo);
    get_response_export(response_fifo);
    put_response_export(response_fifo);
    master_export(master);
    slave_export(slave);
  }

 protected:
  REQ_CHANNEL request_fifo;
  RSP_CHANNEL response_fifo;
  dl_queue_end<tlm_master_if<REQ, RSP>, REQ, RSP> master;
  dl_queue_end<tlm_slave_if<REQ, RSP>, RSP, REQ> slave;
};

template <class REQ, class RSP>
class tlm_transport_to_master : public sc_core::sc_module, public virtual tlm_transport_if<REQ, RSP> {
 public:
  sc_core::sc_export<tlm_transport_if<REQ, RSP>> target_export;
  sc_core::sc_port<tlm_master_if<REQ, RSP>> master_port;

  tlm_transport_to_master() : tlm_transport_to_master(sc_core::sc_gen_unique_name("transport_to_master")) {}
  tlm_transport_to_master(sc_core::sc_module_name name) : sc_core::sc_module(name) { target_export(*this); }

  RSP transport(const REQ& request) override {
    m_turn.lock();
    master_port->put(request);
    const RSP response = master_port->get();
    m_turn.unlock();
    return response;
  }

 private:
  sc_core::sc_mutex m_turn;
};

template <class REQ, class RSP> class tlm_slave_to_transport : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(tlm_slave_to_transport);

  sc_core::sc_port<tlm_slave_if<REQ, RSP>> slave_port;
  sc_core::sc_port<tlm_transport_if<REQ, RSP>> initiator_port;

  tlm_slave_to_transport() : tlm_slave_to_transport(sc_core::sc_gen_unique_name("slave_to_transport")) {}
  tlm_slave_to_transport(sc_core::sc_module_name name) : sc_core::sc_module(name) { SC_THREAD(run); }

 private:
  void run() {
    for (;;) slave_port->put(initiator_port->transport(slave_port->get()));
  }
};

template <class REQ, class RSP, class REQ_CHANNEL = tlm_fifo<REQ>, class RSP_CHANNEL = tlm_fifo<RSP>>
class tlm_transport_channel : public sc_core::sc_module {
 public:
  sc_core::sc_export<tlm_transport_if<REQ, RSP>> target_export{"target_export"};
  sc_core::sc_export<tlm_fifo_get_if<REQ>> get_request_export;
  sc_core::sc_export<tlm_fifo_put_if<RSP>> put_response_export;
  sc_core::sc_export<tlm_slave_if<REQ, RSP>> slave_export;

  tlm_transport_channel() : tlm_transport_channel(sc_core::sc_gen_unique_name("transport_channel")) {}
  tlm_transport_channel(sc_core::sc_module_name name)
      : sc_core::sc_module(name), m_queues("req_rsp", 1, 1), m_adapter("ts2m") {
    target_export(m_adapter.target_export);
    m_adapter.master_port(m_queues.master_export);
    get_request_export(m_queues.get_request_export);
    put_response_export(m_queues.put_response_export);
    slave_export(m_queues.slave_export);
  }

 private:
  tlm_req_rsp_channel<REQ, RSP, REQ_CHANNEL, RSP_CHANNEL> m_queues;
  tlm_transport_to_master<REQ, RSP> m_adapter;
};

}  // namespace tlm
