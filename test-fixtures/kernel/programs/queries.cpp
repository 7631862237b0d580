// Processes that ask the kernel about itself, and make events of their own, in every activation.
#include <systemc.h>

#include <deque>
#include <memory>

unsigned long order = 0;
void note(unsigned long value) { order = order * 31 + value; }
void note(const std::string& text) {
  for (char letter : text) note(letter);
}

struct Curious : sc_prim_channel {
  void ask() { request_update(); }
  void update() override { note(sc_get_curr_simcontext()->update_phase()); }
};

SC_MODULE(Top) {
  Curious curious;
  sc_mutex mutex;
  sc_signal_rv<2> wire;
  std::deque<sc_event*> waiting;
  sc_event asked;

  void ask() {
    for (int i = 0; i < 1000; i++) {
      mutex.lock();
      const sc_process_handle self = sc_get_current_process_handle();
      note(self.name());
      note(self.proc_kind() + self.terminated() + sc_is_running() + sc_get_status() + sc_is_unwinding());
      note(sc_gen_unique_name("item"));
      note(sc_time_stamp().to_seconds() * 1e12 + 0.5);
      note(sc_delta_count_at_current_time() + sc_get_curr_simcontext()->update_phase());
      note(sc_find_object("top.curious") == nullptr);
      if (i % 200 == 0) note(sc_pending_activity_at_future_time());
      wire = i % 3 ? "ZZ" : "01";
      curious.ask();
      wait(i % 2, SC_NS);
      mutex.unlock();
      wait(1, SC_NS);
      note(wire.read().to_string());
    }
  }
  void ask_too() { ask(); }

  void request() {
    std::unique_ptr<sc_event> kept[150];
    for (int i = 0; i < 1500; i++) {
      sc_event done, unused;
      kept[i % 150].reset(new sc_event);
      waiting.push_back(i % 3 ? &done : kept[i % 150].get());
      asked.notify();
      if (i % 100 == 0) unused.notify(50, SC_NS);
      if (i % 4 == 0) unused.notify(20, SC_NS), unused.cancel();
      note(done.triggered());
      wait(done | *kept[i % 150]);
      note(done.triggered() + sc_time_stamp().value());
    }
  }

  void answer() {
    for (; !waiting.empty(); waiting.pop_front()) waiting.front()->notify(order % 3, SC_NS);
  }

  SC_CTOR(Top) {
    SC_THREAD(ask);
    SC_THREAD(ask_too);
    SC_THREAD(request);
    SC_METHOD(answer);
    sensitive << asked;
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  cout << order << ' ' << sc_time_stamp() << '\n';
  return 0;
}
