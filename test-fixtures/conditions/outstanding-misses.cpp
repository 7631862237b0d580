// One method enters a cache miss in a hash table, from which another retires it through an iterator.
#include <systemc.h>
#include <unordered_map>

SC_MODULE(Misses) {
  sc_in<bool> clk;
  sc_out<int> retired;
  std::unordered_map<uint64_t, int> table;
  uint64_t miss = 0x40, fill = 0x40;

  void allocate() { table[miss]++; miss += 0x40; }
  void retire() {
    auto found = table.find(fill);
    if (found == table.end()) return;
    retired = fill;
    table.erase(found);
    fill += 0x40;
  }
  SC_CTOR(Misses) {
    SC_METHOD(allocate); sensitive << clk.pos();
    SC_METHOD(retire); sensitive << clk.pos();
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<int> retired;
  Misses misses("misses");
  misses.clk(clk); misses.retired(retired);
  sc_start(300, SC_NS);
  return 0;
}
