// Starting, stopping and asking about the simulation.
#pragma once

#include "process.h"

int sc_main(int argc, char* argv[]);

namespace sc_core {

[[deltalens::starts]] inline void sc_start() { __dl_start(~0ULL - __dl_now(), false); }
[[deltalens::starts]] inline void sc_start(const sc_time& duration, sc_starvation_policy policy = SC_RUN_TO_TIME) {
  __dl_start(duration.m_value, policy == SC_RUN_TO_TIME);
}
[[deltalens::starts]] inline void sc_start(double duration, sc_time_unit unit, sc_starvation_policy policy = SC_RUN_TO_TIME) {
  __dl_start(__dl_time_ticks(duration, unit), policy == SC_RUN_TO_TIME);
}
// SystemC 2.0 counts in default time units, and takes -1 for ever.
[[deltalens::starts]] inline void sc_start(double duration) {
  if (duration < 0) sc_start();
  else sc_start(sc_time::from_value(__dl_simulation_fact(dl::DEFAULT_UNIT_TICKS)) * duration);
}

namespace dl {
inline void run_all_deltas() {
  do sc_start(SC_ZERO_TIME);
  while (__dl_simulation_fact(STATUS) == SC_PAUSED && __dl_simulation_fact(PENDING_NOW));
}
}  // namespace dl

inline void sc_initialize() {
  __dl_deprecated("sc_initialize() is deprecated: use sc_start(SC_ZERO_TIME)");
  dl::run_all_deltas();
}
[[deltalens::starts]] inline void sc_cycle(const sc_time& duration) {
  __dl_deprecated("sc_cycle is deprecated: use sc_start(sc_time)");
  sc_start(duration);
}
[[deltalens::starts]] inline void sc_cycle(double duration, sc_time_unit unit) { sc_cycle(sc_time(duration, unit)); }

[[deltalens::stops]] inline void sc_stop() { __dl_stop(); }
inline void sc_pause() { __dl_pause(); }
inline void sc_set_stop_mode(sc_stop_mode mode) { __dl_configure(dl::SET_STOP_MODE, mode, 0); }
inline sc_stop_mode sc_get_stop_mode() { return sc_stop_mode(__dl_simulation_fact(dl::STOP_MODE)); }

inline sc_status sc_get_status() { return sc_status(__dl_simulation_fact(dl::STATUS)); }
inline int sc_get_simulator_status() { return int(__dl_simulation_fact(dl::SIMULATOR_STATUS)); }
inline bool sc_is_running(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::IS_RUNNING); }
inline bool sc_start_of_simulation_invoked() { return __dl_simulation_fact(dl::START_INVOKED); }
inline bool sc_end_of_simulation_invoked() { return __dl_simulation_fact(dl::END_INVOKED); }
[[deltalens::counts_deltas]] inline sc_dt::uint64 sc_delta_count() { return __dl_delta_count(); }
inline sc_dt::uint64 sc_delta_count_at_current_time() { return __dl_simulation_fact(dl::DELTAS_AT_THIS_TIME); }
inline bool sc_pending_activity_at_current_time(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::PENDING_NOW); }
inline bool sc_pending_activity_at_future_time(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::PENDING_LATER); }
inline bool sc_pending_activity(const sc_simcontext* = nullptr) {
  return sc_pending_activity_at_current_time() || sc_pending_activity_at_future_time();
}
inline sc_time sc_time_to_pending_activity(const sc_simcontext* = nullptr) {
  return sc_time::from_value(__dl_simulation_fact(dl::TICKS_TO_PENDING));
}

// Time stands still while some process asks for that and none is unsuspendable.
inline void sc_suspend_all() { __dl_note_suspension(dl::HOLDS_TIME, __dl_current_process(false), true); }
inline void sc_unsuspend_all() { __dl_note_suspension(dl::HOLDS_TIME, __dl_current_process(false), false); }
inline void sc_unsuspendable() { __dl_note_suspension(dl::NEEDS_TIME, __dl_current_process(false), true); }
inline void sc_suspendable() { __dl_note_suspension(dl::NEEDS_TIME, __dl_current_process(false), false); }

inline std::ostream& operator<<(std::ostream& out, sc_status status) {
  const char* const names[] = {"SC_ELABORATION", "SC_BEFORE_END_OF_ELABORATION", "SC_END_OF_ELABORATION",
                               "SC_START_OF_SIMULATION", "SC_RUNNING", "SC_PAUSED", "SC_SUSPENDED", "SC_STOPPED",
                               "SC_END_OF_SIMULATION"};
  for (int bit = 0; bit < 9; ++bit)
    if (status == 1 << bit) return out << names[bit];
  return out << "SC_UNITIALIZED";
}

enum sc_stage {
  SC_POST_BEFORE_END_OF_ELABORATION = 0x001,
  SC_POST_END_OF_ELABORATION = 0x002,
  SC_POST_START_OF_SIMULATION = 0x004,
  SC_POST_UPDATE = 0x008,
  SC_PRE_TIMESTEP = 0x010,
  SC_PRE_PAUSE = 0x020,
  SC_PRE_SUSPEND = 0x040,
  SC_POST_SUSPEND = 0x080,
  SC_PRE_STOP = 0x100,
  SC_POST_END_OF_SIMULATION = 0x200
};

inline std::ostream& operator<<(std::ostream& out, sc_stage stage) {
  const char* const names[] = {"SC_POST_BEFORE_END_OF_ELABORATION", "SC_POST_END_OF_ELABORATION",
                               "SC_POST_START_OF_SIMULATION", "SC_POST_UPDATE", "SC_PRE_TIMESTEP", "SC_PRE_PAUSE",
                               "SC_PRE_SUSPEND", "SC_POST_SUSPEND", "SC_PRE_STOP", "SC_POST_END_OF_SIMULATION"};
  for (int bit = 0; bit < 10; ++bit)
    if (stage == 1 << bit) return out << names[bit];
  return out << int(stage);
}

class sc_stage_callback_if {
 public:
  typedef unsigned stage_cb_mask;
  virtual ~sc_stage_callback_if() { __dl_watch_stages(this, ~0, false); }
  virtual void stage_callback(const sc_stage& stage) = 0;
};

inline void sc_register_stage_callback(sc_stage_callback_if& callback, unsigned mask) { __dl_watch_stages(&callback, mask, true); }
inline void sc_unregister_stage_callback(sc_stage_callback_if& callback, unsigned mask) { __dl_watch_stages(&callback, mask, false); }

namespace dl {

// Throws the exception in flight again, as a report.
[[noreturn]] inline void rethrow_as_report() {
  try {
    throw;
  } catch (const sc_report&) {
    throw;
  } catch (const std::exception& error) {
    raise(SC_ERROR, 549, error.what());
  } catch (const char* text) {
    raise(SC_ERROR, 549, text);
  } catch (...) {
    raise(SC_ERROR, 549, "UNKNOWN EXCEPTION");
  }
  sc_abort();
}

// Shows the exception in flight, which has left `sc_main`.
inline void show_uncaught() {
  try {
    rethrow_as_report();
  } catch (const sc_report& report) {
    __dl_note_uncaught();
    sc_report_handler::get_handler()(report, sc_report_handler::get_catch_actions());
  }
}

inline void advise_on_deprecations() {
  if (!message_types || sc_report_handler::get_count(SC_ID_IEEE_1666_DEPRECATION_) == 0) return;
  raise(SC_INFO, 804,
        "You can turn off warnings about\n"
        "             IEEE 1666 deprecated features by placing this method call\n"
        "             as the first statement in your sc_main() function:\n\n"
        "  sc_core::sc_report_handler::set_actions( \"/IEEE_Std_1666/deprecated\",\n"
        "                                           sc_core::SC_DO_NOTHING );\n");
}

inline int argument_count;
inline const char* const* arguments;

inline void keep_arguments(int count, const char* const* values) {
  const char** copies = new const char*[count + 1];
  for (int i = 0; i < count; ++i) copies[i] = __dl_intern(values[i]);
  copies[count] = nullptr;
  argument_count = count;
  arguments = copies;
}

}  // namespace dl

inline int sc_argc() { return dl::argument_count; }
inline const char* const* sc_argv() { return dl::arguments; }

namespace dl {

inline int run_sc_main(int (*entry)(int, char**), int argc, char** argv) {
  int status = 1;
  keep_arguments(argc, argv);
  char** own = new char*[argc + 1]();
  for (int i = 0; i < argc; ++i) own[i] = std::strcpy(new char[std::strlen(argv[i]) + 1], argv[i]);
  try {
    status = entry(argc, own);
  } catch (...) {
    show_uncaught();
  }
  advise_on_deprecations();
  return status;
}

}  // namespace dl

inline int sc_elab_and_sim(int argc, char* argv[]) { return dl::run_sc_main(&sc_main, argc, argv); }

}  // namespace sc_core
