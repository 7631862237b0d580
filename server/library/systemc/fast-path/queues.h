// The runnable processes and the timed notifications, in the orders of kernel/run-queue.ts and kernel/timed-queue.ts.
#pragma once

#include "state.h"

namespace sc_core {
namespace dl {
namespace fast {

inline bool has_runnable() { return (state.methods.head ^ state.methods.tail) | (state.threads.head ^ state.threads.tail); }

inline void enqueue(Process* process, Lane& lane) {
  lane.items[lane.tail++ & lane.mask] = process;
  process->queued = true;
}

inline void give_turn(Lane& lane) {
  state.threadsTurn = &lane == &state.threads;
  if (lane.head == lane.batch_end) lane.batch_end = lane.tail;
}

inline bool has_timed_room() { return state.timed_count < state.timed_capacity; }

inline void insert_timed(Event* event) {
  Timed* heap = state.timed;
  const Ticks time = event->time;
  int at = state.timed_count++;
  for (; at > 0 && heap[(at - 1) >> 1].time > time; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at].time = time;
  heap[at].serial = event->serial;
  heap[at].event = event;
}

inline bool is_top_live() { return state.timed->event->serial == state.timed->serial; }

inline void drop_top() {
  Timed* heap = state.timed;
  const int count = state.timed_count - 1;
  state.timed_count = count;
  if (count == 0) return;
  const Ticks last = heap[count].time;
  int at = 0;
  for (int child = 1; child < count; child = 2 * at + 1) {
    if (child + 1 < count && heap[child + 1].time < heap[child].time) child++;
    if (heap[child].time >= last) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = heap[count];
}

}  // namespace fast
}  // namespace dl
}  // namespace sc_core
