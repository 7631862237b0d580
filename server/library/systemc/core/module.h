// Modules, and the macros and calls that declare their processes.
#pragma once

#include "../channels/signal_ports.h"
#include "reset.h"

namespace sc_core {

// The one made from a string marks, by its lifetime, how long a module is under construction.
class [[deltalens::text]] sc_module_name {
 public:
  sc_module_name(const char* name) : name_(name), pushed_(true) { __dl_push_module_name(this, name); }
  sc_module_name(const sc_module_name& other) : name_(other.name_), pushed_(false) {}
  ~sc_module_name() noexcept(false) {
    if (!pushed_) return;
    dl::Deferred::run_all(dl_initializers);
    __dl_pop_module_name(this);
  }
  operator const char*() const { return name_; }

  dl::Deferred* dl_initializers = nullptr;

 private:
  const char* name_;
  bool pushed_;
};

class sc_sensitive {
 public:
  sc_sensitive& operator<<(const sc_event& event) {
    __dl_sensitive_to_event(dl_module, &event);
    return *this;
  }
  sc_sensitive& operator<<(const sc_interface& channel) {
    __dl_sensitive_to_event(dl_module, &channel.default_event());
    return *this;
  }
  sc_sensitive& operator<<(const sc_port_base& port) {
    __dl_sensitive_to_port(dl_module, &port, nullptr);
    return *this;
  }
  sc_sensitive& operator<<(const sc_event_finder& finder) {
    __dl_sensitive_to_port(dl_module, &finder.port(), &finder);
    return *this;
  }
  template <class Element> sc_sensitive& operator<<(const sc_vector<Element>& elements) {
    for (const Element& element : elements) *this << element;
    return *this;
  }
  template <class Source> sc_sensitive& operator()(const Source& source) {
    __dl_deprecated("use of () to specify sensitivity is deprecated, use << instead");
    return *this << source;
  }

  const void* dl_module;
};

// `sensitive_pos` and `sensitive_neg` of SystemC 2.0.
template <bool Rising> class sc_sensitive_edge {
 public:
  template <class Source> sc_sensitive_edge& operator<<(const Source& source) {
    __dl_deprecated(Rising ? "sc_sensitive_pos is deprecated use sc_sensitive << with pos() instead"
                           : "sc_sensitive_neg is deprecated use sc_sensitive << with neg() instead");
    sc_sensitive list = {dl_module};
    if constexpr (__dl_is_base_of<sc_port_base, Source>) list << (Rising ? source.pos() : source.neg());
    else list << (Rising ? source.posedge_event() : source.negedge_event());
    return *this;
  }
  template <class Source> sc_sensitive_edge& operator()(const Source& source) {
    __dl_deprecated("use of () to specify sensitivity is deprecated, use << instead");
    return *this << source;
  }

  const void* dl_module;
};
typedef sc_sensitive_edge<true> sc_sensitive_pos;
typedef sc_sensitive_edge<false> sc_sensitive_neg;

namespace dl {

// Any port or channel of `bool`, as the source of a reset.
struct ResetSource {
  ResetSource(const sc_port_base& port) : address(&port), is_port(true) {}
  ResetSource(const sc_signal_in_if<bool>& signal) : address(static_cast<const sc_interface*>(&signal)), is_port(false) {}
  const void* address;
  bool is_port;
};

}  // namespace dl

class [[deltalens::module]] sc_module : public sc_object, public dl::Waiting {
 public:
  const char* kind() const override { return "sc_module"; }
  const char* gen_unique_name(const char* stem, bool preserve_first) {
    const sc_hierarchy_scope inside(this);
    return sc_gen_unique_name(stem, preserve_first);
  }
  sc_hierarchy_scope get_hierarchy_scope() override { return sc_hierarchy_scope(this); }

  template <class... Targets> void operator()(Targets&&... targets) { (dl_bind_next(targets), ...); }
  sc_module& operator<<(sc_interface& channel) { return dl_bind_chained(&channel, false); }
  sc_module& operator<<(sc_port_base& port) { return dl_bind_chained(&port, true); }
  sc_module& operator,(sc_interface& channel) { return dl_bind_chained(&channel, false); }
  sc_module& operator,(sc_port_base& port) { return dl_bind_chained(&port, true); }

  void dl_declare(sc_curr_proc_kind kind, const char* name, const void* host, const void* body) {
    sc_process_b* process = new sc_process_b;
    __dl_create_process(process, kind, name, host, body, this, process->dl_events);
  }
  void dl_clock_with(const sc_event_finder& edge) { __dl_sensitive_to_port(this, &edge.port(), &edge); }
  void dl_clock_with(const sc_event& edge) { __dl_sensitive_to_event(this, &edge); }
  template <class T> void dl_clock_with(const sc_in<T>& clock) { dl_clock_with(clock.pos()); }
  template <class T> void dl_clock_with(const sc_inout<T>& clock) { dl_clock_with(clock.pos()); }
  template <class T> void dl_clock_with(const sc_signal_in_if<T>& clock) { dl_clock_with(clock.posedge_event()); }

 protected:
  sc_module() : sc_object(dl::MODULE, nullptr, nullptr), sensitive{this}, sensitive_pos{this}, sensitive_neg{this} {}
  sc_module(const sc_module_name&) : sc_module() {}
  sc_module(const char* name) : sc_object(dl::MODULE, name, nullptr), sensitive{this}, sensitive_pos{this}, sensitive_neg{this} {
    dl::raise(SC_WARNING, 569, name);
  }
  sc_module(const std::string& name) : sc_module(name.c_str()) {}

  void end_module() { __dl_end_module(this); }
  void dont_initialize() { __dl_dont_initialize(this); }
  void set_stack_size(std::size_t) {}
  void reset_signal_is(dl::ResetSource source, bool level) { __dl_reset_signal_is(this, source.address, source.is_port, level, false); }
  void async_reset_signal_is(dl::ResetSource source, bool level) { __dl_reset_signal_is(this, source.address, source.is_port, level, true); }
  template <class Condition> void watching(const Condition&) { dl::raise(SC_ERROR, 523, nullptr); }

  template <class T> void at_posedge(const sc_signal_in_if<T>& signal) { dl_await_level(signal, T(false), T(true)); }
  template <class T> void at_negedge(const sc_signal_in_if<T>& signal) { dl_await_level(signal, T(true), T(false)); }

  sc_sensitive sensitive;
  sc_sensitive_pos sensitive_pos;
  sc_sensitive_neg sensitive_neg;

 private:
  void dl_bind_next(const sc_interface& channel) { __dl_bind_by_position(this, &channel, false); }
  void dl_bind_next(const sc_port_base& port) { __dl_bind_by_position(this, &port, true); }
  sc_module& dl_bind_chained(const void* target, bool is_port) {
    __dl_deprecated("positional binding using << or , is deprecated, use () instead.");
    __dl_bind_by_position(this, target, is_port);
    return *this;
  }
  template <class T> static void dl_await_level(const sc_signal_in_if<T>& signal, T before, T after) {
    while (signal.read() != before) wait();
    while (signal.read() != after) wait();
  }
};

typedef sc_module sc_channel;
typedef sc_module sc_behavior;

template <class Module> Module* sc_module_dynalloc(Module* module) { return module; }

}  // namespace sc_core

#define SC_MODULE(name) struct name : ::sc_core::sc_module
#define SC_HAS_PROCESS(...) typedef __VA_ARGS__ SC_CURRENT_USER_MODULE
#define SC_CTOR(name, ...) typedef name SC_CURRENT_USER_MODULE; name(::sc_core::sc_module_name, ##__VA_ARGS__)
#define SC_NEW(expression) ::sc_core::sc_module_dynalloc(new expression)
#define SC_MODULE_EXPORT(name)

#define __DL_DECLARE_PROCESS(kind, name, function)          \
  typedef ::sc_core::dl::Pointee<decltype(this)> __dl_self; \
  void (__dl_self::*__dl_body)() = &__dl_self::function;  \
  this->dl_declare(::sc_core::kind, name, this, &__dl_body);

// These are blocks, since SystemC 2 lets one leave out the semicolon after them.
#define SC_METHOD(function) { __DL_DECLARE_PROCESS(SC_METHOD_PROC_, #function, function) }
#define SC_THREAD(function) { __DL_DECLARE_PROCESS(SC_THREAD_PROC_, #function, function) }
#define SC_CTHREAD(function, edge) { __DL_DECLARE_PROCESS(SC_CTHREAD_PROC_, #function, function) this->dl_clock_with(edge); }

// What those macros expand to in SystemC 2, which models use to give a process a name of their own.
#define declare_method_process(handle, name, host, function) { __DL_DECLARE_PROCESS(SC_METHOD_PROC_, name, function) }
#define declare_thread_process(handle, name, host, function) { __DL_DECLARE_PROCESS(SC_THREAD_PROC_, name, function) }
#define declare_cthread_process(handle, name, host, function, edge) \
  { __DL_DECLARE_PROCESS(SC_CTHREAD_PROC_, name, function) this->dl_clock_with(edge); }
