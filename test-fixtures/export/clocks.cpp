// Edges of clocks that come alone or with other work, and threads that wake in their usual order or out of it.
// Each macro adds something that rules out one of the exported scheduler's short cuts.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

void say(const std::string& what) { cout << sc_time_stamp() << " delta " << sc_delta_count() << ": " << what << '\n'; }

SC_MODULE(Worker) {
  sc_in<bool> clock{"clock"};
  int number = 0;

  SC_CTOR(Worker) {
    SC_THREAD(run);
    sensitive << clock.pos();
  }

  void run() {
    for (int round = 0; number != 1 || round < 3; ++round) {
      if (number == 2) wait(2);
      else if (number == 3 && round % 3 == 1) wait(15, SC_NS);
      else wait();
      say(name());
#ifdef STOP
      if (number == 4 && round == 6) sc_stop();
#endif
#ifdef SPAWN
      if (number == 4 && round < 3) sc_spawn([] { say("spawned"), ::wait(3, SC_NS); });
#endif
    }
  }
};

SC_MODULE(Top) {
  sc_clock fast{"fast", 10, SC_NS};
  sc_clock slow{"slow", 30, SC_NS, 0.25, 5, SC_NS, false};
  sc_clock unheard{"unheard", 14, SC_NS};
  sc_vector<Worker> workers{"worker", 6};
  sc_signal<int> steady[2];
  int ticks = 0;
#ifdef FIFO
  sc_fifo<int> queue{"queue", 2};
#endif

  SC_CTOR(Top) {
    for (int i = 0; i < 6; ++i) {
      workers[i].number = i;
      workers[i].clock(fast);
    }
    SC_METHOD(tick);
    sensitive << fast.negedge_event();
    SC_METHOD(sample);
    sensitive << slow;
    SC_THREAD(once);
    sensitive << slow.posedge_event();
    SC_THREAD(endInWait);
    sensitive << slow.posedge_event();
#ifdef RESET
    async_reset_signal_is(unheard, true);
#endif
    SC_THREAD(follow);
    sensitive << slow.posedge_event();
  }

  void tick() {
    ++ticks;
    steady[0].write(ticks / 4);
    steady[1].write(steady[0].read());
#ifdef PENDING
    say(sc_pending_activity_at_current_time() ? "busy" : "idle");
#endif
#ifdef FIFO
    int value;
    if (ticks % 3 == 0 && queue.nb_read(value)) say("read " + std::to_string(value));
    queue.nb_write(ticks);
#endif
  }

  void sample() {
    say("sample " + std::to_string(steady[1].read()) + std::to_string(unheard.read()));
#ifdef TRIGGER
    if (ticks % 2 == 0) next_trigger(12, SC_NS);
#endif
  }

  void once() {
    wait();
    say("once");
  }

  void endInWait() {
    say("begins");
    wait();
  }

  void follow() {
    for (;;) {
      wait();
      say("follow");
    }
  }
};

int sc_main(int, char*[]) {
#ifdef STOP
  sc_set_stop_mode(SC_STOP_IMMEDIATE);
#endif
  Top top("top");
  sc_start(40, SC_NS);
  say(top.fast.read() ? "high" : "low");
  sc_start(SC_ZERO_TIME);
  say(top.fast.read() ? "high" : "low");
  top.steady[0].write(9);
  sc_start(93, SC_NS);
  say("end " + std::to_string(top.steady[1].read()));
  return 0;
}
