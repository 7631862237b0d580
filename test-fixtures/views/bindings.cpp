// Each way to bind, and each place in which an object can be kept.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>
#include <tlm>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <map>
#include <memory>
#include <vector>

SC_MODULE(Cpu) {
  tlm_utils::simple_initiator_socket<Cpu> data;
  tlm::tlm_analysis_port<int> trace;
  sc_event started;
  void fetch() {
    tlm::tlm_generic_payload payload;
    sc_time delay;
    payload.set_command(tlm::TLM_IGNORE_COMMAND);
    data->b_transport(payload, delay);
  }
  SC_CTOR(Cpu) {
    SC_THREAD(fetch);
    sensitive << started;
    dont_initialize();
  }
};

SC_MODULE(Cluster) {
  tlm::tlm_initiator_socket<> out;
  std::unique_ptr<Cpu> cpu = std::make_unique<Cpu>("core");
  SC_CTOR(Cluster) { cpu->data(out); }
};

SC_MODULE(Router) {
  tlm_utils::multi_passthrough_target_socket<Router> in;
  tlm_utils::multi_passthrough_initiator_socket<Router> out;
  SC_CTOR(Router) {}
};

// Its two sockets share one interface.
struct Ram : sc_module, tlm::tlm_fw_transport_if<> {
  tlm::tlm_target_socket<> left, right;
  SC_CTOR(Ram) {
    left(*this);
    right(*this);
  }
  void b_transport(tlm::tlm_generic_payload&, sc_time&) override {}
  tlm::tlm_sync_enum nb_transport_fw(tlm::tlm_generic_payload&, tlm::tlm_phase&, sc_time&) override { return tlm::TLM_COMPLETED; }
  bool get_direct_mem_ptr(tlm::tlm_generic_payload&, tlm::tlm_dmi&) override { return false; }
  unsigned transport_dbg(tlm::tlm_generic_payload&) override { return 0; }
};

struct Monitor : sc_module, tlm::tlm_analysis_if<int> {
  SC_CTOR(Monitor) {}
  void write(const int&) override {}
};

SC_MODULE(Queue) {
  sc_export<sc_fifo_out_if<int>> put;
  sc_export<sc_fifo_in_if<int>> get;
  sc_fifo<int> store;
  SC_CTOR(Queue) {
    put(store);
    get(store);
  }
};

SC_MODULE(Stage) {
  sc_in<bool> clk, rst;
  sc_port<sc_signal_in_if<sc_uint<8>>> in;
  sc_vector<sc_out<bool>> flags{"flags", 2};
  sc_port<sc_fifo_out_if<int>> log;
  sc_signal<int, SC_MANY_WRITERS> held;
  void step() {
    for (;;) {
      wait();
      held = in->read();
      log->nb_write(1);
    }
  }
  void show() { flags[0] = held > 0; }
  void later() {}
  SC_CTOR(Stage) {
    SC_CTHREAD(step, clk.pos());
    reset_signal_is(rst, true);
    SC_METHOD(show);
    sensitive << held;
    sc_spawn(sc_bind(&Stage::later, this));
  }
};

SC_MODULE(Sink) {
  sc_in<bool> seen[2];
  sc_fifo_in<int> entries;
  std::map<std::string, sc_signal<int>*> counters;
  SC_CTOR(Sink) { counters["lost"] = new sc_signal<int>; }
};

int sc_main(int, char*[]) {
  Cluster cluster("cluster");
  Cpu dma("dma");
  Router router("router");
  auto* ram = new Ram("ram");
  Monitor monitor("monitor");
  Cpu debugger("debugger");
  cluster.out(router.in);
  dma.data(router.in);
  router.out(ram->right);
  debugger.data(ram->left);
  dma.trace(monitor);

  sc_clock clock;
  sc_signal<bool> reset;
  sc_signal<sc_uint<8>> word;
  std::vector<sc_signal<bool>*> wires{new sc_signal<bool>, new sc_signal<bool>};
  Queue queue("queue");
  Stage stage("stage");
  Sink sink("<sink>&\"\x01");
  stage.clk(clock);
  stage.rst(reset);
  stage.in(word);
  stage.log(queue.put);
  sink.entries(queue.get);
  for (int i = 0; i < 2; i++) {
    stage.flags[i](*wires[i]);
    sink.seen[i](*wires[i]);
  }
  sc_start(10, SC_NS);
  return 0;
}
