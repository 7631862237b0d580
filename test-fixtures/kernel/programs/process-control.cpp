// Suspending, disabling, resetting, killing and throwing at a thread, and joining spawned ones.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

void say(const char* what) { cout << sc_time_stamp() << ' ' << what << endl; }

struct Guard {
  ~Guard() { say("unwound"); }
};

int square(int value) {
  wait(value, SC_NS);
  return value * value;
}

SC_MODULE(Top) {
  sc_event tick;
  sc_process_handle worker;

  SC_CTOR(Top) {
    SC_THREAD(work);
    worker = sc_get_current_process_handle();
    SC_THREAD(steer);
  }
  void work() {
    Guard guard;
    say("starts");
    for (;;) {
      try {
        wait(tick);
        say("ticks");
      } catch (const std::runtime_error& error) {
        say(error.what());
      }
    }
  }
  void pulse() {
    tick.notify(1, SC_NS);
    wait(10, SC_NS);
  }
  void steer() {
    pulse();
    worker.suspend(), pulse(), worker.resume(), wait(5, SC_NS);
    worker.disable(), pulse(), worker.enable(), pulse();
    worker.throw_it(std::runtime_error("is thrown at"));
    worker.reset();
    worker.sync_reset_on(), pulse(), worker.sync_reset_off(), pulse();
    worker.kill();
    say(worker.terminated() ? "is dead" : "lives");
    int first = 0, second = 0;
    SC_FORK
      sc_spawn(&first, sc_bind(&square, 3)), sc_spawn(&second, sc_bind(&square, 5))
    SC_JOIN
    cout << sc_time_stamp() << ' ' << first + second << endl;
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  return 0;
}
