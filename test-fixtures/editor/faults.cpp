// One fault for each kind of quick fix.
#include <systemc.h>

SC_MODULE(Threads) {
  int total = 1;
  void add() { total += 3; }
  void twice() { total *= 2; }
  SC_CTOR(Threads) {
    SC_THREAD(add);
    SC_THREAD(twice);
  }
};

SC_MODULE(Doorbell) {
  sc_event bell;
  void answer() { wait(bell); cout << "hello" << endl; }
  void ring() { bell.notify(); }
  SC_CTOR(Doorbell) {
    SC_THREAD(answer);
    SC_THREAD(ring);
  }
};

SC_MODULE(Timer) {
  sc_in<bool> clk;
  int count = 0;
  int captured = 0;
  void tick() { count = count + 1; }
  void capture() { captured += count; }
  SC_CTOR(Timer) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
    SC_METHOD(capture);
    sensitive << clk.pos();
    dont_initialize();
  }
};

SC_MODULE(Gate) {
  sc_signal<bool> left, right, both;
  void combine() { both.write(left.read() && right.read()); }
  void raise() { right.write(true); }
  SC_CTOR(Gate) {
    SC_THREAD(raise);
    SC_METHOD(combine);
    sensitive << left;
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Threads threads("threads");
  Doorbell doorbell("doorbell");
  Timer timer("timer");
  Gate gate("gate");
  timer.clk(clk);
  sc_start(45, SC_NS);
  cout << threads.total << ' ' << timer.captured << endl;
  return 0;
}
