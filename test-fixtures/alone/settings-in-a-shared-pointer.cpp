// The constructor needs an object in a smart pointer, and a vector that is not empty.
#include <systemc.h>
#include <memory>
#include <vector>

struct Timing { unsigned depth; sc_time period; };

struct Scheduler : sc_module {
  sc_out<unsigned> level;
  const std::shared_ptr<const Timing> timing;
  std::vector<unsigned> credits;

  void refill() { for (;;) wait(timing->period), credits[0] += timing->depth; }  // expect: race
  void report() { for (;;) wait(timing->period), level.write(credits[0]); }  // expect: race

  SC_HAS_PROCESS(Scheduler);
  Scheduler(sc_module_name, std::shared_ptr<const Timing> given, const std::vector<unsigned>& weights)
      : timing(given), credits(weights) {
    sc_assert(timing->depth > 0 && !weights.empty());
    SC_THREAD(refill);
    SC_THREAD(report);
  }
};
