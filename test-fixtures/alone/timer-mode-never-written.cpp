// A race once CTRL has CAP_EN, which the test bench never writes.
#include <systemc>
#include <tlm>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <cstring>
#include <functional>
#include <iostream>
#include <map>
using namespace sc_core;

struct Register {
  uint32_t value = 0;
  std::function<void(uint32_t)> post_write;
};

struct Timer : sc_module {
  enum : uint32_t { CTRL = 0, LOAD = 4, CAPTURE = 8, EN = 1, CAP_EN = 0x40 };
  tlm_utils::simple_target_socket<Timer> socket{"socket"};
  sc_in<bool> clk{"clk"}, cap_in{"cap_in"};
  sc_out<bool> irq{"irq"};
  std::map<uint64_t, Register> regs;
  uint32_t counter = 0, reload = 0;
  bool running = false, capturing = false;
  SC_CTOR(Timer) {
    socket.register_b_transport(this, &Timer::b_transport);
    regs[CTRL].post_write = [this](uint32_t v) { running = v & EN; capturing = v & CAP_EN; };
    regs[LOAD].post_write = [this](uint32_t v) { reload = counter = v; };
    regs[CAPTURE];
    SC_METHOD(count); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(capture);
    sensitive << clk.pos();
    dont_initialize();
  }
  void count() {
    if (!running) return;
    irq.write(counter == 0);
    counter = counter ? counter - 1 : reload;  // expect: possible-race
  }
  void capture() {
    if (capturing && cap_in.read()) regs[CAPTURE].value = counter;  // expect: possible-race
  }
  void b_transport(tlm::tlm_generic_payload& t, sc_time& delay) {
    auto it = regs.find(t.get_address());
    if (it == regs.end() || t.get_data_length() != 4) return t.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
    if (t.is_write()) {
      std::memcpy(&it->second.value, t.get_data_ptr(), 4);
      if (it->second.post_write) it->second.post_write(it->second.value);
    } else {
      std::memcpy(t.get_data_ptr(), &it->second.value, 4);
    }
    delay += sc_time(10, SC_NS);
    t.set_response_status(tlm::TLM_OK_RESPONSE);
  }
};

struct Driver : sc_module {
  tlm_utils::simple_initiator_socket<Driver> socket{"socket"};
  sc_out<bool> cap{"cap"};
  SC_CTOR(Driver) { SC_THREAD(run); }
  uint32_t access(tlm::tlm_command c, uint64_t a, uint32_t v = 0) {
    tlm::tlm_generic_payload t;
    sc_time delay = SC_ZERO_TIME;
    t.set_command(c); t.set_address(a); t.set_data_length(4); t.set_streaming_width(4);
    t.set_data_ptr(reinterpret_cast<unsigned char*>(&v));
    socket->b_transport(t, delay);
    wait(delay);
    return v;
  }
  void run() {
    wait(3, SC_NS);
    access(tlm::TLM_WRITE_COMMAND, Timer::LOAD, 100);
    access(tlm::TLM_WRITE_COMMAND, Timer::CTRL, Timer::EN);
    wait(200, SC_NS);
    cap.write(true); wait(10, SC_NS); cap.write(false);
    std::cout << "capture " << access(tlm::TLM_READ_COMMAND, Timer::CAPTURE) << "\n";
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_signal<bool> cap, irq;
  Timer timer("timer");
  Driver driver("driver");
  driver.socket.bind(timer.socket); driver.cap(cap);
  timer.clk(clk); timer.cap_in(cap); timer.irq(irq);
  sc_start(2, SC_US);
  return 0;
}
