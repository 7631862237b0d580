// One method fills a list that another drains.
#include <systemc>
#include <list>
using namespace sc_core;
struct Stage : sc_module { sc_in<bool> clk{"clk"}; std::list<int> q; int n = 0; sc_out<int> out{"out"};
  SC_CTOR(Stage) { SC_METHOD(put); sensitive << clk.pos(); SC_METHOD(get); sensitive << clk.pos(); }
  void put() { q.push_back(n++); }
  void get() { if (q.empty()) return; out = q.front(); q.pop_front(); } };
int sc_main(int, char**) { sc_clock clk("clk", 10, SC_NS); sc_signal<int> o; Stage s("s"); s.clk(clk); s.out(o); sc_start(100, SC_NS); return 0; }
