// Clean: a memory with many initiators, and a device whose registers a clocked method reads.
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

SC_MODULE(Memory) {
  tlm_utils::multi_passthrough_target_socket<Memory> socket{"socket"};
  unsigned char bytes[256] = {};
  unsigned accesses = 0;

  void transport(int, tlm_generic_payload& t, sc_time& delay) {
    sc_assert(t.get_address() < 256 && t.get_address() + t.get_data_length() <= 256);
    wait(delay + sc_time(10, SC_NS));
    ++accesses;
    if (t.is_write()) std::memcpy(bytes + t.get_address(), t.get_data_ptr(), t.get_data_length());
    else std::memcpy(t.get_data_ptr(), bytes + t.get_address(), t.get_data_length());
    t.set_response_status(TLM_OK_RESPONSE);
  }

  SC_CTOR(Memory) { socket.register_b_transport(this, &Memory::transport); }
};

SC_MODULE(Gpio) {
  tlm_utils::simple_target_socket<Gpio> socket{"socket"};
  sc_in<bool> clk;
  sc_out<unsigned> pins, written;
  unsigned value = 0;

  void transport(tlm_generic_payload& t, sc_time&) {
    if (t.is_write()) std::memcpy(&value, t.get_data_ptr(), 1);
    written.write(value);
    t.set_response_status(TLM_OK_RESPONSE);
  }
  void drive() { pins.write(value); }

  SC_CTOR(Gpio) {
    socket.register_b_transport(this, &Gpio::transport);
    SC_METHOD(drive); sensitive << clk.pos();
  }
};
