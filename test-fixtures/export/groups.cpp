// Methods that run together on one clock, between others that do not, and an edge that nothing notices.
// Each macro ends the run in the middle of a group, or lets a method see what the short cuts hide.
#include <systemc.h>

void say(const std::string& what) { cout << sc_time_stamp() << " delta " << sc_delta_count() << ": " << what << '\n'; }

SC_MODULE(Stage) {
  sc_in<bool> clock{"clock"};
  sc_in<int> in{"in"};
  sc_signal<int> out{"out"};
  sc_signal<double> zero{"zero"};
  int number, runs = 0;

  SC_HAS_PROCESS(Stage);
  Stage(sc_module_name name, int number) : sc_module(name), number(number) {
    SC_METHOD(tick);
#ifdef FALLING
    sensitive << clock.neg();
#else
    sensitive << clock.pos();
#endif
    if (number == 3) sensitive << in;
    if (number != 6) dont_initialize();
  }

  void tick() {
    say(sc_get_current_process_handle().name() + (" " + std::to_string(in.read())) + (clock.read() ? " high" : " low") +
        (1 / zero.read() > 0 ? " +0" : " -0"));
    out.write(in.read() + ++runs / 2);
    zero.write(-0.0);
#ifdef STOP
    if (number == 1 && runs == 4) sc_stop();
#endif
#ifdef THROW
    if (number == 1 && runs == 4) SC_REPORT_ERROR("stage", "fails");
#endif
#ifdef PENDING
    say(sc_pending_activity_at_current_time() ? "busy" : "idle");
#endif
  }
};

int sc_main(int, char*[]) {
#ifdef STOP
  sc_set_stop_mode(SC_STOP_IMMEDIATE);
#endif
  sc_clock clock("clock", 10, SC_NS, 0.3);
  sc_vector<Stage> stages("stage", 9, [](const char* name, size_t index) { return new Stage(name, int(index)); });
  for (int i = 0; i < 9; ++i) {
    stages[i].clock(clock);
    stages[i].in(stages[(i + 8) % 9].out);
  }
  try {
    // Runs end before, at and after either edge.
    for (int length : {22, 1, 7, 13, 15, 12, 0, 31}) {
      if (sc_get_status() == SC_STOPPED) break;
      sc_start(length, SC_NS);
      say(clock.read() ? "high" : "low");
    }
  } catch (const sc_report& report) {
    say(report.get_msg());
  }
  return 0;
}
