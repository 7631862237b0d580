// TLM-2.0 through the convenience sockets, with each transport converted to the other, and TLM 1.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <systemc.h>
#include <tlm.h>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/peq_with_cb_and_phase.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <tlm_utils/tlm_quantumkeeper.h>

using namespace tlm;

struct Tag : tlm_extension<Tag> {
  int value = 7;
  tlm_extension_base* clone() const override { return new Tag(*this); }
  void copy_from(const tlm_extension_base& other) override { value = static_cast<const Tag&>(other).value; }
};

SC_MODULE(Memory) {
  tlm_utils::simple_target_socket<Memory> socket{"socket"};
  unsigned char bytes[16] = {};

  SC_CTOR(Memory) {
    socket.register_b_transport(this, &Memory::transport);
    socket.register_get_direct_mem_ptr(this, &Memory::grant);
  }

  void transport(tlm_generic_payload& payload, sc_time& delay) {
    if (payload.is_write()) memcpy(bytes + payload.get_address(), payload.get_data_ptr(), payload.get_data_length());
    const Tag* tag = payload.get_extension<Tag>();
    cout << sc_time_stamp() << ": memory sees tag " << (tag ? tag->value : 0) << endl;
    delay += sc_time(30, SC_NS);
    payload.set_response_status(TLM_OK_RESPONSE);
  }

  bool grant(tlm_generic_payload&, tlm_dmi& region) {
    region.set_dmi_ptr(bytes);
    region.set_end_address(sizeof bytes - 1);
    region.allow_read();
    return true;
  }
};

SC_MODULE(Device) {
  tlm_utils::simple_target_socket<Device> socket{"socket"};
  tlm_utils::peq_with_cb_and_phase<Device> queue{this, &Device::respond};

  SC_CTOR(Device) { socket.register_nb_transport_fw(this, &Device::request); }

  tlm_sync_enum request(tlm_generic_payload& payload, tlm_phase& phase, sc_time& delay) {
    cout << sc_time_stamp() << ": device gets " << phase << endl;
    queue.notify(payload, BEGIN_RESP, delay + sc_time(5, SC_NS));
    return TLM_ACCEPTED;
  }

  void respond(tlm_generic_payload& payload, const tlm_phase& due) {
    tlm_phase phase = due;
    sc_time delay;
    payload.set_response_status(TLM_ADDRESS_ERROR_RESPONSE);
    socket->nb_transport_bw(payload, phase, delay);
  }
};

SC_MODULE(Cpu) {
  tlm_utils::multi_passthrough_initiator_socket<Cpu> socket{"socket"};
  tlm_analysis_port<int> monitor{"monitor"};
  tlm_utils::tlm_quantumkeeper keeper;

  SC_CTOR(Cpu) {
    socket.register_nb_transport_bw(this, &Cpu::response);
    SC_THREAD(run);
  }

  tlm_sync_enum response(int target, tlm_generic_payload&, tlm_phase& phase, sc_time&) {
    cout << sc_time_stamp() << ": " << phase << " from target " << target << endl;
    return TLM_COMPLETED;
  }

  void run() {
    unsigned char data[4] = {1, 2, 3, 4};
    tlm_generic_payload payload;
    payload.set_write();
    payload.set_data_ptr(data);
    payload.set_data_length(4);
    payload.set_extension(new Tag);
    keeper.set_global_quantum(sc_time(50, SC_NS));
    keeper.reset();
    for (int index = 0; index < 4; ++index) {
      sc_time delay = keeper.get_local_time();
      payload.set_address(4 * index);
      socket[index == 3]->b_transport(payload, delay);
      keeper.set(delay);
      if (keeper.need_sync()) keeper.sync();
      cout << keeper.get_current_time() << ": " << payload.get_response_string() << endl;
      monitor.write(index);
    }

    tlm_dmi region;
    if (socket[0]->get_direct_mem_ptr(payload, region)) cout << "direct " << int(region.get_dmi_ptr()[6]) << endl;
    tlm_phase phase = BEGIN_REQ;
    sc_time delay(2, SC_NS);
    payload.set_address(0);
    cout << "answer " << socket[0]->nb_transport_fw(payload, phase, delay) << endl;
    wait(100, SC_NS);
  }
};

struct Scoreboard : sc_module, tlm_analysis_if<int> {
  tlm_fifo<int> seen{"seen", -1};
  SC_CTOR(Scoreboard) { SC_THREAD(run); }

  void write(const int& index) override { seen.nb_put(index); }

  void run() {
    for (;;) {
      const int index = seen.get();
      cout << sc_time_stamp() << ": seen " << index << ", " << seen.used() << " more" << endl;
    }
  }
};

void describe(tlm_fifo<int>& fifo) {
  fifo.debug();
  fifo.nb_put(1);
  fifo.debug();
  tlm_generic_payload payload;
  for (int status = TLM_BYTE_ENABLE_ERROR_RESPONSE; status <= TLM_OK_RESPONSE; status++) {
    payload.set_response_status(tlm_response_status(status));
    cout << payload.get_response_string() << endl;
  }
}

int sc_main(int, char*[]) {
  tlm_fifo<int> slot("slot");
  Cpu cpu("cpu");
  Memory memory("memory");
  Device device("device");
  Scoreboard scoreboard("scoreboard");
  cpu.socket.bind(memory.socket);
  cpu.socket.bind(device.socket);
  cpu.monitor.bind(scoreboard);
  sc_start();
  describe(slot);
  return 0;
}
