// A race on a deque, between two instances.
#include <systemc>
#include <array>
#include <deque>
#include <iostream>
#include <memory>
using namespace sc_core;

struct Flit {
  int dest = -1, id = 0;
  bool valid() const { return dest >= 0; }
  bool operator==(const Flit& o) const { return dest == o.dest && id == o.id; }
};
inline std::ostream& operator<<(std::ostream& o, const Flit& f) { return o << f.id << "->" << f.dest; }
inline void sc_trace(sc_trace_file*, const Flit&, const std::string&) {}

// A ring router. It asks its neighbour directly for free buffer space.
struct Router : sc_module {
  static constexpr size_t DEPTH = 4;
  sc_in<bool> clk{"clk"};
  sc_in<Flit> in{"in"};
  sc_out<Flit> out{"out"};
  Router* next = nullptr;
  std::deque<Flit> buffer;
  bool has_room() const { return buffer.size() + 2 < DEPTH; }
  int id, nodes, to_send = 40, received = 0;
  sc_time last;
  SC_HAS_PROCESS(Router);
  Router(sc_module_name n, int id, int nodes) : sc_module(n), id(id), nodes(nodes) {
    SC_METHOD(cycle); sensitive << clk.pos(); dont_initialize();
  }
  void cycle() {
    Flit sent;
    if (!buffer.empty() && buffer.front().dest == id) {
      if (sc_time_stamp().value() / 10000 % 3 == 0) {
        ++received; last = sc_time_stamp();
        buffer.pop_front();
      }
    } else if (next->has_room()) {
      if (!buffer.empty()) { sent = buffer.front(); buffer.pop_front(); }
      else if (to_send > 0 && id % 2 == 0) sent = Flit{(id + 3) % nodes, --to_send};
    }
    out.write(sent);
    if (in.read().valid()) buffer.push_back(in.read());
  }
};

struct Ring : sc_module {
  sc_in<bool> clk{"clk"};
  sc_vector<Router> routers{"router"};
  sc_vector<sc_signal<Flit>> links{"link"};
  Ring(sc_module_name n, int nodes) : sc_module(n) {
    routers.init(nodes, [nodes](const char* name, size_t i) { return new Router(name, i, nodes); });
    links.init(nodes);
    for (int i = 0; i < nodes; ++i) {
      routers[i].clk(clk);
      routers[i].in(links[i]);
      routers[i].out(links[(i + 1) % nodes]);
      routers[i].next = &routers[(i + 1) % nodes];
    }
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Ring ring("ring", 6);
  ring.clk(clk);
  sc_start(5, SC_US);
  for (auto& r : ring.routers) std::cout << r.received << "@" << r.last << " ";
  std::cout << "\n";
  return 0;
}
