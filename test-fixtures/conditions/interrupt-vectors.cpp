// A race on elements of a vector<bool>.
#include <systemc>
#include <cstdint>
#include <iostream>
#include <vector>
using namespace sc_core;

// A PLIC-like interrupt controller; the number of sources is a constructor parameter.
class Intc : public sc_module {
 public:
  sc_in<bool> clk{"clk"}, claim{"claim"};
  sc_vector<sc_in<bool>> sources;
  sc_out<bool> irq{"irq"};
  sc_out<uint32_t> irq_id{"irq_id"};

  SC_HAS_PROCESS(Intc);
  Intc(sc_module_name name, unsigned num_sources, unsigned max_priority)
      : sc_module(name), sources("source", num_sources), m_pending(num_sources, false),
        m_priority(num_sources), m_previous(num_sources, false) {
    for (unsigned i = 0; i < num_sources; ++i) m_priority[i] = 1 + i % max_priority;
    SC_METHOD(gateway);
    sensitive << clk.pos();
    dont_initialize();
    SC_METHOD(arbitrate);
    sensitive << clk.pos();
    dont_initialize();
  }

  void gateway() {
    for (size_t i = 0; i < sources.size(); ++i) {
      const bool level = sources[i].read();
      if (level && !m_previous[i]) m_pending[i] = true;
      m_previous[i] = level;
    }
  }
  void arbitrate() {
    int best = -1;
    for (size_t i = 0; i < m_pending.size(); ++i)
      if (m_pending[i] && (best < 0 || m_priority[i] > m_priority[best])) best = i;
    irq.write(best >= 0);
    if (best < 0) return;
    irq_id.write(best);
    if (claim.read()) m_pending[best] = false;
  }
  std::vector<bool> m_pending;
  std::vector<unsigned> m_priority;
  std::vector<bool> m_previous;
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS); sc_signal<bool> claim, irq; sc_signal<uint32_t> id; sc_vector<sc_signal<bool>> s("s", 2);
  Intc d("d", 2, 3); d.clk(clk); d.claim(claim); d.irq(irq); d.irq_id(id); d.sources.bind(s);
  for (int i = 0; i < 200; ++i) { s[0] = rand() & 16; s[1] = rand() & 16; claim = rand() & 16; sc_start(10, SC_NS); }
  return 0;
}
