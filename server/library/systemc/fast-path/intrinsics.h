// The intrinsics that ordinary processes reach, each under its name without `__dl_`.
//
// One that has no result of its own returns whether it did its work. Where a report is due or a table is full it
// changes nothing and returns false, and the call is made again on the whole scheduler.
#pragma once

#include "signals.h"

namespace sc_core::dl::fast {

// Null for one that the scheduler has not met.
inline Event* event_at(const void* address) {
  const EventSlot* slot = state.slots + ((unsigned)(unsigned long)address * 0x9e3779b1u >> state.slot_shift);
  while (slot->address != address && slot->address) ++slot;
  return slot->event;
}

inline bool has_room(const List<Process>& list) { return list.size < list.capacity; }
inline bool has_timed_room() { return state.timed.size < state.timed.capacity; }

inline bool can_await(const Process& process, const void* const* events, int count) {
  for (int i = 0; i < count; ++i) {
    Event* event = event_at(events[i]);
    if (!event || !has_room(dynamic_list(*event, process))) return false;
  }
  return count <= process.awaited.capacity && has_timed_room();
}

inline void await_list(Process& process, const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  for (int i = 0; i < count; ++i) await(process, *event_at(events[i]));
  begin_wait(process, all);
  if (timed) schedule(process.timeout, ticks);
}

inline bool runs(Kind kind) { return state.current && state.current->kind == kind; }

// The running process, whose wait stands at the present site.
inline Process& waiter() {
  state.current->wait_site_id = state.cells.site;
  return *state.current;
}

inline bool hears_itself(const Event& event) {
  const Process* process = state.current;
  if (!process) return false;
  if (process->kind != METHOD) return find(event.static_threads, process) >= 0;
  return find(event.static_methods, process) >= 0 || find(event.dynamic_methods, process) >= 0;
}

// `notify` leaves the one that is reported to the whole scheduler.
inline void ignore_self_notification() {}

// Null for a channel that is gone.
inline Channel* channel_at(const void* object) {
  return static_cast<Channel*>(static_cast<const sc_prim_channel*>(static_cast<const sc_object*>(object))->dl_record);
}

[[deltalens::out_of_line]] inline bool admit_writer(Channel* channel) {
  Process* process = state.current;
  if (!process) return true;
  const long stamp = state.stamp;
  if (channel->writer != process) {
    if (channel->writer && !channel->is_unchecked && (channel->writer_stamp == stamp || !channel->takes_turns)) return false;
    channel->writer = process;
  } else if (channel->writer_stamp == stamp) return true;
  if (!channel->takes_turns && !channel->is_unchecked) channel->sole_writer = process;
  channel->writer_site_id = state.cells.site;
  channel->writer_stamp = stamp;
  return true;
}

namespace intrinsic {

inline bool wait_static(int count) {
  if (count <= 0 || !state.current || state.current->kind == METHOD) return false;
  waiter().skips = count - 1;
  return true;
}

inline bool wait_event(const void* address) {
  Event* event = event_at(address);
  if (!event || !runs(THREAD) || !has_room(event->dynamic_threads)) return false;
  Process& process = waiter();
  begin_wait(process, false);
  await(process, *event);
  return true;
}

inline bool wait_time(Ticks ticks) {
  if (!runs(THREAD) || !has_timed_room()) return false;
  Process& process = waiter();
  begin_wait(process, false);
  schedule(process.timeout, ticks);
  return true;
}

inline bool wait_list(const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  if (!runs(THREAD) || !can_await(*state.current, events, count)) return false;
  await_list(waiter(), events, count, all, timed, ticks);
  return true;
}

inline bool next_trigger(const void* const* events, int count, bool all, bool timed, Ticks ticks) {
  if (!runs(METHOD) || !can_await(*state.current, events, count)) return false;
  end_wait(waiter());
  if (count > 0 || timed) await_list(*state.current, events, count, all, timed, ticks);
  return true;
}

inline bool notify(const void* address) {
  Event* event = event_at(address);
  if (!event || !state.evaluating || (!state.self_notification_reported && hears_itself(*event))) return false;
  notify_now(*event);
  return true;
}

inline bool notify_after(const void* address, Ticks ticks) {
  Event* event = event_at(address);
  if (!event || state.stage != 0 || (ticks != 0 && !has_timed_room())) return false;
  schedule(*event, ticks);
  return true;
}

inline bool cancel(const void* address) {
  Event* event = event_at(address);
  if (event) withdraw(*event);
  return event != nullptr;
}

inline bool triggered(const void* address) {
  const Event* event = event_at(address);
  return event && event->stamp == state.stamp;
}

inline bool event_pending(const void* address) {
  const Event* event = event_at(address);
  return event && is_pending(*event);
}

inline bool request_update(const void* object) {
  Channel* channel = channel_at(object);
  if (!channel) return false;
  if (channel->update_requested) return true;
  channel->update_requested = true;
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
  channel->update_requested = false;
  return channel->object;
}

inline bool note_writer(const void* signal) {
  Channel* channel = channel_at(signal);
  return channel && (channel->sole_writer == state.current || admit_writer(channel));
}

inline bool signal_changed(const void* signal, int edge) {
  Channel* channel = channel_at(signal);
  if (!channel || channel->has_resets) return false;
  announce(channel->changed);
  if (edge != 0) announce(*(edge > 0 ? channel->posedge : channel->negedge));
  return true;
}

inline bool start(Ticks duration, bool runs_to_time) {
  if (!state.is_in_main || duration > ~0ULL - state.now) return false;
  state.start.from = state.now;
  state.start.until = state.now + duration;
  state.start.delta_count = state.delta_count;
  state.start.runs_to_time = runs_to_time;
  state.start.expects_silence = state.request_count > 0 || state.deltas.size > 0;
  return true;
}

inline const void* current_process(bool) { return state.current ? state.current->object : nullptr; }
inline unsigned long long simulation_fact(int what) { return state.facts[what]; }

inline Ticks time_ticks(double value, int unit) { return value == 0 ? 0 : (Ticks)(value * state.unit_ticks[unit + 3] + 0.5); }
inline Ticks now() { return state.now; }
inline Ticks delta_count() { return state.delta_count; }

}  // namespace intrinsic
}  // namespace sc_core::dl::fast
