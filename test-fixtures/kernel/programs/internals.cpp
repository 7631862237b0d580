// What libraries take from Accellera's kernel beyond the standard.
#include <systemc.h>
#include <tlm>

struct OpenProcess : sc_process_b {
  void show(const sc_event& edge) {
    cout << name() << ": " << m_static_events.size() << " events, edge first " << (m_static_events[0] == &edge);
    cout << ", " << m_resets.size() << " resets" << endl;
  }
};

SC_MODULE(Unit) {
  sc_in<bool> clock, clear;
  sc_signal<bool> hold{"hold"};

  void run() {
    sc_process_b* self = sc_get_current_process_handle();
    static_cast<OpenProcess*>(self)->show(clock.posedge_event());
  }

  SC_CTOR(Unit) {
    SC_THREAD(run);
    sensitive << clock.pos();
    reset_signal_is(hold, true);
    async_reset_signal_is(clear, false);
  }
};

int sc_main(int, char*[]) {
  sc_signal<bool> clock("clock"), clear("clear", true);
  Unit unit("unit");
  unit.clock(clock);
  unit.clear(clear);
  sc_start(1, SC_NS);

  tlm::circular_buffer<int> ring(3);
  for (int item = 1; !ring.is_full(); ++item) ring.write(item);
  cout << ring.read() << ' ';
  ring.write(4);
  cout << ring.peek_data(2) << ' ' << ring.free() << ' ';
  ring.resize(2);
  cout << ring.size() << ' ' << ring.used() << ' ' << ring.read_data() << endl;
  ring.clear();
  cout << ring.is_empty() << endl;
  return 0;
}
