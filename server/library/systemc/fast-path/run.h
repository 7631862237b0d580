// The scheduler's loop, as in kernel/phases.ts, for as long as nothing unusual happens.
#pragma once

#include "intrinsics.h"

// These call a compiled function of the model by its index: from its start, and from the record that ends at `top`.
void __dl_enter(int code, int stack, int record, int argument);
void __dl_resume_frame(int code, int unused, int top);
// At the end of a time step. Says whether to go on.
bool __dl_call_observer();
// Each bit is one of the observer's atoms.
int __dl_test_atoms();

namespace sc_core {
namespace dl {
namespace fast {

// Where the fast path was left. kernel/fast-path/fast-path.ts goes on from each.
enum Place { BETWEEN_PROCESSES, IN_PROCESS, IN_UPDATE, AFTER_NOTIFICATIONS, SLICE_ENDED };

// In activations. The engine swaps in optimised code only between calls.
enum { TIME_SLICE = 4096 };

inline void use_shared_stack() {
  state.cells.stackLimit = state.stack_limit;
  state.cells.recordLimit = state.record_limit;
}

// Says whether the thread came to a wait.
inline bool resume(Process* thread) {
  state.cells.stackLimit = thread->stack_limit;
  state.cells.recordLimit = thread->record_limit;
  thread->has_run = true;
  while (thread->top != thread->records) {
    const Footer* footer = (const Footer*)(long)thread->top - 1;
    const int size = footer->size;
    __dl_resume_frame(footer->code, 0, thread->top);
    if (state.cells.stop == 0) {
      thread->top -= size;
      continue;
    }
    thread->top = state.cells.top;
    if (state.cells.stop != WAITING) break;
    state.cells.stop = 0;
    return true;
  }
  return false;
}

inline void take_requests() {
  Channel** emptied = state.serving;
  state.serving = state.requests;
  state.serving_count = state.request_count;
  state.requests = emptied;
  state.request_count = 0;
}

inline void trigger_deltas() {
  state.notifying = true;
  for (int index = state.delta_count - 1; index >= 0; --index) {
    Event* event = state.deltas[index];
    if (event->deltaIndex < 0) continue;
    event->deltaIndex = -1;
    trigger(event);
  }
  state.delta_count = 0;
  state.notifying = false;
}

inline bool call_observer() {
  const int atoms = __dl_test_atoms();
  if (atoms == state.atoms && state.now < state.steady_until) return true;
  state.atoms = atoms;
  return __dl_call_observer();
}

// The end of `sc_start` is left to the whole scheduler.
inline bool advance_time() {
  while (!has_runnable()) {
    while (state.timed_count > 0 && !is_top_live()) drop_top();
    const Ticks time = state.timed->time;
    if (state.timed_count == 0 || time >= state.until) return false;
    if (time > state.now) {
      if (state.has_observer && !call_observer()) return false;
      state.now = time;
      state.deltasBeforeThisTime = state.deltaCount;
      ++state.stamp;
    }
    while (state.timed_count > 0 && state.timed->time == time) {
      Event* event = is_top_live() ? state.timed->event : nullptr;
      drop_top();
      if (!event) continue;
      event->serial = 0;
      trigger(event);
    }
  }
  return true;
}

inline Process* first_of(const Lane& lane) { return lane.items[lane.head & lane.mask]; }

inline void activate(Process* process, Lane& lane) {
  ++lane.head;
  ++state.activations;
  process->queued = false;
  state.active = true;
  state.current = process;
}

inline Place run() {
  const long slice_end = state.activations + TIME_SLICE;
  // The observer must see that time advances.
  state.steady_until = 0;
  use_shared_stack();
  for (;;) {
    if (state.activations >= slice_end) return SLICE_ENDED;
    if (state.threadsTurn) {
      while (state.threads.head != state.threads.batch_end) {
        Process* thread = first_of(state.threads);
        if (thread->code == 0) return BETWEEN_PROCESSES;
        activate(thread, state.threads);
        if (!resume(thread)) return IN_PROCESS;
      }
      use_shared_stack();
    } else {
      while (state.methods.head != state.methods.batch_end) {
        Process* method = first_of(state.methods);
        const int code = method->code;
        if (code == 0) return BETWEEN_PROCESSES;
        activate(method, state.methods);
        __dl_enter(code, state.stack, state.records, method->argument);
        if (state.cells.stop != 0) return IN_PROCESS;
      }
    }
    if (has_runnable()) {
      give_turn(state.threadsTurn ? state.methods : state.threads);
      continue;
    }
    state.current = nullptr;
    state.evaluating = false;
    state.stamp += state.active;
    if (state.request_count > 0) {
      take_requests();
      if (serve_plain_signals() > 0) __dl_enter(state.update_code, state.stack, state.records, 0);
      if (state.cells.stop != 0) return IN_UPDATE;
    }
    state.deltaCount += state.active;
    if (state.delta_count > 0) trigger_deltas();
    if (!has_runnable() && !advance_time()) return AFTER_NOTIFICATIONS;
    state.active = false;
    state.evaluating = true;
    give_turn(state.methods);
  }
}

// A signal finds its record without a search.
inline void enrol_channels() {
  for (Channel* channel = state.channels; channel != state.channels + state.channel_count; ++channel)
    if (!channel->destroyed) static_cast<sc_prim_channel*>(channel->object)->dl_record = channel;
}

}  // namespace fast
}  // namespace dl
}  // namespace sc_core
