// The intrinsics that ordinary processes reach, each under its name without `__dl_`.
//
// One that has no result of its own returns whether it did its work. Where a report is due or a table is full it
// changes nothing and returns false, and the call is made again on the whole scheduler.
#pragma once

#include "signals.h"

namespace sc_core {
namespace dl {
namespace fast {

inline bool has_room(const Processes& list) { return list.size < list.capacity; }

inline void begin_wait(Process* process, bool all) {
  process->waitSiteId = state.cells.site;
  process->waitsDynamically = true;
  process->awaitsAll = all;
}

inline void await(Process* process, Event* event) {
  Processes& list = waiters_like(process, event);
  list.items[list.size++] = process;
}

inline bool can_await(Process* process, const void* const* events, int count) {
  for (int i = 0; i < count; ++i) {
    Event* event = event_at(events[i]);
    if (!event || !has_room(waiters_like(process, event))) return false;
  }
  return count <= MOST_AWAITED && has_timed_room();
}

inline void await_list(Process* process, const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  begin_wait(process, all);
  if (timed) schedule(process->timeout, ticks);
  process->awaited_count = count;
  while (count-- > 0) await(process, process->awaited[count] = event_at(events[count]));
}

inline bool in_plain_thread() { return state.current && !state.current->is_method && !state.current->is_clocked; }

inline bool hears_itself(const Event* event) {
  const Process* process = state.current;
  if (process->is_method) return find(event->staticMethods, process) >= 0 || find(event->dynamicMethods, process) >= 0;
  return find(event->staticThreads, process) >= 0;
}

// Null for a channel that is gone.
inline Channel* channel_at(const void* object) {
  return static_cast<Channel*>(static_cast<const sc_prim_channel*>(static_cast<const sc_object*>(object))->dl_record);
}

namespace intrinsic {

inline bool wait_static(int count) {
  Process* process = state.current;
  if (count <= 0 || !process || process->is_method) return false;
  process->waitSiteId = state.cells.site;
  process->skips = count - 1;
  return true;
}

inline bool wait_event(const void* address) {
  Event* event = event_at(address);
  if (!event || !in_plain_thread() || !has_room(event->dynamicThreads)) return false;
  Process* process = state.current;
  begin_wait(process, false);
  process->awaited_count = 1;
  await(process, process->awaited[0] = event);
  return true;
}

inline bool wait_time(Ticks ticks) {
  if (!in_plain_thread() || !has_timed_room()) return false;
  begin_wait(state.current, false);
  schedule(state.current->timeout, ticks);
  return true;
}

inline bool wait_list(const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  if (!in_plain_thread() || !can_await(state.current, events, count)) return false;
  await_list(state.current, events, count, all, timed, ticks);
  return true;
}

inline bool next_trigger(const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  Process* process = state.current;
  if (!process || !process->is_method || !can_await(process, events, count)) return false;
  end_wait(process, nullptr);
  process->waitSiteId = state.cells.site;
  if (count > 0 || timed) await_list(process, events, count, all, timed, ticks);
  return true;
}

inline bool notify(const void* address) {
  Event* event = event_at(address);
  if (!event || !state.evaluating || (!state.selfNotificationReported && hears_itself(event))) return false;
  withdraw(event);
  trigger(event);
  return true;
}

inline bool notify_after(const void* address, Ticks ticks) {
  Event* event = event_at(address);
  if (!event || !has_timed_room()) return false;
  schedule(event, ticks);
  return true;
}

inline bool cancel(const void* address) {
  Event* event = event_at(address);
  if (event) withdraw(event);
  return event != nullptr;
}

inline bool triggered(const void* address) {
  const Event* event = event_at(address);
  return event && event->stamp == state.stamp;
}

inline bool event_pending(const void* address) {
  const Event* event = event_at(address);
  return event && (event->deltaIndex >= 0 || event->serial != 0);
}

inline bool request_update(const void* object) {
  Channel* channel = channel_at(object);
  if (!channel) return false;
  if (channel->updateRequested) return true;
  channel->updateRequested = true;
  state.requests[state.request_count++] = channel;
  return true;
}

inline const void* next_update() {
  int last = state.serving_count - 1;
  if (last < 0) return nullptr;
  Channel* channel = state.serving[last];
  if (channel->plain != NOT_PLAIN) {
    if ((last = serve_plain_signals() - 1) < 0) return nullptr;
    channel = state.serving[last];
  }
  state.serving_count = last;
  channel->updateRequested = false;
  return channel->object;
}

inline bool note_writer(const void* signal) {
  Channel* channel = channel_at(signal);
  Process* process = state.current;
  if (!channel) return false;
  if (!process) return true;
  const long stamp = state.stamp;
  if (channel->writer != process) {
    if (channel->writer && !channel->is_unchecked && (channel->writerStamp == stamp || !channel->takes_turns)) return false;
    channel->writer = process;
  } else if (channel->writerStamp == stamp) return true;
  channel->writerSiteId = state.cells.site;
  channel->writerStamp = stamp;
  return true;
}

inline bool signal_changed(const void* signal, int edge) {
  Channel* channel = channel_at(signal);
  if (!channel || channel->has_resets) return false;
  announce(&channel->changed);
  if (edge != 0) announce(edge > 0 ? channel->posedge : channel->negedge);
  return true;
}

inline Ticks time_ticks(double value, int unit) { return value == 0 ? 0 : (Ticks)(value * state.unit_ticks[unit + 3] + 0.5); }
inline Ticks now() { return state.now; }
inline Ticks delta_count() { return state.deltaCount; }

}  // namespace intrinsic
}  // namespace fast
}  // namespace dl
}  // namespace sc_core
