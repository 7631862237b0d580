// A request that comes while another is being served moves the vector.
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

SC_MODULE(Controller) {
  tlm_utils::simple_target_socket<Controller> socket{"socket"};
  std::vector<tlm_generic_payload*> pending;
  sc_event arrived, ended;

  tlm_sync_enum forward(tlm_generic_payload& t, tlm_phase& phase, sc_time&) {
    if (phase == END_RESP) {
      ended.notify(SC_ZERO_TIME);
      return TLM_COMPLETED;
    }
    pending.push_back(&t);
    arrived.notify(SC_ZERO_TIME);
    phase = END_REQ;
    return TLM_UPDATED;
  }
  void serve() {
    for (;;) {
      while (pending.empty()) wait(arrived);
      auto first = pending.begin();
      wait(30, SC_NS);
      tlm_generic_payload& t = **first;  // expect: invalid-iterator
      pending.erase(pending.begin());
      t.set_response_status(TLM_OK_RESPONSE);
      tlm_phase phase = BEGIN_RESP;
      sc_time delay;
      if (socket->nb_transport_bw(t, phase, delay) == TLM_ACCEPTED) wait(ended);
    }
  }

  SC_CTOR(Controller) {
    socket.register_nb_transport_fw(this, &Controller::forward);
    SC_THREAD(serve);
  }
};
