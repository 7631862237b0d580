// sc_main stops early, but shows the traits and the key with which the module is built.
#include <systemc.h>
// allow: not-analysed

struct Narrow { typedef short word; };

template <class Traits> struct Scrambler : sc_module {
  sc_in<bool> clk;
  sc_out<typename Traits::word> out;
  typename Traits::word state = 0;

  void step() { ++state; }  // expect: race
  void show() { out.write(state); }  // expect: race

  SC_HAS_PROCESS(Scrambler);
  Scrambler(sc_module_name, unsigned key) {
    sc_assert(key * key % 1000 == 321);
    SC_METHOD(step); sensitive << clk.pos();
    SC_METHOD(show); sensitive << clk.pos();
  }
};

int sc_main(int argc, char*[]) {
  if (argc < 2) return 1;
  Scrambler<Narrow> scrambler("scrambler", 111);
  sc_start();
  return 0;
}
