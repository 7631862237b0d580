// Two instances of one master walk through a memory behind a bus.
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <cstring>
#include <iostream>
#include <vector>
using namespace sc_core;

struct Ram : sc_module { tlm_utils::simple_target_socket<Ram> socket{"socket"}; std::vector<uint8_t> mem = std::vector<uint8_t>(4096);
  SC_CTOR(Ram) { socket.register_b_transport(this, &Ram::b); }
  void b(tlm::tlm_generic_payload& t, sc_time& d) { uint64_t addr = t.get_address(); unsigned len = t.get_data_length();
    if (addr + len > mem.size()) { t.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE); return; }
    if (t.is_write()) memcpy(&mem[addr], t.get_data_ptr(), len); else memcpy(t.get_data_ptr(), &mem[addr], len);
    d += sc_time(10, SC_NS); t.set_response_status(tlm::TLM_OK_RESPONSE); } };
struct Bus : sc_module { tlm_utils::simple_target_socket<Bus> in[2]; tlm_utils::simple_initiator_socket<Bus> out{"out"};
  SC_CTOR(Bus) { for (auto& s : in) s.register_b_transport(this, &Bus::b); }
  void b(tlm::tlm_generic_payload& t, sc_time& d) { out->b_transport(t, d); } };
struct Master : sc_module { tlm_utils::simple_initiator_socket<Master> socket{"socket"}; uint32_t cursor, step, sum = 0; bool writes; SC_HAS_PROCESS(Master);
  Master(sc_module_name n, uint32_t c, uint32_t s, bool w) : sc_module(n), cursor(c), step(s), writes(w) { SC_THREAD(run); }
  void run() { tlm::tlm_generic_payload t; for (int i = 0; i < 16; i++) { uint32_t v = i + 1; sc_time d;
    t.set_command(writes ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND); t.set_address(cursor); t.set_data_ptr((uint8_t*)&v); t.set_data_length(4);
    socket->b_transport(t, d); sum += v; cursor += step; wait(d); } } };
int sc_main(int, char**) { Ram ram("ram"); Bus bus("bus"); Master a("a", 0, 8, true), b("b", 16, 4, false); a.socket.bind(bus.in[0]); b.socket.bind(bus.in[1]); bus.out.bind(ram.socket); sc_start(); std::cout << b.sum << "\n"; return 0; }
