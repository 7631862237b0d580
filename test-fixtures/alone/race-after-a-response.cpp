// The two methods race only once a target has answered a request.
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

SC_MODULE(Fetcher) {
  tlm_utils::simple_initiator_socket<Fetcher> socket{"socket"};
  sc_in<bool> clk;
  sc_out<unsigned> address;
  tlm_generic_payload request;
  unsigned word = 0, pc = 0;
  bool running = false;

  void boot() {
    request.set_read();
    request.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    request.set_data_length(4);
    tlm_phase phase = BEGIN_REQ;
    sc_time delay;
    socket->nb_transport_fw(request, phase, delay);
  }
  tlm_sync_enum backward(tlm_generic_payload& t, tlm_phase& phase, sc_time&) {
    if (phase != BEGIN_RESP) return TLM_ACCEPTED;
    running = t.is_response_ok();
    return TLM_COMPLETED;
  }
  void step() { if (running) pc += 4; }  // expect: race
  void show() { address.write(pc); }  // expect: race

  SC_CTOR(Fetcher) {
    socket.register_nb_transport_bw(this, &Fetcher::backward);
    SC_THREAD(boot);
    SC_METHOD(step); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(show); sensitive << clk.pos(); dont_initialize();
  }
};
