// A lost notification, where an initiator writes at time 0.
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <cstring>
#include <iostream>
#include <queue>
using namespace sc_core;

class Uart : public sc_module {
 public:
  enum Reg { TXDATA = 0x0, STATUS = 0x4, DIV = 0x8 };
  tlm_utils::simple_target_socket<Uart> socket{"socket"};
  sc_out<unsigned> txd{"txd"};

  SC_CTOR(Uart) {
    socket.register_b_transport(this, &Uart::b_transport);
    SC_THREAD(transmit);
  }

 private:
  void b_transport(tlm::tlm_generic_payload& t, sc_time& delay) {
    uint32_t v = 0;
    if (t.get_data_length() != 4) return t.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
    if (t.is_write()) std::memcpy(&v, t.get_data_ptr(), 4);
    switch (t.get_address()) {
      case TXDATA:
        if (t.is_write() && tx.size() < 16) {
          tx.push(v & 0xff);
          tx_event.notify();  // expect: possible-race
        }
        break;
      case STATUS: v = tx.size() >= 16; break;
      case DIV: if (t.is_write()) divisor = v ? v : 1; else v = divisor; break;
      default: return t.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
    if (t.is_read()) std::memcpy(t.get_data_ptr(), &v, 4);
    delay += sc_time(10, SC_NS);
    t.set_response_status(tlm::TLM_OK_RESPONSE);
  }
  void transmit() {
    for (;;) {
      wait(tx_event);  // expect: possible-race
      while (!tx.empty()) {
        wait(divisor * 10, SC_NS);
        txd.write(tx.front());
        tx.pop();
      }
    }
  }
  std::queue<uint8_t> tx;
  sc_event tx_event;
  uint32_t divisor = 16;
};
