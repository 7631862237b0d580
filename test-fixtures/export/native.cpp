// What the exported C++ must carry over from elaboration, and the parts of the scheduler that it has of its own.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>

#include <iomanip>
#include <map>
#include <memory>
#include <stdexcept>

struct Noisy {
  const char* name;
  ~Noisy() { cout << sc_time_stamp() << ": " << name << " unwound" << endl; }
};

SC_MODULE(Top) {
  sc_in<bool> clock{"clock"};
  sc_signal<bool> reset{"reset"};
  sc_buffer<bool> again{"again"};
  sc_signal<int> count{"count"}, early{"early"}, late{"late"};
  sc_fifo<std::string> words{"words", 1};
  sc_event ping, pong;
  std::map<int, std::string> names{{1, "one"}, {2, "two ??/ */ \\"}};
  // One looks like an address of the design, and one is.
  union {
    uint64 number;
    int* pointer;
  } lookalike, hidden;
  int target = 5;

  SC_CTOR(Top) {
    lookalike.number = 0x1012340;
    hidden.pointer = &target;
    SC_CTHREAD(counter, clock.pos());
    async_reset_signal_is(reset, true);
    SC_THREAD(driver);
    SC_THREAD(reader);
    SC_METHOD(watcher);
    SC_METHOD(cleared);
    sensitive << count;
    async_reset_signal_is(reset, true);
    async_reset_signal_is(again, true);
    printf("built with %d\n", rand() % 1000);
  }

  void counter() {
    Noisy guard{"counter"};
    count = 0;
    for (;;) {
      wait(2);
      count = count + 1;
    }
  }

  int nested(int depth) {
    if (depth == 0) throw std::runtime_error("deep");
    Noisy guard{"nested"};
    wait(3, SC_NS);
    return nested(depth - 1) + 1;
  }

  void driver() {
    try {
      nested(2);
    } catch (const std::exception& error) {
      wait(40, SC_NS);
      cout << "caught " << error.what() << ", count " << count << endl;
    }
    early = 1;
    reset = true;
    late = 1;
    wait(1, SC_NS);
    reset = false;
    for (bool level : {true, true, false}) {
      again = level;
      wait(1, SC_NS);
    }
    for (const auto& [number, name] : names) words.write(name);
    sc_process_handle child = sc_spawn([this] { wait(ping & pong); });
    ping.notify(1, SC_NS);
    pong.notify(2, SC_NS);
    wait(child.terminated_event());
    printf("%s ended at %s: %6.2f %llx %d %d\n", child.name(), sc_time_stamp().to_string().c_str(), 3.14159,
           lookalike.number, *hidden.pointer, rand() % 1000);
  }

  void reader() {
    for (;;) {
      const std::string word = words.read();
      cout << std::setw(14) << word << " at delta " << sc_delta_count() << endl;
    }
  }

  void watcher() {
    cout << sc_time_stamp() << ": count is " << count << endl;
    next_trigger(25, SC_NS, count.value_changed_event() | ping);
  }

  // A reset runs it between two updates.
  void cleared() { cout << "delta " << sc_delta_count() << ": " << reset << again << early << late << endl; }

  // The C library is called through pointers, of which elaboration has taken some.
  int (*print)(const char*, ...) = printf;
  double (*power)(double, double) = pow;
  std::unique_ptr<void, void (*)(void*)> block{malloc(8), free};

  void end_of_simulation() override {
    int (*compare)(const char*, const char*) = strcmp;
    block.reset();
    print("%s is done: %g %d\n", name(), power(2, 5), compare(name(), "top"));
  }
};

int sc_main(int, char*[]) {
  sc_clock clock("clock", 10, SC_NS);
  Top top("top");
  top.clock(clock);
  for (int slice = 0; slice < 3; ++slice) {
    sc_start(30, SC_NS);
    cout << "paused at " << sc_time_stamp() << endl;
  }
  sc_spawn([] { wait(1, SC_NS), sc_stop(); });
  sc_start();
  cout << "stopped at delta " << sc_delta_count() << endl;
  return 7;
}
