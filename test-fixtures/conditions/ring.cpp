// Each of 4 processes reads its neighbour's element on the edge at which that is written.
#include <systemc.h>
#include <vector>
#include <deque>
#include <map>
#include <cstring>
int mem[4]; long total; int next_id;
SC_MODULE(M) {
  sc_in<bool> clk;
  int id = next_id++;
  void step() { mem[id] = mem[(id + 1) % 4] + id; }
  SC_CTOR(M) { SC_METHOD(step); sensitive << clk.pos(); dont_initialize(); }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_vector<M> v("m", 4);
  for (auto& m : v) m.clk(clk);
  sc_start(1, SC_US);
  cout << mem[0] + total << endl;
  return 0;
}
