// A race that first happens after 40 cycles of boot.
#include <systemc>
#include <cstdint>
#include <iostream>
#include <memory>
#include <vector>
using namespace sc_core;

// Copies the boot ROM to RAM a word per cycle, then releases the core.
struct BootLoader : sc_module {
  sc_in<bool> clk{"clk"};
  sc_out<bool> boot_done{"boot_done"};
  std::vector<uint32_t> ram;
  uint32_t crc = 0xffffffff;
  const unsigned words;
  SC_HAS_PROCESS(BootLoader);
  BootLoader(sc_module_name n, unsigned words) : sc_module(n), ram(4096), words(words) {
    SC_THREAD(run);
    sensitive << clk.pos();
  }
  void run() {
    for (unsigned i = 0; i < words; ++i) {
      wait();
      uint32_t w = i * 2654435761u;
      ram[i % ram.size()] = w;
      crc ^= w;
      for (int b = 0; b < 8; ++b) crc = (crc >> 1) ^ (0xedb88320u & -(crc & 1));
    }
    SC_REPORT_INFO("boot", "image loaded");
    boot_done.write(true);
  }
};

struct wdt_if : virtual sc_interface {
  virtual void enable(uint32_t timeout) = 0;
  virtual void kick() = 0;
};

struct Watchdog : sc_module, wdt_if {
  sc_in<bool> clk{"clk"};
  sc_out<bool> bite{"bite"};
  uint32_t load = 0, count = 0, bites = 0;
  bool enabled = false;
  SC_CTOR(Watchdog) {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
  }
  void enable(uint32_t timeout) override { load = count = timeout; enabled = true; }
  void kick() override { count = load; }
  void tick() {
    bite.write(false);
    if (!enabled) return;
    if (--count == 0) {
      ++bites;
      bite.write(true);
      count = load;
    }
  }
};

struct Core : sc_module {
  sc_in<bool> clk{"clk"}, boot_done{"boot_done"};
  sc_port<wdt_if> wdt{"wdt"};
  SC_CTOR(Core) { SC_THREAD(firmware); sensitive << clk.pos(); }
  void firmware() {
    do wait(); while (!boot_done.read());
    wdt->enable(64);
    for (;;) {
      wait(64);
      wdt->kick();
    }
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> boot_done, bite;
  auto boot = std::make_unique<BootLoader>("boot", 40);
  auto wdt = std::make_unique<Watchdog>("wdt");
  auto core = std::make_unique<Core>("core");
  boot->clk(clk); boot->boot_done(boot_done);
  wdt->clk(clk); wdt->bite(bite);
  core->clk(clk); core->boot_done(boot_done); core->wdt(*wdt);
  sc_start(4, SC_US);
  std::cout << "bites " << wdt->bites << "\n";
}
