// Runs processes and updates for the fast scheduler, for as long as nothing unusual happens.
#pragma once

#include "../core/simulation.h"
#include "bytes.h"
#include "format.h"
#include "heap.h"
#include "intrinsics.h"

// These call a compiled function of the model by its index: from its start, and from the record that ends at `top`.
void __dl_enter(int code, int stack, int record, int argument);
void __dl_resume_frame(int code, int unused, int top);
// At the end of a time step. Says whether to go on.
bool __dl_call_observer();
// Each bit is one of the observer's atoms.
int __dl_test_atoms();

namespace sc_core::dl::fast {

// The end of a stopped call's record.
struct Footer {
  int code, size, point, frame;
};
enum { WAITING = 1 };

// In activations. The engine swaps in optimised code only between calls.
enum { TIME_SLICE = 4096 };

inline State* locate() { return &state; }
inline Lane& lane_of(bool threads) { return threads ? state.threads : state.methods; }
inline Runnable runnable(Process& process) { return &process; }

// Says that the run does not go on.
inline bool leave(Place place) {
  state.place = place;
  return false;
}

inline void use_shared_stack() {
  state.cells.stack_limit = state.stack_limit;
  state.cells.record_limit = state.record_limit;
}

// Says whether the thread came to a wait.
inline bool resume(Process* thread) {
  state.cells.stack_limit = thread->stack_limit;
  state.cells.record_limit = thread->record_limit;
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

// A batch that was left halfway goes on.
inline void begin_batch(Lane& lane) {
  if (lane.head == lane.batch_end) lane.batch_end = lane.end;
}

inline void end_batch(Lane& lane) {
  state.activations += lane.batch_end - lane.head;
  drop_batch(lane, lane.batch_end);
  lane.head = lane.batch_end = lane.items;
}

inline void activate(Process* process) {
  process->queued = false;
  state.current = process;
}

// The batch has run up to `next`.
inline bool leave_batch(Lane& lane, Runnable* next, Place place) {
  state.activations += next - lane.head;
  state.threads_turn = &lane == &state.threads;
  lane.head = next;
  return leave(place);
}

inline bool run_methods() {
  if (state.methods.end == state.methods.items) return true;
  begin_batch(state.methods);
  if (state.activations >= state.slice_end) return leave_batch(state.methods, state.methods.head, SLICE_ENDED);
  for (Runnable* next = state.methods.head; next != state.methods.batch_end; ++next) {
    Process* method = *next;
    const int code = method->code;
    if (code == 0) return leave_batch(state.methods, next, BETWEEN_PROCESSES);
    activate(method);
    __dl_enter(code, state.stack, state.records, method->argument);
    if (state.cells.stop != 0) return leave_batch(state.methods, next + 1, IN_PROCESS);
  }
  end_batch(state.methods);
  return true;
}

inline bool run_threads() {
  if (state.threads.end == state.threads.items) return true;
  begin_batch(state.threads);
  if (state.activations >= state.slice_end) return leave_batch(state.threads, state.threads.head, SLICE_ENDED);
  for (Runnable* next = state.threads.head; next != state.threads.batch_end; ++next) {
    Process* thread = *next;
    if (thread->code == 0) return leave_batch(state.threads, next, BETWEEN_PROCESSES);
    activate(thread);
    if (!resume(thread)) return leave_batch(state.threads, next + 1, IN_PROCESS);
  }
  end_batch(state.threads);
  use_shared_stack();
  return true;
}

inline void call_watcher(const Watcher* watcher) {
  if (watcher) static_cast<sc_stage_callback_if*>(watcher->callback)->stage_callback(sc_stage(state.stage));
}

// The `stage` stays set where a callback is left.
[[deltalens::out_of_line]] inline bool reach(sc_stage stage) {
  state.stage = stage;
  for (state.watcher_index = 0; state.watcher_index < state.watcher_count; ++state.watcher_index) {
    const Watcher& watcher = state.watchers[state.watcher_index];
    if (watcher.mask & stage) __dl_enter(state.watcher_code, state.stack, state.records, (int)(long)&watcher);
    if (state.cells.stop != 0) return false;
  }
  state.stage = 0;
  return true;
}

inline bool serve_requests() {
  if (state.request_count == 0) return true;
  Channel** emptied = state.serving;
  state.serving = state.requests;
  state.serving_count = state.request_count;
  state.requests = emptied;
  state.request_count = 0;
  if (serve_plain_signals() > 0) __dl_enter(state.update_code, state.stack, state.records, 0);
  return state.cells.stop == 0 || leave(IN_UPDATE);
}

inline bool update_channels() { return serve_requests() && (!(state.watched_stages & SC_POST_UPDATE) || reach(SC_POST_UPDATE)); }

inline bool ends_time_step() {
  if (state.watched_stages & SC_PRE_TIMESTEP) {
    const bool is_due = state.timed.size > 0 && state.timed.first_time < state.start.until;
    state.next_time = is_due ? state.timed.first_time : state.start.until;
    if (!reach(SC_PRE_TIMESTEP)) return false;
  }
  if (!state.has_observer) return true;
  const int atoms = __dl_test_atoms();
  if (atoms == state.atoms && state.now < state.steady_until) return true;
  state.atoms = atoms;
  return __dl_call_observer();
}

inline bool takes_short_cut(Ticks) { return false; }

inline bool finds_next_cycle(Ticks) {
  state.active = true;
  const Start& start = state.start;
  return (start.from != start.until && (any_runnable() || advance_time(start.until - 1))) || leave(AFTER_NOTIFICATIONS);
}

// Returns from `sc_start`, where that is ordinary, and says whether `sc_main` has come to the next one.
[[deltalens::out_of_line]] inline bool starts_again() {
  const Start& start = state.start;
  if (!state.main || state.main->code == 0) return false;
  if (start.from == start.until) {
    if (!start.expects_silence && state.delta_count == start.delta_count) return false;
  } else {
    if (!start.runs_to_time) return false;
    advance_time(start.until);
    if (state.stage != 0 || !move_to(start.until)) return false;
  }
  state.evaluating = state.is_in_main = true;
  if (!resume(state.main)) return leave(IN_MAIN);
  state.is_in_main = false;
  state.active = any_runnable();
  use_shared_stack();
  return true;
}

inline Place run() {
  state.slice_end = state.activations + TIME_SLICE;
  // The observer must see that time advances.
  state.steady_until = 0;
  use_shared_stack();
  Lane& lane = lane_of(state.threads_turn);
  if (lane.head == lane.batch_end) {
    end_batch(lane);
    state.threads_turn = !state.threads_turn;
  }
  if (state.threads_turn && !run_threads()) return state.place;
  do run_delta_cycles(state.start.until, state.active);
  while (state.stage == 0 && state.place == AFTER_NOTIFICATIONS && starts_again());
  return state.stage == 0 ? state.place : IN_STAGE;
}

// A signal finds its record without a search.
inline void enrol_channels() {
  for (Channel* channel = state.channels; channel != state.channels + state.channel_count; ++channel)
    if (!channel->destroyed) static_cast<sc_prim_channel*>(channel->object)->dl_record = channel;
}

}  // namespace sc_core::dl::fast
