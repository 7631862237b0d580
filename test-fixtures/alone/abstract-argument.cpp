// The race lies behind a call of an abstract class that the constructor is given.
// allow: not-analysed
#include <systemc.h>
struct Sink { virtual void raise(int line) = 0; };
struct Timer : sc_module {
  sc_in<bool> clk;
  sc_out<int> out;
  Sink* sink;
  int count = 0; bool on = false;
  void tick() { sink->raise(3); if (on) ++count; on = true; }  // expect: race
  void show() { if (count > 2) out.write(count); }  // expect: race
  SC_HAS_PROCESS(Timer);
  Timer(sc_module_name, Sink* s) : sink(s) {
    SC_METHOD(tick); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(show); sensitive << clk.pos(); dont_initialize();
  }
};
