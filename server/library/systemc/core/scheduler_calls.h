// What the scheduler calls in the model. It finds these by name.
#pragma once

#include "../channels/clock.h"
#include "simulation.h"

namespace sc_core {
namespace dl {

// It takes an argument only to be called like a method.
inline void run_updates(void*) {
  while (const void* channel = __dl_next_update()) static_cast<sc_prim_channel*>(const_cast<void*>(channel))->update();
}

inline void run_callback(sc_object* object, sc_status status) {
  if (status == SC_BEFORE_END_OF_ELABORATION) object->before_end_of_elaboration();
  else if (status == SC_END_OF_ELABORATION) object->end_of_elaboration();
  else if (status == SC_START_OF_SIMULATION) object->start_of_simulation();
  else object->end_of_simulation();
}

inline void run_stage_callback(sc_stage_callback_if* callback, sc_stage stage) { callback->stage_callback(stage); }
inline void list_traced(sc_stage_callback_if* callback) {
  if (const auto* file = dynamic_cast<TraceWriter*>(callback)) file->dl_print_entries();
}
inline void print_traced(sc_stage_callback_if* callback) {
  if (const auto* file = dynamic_cast<TraceWriter*>(callback)) file->dl_print_plain();
}

inline const char* kind_of(const sc_object* object) { return object->kind(); }
inline const sc_object* object_of(const sc_interface* channel) { return dynamic_cast<const sc_object*>(channel); }

inline bool port_accepts(const sc_port_base* port, sc_interface* channel) { return port->dl_cast(channel) != nullptr; }
inline bool add_to_port(sc_port_base* port, sc_interface* channel) {
  void* typed = port->dl_cast(channel);
  if (typed) port->dl_add(typed);
  return typed != nullptr;
}
inline void register_port(sc_port_base* port, sc_interface* channel) { channel->register_port(*port, port->if_typename()); }
inline void finish_port(sc_port_base* port) {
  port->dl_run_deferred();
  port->end_of_elaboration();
}
inline const sc_event* find_event(const sc_event_finder* finder, sc_interface* channel) {
  return finder ? &finder->find_event(channel) : &channel->default_event();
}
// A fresh channel for a port of a module that is analysed alone; null where the library has none of its type.
inline sc_interface* make_channel(sc_port_base* port, const char* name) { return port->dl_make_channel(name); }

inline void delete_process(sc_process_b* process) { delete process; }
inline void throw_unwind(bool resetting) { throw sc_unwind_exception(resetting); }
inline void throw_given(const Thrower* thrower) { thrower->throw_now(); }
inline void throw_report(const sc_report* report) { throw *report; }
inline void run_host_threads() { __dl_host_yield(); }
inline void end_simulation() { __dl_end_simulation(); }
inline bool allows_control_corners() { return sc_allow_process_control_corners; }
inline const char* write_check() { return std::getenv("SC_SIGNAL_WRITE_CHECK"); }
// Whether the user has left one of the kernel's errors to end the run.
inline bool is_fatal(int number) {
  sc_actions actions = severity_rules[SC_ERROR].actions;
  for (const MessageType* type = message_types; type; type = type->next) {
    if (type->id != number) continue;
    if (type->any.actions != SC_UNSPECIFIED) actions = type->any.actions;
    if (type->by_severity[SC_ERROR].actions != SC_UNSPECIFIED) actions = type->by_severity[SC_ERROR].actions;
  }
  return !report_handler && (actions & ~suppressed_actions & (SC_THROW | SC_ABORT));
}
inline void report_stop() { SC_REPORT_INFO("/OSCI/SystemC", "Simulation stopped by user."); }

// Takes an exception that has left a process. Unless it is that of a kill or a reset, the simulation fails.
inline void absorb_exception(void* object, const void* type) {
  try {
    __dl_throw(object, type, nullptr);
  } catch (const sc_unwind_exception&) {
  } catch (...) {
    try {
      rethrow_as_report();
    } catch (const sc_report& report) {
      __dl_process_failed(new sc_report(report));
    }
  }
}

// Runs `entry`, which is `sc_main` or, where `is_main`, the user's own `main`.
inline int run_program(int (*entry)(int, char**), bool is_main) {
  int count = 0;
  while (__dl_argument(count)) ++count;
  char** values = new char*[count + 1];
  for (int i = 0; i < count; ++i) values[i] = std::strcpy(new char[std::strlen(__dl_argument(i)) + 1], __dl_argument(i));
  values[count] = nullptr;
  return is_main ? entry(count, values) : run_sc_main(entry, count, values);
}

inline bool has_environment = false;

// Stands in for `sc_main` where a module is analysed alone.
inline void run_open_module(void* (*construct)(), bool with_environment) {
  has_environment = with_environment;
  construct();
  sc_start();
}

long __dl_made_up(const char* parameter, bool is_flag);
inline long made_up_setting(const char* field, bool is_flag) { return has_environment ? __dl_made_up(field, is_flag) : 0; }
inline sc_time nanoseconds(long count) { return sc_time(count, SC_NS); }
inline sc_module_name module_name(const char* name) { return name; }
inline int warning_count() { return sc_report_handler::get_count(SC_WARNING); }

inline void write_input(sc_port_base* port, sc_dt::uint64 value) { port->dl_drive(value); }

}  // namespace dl
}  // namespace sc_core
