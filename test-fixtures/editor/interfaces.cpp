// Calls through an interface port, a router, and sockets that convert between the two kinds of transport.
#include <systemc.h>
#include <tlm.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

struct Counting : virtual sc_interface {
  virtual void add(int) = 0;
};
struct Tally : sc_module, Counting {
  int sum = 0;
  void add(int amount) override { sum += amount; }
  SC_CTOR(Tally) {}
};
struct Unbound : sc_module, Counting {
  void add(int) override {}
  SC_CTOR(Unbound) {}
};

SC_MODULE(Slow) {
  tlm_utils::simple_target_socket<Slow> socket{"socket"};
  tlm::tlm_sync_enum request(tlm::tlm_generic_payload& t, tlm::tlm_phase&, sc_time&) {
    t.set_response_status(tlm::TLM_OK_RESPONSE);
    return tlm::TLM_COMPLETED;
  }
  SC_CTOR(Slow) { socket.register_nb_transport_fw(this, &Slow::request); }
};

SC_MODULE(Rom) {
  tlm_utils::simple_target_socket<Rom> socket{"socket"};
  virtual void fetch(tlm::tlm_generic_payload& t, sc_time&) { t.set_response_status(tlm::TLM_OK_RESPONSE); }
  virtual unsigned peek(tlm::tlm_generic_payload&) { return 0; }
  SC_CTOR(Rom) {
    socket.register_b_transport(this, &Rom::fetch);
    socket.register_transport_dbg(this, &Rom::peek);
  }
};

SC_MODULE(Router) {
  tlm_utils::simple_target_socket<Router> in{"in"};
  tlm_utils::simple_initiator_socket<Router> out[2];
  void route(tlm::tlm_generic_payload& t, sc_time& delay) { out[t.get_address() & 1]->b_transport(t, delay); }
  unsigned debug(tlm::tlm_generic_payload& t) { return out[0]->transport_dbg(t); }
  SC_CTOR(Router) {
    in.register_b_transport(this, &Router::route);
    in.register_transport_dbg(this, &Router::debug);
  }
};

SC_MODULE(Core) {
  sc_port<Counting> counter;
  tlm_utils::simple_initiator_socket<Core> bus{"bus"};
  void run() {
    for (int address = 0; address < 2; address++) {
      tlm::tlm_generic_payload t;
      sc_time delay;
      t.set_read();
      t.set_address(address);
      bus->b_transport(t, delay);
      counter->add(1);
    }
  }
  SC_CTOR(Core) { SC_THREAD(run); }
};

int sc_main(int, char*[]) {
  Core core("core");
  Tally tally("tally");
  Unbound unbound("unbound");
  Router router("router");
  Rom rom("rom");
  Slow slow("slow");
  core.counter(tally);
  core.bus(router.in);
  router.out[0](rom.socket);
  router.out[1](slow.socket);
  sc_start();
  return 0;
}
