// The simulation context of Accellera's kernel.
#pragma once

#include "../tracing/trace_file.h"
#include "module.h"

namespace sc_core {

struct sc_curr_proc_info {
  sc_process_b* process_handle;
  sc_curr_proc_kind kind;
};
typedef const sc_curr_proc_info* sc_curr_proc_handle;

// No part of the standard, but older models ask it what the free functions now answer.
class sc_simcontext {
 public:
  sc_simcontext() { __dl_unsupported("a second simulation in one program (a new sc_simcontext)"); }
  constexpr explicit sc_simcontext(dl::Unregistered) : current_(), walked_() {}

  const sc_time& time_stamp() const { return sc_time_stamp(); }
  const sc_time& max_time() const { return sc_max_time(); }
  [[deltalens::counts_deltas]] sc_dt::uint64 delta_count() const { return sc_delta_count(); }
  bool is_running() const { return sc_is_running(); }
  bool elaboration_done() const { return __dl_simulation_fact(dl::ELABORATION_DONE); }
  bool update_phase() const { return __dl_simulation_fact(dl::IN_UPDATE_PHASE); }
  sc_status get_status() const { return sc_get_status(); }
  int sim_status() const { return sc_get_simulator_status(); }
  bool get_error() const { return sim_status() == SC_SIM_ERROR; }
  bool evaluation_phase() const { return is_running() && __dl_current_process(false); }
  sc_dt::uint64 delta_count_at_current_time() const { return sc_delta_count_at_current_time(); }
  bool next_time(sc_time& time) const {
    if (!sc_pending_activity_at_future_time()) return false;
    time = sc_time::from_value(__dl_simulation_fact(dl::NEXT_TIME));
    return true;
  }
  void initialize(bool no_crunch = false) {
    if (no_crunch) __dl_unsupported("sc_simcontext::initialize(true)");
    dl::run_all_deltas();
  }
  void simulate(const sc_time& duration) { sc_start(duration); }
  void reset() { __dl_unsupported("a second simulation in one program (sc_simcontext::reset)"); }
  void stop() { sc_stop(); }
  void add_trace_file(sc_trace_file* file) { file->dl_watch_cycles(true); }
  void remove_trace_file(sc_trace_file* file) { file->dl_watch_cycles(false); }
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
  sc_module* hierarchy_curr() const { return dynamic_cast<sc_module*>(sc_get_current_object()); }
  bool pending_activity_at_current_time() const { return sc_pending_activity_at_current_time(); }
  bool hierarchical_name_exists(const std::string& name) const { return sc_hierarchical_name_exists(name.c_str()); }
  void hierarchy_push(sc_object* parent) { __dl_enter_scope(parent); }
  sc_module* hierarchy_pop() {
    sc_module* parent = hierarchy_curr();
    __dl_leave_scope(sc_get_current_object());
    return parent;
  }
  [[deltalens::quiet]] [[deltalens::unobservable]] sc_curr_proc_handle get_curr_proc_info() {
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
inline sc_simcontext context{Unregistered()};
}

inline sc_simcontext* sc_get_curr_simcontext() { return &dl::context; }
inline sc_simcontext* sc_curr_simcontext = &dl::context;
inline sc_simcontext* sc_default_global_context = &dl::context;

}  // namespace sc_core
