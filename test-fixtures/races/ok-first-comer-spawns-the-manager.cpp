// Whoever comes first starts the one manager, which is the same but for its parent's name.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

struct Manager {
  bool started = false;
  int ticks = 0;

  void run() {
    for (;;) { wait(3, SC_NS); ++ticks; }
  }
  void start() {
    if (started) return;
    started = true;
    sc_spawn(sc_bind(&Manager::run, this), "manager");
  }
} manager;

SC_MODULE(User) {
  void run() { manager.start(); wait(100, SC_NS); }
  SC_CTOR(User) { SC_THREAD(run); }
};

int sc_main(int, char*[]) {
  User a("a"), b("b");
  sc_start(1, SC_US);
  cout << manager.ticks << endl;
  return 0;
}
