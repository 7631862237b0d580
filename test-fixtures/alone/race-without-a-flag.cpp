// A race only where the flag is off, which the second choice of arguments shows.
#include <systemc.h>

struct Stage : sc_module {
  sc_in<bool> clk;
  sc_out<int> out;
  sc_signal<int> registered;
  const bool is_pipelined;
  int count = 0;

  void step() { registered.write(++count); }  // expect: possible-race
  void show() { out.write(is_pipelined ? registered.read() : count); }  // expect: possible-race

  SC_HAS_PROCESS(Stage);
  Stage(sc_module_name, bool pipelined) : is_pipelined(pipelined) {
    SC_METHOD(step); sensitive << clk.pos();
    SC_METHOD(show); sensitive << clk.pos();
  }
};
