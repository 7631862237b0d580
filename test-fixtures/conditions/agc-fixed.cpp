// A gain in fixed point, which one method adapts while the other uses it.
#define SC_INCLUDE_FX
#include <systemc>
using namespace sc_core;
using namespace sc_dt;

struct Agc : sc_module {
  sc_in<bool> clk{"clk"}, hold{"hold"};
  sc_out<double> out{"out"};
  sc_fixed<16, 4, SC_RND, SC_SAT> gain = 1, level = 0;
  sc_fixed<12, 2> sample = 0.25;
  SC_CTOR(Agc) { SC_METHOD(amplify); sensitive << clk.pos(); SC_METHOD(adapt); sensitive << clk.pos(); }
  void amplify() { sc_fixed<16, 4> y = sample * gain; out.write(y.to_double()); }
  void adapt() { if (hold.read()) return; if (gain < 2) gain += 0.125; }
};
int sc_main(int, char**) { sc_clock clk("clk", 10, SC_NS); sc_signal<bool> h; sc_signal<double> o; Agc a("a"); a.clk(clk); a.hold(h); a.out(o); sc_start(200, SC_NS); return 0; }
