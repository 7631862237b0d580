// A test bench that drives the design from sc_main, between many short calls of sc_start.
#include <systemc.h>

unsigned long order = 0;
void note(unsigned long value) { order = order * 31 + value; }

SC_MODULE(Design) {
  sc_in<bool> clk;
  sc_in<int> in;
  sc_event poke;

  void tick() { note(in.read() + sc_delta_count() + sc_get_status()); }
  void poked() { note(sc_time_stamp().value() + poke.triggered()); }
  void sleep() {
    for (int i = 0; i < 2000; i++) {
      wait(1 + i % 7, SC_NS);
      note(sc_delta_count_at_current_time());
    }
  }

  SC_CTOR(Design) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    SC_METHOD(poked);
    sensitive << poke;
    SC_THREAD(sleep);
  }
};

void half_cycle(sc_signal<bool>& clk, int nanoseconds) {
  clk = !clk;
  sc_start(nanoseconds, SC_NS);
  note(clk.event() + 2 * clk.read() + 4 * sc_get_status());
}

int sc_main(int, char*[]) {
  sc_report_handler::set_actions(SC_WARNING, SC_DO_NOTHING);
  sc_signal<bool> clk;
  sc_signal<int> in;
  Design design("design");
  design.clk(clk);
  design.in(in);
  for (int i = 0; i < 3000; i++) {
    in = i / 2;
    half_cycle(clk, 1 + i % 3);
    if (i % 5 == 0) design.poke.notify(i % 4, SC_NS);
    if (i % 7 == 0) design.poke.notify();
    if (i % 3 == 0) in = -i, sc_start(SC_ZERO_TIME);
    if (i % 4 == 0) sc_start(2, SC_NS);
    if (i % 100 == 0) sc_start(SC_ZERO_TIME), sc_start(SC_ZERO_TIME), sc_start(SC_ZERO_TIME);
    if (i % 150 == 0) sc_start(3, SC_NS, SC_EXIT_ON_STARVATION);
    note(sc_delta_count() + sc_time_stamp().value());
    if (i % 500 == 0) cout << order << '\n';
  }
  cout << order << ' ' << sc_time_stamp() << ' ' << sc_report_handler::get_count(SC_WARNING) << '\n';
  return 0;
}
