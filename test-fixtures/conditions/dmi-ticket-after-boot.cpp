// A race through a DMI pointer, after the harts have cleared their memory.
#include <systemc>
#include <tlm>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/tlm_quantumkeeper.h>
#include <cstring>
#include <iostream>
#include <vector>
using namespace sc_core;

struct Sram : sc_module {
  tlm_utils::multi_passthrough_target_socket<Sram> socket{"socket"};
  std::vector<unsigned char> bytes;
  Sram(sc_module_name n, size_t size) : sc_module(n), bytes(size) {
    socket.register_b_transport(this, &Sram::b);
    socket.register_get_direct_mem_ptr(this, &Sram::dmi);
  }
  void b(int, tlm::tlm_generic_payload& t, sc_time&) { t.set_dmi_allowed(true); t.set_response_status(tlm::TLM_OK_RESPONSE); }
  bool dmi(int, tlm::tlm_generic_payload&, tlm::tlm_dmi& d) {
    d.set_dmi_ptr(bytes.data()); d.set_start_address(0); d.set_end_address(bytes.size() - 1);
    d.allow_read_write(); d.set_read_latency(sc_time(10, SC_NS)); d.set_write_latency(sc_time(10, SC_NS));
    return true;
  }
};

// Each hart clears its own part of memory, then takes a ticket from a shared word, all through DMI.
struct Hart : sc_module {
  tlm_utils::simple_initiator_socket<Hart> socket{"socket"};
  tlm_utils::tlm_quantumkeeper keeper;
  tlm::tlm_dmi dmi;
  unsigned id;
  SC_HAS_PROCESS(Hart);
  Hart(sc_module_name n, unsigned id) : sc_module(n), id(id) { SC_THREAD(run); }
  uint32_t load(uint64_t a) { uint32_t v; std::memcpy(&v, dmi.get_dmi_ptr() + a, 4); spend(); return v; }
  void store(uint64_t a, uint32_t v) { std::memcpy(dmi.get_dmi_ptr() + a, &v, 4); spend(); }
  void spend() { keeper.inc(dmi.get_read_latency()); if (keeper.need_sync()) keeper.sync(); }
  void run() {
    keeper.reset();
    tlm::tlm_generic_payload t;
    socket->get_direct_mem_ptr(t, dmi);
    for (unsigned pass = 0; pass < 2; ++pass)
      for (uint64_t a = 0; a < 0x100; a += 4) store(0x1000 + id * 0x8000 + a, pass);
    const uint32_t ticket = load(0);
    store(0, ticket + 1);
    result = ticket;
  }
  uint32_t result = 0;
};

int sc_main(int, char*[]) {
  tlm_utils::tlm_quantumkeeper::set_global_quantum(sc_time(100, SC_NS));
  Sram sram("sram", 0x20000);
  Hart hart0("hart0", 0), hart1("hart1", 1);
  hart0.socket.bind(sram.socket); hart1.socket.bind(sram.socket);
  sc_start();
  std::cout << "boot hart: " << (hart0.result == 0 ? 0 : 1) << "\n";
  return 0;
}
