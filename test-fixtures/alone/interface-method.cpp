// Two methods race once a caller of the module's interface has chosen a mode.
#include <systemc>
#include <cstring>
#include <list>
#include <vector>
using namespace sc_core;

enum class Mode { Off, Bypass, Filter };
struct control_if : virtual sc_interface {
  virtual void configure(Mode mode, const unsigned& gain) = 0;
  virtual int level() const = 0;
};

struct Filter : sc_module, control_if {
  sc_in<bool> clk;
  sc_out<int> out;
  Mode mode = Mode::Off;
  int gain = 0, sum = 0;

  void configure(Mode given, const unsigned& factor) override { mode = given, gain = factor; }
  int level() const override { return sum; }
  void add() { if (mode == Mode::Filter && gain == 77) sum += gain; }  // expect: race
  void show() { out.write(sum); }  // expect: race

  SC_CTOR(Filter) {
    SC_METHOD(add); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(show); sensitive << clk.pos(); dont_initialize();
  }
};
