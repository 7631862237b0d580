// Notifications, and the waits that they end, as in kernel/events.ts.
#pragma once

#include "queues.h"

namespace sc_core {
namespace dl {
namespace fast {

// Null for one that the scheduler has not met.
inline Event* event_at(const void* address) {
  unsigned index = (unsigned)(unsigned long)address * 0x9e3779b1u >> state.slot_shift;
  while (state.slots[index].address != address && state.slots[index].address) index = (index + 1) & state.slot_mask;
  return state.slots[index].event;
}

inline Processes& waiters_like(const Process* process, Event* event) {
  return process->is_method ? event->dynamicMethods : event->dynamicThreads;
}

inline int find(const Processes& list, const Process* process) {
  int index = list.size - 1;
  while (index >= 0 && list.items[index] != process) --index;
  return index;
}

inline void remove_at(Processes& list, int index) { list.items[index] = list.items[--list.size]; }

inline void schedule_delta(Event* event) {
  if (event->deltaIndex >= 0) return;
  const int index = state.delta_count++;
  event->serial = 0;
  event->deltaIndex = index;
  state.deltas[index] = event;
}

inline void schedule_timed(Event* event, Ticks delay) {
  const Ticks time = state.now + delay;
  if (event->deltaIndex >= 0 || (event->serial != 0 && event->time <= time)) return;
  event->time = time;
  event->serial = ++state.serial;
  insert_timed(event);
}

inline void schedule(Event* event, Ticks delay) {
  if (delay == 0) schedule_delta(event);
  else schedule_timed(event, delay);
}

inline void withdraw(Event* event) {
  const int index = event->deltaIndex;
  event->serial = 0;
  event->deltaIndex = -1;
  if (index < 0 || state.notifying) return;
  Event* last = state.deltas[--state.delta_count];
  if (last != event) state.deltas[last->deltaIndex = index] = last;
}

inline void leave_lists(Process* process, const Event* cause) {
  for (int i = 0; i < process->awaited_count; ++i) {
    if (process->awaited[i] == cause) continue;
    Processes& list = waiters_like(process, process->awaited[i]);
    const int index = find(list, process);
    if (index >= 0) remove_at(list, index);
  }
  process->awaited_count = 0;
}

inline void end_wait(Process* process, const Event* cause) {
  if (!process->waitsDynamically) return;
  if (process->awaited_count > 0) leave_lists(process, cause);
  withdraw(process->timeout);
  process->waitsDynamically = false;
}

inline void wake(Process* process, Lane& lane) {
  if (process->suspended) process->wakeOnResume = true;
  else enqueue(process, lane);
}

inline void finish_wait(Process* process, const Event* cause, bool timed_out) {
  process->timedOut = timed_out;
  end_wait(process, cause);
  if (!process->is_clocked && !process->queued) wake(process, process->is_method ? state.methods : state.threads);
}

// The list must not be empty.
inline void trigger_static(const Processes& list, Lane& lane) {
  Process** const first = list.items;
  Process** item = first + list.size;
  do {
    Process* process = *--item;
    if (process->queued | process->waitsDynamically | process->disabled | (process == state.current)) continue;
    if (process->skips > 0 && !process->is_in_reset) --process->skips;
    else wake(process, lane);
  } while (item != first);
}

inline void strike_off(Process* process, const Event* event) {
  int kept = 0;
  for (int i = 0; i < process->awaited_count; ++i)
    if (process->awaited[i] != event) process->awaited[kept++] = process->awaited[i];
  process->awaited_count = kept;
}

[[deltalens::out_of_line]] inline void trigger_dynamic(Event* event, Processes& list) {
  for (int index = 0; index < list.size;) {
    Process* process = list.items[index];
    if (process == state.current || process->disabled) {
      ++index;
      continue;
    }
    remove_at(list, index);
    if (process->awaitsAll && process->awaited_count > 1) strike_off(process, event);
    else finish_wait(process, event, false);
  }
}

[[deltalens::out_of_line]] inline void time_out(Process* process) {
  if (process->disabled) end_wait(process, nullptr);
  else finish_wait(process, nullptr, process->awaited_count > 0);
}

inline void trigger(Event* event) {
  if (event->owner) return time_out(event->owner);
  event->stamp = state.stamp;
  if (event->staticMethods.size > 0) trigger_static(event->staticMethods, state.methods);
  if (event->dynamicMethods.size > 0) trigger_dynamic(event, event->dynamicMethods);
  if (event->staticThreads.size > 0) trigger_static(event->staticThreads, state.threads);
  if (event->dynamicThreads.size > 0) trigger_dynamic(event, event->dynamicThreads);
}

}  // namespace fast
}  // namespace dl
}  // namespace sc_core
