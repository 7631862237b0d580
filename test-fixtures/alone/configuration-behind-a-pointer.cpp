// A race in a module with no test bench, for any configuration with a channel.
#include <systemc>
#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <vector>
using namespace sc_core;

struct DmaConfig {
  unsigned channels;
  unsigned burst_bytes;
  sc_time beat_time;
  std::string log_prefix;
};

class Dma : public sc_module {
 public:
  sc_in<bool> clk{"clk"}, start{"start"}, abort_req{"abort_req"};
  sc_in<uint32_t> channel{"channel"}, length{"length"};
  sc_out<uint32_t> moved{"moved"};
  sc_out<bool> busy{"busy"};

  SC_HAS_PROCESS(Dma);
  Dma(sc_module_name name, const DmaConfig* config) : sc_module(name), cfg(config) {
    for (unsigned i = 0; i < cfg->channels; ++i) chans.push_back(std::make_unique<Channel>());
    SC_METHOD(control);
    sensitive << clk.pos();
    dont_initialize();
    SC_CTHREAD(engine, clk.pos());
  }

 private:
  struct Channel {
    uint32_t remaining = 0;
    bool active = false;
  };
  void control() {
    if (channel.read() >= chans.size()) return;
    Channel& c = *chans[channel.read()];
    if (abort_req.read()) {
      c.active = false;  // expect: race
    } else if (start.read() && !c.active) {
      c.remaining = length.read();
      c.active = c.remaining != 0;  // expect: race
    }
  }
  void engine() {
    uint32_t total = 0;
    for (;;) {
      bool any = false;
      for (auto& c : chans) {
        if (!c->active) continue;  // expect: race
        const uint32_t n = std::min<uint32_t>(c->remaining, cfg->burst_bytes);
        c->remaining -= n;
        total += n;
        c->active = c->remaining != 0;
        any = true;
        break;
      }
      busy.write(any);
      moved.write(total);
      wait();
    }
  }
  const DmaConfig* cfg;
  std::vector<std::unique_ptr<Channel>> chans;
};
