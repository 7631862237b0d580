// Clean: the design builds the module without the mode that would race.
#include <systemc.h>

template <int Limit> struct Counter : sc_module {
  sc_in<bool> clk, debug;
  sc_out<int> out;
  const bool can_debug;
  int count = 0;

  void step() { count = (count + 1) % Limit; }
  void show() { if (can_debug && debug.read()) out.write(count); }

  SC_HAS_PROCESS(Counter);
  Counter(sc_module_name, bool with_debug) : can_debug(with_debug) {
    SC_METHOD(step); sensitive << clk.pos();
    SC_METHOD(show); sensitive << clk.pos();
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> debug;
  sc_signal<int> out;
  Counter<8> counter("counter", false);
  counter(clk, debug, out);
  sc_start(100, SC_NS);
  return 0;
}
