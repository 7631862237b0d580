// Report actions, and the kernel's errors as exceptions.
#include <systemc.h>

template <class Action> void attempt(Action action) {
  try {
    action();
    cout << "passes" << endl;
  } catch (const sc_report& report) {
    cout << report.get_id() << ' ' << report.get_msg_type() << ": " << report.get_msg() << endl;
  }
}

SC_MODULE(Top) {
  sc_in<int> in{"in"};
  sc_signal<int> level{"level"};

  SC_CTOR(Top) {
    attempt([&] { in.read(); });
    in(level);
    SC_THREAD(first);
    SC_THREAD(second);
  }
  void first() {
    attempt([&] { next_trigger(); });
    level.write(1);
    wait(2, SC_NS);
  }
  void second() {
    wait(1, SC_NS);
    level.write(2);
  }
};

int sc_main(int, char*[]) {
  SC_REPORT_INFO("bus", "shown");
  SC_REPORT_INFO_VERB("bus", "too detailed", SC_HIGH);
  attempt([] { SC_REPORT_ERROR("bus", "thrown"); });
  sc_report_handler::set_actions("bus", SC_DO_NOTHING);
  attempt([] { SC_REPORT_ERROR("bus", "ignored"); });
  cout << sc_report_handler::get_count("bus", SC_ERROR) << endl;
  attempt([] { sc_set_time_resolution(3, SC_PS); });
  Top top("top");
  attempt([] { sc_start(); });
  return 0;
}
