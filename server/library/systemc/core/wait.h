// `wait` and `next_trigger`, which are both free functions and members of modules and primitive channels.
#pragma once

#include "event.h"

namespace sc_core {
namespace dl {

inline void wait_for(const sc_event& event, unsigned long long ticks) {
  const void* only = &event;
  __dl_wait_list(&only, 1, false, true, ticks);
}
inline void trigger_on(const sc_event& event, bool timed, unsigned long long ticks) {
  const void* only = &event;
  __dl_next_trigger(&only, 1, false, timed, ticks);
}

}  // namespace dl

#define __DL_LIST_WAITS(linkage, List, all)                                                                              \
  [[deltalens::waits]] linkage void wait(const List& list) { __dl_wait_list(list.dl_checked(), list.dl_events.size_, all, false, 0); } \
  [[deltalens::waits]] linkage void wait(const sc_time& limit, const List& list) {                                     \
    __dl_wait_list(list.dl_checked(), list.dl_events.size_, all, true, limit.m_value);                                 \
  }                                                                                                                    \
  [[deltalens::waits]] linkage void wait(double limit, sc_time_unit unit, const List& list) {                          \
    __dl_wait_list(list.dl_checked(), list.dl_events.size_, all, true, __dl_time_ticks(limit, unit));                  \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger(const List& list) {                                            \
    __dl_next_trigger(list.dl_checked(), list.dl_events.size_, all, false, 0);                                         \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger(const sc_time& limit, const List& list) {                      \
    __dl_next_trigger(list.dl_checked(), list.dl_events.size_, all, true, limit.m_value);                              \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger(double limit, sc_time_unit unit, const List& list) {           \
    __dl_next_trigger(list.dl_checked(), list.dl_events.size_, all, true, __dl_time_ticks(limit, unit));               \
  }

#define __DL_WAITS(linkage)                                                                                              \
  [[deltalens::waits]] linkage void wait() { __dl_wait_static(1); }                                                    \
  [[deltalens::waits]] linkage void wait(int count) { __dl_wait_static(count); }                                       \
  [[deltalens::waits]] linkage void wait(const sc_event& event) { __dl_wait_event(&event); }                           \
  [[deltalens::waits]] linkage void wait(const sc_time& delay) { __dl_wait_time(delay.m_value); }                      \
  [[deltalens::waits]] linkage void wait(double delay, sc_time_unit unit) { __dl_wait_time(__dl_time_ticks(delay, unit)); } \
  [[deltalens::waits]] linkage void wait(const sc_time& limit, const sc_event& event) { dl::wait_for(event, limit.m_value); } \
  [[deltalens::waits]] linkage void wait(double limit, sc_time_unit unit, const sc_event& event) {                     \
    dl::wait_for(event, __dl_time_ticks(limit, unit));                                                                 \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger() { __dl_next_trigger(nullptr, 0, false, false, 0); }          \
  [[deltalens::sets_trigger]] linkage void next_trigger(const sc_event& event) { dl::trigger_on(event, false, 0); }    \
  [[deltalens::sets_trigger]] linkage void next_trigger(const sc_time& delay) { __dl_next_trigger(nullptr, 0, false, true, delay.m_value); } \
  [[deltalens::sets_trigger]] linkage void next_trigger(double delay, sc_time_unit unit) {                             \
    __dl_next_trigger(nullptr, 0, false, true, __dl_time_ticks(delay, unit));                                          \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger(const sc_time& limit, const sc_event& event) {                 \
    dl::trigger_on(event, true, limit.m_value);                                                                        \
  }                                                                                                                    \
  [[deltalens::sets_trigger]] linkage void next_trigger(double limit, sc_time_unit unit, const sc_event& event) {      \
    dl::trigger_on(event, true, __dl_time_ticks(limit, unit));                                                         \
  }                                                                                                                    \
  __DL_LIST_WAITS(linkage, sc_event_or_list, false)                                                                      \
  __DL_LIST_WAITS(linkage, sc_event_and_list, true)                                                                      \
  linkage bool timed_out() {                                                                                           \
    __dl_deprecated("timed_out() function is deprecated");                                                             \
    return __dl_process_fact(__dl_current_process(false), dl::HAS_TIMED_OUT);                                          \
  }                                                                                                                    \
  linkage void halt() {                                                                                                \
    if (__dl_process_fact(__dl_current_process(false), dl::KIND) != SC_CTHREAD_PROC_)                                  \
      return dl::raise(SC_ERROR, 522, nullptr);                                                                        \
    __dl_wait_static(1);                                                                                               \
    __dl_control_process(__dl_current_process(false), dl::HALT, false, nullptr);                                       \
  }

__DL_WAITS(inline)

namespace dl {
struct Waiting {
  __DL_WAITS(static)
};
}  // namespace dl

#undef __DL_WAITS
#undef __DL_LIST_WAITS

}  // namespace sc_core

#define SC_WAIT() ::sc_core::wait()
#define SC_WAITN(count) ::sc_core::wait(count)
#define SC_WAIT_UNTIL(condition) \
  do {                           \
    ::sc_core::wait();           \
  } while (!(condition))
