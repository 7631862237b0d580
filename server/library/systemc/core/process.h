// Processes as objects, and the handles that control them.
#pragma once

#include "wait.h"

namespace sc_core {

// In Accellera's kernel, the base of what has member functions that run as processes. Here any class may.
class sc_process_host {
 public:
  virtual ~sc_process_host() {}
};

class sc_reset;

namespace dl {

// The scheduler keeps a process's events and resets. These read like the vectors in which Accellera's kernel has them.
struct StaticEvents {
  const sc_event* operator[](int index) const { return static_cast<const sc_event*>(__dl_static_event(process, index)); }
  std::size_t size() const {
    int count = 0;
    while ((*this)[count]) ++count;
    return count;
  }
  bool empty() const { return size() == 0; }

  const sc_process_b* process;
};

struct Resets {
  operator std::vector<sc_reset*>&() const;
  sc_reset* operator[](int index) const;
  std::size_t size() const;

  sc_process_b* process;
};

}  // namespace dl

class sc_process_b : public sc_object {
 public:
  sc_process_b() : sc_object(dl::Unregistered()), m_static_events{this}, m_resets{this} {}

  const char* kind() const override {
    const sc_curr_proc_kind which = proc_kind();
    return which == SC_METHOD_PROC_ ? "sc_method_process" : which == SC_THREAD_PROC_ ? "sc_thread_process" : "sc_cthread_process";
  }
  sc_curr_proc_kind proc_kind() const { return sc_curr_proc_kind(__dl_process_fact(this, dl::KIND)); }
  bool dynamic() const { return __dl_process_fact(this, dl::IS_DYNAMIC); }
  bool terminated() const { return __dl_process_fact(this, dl::IS_TERMINATED); }
  bool is_unwinding() const { return __dl_process_fact(this, dl::IS_UNWINDING); }
  bool timed_out() const { return __dl_process_fact(this, dl::HAS_TIMED_OUT); }
  sc_event& terminated_event() { return *reinterpret_cast<sc_event*>(dl_events); }
  sc_event& reset_event() { return *reinterpret_cast<sc_event*>(dl_events + 1); }
  sc_hierarchy_scope get_hierarchy_scope() override { return sc_hierarchy_scope(this); }

  char dl_events[2];

 protected:
  dl::StaticEvents m_static_events;
  dl::Resets m_resets;
};

typedef sc_process_b* sc_method_handle;
typedef sc_process_b* sc_thread_handle;
typedef sc_process_b* sc_cthread_handle;

// Thrown through a process that is killed or reset.
class sc_unwind_exception : public std::exception {
 public:
  explicit sc_unwind_exception(bool resetting) : resetting_(resetting) {}
  const char* what() const noexcept override { return resetting_ ? "RESET" : "KILL"; }
  virtual bool is_reset() const { return resetting_; }

 private:
  bool resetting_;
};

// The exception that `throw_it` was given before it took any type.
class sc_user {};

namespace dl {

// An exception that `throw_it` keeps for another process.
struct Thrower {
  virtual ~Thrower() {}
  virtual void throw_now() const = 0;
};

template <class Exception> struct ThrowerOf : Thrower {
  explicit ThrowerOf(const Exception& given) : exception(given) {}
  void throw_now() const override { throw exception; }
  Exception exception;
};

inline const std::vector<sc_object*> no_objects;
inline const std::vector<sc_event*> no_events;

}  // namespace dl

class sc_process_handle {
 public:
  sc_process_handle() : process_(nullptr) {}
  explicit sc_process_handle(sc_process_b* process) : process_(process) { __dl_hold_process(process_, 1); }
  explicit sc_process_handle(sc_object* object) : process_(dynamic_cast<sc_process_b*>(object)) { __dl_hold_process(process_, 1); }
  sc_process_handle(const sc_process_handle& other) : process_(other.process_) { __dl_hold_process(process_, 1); }
  ~sc_process_handle() { __dl_hold_process(process_, -1); }
  sc_process_handle& operator=(const sc_process_handle& other) {
    __dl_hold_process(other.process_, 1);
    __dl_hold_process(process_, -1);
    process_ = other.process_;
    return *this;
  }
  void swap(sc_process_handle& other) { other.process_ = dl::replace(process_, other.process_); }

  bool valid() const { return process_ != nullptr; }
  bool operator==(const sc_process_handle& other) const { return process_ && process_ == other.process_; }
  bool operator!=(const sc_process_handle& other) const { return !(*this == other); }
  bool operator<(const sc_process_handle& other) const { return process_ < other.process_; }
  operator sc_process_b*() const { return process_; }

  const char* name() const { return process_ ? process_->name() : ""; }
  const char* basename() const { return process_ ? process_->basename() : ""; }
  sc_curr_proc_kind proc_kind() const { return process_ ? process_->proc_kind() : SC_NO_PROC_; }
  sc_object* get_process_object() const { return process_; }
  sc_object* get_parent_object() const { return process_ ? process_->get_parent_object() : nullptr; }
  const std::vector<sc_object*>& get_child_objects() const { return process_ ? process_->get_child_objects() : dl::no_objects; }
  const std::vector<sc_event*>& get_child_events() const { return process_ ? process_->get_child_events() : dl::no_events; }
  bool dynamic() const { return process_ && process_->dynamic(); }
  bool terminated() const { return process_ && process_->terminated(); }
  bool is_unwinding() const { return usable("is_unwinding()") && process_->is_unwinding(); }
  const sc_event& terminated_event() const { return usable("terminated_event()") ? process_->terminated_event() : sc_event::none(); }
  const sc_event& reset_event() const { return usable("reset_event()") ? process_->reset_event() : sc_event::none(); }

  typedef sc_descendant_inclusion_info Descendants;
  void suspend(Descendants too = SC_NO_DESCENDANTS) { control(dl::SUSPEND, too, "suspend()"); }
  void resume(Descendants too = SC_NO_DESCENDANTS) { control(dl::RESUME, too, "resume()"); }
  void disable(Descendants too = SC_NO_DESCENDANTS) { control(dl::DISABLE, too, "disable()"); }
  void enable(Descendants too = SC_NO_DESCENDANTS) { control(dl::ENABLE, too, "enable()"); }
  void kill(Descendants too = SC_NO_DESCENDANTS) { control(dl::KILL, too, "kill()"); }
  void reset(Descendants too = SC_NO_DESCENDANTS) { control(dl::RESET, too, "reset()"); }
  void sync_reset_on(Descendants too = SC_NO_DESCENDANTS) { control(dl::SYNC_RESET_ON, too, "sync_reset_on()"); }
  void sync_reset_off(Descendants too = SC_NO_DESCENDANTS) { control(dl::SYNC_RESET_OFF, too, "sync_reset_off()"); }
  template <class Exception> void throw_it(const Exception& exception, Descendants too = SC_NO_DESCENDANTS) {
    if (!usable("throw_it()")) return;
    const dl::ThrowerOf<Exception> thrower(exception);
    __dl_control_process(process_, dl::THROW_IT, too == SC_INCLUDE_DESCENDANTS, static_cast<const dl::Thrower*>(&thrower));
  }

 private:
  bool usable(const char* call) const {
    if (!process_) dl::raise(SC_WARNING, 570, call);
    return process_ != nullptr;
  }
  void control(dl::Control action, Descendants too, const char* call) {
    if (usable(call)) __dl_control_process(process_, action, too == SC_INCLUDE_DESCENDANTS, nullptr);
  }

  sc_process_b* process_;
};

inline void swap(sc_process_handle& a, sc_process_handle& b) { a.swap(b); }

inline sc_process_b* sc_get_current_process_b() { return static_cast<sc_process_b*>(const_cast<void*>(__dl_current_process(false))); }
inline sc_process_b* sc_get_curr_process_handle() {
  __dl_deprecated("sc_get_curr_process_handle deprecated use sc_get_current_process_handle");
  return sc_get_current_process_b();
}
inline sc_process_handle sc_get_current_process_handle() {
  return sc_process_handle(static_cast<sc_process_b*>(const_cast<void*>(__dl_current_process(true))));
}
inline sc_process_handle sc_get_last_created_process_handle() { return sc_get_current_process_handle(); }
inline const char* sc_get_current_process_name(const char* outside = nullptr) {
  const void* process = __dl_current_process(true);
  return process ? __dl_name(process, false, true) : outside;
}
inline sc_curr_proc_kind sc_get_curr_process_kind() { return sc_curr_proc_kind(__dl_process_fact(__dl_current_process(false), dl::KIND)); }
inline void sc_set_stack_size(sc_process_b*, std::size_t) {}
inline bool sc_is_unwinding() { return __dl_process_fact(__dl_current_process(false), dl::IS_UNWINDING); }

// Allows the combinations of process control that the standard leaves undefined.
inline bool sc_allow_process_control_corners;

}  // namespace sc_core
