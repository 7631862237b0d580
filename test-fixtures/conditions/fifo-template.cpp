// A race in a class template.
#include <systemc>
#include <array>
#include <iostream>
using namespace sc_core;

template <typename T, unsigned DEPTH>
class StreamFifo : public sc_module {
  static_assert(DEPTH >= 2, "too shallow");

 public:
  sc_in<bool> clk{"clk"}, rst_n{"rst_n"};
  sc_in<bool> in_valid{"in_valid"}, out_ready{"out_ready"};
  sc_in<T> in_data{"in_data"};
  sc_out<bool> in_ready{"in_ready"}, out_valid{"out_valid"};
  sc_out<T> out_data{"out_data"};

  SC_HAS_PROCESS(StreamFifo);
  explicit StreamFifo(sc_module_name name) : sc_module(name) {
    SC_METHOD(push);
    sensitive << clk.pos();
    dont_initialize();
    SC_METHOD(pop);
    sensitive << clk.pos();
    dont_initialize();
  }

  void push() {
    if (!rst_n.read()) { head = 0; return; }
    if (in_valid.read() && count < DEPTH) {
      slots[head] = in_data.read();
      head = (head + 1) % DEPTH;
      ++count;
    }
    in_ready.write(count < DEPTH);
  }
  void pop() {
    if (!rst_n.read()) { tail = count = 0; return; }
    if (out_ready.read() && count > 0) {
      tail = (tail + 1) % DEPTH;
      --count;
    }
    out_valid.write(count > 0);
    out_data.write(slots[tail]);
  }
  std::array<T, DEPTH> slots{};
  unsigned head = 0, tail = 0, count = 0;
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS); sc_signal<bool> r("r", true), iv, ordy, ir, ov; sc_signal<int> a, b;
  StreamFifo<int, 4> d("d"); d.clk(clk); d.rst_n(r); d.in_valid(iv); d.out_ready(ordy); d.in_ready(ir); d.out_valid(ov); d.in_data(a); d.out_data(b);
  for (int i = 0; i < 200; ++i) { iv = rand() & 16; ordy = rand() & 16; r = rand() % 23; a = i; sc_start(10, SC_NS); }
  return 0;
}
