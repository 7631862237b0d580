// No traits can be made up, and still two methods on one edge share a buffer.
#include <systemc.h>
#include <queue>
// allow: not-analysed

template <class Traits> struct Link : sc_module {
  typedef typename Traits::flit Flit;
  sc_in_clk clk;
  sc_in<Flit> in;
  sc_out<Flit> out;
  std::queue<Flit> buffer;

  void receive() { store(in.read()); }
  void store(const Flit& flit) { buffer.push(flit); }  // expect: possible-race
  void send();

  SC_CTOR(Link) {
    SC_METHOD(receive);
    sensitive << clk.pos();
    SC_CTHREAD(send, clk.pos());
  }
};

template <class Traits> void Link<Traits>::send() {
  for (;; wait()) {
    if (buffer.empty()) continue;
    out = buffer.front();
    this->buffer.pop();
  }
}
