// A design with the constructs of an ordinary model. The build checks and runs it, so that V8's cache holds the code for them.
#include <systemc.h>

#include <deque>
#include <string>
#include <vector>

#ifndef NANOSECONDS
#define NANOSECONDS 100
#endif

struct Sink : virtual sc_interface {
  virtual void put(const sc_uint<8>& value) = 0;
};

template <int Depth>
class Queue : public sc_channel, public Sink {
 public:
  explicit Queue(sc_module_name name) : sc_channel(name) {}

  void put(const sc_uint<8>& value) override {
    while (items.size() == Depth) wait(taken);
    items.push_back(value.to_uint());
    given.notify();
  }

  unsigned take() {
    if (items.empty()) wait(given);
    const unsigned first = items.front();
    items.pop_front();
    taken.notify(SC_ZERO_TIME);
    return first;
  }

 private:
  std::deque<unsigned> items;
  sc_event given, taken;
};

class Source : public sc_module {
 public:
  sc_in<bool> clk;
  sc_out<sc_uint<8>> level;
  sc_port<Sink> sink;

  SC_HAS_PROCESS(Source);
  explicit Source(sc_module_name name);

 private:
  enum class Mode { Idle, Busy };
  static constexpr int size = 4;

  void step();
  void count();
  void send();

  Mode mode = Mode::Idle;
  int table[size] = {1, 2, 3, 4};
  unsigned ticks = 0;
};

Source::Source(sc_module_name name) : sc_module(name) {
  SC_METHOD(step);
  sensitive << clk.pos();
  dont_initialize();
  SC_METHOD(count);
  sensitive << clk.pos();
  SC_THREAD(send);
  sensitive << clk.neg();
}

void Source::step() {
  switch (mode) {
    case Mode::Idle:
      mode = Mode::Busy;
      break;
    default:
      mode = Mode::Idle;
  }
  ticks += 2;
}

void Source::count() { ++ticks; }

void Source::send() {
  for (const char* text = "warm"; *text; text++) {
    wait();
    level.write(ticks > 9 && mode != Mode::Idle ? table[ticks % size] << 1 : 0);
    sink->put(*text);
  }
}

SC_MODULE(Top) {
  sc_clock clk{"clk", 10, SC_NS};
  sc_signal<sc_uint<8>> level;
  Queue<2> queue{"queue"};
  Source* source = new Source("source");
  std::vector<unsigned> seen;

  void drain() {
    do seen.push_back(queue.take());
    while (seen.size() < 4);
    for (auto value : seen) cout << std::string("got ") << value << " at " << sc_time_stamp() << endl;
  }

  SC_CTOR(Top) {
    source->clk(clk);
    source->level(level);
    source->sink(queue);
    SC_THREAD(drain);
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start(NANOSECONDS, SC_NS);
  return 0;
}
