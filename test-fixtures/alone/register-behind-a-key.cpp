// Two methods race once a key has been written to one register, and a bit to another. Any other address is an error.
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

SC_MODULE(Watchdog) {
  tlm_utils::simple_target_socket<Watchdog> socket{"socket"};
  sc_in<bool> clk;
  sc_out<unsigned> seen;
  bool unlocked = false, armed = false;
  unsigned count = 0;

  void transport(tlm_generic_payload& t, sc_time&) {
    unsigned value = 0;
    sc_assert(t.is_write() && t.get_data_length() == 4);
    std::memcpy(&value, t.get_data_ptr(), 4);
    if (t.get_address() == 0xc00) unlocked = value == 0x1acce551;
    else if (t.get_address() == 0x208) armed = unlocked && (value & 0x100);
    else SC_REPORT_ERROR("watchdog", "no such register");
    t.set_response_status(TLM_OK_RESPONSE);
  }
  void tick() { if (armed) ++count; }  // expect: race
  void show() { seen.write(count); }  // expect: race

  SC_CTOR(Watchdog) {
    socket.register_b_transport(this, &Watchdog::transport);
    SC_METHOD(tick); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(show); sensitive << clk.pos(); dont_initialize();
  }
};
