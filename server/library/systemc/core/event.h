// Events, and lists of them.
#pragma once

#include "object.h"

namespace sc_core {

// It holds no state: the scheduler knows it by its address. So a channel can lend a byte of its own as one.
class [[deltalens::event]] sc_event {
 public:
  sc_event() { __dl_create_event(this, nullptr, nullptr); }
  explicit sc_event(const char* name) { __dl_create_event(this, name, nullptr); }
  sc_event(const sc_object* channel, const char* purpose) { __dl_create_event(this, purpose, channel); }
  sc_event(const sc_event&) = delete;
  sc_event& operator=(const sc_event&) = delete;
  ~sc_event() { __dl_destroy_event(this); }

  const char* name() const { return __dl_name(this, true, true); }
  const char* basename() const { return __dl_name(this, true, false); }
  bool in_hierarchy() const { return __dl_find(name(), true) == this; }
  sc_object* get_parent_object() const { return dl::as_object(__dl_parent(this, true)); }

  void notify() { __dl_notify(this); }
  void notify(const sc_time& delay) { __dl_notify_after(this, delay.m_value); }
  void notify(double delay, sc_time_unit unit) { __dl_notify_after(this, __dl_time_ticks(delay, unit)); }
  void cancel() { __dl_cancel(this); }
  bool triggered() const { return __dl_triggered(this); }

  void notify_delayed(const sc_time& delay = SC_ZERO_TIME) {
    __dl_deprecated("notify_delayed(...) is deprecated, use notify(sc_time) instead");
    if (__dl_event_pending(this)) dl::raise(SC_ERROR, 531, nullptr);
    notify(delay);
  }
  void notify_delayed(double delay, sc_time_unit unit) { notify_delayed(sc_time(delay, unit)); }

  // Never notified. Version 2.3 has it as a variable, and 3.0 as a function.
  struct None {
    operator const sc_event&() const { return *reinterpret_cast<const sc_event*>(this); }
    const sc_event& operator()() const { return *reinterpret_cast<const sc_event*>(this); }
  };
  static inline const None none = {};

 private:
  char identity_;
};

inline sc_event* sc_find_event(const char* name) { return static_cast<sc_event*>(const_cast<void*>(__dl_find(name, true))); }

inline void notify(sc_event& event) {
  __dl_deprecated("the notify() function is deprecated use sc_event::notify()");
  event.notify();
}
inline void notify(const sc_time& delay, sc_event& event) {
  __dl_deprecated("the notify() function is deprecated use sc_event::notify()");
  event.notify(delay);
}
inline void notify(double delay, sc_time_unit unit, sc_event& event) { notify(sc_time(delay, unit), event); }

class sc_event_list {
 public:
  int size() const { return dl_events.size_; }
  bool empty() const { return dl_events.size_ == 0; }
  void swap(sc_event_list& other) {
    const dl::PointerList mine = dl_events;
    dl_events = other.dl_events;
    other.dl_events = mine;
  }

  void dl_add(const void* event) {
    if (dl_events.find(event) < 0) dl_events.push(event);
  }
  void dl_add_all(const sc_event_list& other) {
    for (int i = other.size() - 1; i >= 0; --i) dl_add(other.dl_events.at(i));
  }
  [[deltalens::lists_events]] const void* const* dl_checked() const {
    if (dl_events.size_ == 0) dl::raise(SC_ERROR, 565, "wait() on empty event list not allowed");
    return dl_events.data();
  }

  dl::PointerList dl_events;
};

class [[deltalens::event_or_list]] sc_event_or_list : public sc_event_list {
 public:
  sc_event_or_list() {}
  sc_event_or_list(const sc_event& event) { dl_events.push(&event); }
  sc_event_or_list& operator|=(const sc_event& event) {
    dl_add(&event);
    return *this;
  }
  sc_event_or_list& operator|=(const sc_event_or_list& list) {
    dl_add_all(list);
    return *this;
  }
};

class sc_event_and_list : public sc_event_list {
 public:
  sc_event_and_list() {}
  sc_event_and_list(const sc_event& event) { dl_events.push(&event); }
  sc_event_and_list& operator&=(const sc_event& event) {
    dl_add(&event);
    return *this;
  }
  sc_event_and_list& operator&=(const sc_event_and_list& list) {
    dl_add_all(list);
    return *this;
  }
};

typedef sc_event_or_list sc_event_or_expr;
typedef sc_event_and_list sc_event_and_expr;

inline sc_event_or_list operator|(const sc_event& first, const sc_event& second) {
  sc_event_or_list list(first);
  list.dl_add(&second);
  return list;
}
inline sc_event_or_list operator|(const sc_event_or_list& first, const sc_event& second) {
  sc_event_or_list list(first);
  list.dl_add(&second);
  return list;
}
inline sc_event_or_list operator|(const sc_event_or_list& first, const sc_event_or_list& second) {
  sc_event_or_list list(first);
  list.dl_add_all(second);
  return list;
}
inline sc_event_or_list operator|(const sc_event& first, const sc_event_or_list& second) {
  return sc_event_or_list(first) | second;
}

inline sc_event_and_list operator&(const sc_event& first, const sc_event& second) {
  sc_event_and_list list(first);
  list.dl_add(&second);
  return list;
}
inline sc_event_and_list operator&(const sc_event_and_list& first, const sc_event& second) {
  sc_event_and_list list(first);
  list.dl_add(&second);
  return list;
}
inline sc_event_and_list operator&(const sc_event_and_list& first, const sc_event_and_list& second) {
  sc_event_and_list list(first);
  list.dl_add_all(second);
  return list;
}
inline sc_event_and_list operator&(const sc_event& first, const sc_event_and_list& second) {
  return sc_event_and_list(first) & second;
}

}  // namespace sc_core
