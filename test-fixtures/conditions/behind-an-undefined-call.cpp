// A race wherever iss_step, which is defined nowhere, reports a store.
#include <systemc>
#include <cstdint>
#include <iostream>
#include <vector>
using namespace sc_core;

extern "C" {
struct iss_ctx;
iss_ctx* iss_create(const char* elf);
int iss_step(iss_ctx*, uint32_t* store_addr, uint32_t* store_data);  // nonzero where the instruction stored
}

struct Mailbox {
  uint32_t data = 0;
  bool full = false;
};

// Wraps a vendor's instruction-set simulator, which comes as a binary library.
struct IssWrapper : sc_module {
  sc_in<bool> clk{"clk"};
  Mailbox& mailbox;
  iss_ctx* iss = nullptr;
  uint64_t retired = 0;
  SC_HAS_PROCESS(IssWrapper);
  IssWrapper(sc_module_name n, Mailbox& m) : sc_module(n), mailbox(m) {
    iss = iss_create("firmware.elf");
    SC_METHOD(step); sensitive << clk.pos(); dont_initialize();
  }
  void step() {
    uint32_t addr = 0, data = 0;
    ++retired;
    if (iss_step(iss, &addr, &data) && addr == 0x40001000) {
      mailbox.data = data;
      mailbox.full = true;
    }
  }
};

struct Accelerator : sc_module {
  sc_in<bool> clk{"clk"};
  sc_out<uint32_t> result{"result"};
  Mailbox& mailbox;
  SC_HAS_PROCESS(Accelerator);
  Accelerator(sc_module_name n, Mailbox& m) : sc_module(n), mailbox(m) {
    SC_METHOD(poll); sensitive << clk.pos(); dont_initialize();
  }
  void poll() {
    if (!mailbox.full) return;
    mailbox.full = false;
    result.write(mailbox.data * 3);
    std::cout << sc_time_stamp() << " job " << mailbox.data << "\n";
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<uint32_t> result;
  Mailbox mailbox;
  IssWrapper cpu("cpu", mailbox);
  Accelerator acc("acc", mailbox);
  cpu.clk(clk); acc.clk(clk); acc.result(result);
  sc_start(1, SC_US);
  return 0;
}
