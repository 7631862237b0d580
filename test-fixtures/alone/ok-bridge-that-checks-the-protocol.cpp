// Clean: a non-blocking bridge that asserts the rules of the base protocol on both sides.
#include <systemc>
#include <tlm>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/peq_with_cb_and_phase.h>
#include <tlm_utils/peq_with_get.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <cstring>
#include <list>
#include <vector>
using namespace sc_core;
using namespace tlm;

SC_MODULE(Bridge) {
  tlm_utils::simple_target_socket<Bridge> in{"in"};
  tlm_utils::simple_initiator_socket<Bridge> out{"out"};
  tlm_utils::peq_with_get<tlm_generic_payload> requests{"requests"};
  sc_event answered, ended;
  bool requesting = false, responding = false;

  tlm_sync_enum forward(tlm_generic_payload& t, tlm_phase& phase, sc_time& delay) {
    if (phase == END_RESP) {
      sc_assert(responding);
      ended.notify(delay);
      return TLM_COMPLETED;
    }
    sc_assert(phase == BEGIN_REQ && !requesting && t.has_mm() && t.get_response_status() == TLM_INCOMPLETE_RESPONSE);
    requesting = true;
    t.acquire();
    requests.notify(t, delay);
    return TLM_ACCEPTED;
  }
  tlm_sync_enum backward(tlm_generic_payload& t, tlm_phase& phase, sc_time& delay) {
    if (phase == END_REQ) return TLM_ACCEPTED;
    sc_assert(phase == BEGIN_RESP && t.is_response_ok());
    answered.notify(delay);
    return TLM_COMPLETED;
  }
  void pass(tlm_generic_payload& t) {
    tlm_phase phase = BEGIN_REQ;
    sc_time delay;
    if (out->nb_transport_fw(t, phase, delay) != TLM_COMPLETED) wait(answered);
    phase = BEGIN_RESP;
    delay = SC_ZERO_TIME;
    requesting = false;
    responding = true;
    if (in->nb_transport_bw(t, phase, delay) == TLM_ACCEPTED) wait(ended);
    responding = false;
    t.release();
  }
  void run() {
    for (;; wait(requests.get_event()))
      while (tlm_generic_payload* t = requests.get_next_transaction()) pass(*t);
  }

  SC_CTOR(Bridge) {
    in.register_nb_transport_fw(this, &Bridge::forward);
    out.register_nb_transport_bw(this, &Bridge::backward);
    SC_THREAD(run);
  }
};
