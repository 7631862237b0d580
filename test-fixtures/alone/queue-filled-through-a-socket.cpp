// Only a call fills `tx`, and only a bit that the test bench never sets makes the two methods share `rx`.
#include <systemc.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <deque>

enum { CONTROL = 0x10, DATA = 0x14, LOOPBACK = 1 << 11 };

SC_MODULE(Uart) {
  tlm_utils::simple_target_socket<Uart> socket{"socket"};
  sc_in<bool> clk;
  sc_out<bool> irq;
  unsigned control = 0;
  std::deque<unsigned char> tx, rx;

  void access(tlm::tlm_generic_payload& transaction, sc_time&) {
    transaction.set_response_status(tlm::TLM_OK_RESPONSE);
    if (!transaction.is_write() || transaction.get_data_length() != 4) return;
    unsigned value;
    memcpy(&value, transaction.get_data_ptr(), 4);
    if (transaction.get_address() == CONTROL) control = value;
    if (transaction.get_address() == DATA && tx.size() < 8) tx.push_back(value);
  }
  void shift() {
    if (tx.empty()) return;
    if (control & LOOPBACK) rx.push_back(tx.front());  // expect: possible-race
    tx.pop_front();
  }
  void receive() {
    irq.write(!rx.empty());           // expect: possible-race
    if (!rx.empty()) rx.pop_front();  // expect: possible-race
  }

  SC_CTOR(Uart) {
    socket.register_b_transport(this, &Uart::access);
    SC_METHOD(shift);
    sensitive << clk.pos();
    SC_METHOD(receive);
    sensitive << clk.pos();
  }
};

SC_MODULE(Bench) {
  tlm_utils::simple_initiator_socket<Bench> socket{"socket"};

  void run() {
    wait(3, SC_NS);
    unsigned value = 'A';
    tlm::tlm_generic_payload transaction;
    transaction.set_write();
    transaction.set_address(DATA);
    transaction.set_data_ptr(reinterpret_cast<unsigned char*>(&value));
    transaction.set_data_length(4);
    transaction.set_streaming_width(4);
    sc_time delay;
    socket->b_transport(transaction, delay);
  }

  SC_CTOR(Bench) { SC_THREAD(run); }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> irq;
  Uart uart("uart");
  Bench bench("bench");
  bench.socket.bind(uart.socket);
  uart.clk(clk);
  uart.irq(irq);
  sc_start(200, SC_NS);
  return 0;
}
