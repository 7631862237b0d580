// Processes made from any callable, and waiting for them to end.
#pragma once

#include <functional>

#include "module.h"

namespace sc_core {

class sc_spawn_options {
 public:
  void spawn_method() { method_ = true; }
  bool is_method() const { return method_; }
  void dont_initialize() { initialize_ = false; }
  void set_stack_size(int) {}

  void set_sensitivity(const sc_event* event) { events_.push(event); }
  void set_sensitivity(const sc_interface* channel) { channels_.push(channel); }
  void set_sensitivity(const sc_export_base* exported) { channels_.push(exported->get_interface()); }
  void set_sensitivity(const sc_port_base* port) { ports_.push(port); }
  void set_sensitivity(const sc_event_finder* finder) { finders_.push(finder); }
  void reset_signal_is(dl::ResetSource source, bool level) { resets_.push_back(Reset{source, level, false}); }
  void async_reset_signal_is(dl::ResetSource source, bool level) { resets_.push_back(Reset{source, level, true}); }

  void dl_apply(const sc_process_b* process) const {
    if (!initialize_) __dl_dont_initialize(process);
    for (int i = 0; i < events_.size_; ++i) __dl_sensitive_to_event(process, events_.at(i));
    for (int i = 0; i < ports_.size_; ++i) __dl_sensitive_to_port(process, ports_.at(i), nullptr);
    for (int i = 0; i < channels_.size_; ++i)
      __dl_sensitive_to_event(process, &static_cast<sc_interface*>(channels_.at(i))->default_event());
    for (int i = 0; i < finders_.size_; ++i)
      __dl_sensitive_to_port(process, &static_cast<sc_event_finder*>(finders_.at(i))->port(), finders_.at(i));
    for (const Reset& reset : resets_)
      __dl_reset_signal_is(process, reset.source.address, reset.source.is_port, reset.level, reset.asynchronous);
  }

 private:
  struct Reset {
    dl::ResetSource source;
    bool level;
    bool asynchronous;
  };

  bool method_ = false;
  bool initialize_ = true;
  dl::PointerList events_, channels_, ports_, finders_;
  std::vector<Reset> resets_;
};

namespace dl {

template <class Callable, class Result> struct Spawned : sc_process_b {
  Spawned(const Callable& given, Result* place) : callable(given), result(place) {}
  void run() {
    if constexpr (__dl_is_same<Result, void>) callable();
    else *result = callable();
  }
  Callable callable;
  Result* result;
};

inline sc_process_handle launch(sc_process_b* process, const void* body, const char* name, const sc_spawn_options* options) {
  const sc_curr_proc_kind kind = options && options->is_method() ? SC_METHOD_PROC_ : SC_THREAD_PROC_;
  __dl_create_process(process, kind, name, process, body, nullptr, process->dl_events);
  if (options) options->dl_apply(process);
  __dl_launch_process(process);
  return sc_process_handle(process);
}

template <class Callable, class Result>
sc_process_handle spawn(const Callable& callable, Result* result, const char* name, const sc_spawn_options* options) {
  typedef Spawned<Callable, Result> Process;
  void (Process::*body)() = &Process::run;
  return launch(new Process(callable, result), &body, name, options);
}

}  // namespace dl

template <class Callable>
sc_process_handle sc_spawn(Callable callable, const char* name = nullptr, const sc_spawn_options* options = nullptr) {
  return dl::spawn(callable, static_cast<void*>(nullptr), name, options);
}

// The last parameter keeps `sc_spawn(&function, "name")` from matching.
template <class Result, class Callable, class = decltype((*static_cast<Callable*>(nullptr))())>
sc_process_handle sc_spawn(Result* result, Callable callable, const char* name = nullptr, const sc_spawn_options* options = nullptr) {
  return dl::spawn(callable, result, name, options);
}

template <class... Arguments> auto sc_bind(Arguments&&... arguments) { return std::bind(std::forward<Arguments>(arguments)...); }
template <class T> auto sc_ref(T& object) { return std::ref(object); }
template <class T> auto sc_cref(const T& object) { return std::cref(object); }

class sc_join {
 public:
  void add_process(sc_process_handle process) {
    if (process.proc_kind() == SC_METHOD_PROC_) dl::raise(SC_ERROR, 561, nullptr);
    else processes_.push_back(process);
  }
  int process_count() const {
    int count = 0;
    for (const sc_process_handle& process : processes_) count += !process.terminated();
    return count;
  }
  [[deltalens::blocks]] void wait() {
    sc_event_and_list ends;
    for (const sc_process_handle& process : processes_)
      if (!process.terminated()) ends &= process.terminated_event();
    if (!ends.empty()) sc_core::wait(ends);
  }
  void wait_clocked() {
    do sc_core::wait();
    while (process_count() != 0);
  }

 private:
  std::vector<sc_process_handle> processes_;
};

}  // namespace sc_core

namespace sc_unnamed {
using namespace std::placeholders;
}

// Version 2.3 has these as macros, so models use them unqualified.
using sc_core::sc_bind;
using sc_core::sc_cref;
using sc_core::sc_ref;

#define SC_FORK { ::sc_core::sc_process_handle __dl_forked[] = {
#define __DL_JOIN(how)                                                                             \
  };                                                                                             \
  ::sc_core::sc_join __dl_join;                                                                  \
  for (::sc_core::sc_process_handle& __dl_process : __dl_forked) __dl_join.add_process(__dl_process); \
  __dl_join.how();                                                                               \
  }
#define SC_JOIN __DL_JOIN(wait)
#define SC_CJOIN __DL_JOIN(wait_clocked)
