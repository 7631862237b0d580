// The test bench runs all the code, but never enables the interrupt whose status the two methods share.
#include <systemc.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

enum { ENABLE = 0x10, EXPIRED = 4 };

SC_MODULE(Timer) {
  tlm_utils::simple_target_socket<Timer> socket{"socket"};
  sc_in<bool> clk;
  sc_out<bool> irq;
  unsigned enable = 0, status = 0, count = 0;

  void access(tlm::tlm_generic_payload& transaction, sc_time&) {
    transaction.set_response_status(tlm::TLM_OK_RESPONSE);
    if (transaction.is_write() && transaction.get_address() == ENABLE) enable = *transaction.get_data_ptr();
  }
  void tick() {
    if (++count % 5 == 0) status ^= EXPIRED;  // expect: possible-race
  }
  void raise() { irq.write(status & enable); }  // expect: possible-race

  SC_CTOR(Timer) {
    socket.register_b_transport(this, &Timer::access);
    SC_METHOD(tick);
    sensitive << clk.pos();
    SC_METHOD(raise);
    sensitive << clk.pos();
  }
};

SC_MODULE(Bench) {
  tlm_utils::simple_initiator_socket<Bench> socket{"socket"};

  void run() {
    wait(3, SC_NS);
    unsigned value = 1;
    tlm::tlm_generic_payload transaction;
    transaction.set_write();
    transaction.set_address(ENABLE);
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
  Timer timer("timer");
  Bench bench("bench");
  bench.socket.bind(timer.socket);
  timer.clk(clk);
  timer.irq(irq);
  sc_start(200, SC_NS);
  return 0;
}
