// Threads of the host beside the kernel, and the parts of Accellera's API that simulators reach for.
#include <systemc.h>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>

#include <atomic>
#include <thread>

#include "sysc/communication/sc_host_mutex.h"
#include "sysc/communication/sc_host_semaphore.h"

struct Doorbell : sc_prim_channel {
  sc_event rung;
  Doorbell() { async_attach_suspending(); }
  void ring() { async_request_update(); }
  void update() override {
    async_detach_suspending();
    rung.notify(SC_ZERO_TIME);
  }
};

struct Cycles : sc_object {
  Cycles() {
    sc_report_handler::set_actions(SC_ID_PHASE_CALLBACKS_UNSUPPORTED_, SC_THROW);
    try {
      register_simulation_phase_callback(SC_END_OF_UPDATE | SC_BEFORE_TIMESTEP);
    } catch (const sc_report& report) {
      cout << report.get_msg_type() << " in " << simcontext()->hierarchy_curr()->name() << '\n';
    }
  }
};

SC_MODULE(Top) {
  tlm_utils::multi_passthrough_initiator_socket<Top> out{"out"};
  tlm_utils::multi_passthrough_target_socket<Top> in{"in"};
  sc_signal<int> ripple;
  Doorbell bell;
  Cycles cycles;
  sc_host_semaphore asked{0};
  sc_host_mutex guard;
  std::atomic<int> answer{0};
  std::thread worker{[this] {
    asked.wait();
    answer = 42;
    asked.wait();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    sc_scoped_lock lock(guard);
    bell.ring();
  }};

  SC_CTOR(Top) {
    tlm_utils::multi_target_base<>& target = in;
    cout << !out.get_interface(0) << '\n';
    out.bind(target);
    in.register_b_transport(this, &Top::serve);
    SC_METHOD(count);
    sensitive << ripple;
    SC_THREAD(run);
  }
  ~Top() { worker.join(); }

  void serve(int id, tlm::tlm_generic_payload&, sc_time&) { cout << "served " << id << '\n'; }
  void count() {
    if (ripple < 3) ripple = ripple + 1;
  }
  void run() {
    tlm::tlm_generic_payload payload;
    sc_time delay;
    wait(1, SC_NS);
    out->b_transport(payload, delay);
    asked.post();
    while (answer == 0) wait(SC_ZERO_TIME);
    asked.post();
    wait(bell.rung);
    cout << answer << " at " << sc_time_stamp() << ", status " << sc_get_simulator_status();
    sc_stop();
    cout << sc_get_simulator_status() << '\n';
  }
};

int sc_main(int, char*[]) {
  sc_report_handler::set_actions(SC_INFO, SC_DO_NOTHING);
  Top top("top");
  sc_initialize();
  cout << top.ripple << ' ' << (sc_default_global_context == sc_get_curr_simcontext()) << '\n';
  sc_start();
  return 0;
}
