// Every kind of wait and channel that a sequential model has. It is safe; with -DWRONG its last assertion fails.
#include <systemc.h>

const int WEIGHTS[] = {1, 2, -3};

SC_MODULE(Top) {
  sc_clock clock{"clock", 10, SC_NS};
  sc_signal<bool> reset{"reset"};
  sc_signal<sc_uint<3>> count{"count"};
  sc_vector<sc_signal<int>> lanes{"lanes", 3};
  sc_fifo<int> fifo{"fifo", 2};
  sc_event first, second;
  int total = 0, ticks = 0;

  SC_CTOR(Top) {
    SC_CTHREAD(counter, clock.posedge_event());
    reset_signal_is(reset, true);
    SC_THREAD(producer);
    SC_THREAD(consumer);
    SC_METHOD(ticker);
    SC_THREAD(checker);
  }

  void counter() {
    count = 0;
    for (;;) {
      wait(2);
      count = count.read() + 3;
    }
  }

  void producer() {
    for (int item = 1; item <= 4; ++item) fifo.write(item);
    for (int lane = 0; lane < 3; ++lane) lanes[lane].write(WEIGHTS[lane]);
    second.notify(7, SC_NS);
    second.notify(9, SC_NS);
  }

  void consumer() {
    for (;;) total = 2 * total + fifo.read();
  }

  void ticker() {
    if (++ticks < 3) next_trigger(2, SC_NS);
  }

  void checker() {
    wait(first | second);
    cout << name() << " wakes at " << sc_time_stamp() << endl;
    sc_assert(sc_time_stamp() == sc_time(7, SC_NS));
    sc_assert(total == 26 && ticks == 3 && lanes[2].read() == -3);
    wait(sc_time(58, SC_NS), first);
    sc_assert(count.read() == 1 && count.read()[0] && !clock.posedge());
    reset = true;
    wait(count.value_changed_event());
#ifdef WRONG
    sc_assert(count.read() != 0);
#else
    sc_assert(count.read() == 0 && count.event());
#endif
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start(100, SC_NS);
  return 0;
}
