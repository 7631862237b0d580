// Resolved signals, buffers, a channel of the user's, clocks and time.
#include <systemc.h>

struct Accumulator : sc_prim_channel {
  int total = 0, pending = 0;
  void add(int amount) {
    pending += amount;
    request_update();
  }
  void update() override { total += std::exchange(pending, 0); }
};

// Its comparison lacks `const`, which the kernel lets pass.
struct Sample {
  int level = 0;
  bool operator==(const Sample& other) { return level == other.level; }
  friend ostream& operator<<(ostream& out, const Sample& sample) { return out << sample.level; }
};

SC_MODULE(Top) {
  sc_clock clock{"clock", 10, SC_NS, 0.3, 2, SC_NS, false};
  sc_signal_rv<4> bus;
  sc_buffer<int> buffer;
  Accumulator sum;
  sc_signal<Sample> sample{"sample"};

  SC_CTOR(Top) {
    SC_THREAD(left);
    SC_THREAD(right);
    SC_METHOD(watch);
    sensitive << bus << buffer << clock;
  }
  void left() {
    sample = Sample{1};
    bus.write("01ZZ"), sum.add(1);
    wait(1500, SC_PS);
    buffer.write(0);
  }
  void right() {
    bus.write("0Z0Z"), sum.add(2);
    wait(5, SC_NS);
    bus.write("1Z0Z");
  }
  void watch() { cout << sc_time_stamp() << ' ' << bus.read() << ' ' << buffer.event() << clock.read() << ' ' << sum.total << endl; }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start(20, SC_NS);
  const sc_time time(2.5, SC_US);
  cout << time << ' ' << time / 4 << ' ' << time.to_seconds() << ' ' << sc_time_to_pending_activity() << endl;
  return 0;
}
