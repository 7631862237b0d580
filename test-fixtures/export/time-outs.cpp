// An event ends a wait whose time-out is due in the same notification phase, before two other events come.
#include <systemc.h>

SC_MODULE(Top) {
  sc_event early, first, second;

  void impatient() {
    wait(SC_ZERO_TIME, early);
    cout << "impatient" << endl;
  }
  void on_first() {
    wait(first);
    cout << "first" << endl;
  }
  void on_second() {
    wait(second);
    cout << "second" << endl;
  }
  void notifier() {
    first.notify(SC_ZERO_TIME);
    second.notify(SC_ZERO_TIME);
    early.notify(SC_ZERO_TIME);
  }

  SC_CTOR(Top) {
    SC_THREAD(impatient);
    SC_THREAD(on_first);
    SC_THREAD(on_second);
    SC_THREAD(notifier);
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  return 0;
}
