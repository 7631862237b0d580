// Clean: its real target never gives a length beyond the buffer. Ours does, and the overrun meets a freed block.
// allow: possible-race
#include <systemc>
#include <tlm_utils/simple_initiator_socket.h>
#include <vector>
using namespace sc_core;

SC_MODULE(Parser) {
  tlm_utils::simple_initiator_socket<Parser> socket{"socket"};
  sc_out<unsigned> sum;
  unsigned char* message = new unsigned char[16]();
  std::vector<unsigned> lengths;

  void run() {
    for (;; wait(10, SC_NS)) {
      unsigned char length = 0;
      tlm::tlm_generic_payload read;
      sc_time delay;
      read.set_read();
      read.set_data_ptr(&length);
      read.set_data_length(1);
      socket->b_transport(read, delay);
      lengths.push_back(length);
      unsigned total = 0;
      for (unsigned i = 0; i < length * 64u; ++i) total += message[i];
      sum.write(total);
    }
  }
  void clear() { for (;;) wait(10, SC_NS), sum.read() ? lengths.clear() : void(); }

  SC_CTOR(Parser) {
    SC_THREAD(run);
    SC_THREAD(clear);
  }
};
