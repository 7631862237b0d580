// An acknowledgement during the back-off leaves the element dangling. The time-out is 1 ms.
#include <systemc>
#include <algorithm>
#include <iostream>
#include <list>
#include <vector>
using namespace sc_core;

struct Request { unsigned tag = 0, address = 0; };
inline std::ostream& operator<<(std::ostream& o, const Request& r) { return o << r.tag; }

// A retry buffer: a request that has timed out is sent again after a back-off.
struct RetryBuffer : sc_module {
  sc_fifo_in<Request> requests{"requests"};
  sc_fifo_in<unsigned> acks{"acks"};
  sc_fifo_out<Request> link{"link"};
  struct Entry { Request request; sc_time sent; unsigned retries; };
  std::list<Entry> in_flight;
  SC_CTOR(RetryBuffer) { SC_THREAD(accept); SC_THREAD(retire); SC_THREAD(watch); }
  void accept() {
    for (;;) {
      const Request r = requests.read();
      wait(1, SC_PS);
      in_flight.push_back({r, sc_time_stamp(), 0});
      link.write(r);
    }
  }
  void retire() {
    for (;;) {
      const unsigned tag = acks.read();
      in_flight.remove_if([tag](const Entry& e) { return e.request.tag == tag; });
    }
  }
  void watch() {
    for (;;) {
      wait(1, SC_MS);
      for (auto& e : in_flight) {  // expect: invalid-iterator
        if (sc_time_stamp() - e.sent < sc_time(500, SC_US)) continue;
        wait(100 << e.retries, SC_NS);
        ++e.retries;  // expect: invalid-iterator
        e.sent = sc_time_stamp();
        link.write(e.request);
      }
    }
  }
};
