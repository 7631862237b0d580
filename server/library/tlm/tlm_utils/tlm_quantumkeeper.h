// Keeps the local time of a temporally decoupled process.
#pragma once

#include <tlm>

namespace tlm_utils {

class tlm_quantumkeeper {
 public:
  static void set_global_quantum(const sc_core::sc_time& quantum) { tlm::tlm_global_quantum::instance().set(quantum); }
  static const sc_core::sc_time& get_global_quantum() { return tlm::tlm_global_quantum::instance().get(); }

  tlm_quantumkeeper() {}
  virtual ~tlm_quantumkeeper() {}

  virtual void inc(const sc_core::sc_time& time) { m_local_time += time; }
  virtual void set(const sc_core::sc_time& time) { m_local_time = time; }
  virtual sc_core::sc_time get_local_time() const { return m_local_time; }
  virtual sc_core::sc_time get_current_time() const { return sc_core::sc_time_stamp() + m_local_time; }

  virtual bool need_sync() const { return sc_core::sc_time_stamp() + m_local_time >= m_next_sync_point; }
  [[deltalens::blocks]] virtual void sync() {
    sc_core::wait(m_local_time);
    reset();
  }
  void set_and_sync(const sc_core::sc_time& time) {
    set(time);
    if (need_sync()) sync();
  }
  virtual void reset() {
    m_local_time = sc_core::SC_ZERO_TIME;
    m_next_sync_point = sc_core::sc_time_stamp() + compute_local_quantum();
  }

 protected:
  virtual sc_core::sc_time compute_local_quantum() {
    return tlm::tlm_global_quantum::instance().compute_local_quantum();
  }

  sc_core::sc_time m_next_sync_point;
  sc_core::sc_time m_local_time;
};

}  // namespace tlm_utils
