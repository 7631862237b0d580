// A design of signals alone, whose updates the exported C++ handles in a way of its own. It prints who runs when.
#include <systemc.h>

SC_MODULE(Stage) {
  sc_in<bool> clock{"clock"};
  sc_in<int> in{"in"};
  sc_out<int> out{"out"};
  sc_signal<bool> odd{"odd"};
  sc_signal<int> history[3];

  SC_CTOR(Stage) {
    SC_METHOD(tick);
    sensitive << clock.pos();
    SC_METHOD(changed);
    sensitive << in << odd;
    SC_METHOD(rose);
    sensitive << odd.posedge_event();
    SC_THREAD(watch);
  }

  void say(const char* what) { cout << sc_delta_count() << ' ' << name() << ' ' << what << ' ' << history[2] << '\n'; }
  void changed() { say("changed"); }
  void rose() { say("rose"); }

  void tick() {
    for (int i = 2; i > 0; --i) history[i].write(history[i - 1].read());
    history[0].write(in.read());
    odd.write(in.read() & 1);
    out.write(3 * in.read() + 1);
  }

  void watch() {
    for (;;) {
      wait(odd.negedge_event());
      say("fell");
      wait(SC_ZERO_TIME);
      say("went on");
    }
  }
};

int sc_main(int, char*[]) {
  sc_clock clock("clock", 10, SC_NS);
  sc_signal<int> wires[3];
  sc_vector<Stage> stages("stage", 3);
  for (int i = 0; i < 3; ++i) {
    stages[i].clock(clock);
    stages[i].in(wires[i]);
    stages[i].out(wires[(i + 1) % 3]);
  }
  wires[1].write(5);
  sc_start(80, SC_NS);
  return 0;
}
