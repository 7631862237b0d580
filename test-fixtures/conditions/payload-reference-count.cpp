// One process releases a payload in the delta in which another acquires it.
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <iostream>
#include <vector>
using namespace sc_core;

// The target takes its reference to a posted write one cycle late, just when the initiator drops its own.
struct Pool : tlm::tlm_mm_interface {
  std::vector<tlm::tlm_generic_payload*> spare;
  tlm::tlm_generic_payload* get() {
    if (spare.empty()) return new tlm::tlm_generic_payload(this);
    auto* t = spare.back(); spare.pop_back(); return t;
  }
  void free(tlm::tlm_generic_payload* t) override { spare.push_back(t); }
};
struct Target : sc_module {
  tlm_utils::simple_target_socket<Target> socket{"socket"};
  sc_fifo<tlm::tlm_generic_payload*> posted{4};
  SC_CTOR(Target) { socket.register_nb_transport_fw(this, &Target::fw); SC_THREAD(run); }
  tlm::tlm_sync_enum fw(tlm::tlm_generic_payload& t, tlm::tlm_phase&, sc_time&) { posted.nb_write(&t); return tlm::TLM_COMPLETED; }
  void run() {
    for (;;) {
      auto* t = posted.read();
      const uint64_t address = t->get_address();
      wait(10, SC_NS);
      t->acquire();
      wait(20, SC_NS);
      sc_assert(t->get_address() == address);
      t->release();
    }
  }
};
struct Master : sc_module {
  tlm_utils::simple_initiator_socket<Master> socket{"socket"};
  Pool pool;
  SC_CTOR(Master) { SC_THREAD(run); }
  void run() {
    for (int i = 0; i < 2; ++i) {
      auto* t = pool.get();
      t->acquire();
      t->set_write(); t->set_address(0x100 * i);
      tlm::tlm_phase p = tlm::BEGIN_REQ; sc_time d;
      socket->nb_transport_fw(*t, p, d);
      wait(i ? 100 : 5, SC_NS);
      wait(5, SC_NS);
      t->release();
      wait(5, SC_NS);
    }
  }
};
int sc_main(int, char*[]) { Master m("m"); Target t("t"); m.socket.bind(t.socket); sc_start(); std::cout << "done\n"; return 0; }
