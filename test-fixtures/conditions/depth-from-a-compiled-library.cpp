// A race for every depth that the constructor accepts. The depth comes from code that cannot be seen.
#include <systemc.h>
int read_setting(const char* key);  // in a compiled library
int depth;
SC_MODULE(Router) {
  sc_in<bool> clk; sc_out<int> level; int queued = 0;
  void rx() { if (queued < depth) queued++; }
  void tx() { level = queued; if (queued) queued--; }
  SC_CTOR(Router) { assert(depth > 0); SC_METHOD(rx); sensitive << clk.pos(); SC_METHOD(tx); sensitive << clk.pos(); }
};
int sc_main(int, char*[]) {
  depth = read_setting("depth");
  sc_clock clk; sc_signal<int> level; Router r("r"); r.clk(clk); r.level(level);
  sc_start(100, SC_NS);
  return 0;
}
