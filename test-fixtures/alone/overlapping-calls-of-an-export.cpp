// A second caller moves the vector while the first waits.
#include <systemc>
#include <cstring>
#include <list>
#include <vector>
using namespace sc_core;

struct post_if : virtual sc_interface {
  virtual void post(int letter) = 0;
};

SC_MODULE(Office) {
  struct Counter : post_if {
    std::vector<int> letters;
    void post(int letter) override {
      letters.push_back(letter);
      int& mine = letters.back();
      sc_core::wait(20, SC_NS);
      mine = 0;  // expect: invalid-iterator
    }
  } counter;
  sc_export<post_if> in{"in"};

  SC_CTOR(Office) { in.bind(counter); }
};
