// One process ends the program on the edge at which the other reports an error, so the order decides the exit status.
#include <systemc.h>
SC_MODULE(M) {
  sc_in<bool> clk; sc_signal<int> x, y; int n = 0;
  void b() { if (++n == 3) exit(0); }
  void a() { if (x.read() == 2) SC_REPORT_ERROR("check", "mismatch"); x.write(x.read() + 1); }
  SC_CTOR(M) { SC_METHOD(a); sensitive << clk.pos(); dont_initialize(); SC_METHOD(b); sensitive << clk.pos(); dont_initialize(); }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS); M m("m"); m.clk(clk);
  sc_start(55, SC_NS);
  cout << "x=" << m.x.read() << " y=" << m.y.read() << endl; 
  return 0;
}
