// Builds a design at random from a seed, and logs each activation: two kernels agree on the log only if they agree on
// the order of every process. Arguments: the seed, and 1 to give some processes a reset.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

static unsigned long long state;
static bool resets;

static unsigned draw(unsigned bound) {
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return unsigned(state >> 33) % bound;
}

static sc_time delay() { return sc_time(draw(4), SC_NS); }

const int COUNT = 4;

struct Shared {
  sc_event events[COUNT];
  sc_signal<bool, SC_UNCHECKED_WRITERS> signals[COUNT];
  sc_buffer<int, SC_UNCHECKED_WRITERS> buffer;
  sc_fifo<int> fifo{2};
  sc_mutex mutex;
  sc_semaphore semaphore{1};
  sc_event_queue queue;
  int activations = 0, spawned = 0;

  const sc_event& any_event() {
    const unsigned which = draw(COUNT);
    switch (draw(6)) {
      case 0: return signals[which].value_changed_event();
      case 1: return signals[which].posedge_event();
      case 2: return which % 2 ? buffer.value_changed_event() : queue.default_event();
      default: return events[which];
    }
  }
};

SC_MODULE(Actor) {
  sc_in<bool> clock, input;
  Shared& shared;

  void log(const char* what) {
    cout << sc_time_stamp() << ' ' << sc_delta_count() << ' ' << sc_get_current_process_handle().name() << ' ' << what << ' ';
    for (auto& signal : shared.signals) cout << signal.read() << (signal.event() ? "!" : "");
    cout << endl;
    if (++shared.activations == 200) sc_stop();
  }

  void act() {
    for (int left = shared.activations < 200 ? draw(4) : 0; left > 0; --left) {
      const unsigned which = draw(COUNT);
      int item;
      switch (draw(11)) {
        case 0: shared.events[which].notify(); break;
        case 1: case 2: shared.events[which].notify(delay()); break;
        case 3: shared.events[which].cancel(); break;
        case 4: case 5: shared.signals[which].write(draw(2)); break;
        case 6: shared.buffer.write(which % 2); break;
        case 7: shared.fifo.nb_write(which); break;
        case 8: which ? (void)shared.fifo.nb_read(item) : (void)shared.semaphore.post(); break;
        case 9: shared.queue.notify(delay()); break;
        case 10: if (which == 0 && shared.spawned++ < 3) sc_spawn(sc_bind(&Actor::thread, this)); break;
      }
    }
  }

  void method() {
    log("runs");
    act();
    const sc_event &one = shared.any_event(), &other = shared.any_event();
    switch (draw(9)) {
      case 0: return next_trigger(one);
      case 1: return next_trigger(delay());
      case 2: return next_trigger(delay(), one);
      case 3: return next_trigger(one | other);
      case 4: return next_trigger(delay(), one & other);
    }
  }

  void thread() {
    log("starts");
    while (shared.activations < 200) {
      act();
      const sc_event &one = shared.any_event(), &other = shared.any_event();
      switch (draw(12)) {
        case 0: wait(); break;
        case 1: wait(one); break;
        case 2: wait(one | other); break;
        case 3: wait(delay(), one); break;
        case 4: wait(delay(), one & other); break;
        case 5: wait(delay(), one | other); break;
        case 6: draw(2) ? (void)shared.fifo.read() : shared.fifo.write(0); break;
        case 7: shared.mutex.lock(), wait(delay()), shared.mutex.unlock(); break;
        case 8: shared.semaphore.wait(), wait(delay()), shared.semaphore.post(); break;
        default: wait(delay());
      }
      log("wakes");
    }
  }

  void clocked() {
    log("starts");
    for (;;) {
      act();
      wait(1 + draw(2));
      log("wakes");
    }
  }

  void configure(bool is_clocked) {
    if (resets && draw(3) == 0) draw(2) ? reset_signal_is(input, true) : async_reset_signal_is(input, true);
    if (is_clocked) return;
    for (int left = 1 + draw(2); left > 0; --left) {
      switch (draw(5)) {
        case 0: sensitive << clock.pos(); break;
        case 1: sensitive << clock; break;
        case 2: sensitive << input; break;
        default: sensitive << shared.any_event();
      }
    }
    if (draw(3) == 0) dont_initialize();
  }

  SC_HAS_PROCESS(Actor);
  Actor(sc_module_name, Shared& common) : shared(common) {
    if (draw(3)) { SC_THREAD(thread); configure(false); }
    if (draw(3)) { SC_METHOD(method); configure(false); }
    if (draw(3) == 0) { SC_CTHREAD(clocked, clock.pos()); configure(true); }
  }
};

int sc_main(int, char* argv[]) {
  state = atoi(argv[1]);
  resets = atoi(argv[2]);
  sc_report_handler::set_actions(SC_WARNING, SC_DO_NOTHING);
  sc_report_handler::set_actions(SC_ID_IMMEDIATE_NOTIFICATION_, SC_DO_NOTHING);
  Shared shared;
  sc_clock fast("fast", 2, SC_NS), slow("slow", 4, SC_NS);
  for (int left = 2 + draw(4); left > 0; --left) {
    Actor* actor = new Actor(sc_gen_unique_name("actor"), shared);
    actor->clock(draw(2) ? fast : slow);
    actor->input(shared.signals[draw(COUNT)]);
  }
  for (int round = 0; round < 8 && sc_get_status() != SC_STOPPED; ++round) {
    sc_start(draw(3) * 5.0, SC_NS);
    cout << "paused at " << sc_time_stamp() << ' ' << sc_delta_count() << endl;
  }
  return 0;
}
