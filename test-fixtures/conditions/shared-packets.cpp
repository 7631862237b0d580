// A queue of shared pointers, which drops packets when it is full.
#include <systemc>
#include <iostream>
#include <memory>
#include <queue>
#include <vector>
using namespace sc_core;

struct Packet { int id; int ttl; std::vector<uint8_t> body; };
struct Nic : sc_module {
  std::queue<std::shared_ptr<Packet>> rx; size_t depth = 2; int made = 0, dropped = 0;
  SC_CTOR(Nic) { SC_THREAD(receive); SC_THREAD(deliver); }
  void receive() { for (;;) { wait(10, SC_NS);
    auto p = std::make_shared<Packet>(); p->id = made++; p->body.resize(16);
    if (rx.size() >= depth) { dropped++; continue; }
    rx.push(std::move(p)); } }
  void deliver() { for (;;) { wait(30, SC_NS);
    if (rx.empty()) continue;
    auto p = rx.front(); rx.pop(); std::cout << "got " << p->id << "\n"; } }
};
int sc_main(int, char**) { Nic n("nic"); sc_start(300, SC_NS); return 0; }
