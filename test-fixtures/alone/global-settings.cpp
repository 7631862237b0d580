// The constructor needs globals that only a platform would set.
#include <systemc.h>
#include <vector>

struct Settings { static int ports, depth; };
int Settings::ports, Settings::depth;

SC_MODULE(Router) {
  sc_in<bool> clk;
  sc_out<int> level;
  std::vector<int> filled;

  void receive() { filled[0] = (filled[0] + 1) % (Settings::depth + 1); }  // expect: race
  void report() { level.write(filled[0]); }  // expect: race

  SC_CTOR(Router) : filled(Settings::ports) {
    sc_assert(Settings::ports > 0 && Settings::depth >= 2);
    SC_METHOD(receive); sensitive << clk.pos();
    SC_METHOD(report); sensitive << clk.pos();
  }
};
