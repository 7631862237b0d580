// A race through analysis ports and a shared_ptr.
#include <systemc>
#include <tlm>
#include <deque>
#include <functional>
#include <iostream>
#include <memory>
#include <sstream>
using namespace sc_core;

struct Packet { unsigned id; uint32_t payload; };
using PacketPtr = std::shared_ptr<Packet>;

template <class T> struct Subscriber : tlm::tlm_analysis_if<T> {
  std::function<void(const T&)> handler;
  void write(const T& t) override { handler(t); }
};

struct Scoreboard : sc_module {
  Subscriber<PacketPtr> expected_in, actual_in;
  std::deque<PacketPtr> expected, actual;
  unsigned matched = 0;
  SC_CTOR(Scoreboard) {
    expected_in.handler = [this](const PacketPtr& p) { expected.push_back(p); };
    actual_in.handler = [this](const PacketPtr& p) {
      if (expected.empty()) {
        std::ostringstream os;
        os << "unexpected packet " << p->id;
        SC_REPORT_WARNING("scoreboard", os.str().c_str());
        return;
      }
      actual.push_back(p);
      compare();
    };
  }
  void compare() {
    while (!expected.empty() && !actual.empty()) {
      if (expected.front()->payload == actual.front()->payload) ++matched;
      expected.pop_front();
      actual.pop_front();
    }
  }
};

struct Monitor : sc_module {
  sc_in<bool> clk{"clk"}, valid{"valid"};
  sc_in<uint32_t> data{"data"};
  tlm::tlm_analysis_port<PacketPtr> ap{"ap"};
  unsigned seen = 0;
  SC_CTOR(Monitor) { SC_THREAD(run); sensitive << clk.pos(); }
  void run() {
    for (;;) {
      wait();
      if (valid.read()) ap.write(std::make_shared<Packet>(Packet{seen++, data.read()}));
    }
  }
};

// One stage, which is bypassed for short packets.
struct Dut : sc_module {
  sc_in<bool> clk{"clk"}, in_valid{"in_valid"};
  sc_in<uint32_t> in{"in"};
  sc_out<bool> out_valid{"out_valid"};
  sc_out<uint32_t> out{"out"};
  sc_signal<bool> held_valid; sc_signal<uint32_t> held;
  SC_CTOR(Dut) {
    SC_METHOD(latch); sensitive << clk.pos();
    SC_METHOD(drive); sensitive << in_valid << in << held_valid << held;
  }
  bool bypass() const { return in_valid.read() && in.read() % 97 == 0; }
  void latch() { held_valid = in_valid.read() && !bypass(); held = in.read(); }
  void drive() { out_valid = held_valid.read() || bypass(); out = held_valid.read() ? held.read() : in.read(); }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> iv, ov; sc_signal<uint32_t> id, od;
  Dut dut("dut"); Monitor before("before"), after("after"); Scoreboard sb("sb");
  dut.clk(clk); dut.in_valid(iv); dut.in(id); dut.out_valid(ov); dut.out(od);
  before.clk(clk); before.valid(iv); before.data(id); after.clk(clk); after.valid(ov); after.data(od);
  before.ap.bind(sb.expected_in); after.ap.bind(sb.actual_in);
  sc_start(5, SC_NS);
  for (uint32_t i = 1; i <= 120; ++i) { iv = true; id = i; sc_start(10, SC_NS); iv = false; sc_start(20, SC_NS); }
  std::cout << sb.matched << " matched\n";
  return 0;
}
