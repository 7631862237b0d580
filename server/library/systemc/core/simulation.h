// Starting, stopping and asking about the simulation.
#pragma once

#include "process.h"

int sc_main(int argc, char* argv[]);

namespace sc_core {

inline void sc_start() { __dl_start(~0ULL - __dl_now(), false); }
inline void sc_start(const sc_time& duration, sc_starvation_policy policy = SC_RUN_TO_TIME) {
  __dl_start(duration.m_value, policy == SC_RUN_TO_TIME);
}
inline void sc_start(double duration, sc_time_unit unit, sc_starvation_policy policy = SC_RUN_TO_TIME) {
  __dl_start(__dl_time_ticks(duration, unit), policy == SC_RUN_TO_TIME);
}
// SystemC 2.0 counts in default time units, and takes -1 for ever.
inline void sc_start(double duration) {
  if (duration < 0) sc_start();
  else sc_start(sc_time::from_value(__dl_simulation_fact(dl::DEFAULT_UNIT_TICKS)) * duration);
}
inline void sc_initialize() {
  __dl_deprecated("sc_initialize() is deprecated: use sc_start(SC_ZERO_TIME)");
  sc_start(SC_ZERO_TIME);
}
inline void sc_cycle(const sc_time& duration) {
  __dl_deprecated("sc_cycle is deprecated: use sc_start(sc_time)");
  sc_start(duration);
}
inline void sc_cycle(double duration, sc_time_unit unit) { sc_cycle(sc_time(duration, unit)); }

inline void sc_stop() { __dl_stop(); }
inline void sc_pause() { __dl_pause(); }
inline void sc_set_stop_mode(sc_stop_mode mode) { __dl_configure(dl::SET_STOP_MODE, mode, 0); }
inline sc_stop_mode sc_get_stop_mode() { return sc_stop_mode(__dl_simulation_fact(dl::STOP_MODE)); }

inline sc_status sc_get_status() { return sc_status(__dl_simulation_fact(dl::STATUS)); }
inline bool sc_is_running(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::IS_RUNNING); }
inline bool sc_start_of_simulation_invoked() { return __dl_simulation_fact(dl::START_INVOKED); }
inline bool sc_end_of_simulation_invoked() { return __dl_simulation_fact(dl::END_INVOKED); }
inline sc_dt::uint64 sc_delta_count() { return __dl_delta_count(); }
inline sc_dt::uint64 sc_delta_count_at_current_time() { return __dl_simulation_fact(dl::DELTAS_AT_THIS_TIME); }
inline bool sc_pending_activity_at_current_time(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::PENDING_NOW); }
inline bool sc_pending_activity_at_future_time(const sc_simcontext* = nullptr) { return __dl_simulation_fact(dl::PENDING_LATER); }
inline bool sc_pending_activity(const sc_simcontext* = nullptr) {
  return sc_pending_activity_at_current_time() || sc_pending_activity_at_future_time();
}
inline sc_time sc_time_to_pending_activity(const sc_simcontext* = nullptr) {
  return sc_time::from_value(__dl_simulation_fact(dl::TICKS_TO_PENDING));
}

// These wait for threads of the host.
inline void sc_suspend_all() { __dl_unsupported("sc_suspend_all()"); }
inline void sc_unsuspend_all() {}
inline void sc_suspendable() {}
inline void sc_unsuspendable() {}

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

struct sc_curr_proc_info {
  sc_process_b* process_handle;
  sc_curr_proc_kind kind;
};
typedef const sc_curr_proc_info* sc_curr_proc_handle;

// No part of the standard, but older models ask it what the free functions now answer.
class sc_simcontext {
 public:
  const sc_time& time_stamp() const { return sc_time_stamp(); }
  const sc_time& max_time() const { return sc_max_time(); }
  sc_dt::uint64 delta_count() const { return sc_delta_count(); }
  bool is_running() const { return sc_is_running(); }
  bool elaboration_done() const { return __dl_simulation_fact(dl::ELABORATION_DONE); }
  bool update_phase() const { return __dl_simulation_fact(dl::IN_UPDATE_PHASE); }
  sc_status get_status() const { return sc_get_status(); }
  void stop() { sc_stop(); }
  sc_object* find_object(const char* name) { return sc_find_object(name); }
  sc_object* first_object() {
    walked_ = "";
    return next_object();
  }
  // In the order of their names.
  sc_object* next_object() {
    sc_object* next = least_after(nullptr, nullptr);
    if (next) walked_ = next->name();
    return next;
  }
  sc_object* active_object() { return sc_get_current_object(); }
  sc_process_b* get_current_writer() const { return sc_get_current_process_b(); }
  const std::vector<sc_object*>& get_child_objects() const { return sc_get_top_level_objects(); }
  const char* gen_unique_name(const char* stem, bool preserve_first = false) { return sc_gen_unique_name(stem, preserve_first); }
  sc_object* hierarchy_curr() const { return sc_get_current_object(); }
  bool pending_activity_at_current_time() const { return sc_pending_activity_at_current_time(); }
  bool hierarchical_name_exists(const std::string& name) const { return sc_hierarchical_name_exists(name.c_str()); }
  void hierarchy_push(sc_object* parent) { __dl_enter_scope(parent); }
  sc_object* hierarchy_pop() {
    sc_object* parent = sc_get_current_object();
    __dl_leave_scope(parent);
    return parent;
  }
  [[deltalens::quiet]] sc_curr_proc_handle get_curr_proc_info() {
    current_.process_handle = sc_get_current_process_b();
    current_.kind = sc_curr_proc_kind(__dl_process_fact(current_.process_handle, dl::KIND));
    return &current_;
  }

 private:
  sc_object* least_after(const sc_object* parent, sc_object* least) const {
    for (int i = 0; sc_object* child = dl::as_object(__dl_child(parent, false, i)); ++i) {
      if (std::strcmp(child->name(), walked_) > 0 && (!least || std::strcmp(child->name(), least->name()) < 0)) least = child;
      least = least_after(child, least);
    }
    return least;
  }

  sc_curr_proc_info current_;
  const char* walked_;
};

namespace dl {

inline sc_simcontext context;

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

inline sc_simcontext* sc_get_curr_simcontext() { return &dl::context; }
inline sc_simcontext* sc_curr_simcontext = &dl::context;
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
