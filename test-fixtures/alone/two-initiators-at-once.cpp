// Whichever initiator comes first in a delta cycle is shown as the owner.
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

SC_MODULE(Arbiter) {
  tlm_utils::multi_passthrough_target_socket<Arbiter> socket{"socket"};
  sc_out<int> granted;
  int owner = -1;

  void transport(int id, tlm_generic_payload& t, sc_time&) {
    if (owner >= 0) return t.set_response_status(TLM_GENERIC_ERROR_RESPONSE);
    owner = id;  // expect: possible-race
    granted.write(id + 1);
    wait(2, SC_NS);
    owner = -1;
    t.set_response_status(TLM_OK_RESPONSE);
  }

  SC_CTOR(Arbiter) { socket.register_b_transport(this, &Arbiter::transport); }
};
