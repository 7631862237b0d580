// Clean: its processes share signals, a count, and a member across the two edges.
#include <systemc.h>
#include <vector>
// allow: not-analysed

template <class Traits> struct Link : sc_module {
  sc_in_clk clk;
  sc_signal<typename Traits::flit> held;
  typename Traits::signal valid;
  std::vector<sc_signal<int>> lanes;
  std::vector<int> table;
  int events = 0, latched = 0, scratch = 0;

  void receive() {
    int scratch = table.size();
    held = scratch, lanes[0] = 1, latched = table.front();
    valid.write(true);
    ++events;
  }
  void send() {
    scratch = held.read() + lanes[0] + table[0] + valid.read();
    events += 2;
  }
  void sample() { table.push_back(latched); }

  SC_CTOR(Link) {
    SC_METHOD(receive); sensitive << clk.pos();
    SC_METHOD(send); sensitive << clk.pos();
    SC_METHOD(sample); sensitive << clk.neg();
  }
};
