// Two overlapping calls leave the iterator dangling.
// allow: possible-race
#include <systemc>
#include <tlm>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <algorithm>
#include <iostream>
#include <list>
#include <vector>
using namespace sc_core;

// A blocking interconnect that tracks its outstanding transactions.
class Interconnect : public sc_module {
 public:
  tlm_utils::multi_passthrough_target_socket<Interconnect> from_masters{"from_masters"};
  tlm_utils::multi_passthrough_initiator_socket<Interconnect> to_slaves{"to_slaves"};
  SC_CTOR(Interconnect) { from_masters.register_b_transport(this, &Interconnect::b_transport); }
  sc_time total_latency() const { return latency; }

 private:
  struct Outstanding { int master; uint64_t address; sc_time issued; };
  void b_transport(int master, tlm::tlm_generic_payload& t, sc_time& delay) {
    const uint64_t address = t.get_address();
    const unsigned slave = address >> 28;
    if (slave >= to_slaves.size()) return t.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    auto entry = outstanding.insert(outstanding.end(), Outstanding{master, address, sc_time_stamp()});
    wait(delay + sc_time(5, SC_NS));
    delay = SC_ZERO_TIME;
    t.set_address(address & 0x0fffffff);
    to_slaves[slave]->b_transport(t, delay);
    t.set_address(entry->address);  // expect: invalid-iterator
    latency += sc_time_stamp() - entry->issued;
    outstanding.erase(entry);
  }
  std::vector<Outstanding> outstanding;
  sc_time latency;
};
