// A signal that gets a second writer in the way that a macro chooses, and otherwise has one.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

SC_MODULE(Top) {
  sc_signal<int> wires[2];
  int chosen = 0;

  SC_CTOR(Top) {
    SC_THREAD(first);
    SC_THREAD(second);
  }

  void drive() { wires[0].write(wires[0].read() + 1); }

  void first() {
    drive();
    wait(1, SC_NS);
    drive();
  }

  void second() {
    wires[1].write(1);
    wait(2, SC_NS);
#if defined(HELPER)
    drive();
#elif defined(INDEX)
    wires[chosen].write(7);
#elif defined(SPAWN)
    sc_spawn([this] { drive(); }, "child");
#endif
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  cout << top.wires[0].read() << '\n';
  return 0;
}
