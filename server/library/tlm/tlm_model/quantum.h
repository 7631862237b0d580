// The global quantum: how far a temporally decoupled process may run ahead.
#pragma once

#include <systemc>

namespace tlm {

class tlm_global_quantum {
 public:
  static tlm_global_quantum& instance();

  void set(const sc_core::sc_time& quantum) { m_global_quantum = quantum; }
  const sc_core::sc_time& get() const { return m_global_quantum; }

  // The time left until the next multiple of the quantum.
  sc_core::sc_time compute_local_quantum() const {
    const sc_dt::uint64 quantum = m_global_quantum.value();
    return sc_core::sc_time::from_value(quantum ? quantum - sc_core::sc_time_stamp().value() % quantum : 0);
  }

 private:
  // A module that is analysed alone has no test bench to set it, and may insist that it is not zero.
  sc_core::sc_time m_global_quantum =
      __dl_simulation_fact(sc_core::dl::IS_ALONE) ? sc_core::sc_time(1, sc_core::SC_US) : sc_core::sc_time();
};

inline tlm_global_quantum dl_global_quantum;

inline tlm_global_quantum& tlm_global_quantum::instance() { return dl_global_quantum; }

}  // namespace tlm
