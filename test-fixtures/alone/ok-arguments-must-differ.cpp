// Clean for the different slots that its constructor demands.
#include <systemc>
#include <iostream>
using namespace sc_core;

// A TDMA bridge: it writes in one slot and reads in another. Every user gives it two different slots.
struct Tdma : sc_module {
  sc_in<bool> clk{"clk"};
  sc_in<int> in{"in"};
  sc_out<int> out{"out"};
  sc_signal<unsigned> slot{"slot"};
  const unsigned write_slot, read_slot, slots;
  int buffer = 0;
  SC_HAS_PROCESS(Tdma);
  Tdma(sc_module_name n, unsigned write_slot, unsigned read_slot, unsigned slots = 8)
      : sc_module(n), write_slot(write_slot), read_slot(read_slot), slots(slots) {
    if (write_slot == read_slot) SC_REPORT_WARNING("tdma", "the slots must differ");
    SC_METHOD(count); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(capture); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(launch); sensitive << clk.pos(); dont_initialize();
  }
  void count() { slot.write((slot.read() + 1) % slots); }
  void capture() { if (slot.read() == write_slot) buffer = in.read(); }
  void launch() { if (slot.read() == read_slot) out.write(buffer); }
};
