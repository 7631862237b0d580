// Notifications, and the waits that they end, as in kernel/events.ts.
namespace SCHEDULER_NAMESPACE {

// The host's: the running process has notified an event that it is sensitive to.
void ignore_self_notification();

HOT bool is_pending(const Event& event) { return event.delta_index >= 0 || event.serial != 0; }

HOT bool has_waiters(const Event& event) {
  const int methods = event.static_methods.size | event.dynamic_methods.size;
  return (HAS_THREADS ? methods | event.static_threads.size | event.dynamic_threads.size : methods) != 0;
}

HOT void schedule_delta(Event& event) {
  if (event.delta_index >= 0) return;
  event.serial = 0;
  event.delta_index = state.deltas.size;
  push(state.deltas, &event);
}

// Of this and a pending notification, the earlier stays.
HOT void schedule(Event& event, Ticks delay) {
  const Ticks time = state.now + delay;
  if (delay == 0) return schedule_delta(event);
  if (SELDOM(event.delta_index >= 0) || (SELDOM(event.serial != 0) && event.time <= time)) return;
  insert_timed(event, time);
}

// For the update phase. Nobody can begin to wait before the notification phase, so an event without waiters needs none.
HOT void announce(Event& event) {
  event.stamp = state.stamp;
  if (has_waiters(event)) schedule_delta(event);
}

inline void withdraw(Event& event) {
  const int index = event.delta_index;
  event.serial = 0;
  event.delta_index = -1;
  // A time-out that an event ends in the notification phase must not change the order of those still to come.
  if (index < 0 || state.notifying) return;
  remove_at(state.deltas, index);
  if (index < state.deltas.size) state.deltas.items[index]->delta_index = index;
}

HOT List<Process>& dynamic_list(Event& event, const Process& process) {
  return process.kind == METHOD ? event.dynamic_methods : event.dynamic_threads;
}

// The events that it then awaits, and its `timeout`, replace its static sensitivity until it is next woken.
HOT void begin_wait(Process& process, bool all) {
  process.waits_dynamically = true;
  process.awaits_all = all;
}

HOT void await(Process& process, Event& event) {
  push(process.awaited, &event);
  push(dynamic_list(event, process), &process);
}

// The list of the `cause` is the caller's to tidy.
inline void end_wait(Process& process, const Event* cause = nullptr) {
  if (!process.waits_dynamically) return;
  for (int index = 0; index < process.awaited.size; ++index) {
    Event* event = process.awaited.items[index];
    if (event != cause) remove_from(dynamic_list(*event, process), &process);
  }
  process.awaited.size = 0;
  withdraw(process.timeout);
  process.waits_dynamically = false;
}

inline void finish_wait(Process& process, const Event* cause, bool timed_out) {
  process.timed_out = timed_out;
  end_wait(process, cause);
  // A clocked thread goes on only at its next edge.
  if (process.kind != CTHREAD && !process.queued) wake(process);
}

APART void time_out(Process& process) {
  if (HAS_PROCESS_CONTROL && process.disabled) end_wait(process);
  else finish_wait(process, nullptr, process.awaited.size > 0);
}

// As `enqueue`, for a process whose static sensitivity has been triggered.
template <bool Thread> HOT Runnable* wake_statically(Process& process, Runnable item, Runnable* end) {
  if (process.queued || SELDOM((Thread || HAS_NEXT_TRIGGERS) && process.waits_dynamically)) return end;
  if (HAS_PROCESS_CONTROL && process.disabled) return end;
  if (Thread && SELDOM(process.skips > 0) && process.active_resets == 0) {
    --process.skips;
    return end;
  }
  return enqueue(process, item, end);
}

template <bool Immediate, bool Threads> HOT void trigger_static(const List<Process>& list) {
  Process* const* const first = list.items;
  Runnable* end = lane_of(Threads).end;
  for (Process* const* at = first + list.size; at != first;) {
    Process& process = **--at;
    if (Immediate && SELDOM(&process == state.current && !process.waits_dynamically)) {
      // The report may run the model's code.
      lane_of(Threads).end = end;
      ignore_self_notification();
      end = lane_of(Threads).end;
    } else end = wake_statically<Threads>(process, runnable(process), end);
  }
  lane_of(Threads).end = end;
}

inline void strike_off(List<Event>& awaited, const Event* event) {
  int kept = 0;
  for (int index = 0; index < awaited.size; ++index)
    if (awaited.items[index] != event) awaited.items[kept++] = awaited.items[index];
  awaited.size = kept;
}

APART void trigger_dynamic(Event& event, List<Process>& list) {
  for (int index = 0; index < list.size;) {
    Process& process = *list.items[index];
    const bool is_running = &process == state.current;
    if (is_running) ignore_self_notification();
    if (is_running || (HAS_PROCESS_CONTROL && process.disabled)) {
      ++index;
      continue;
    }
    remove_at(list, index);
    if (process.awaits_all && process.awaited.size > 1) strike_off(process.awaited, &event);
    else finish_wait(process, &event, false);
  }
}

// `Immediate`: a process may be running.
template <bool Immediate> HOT void trigger(Event& event) {
  if (event.sleeper) return time_out(*event.sleeper);
  event.stamp = state.stamp;
  if (event.static_methods.size > 0) trigger_static<Immediate, false>(event.static_methods);
  if (event.dynamic_methods.size > 0) trigger_dynamic(event, event.dynamic_methods);
  if (!HAS_THREADS) return;
  if (event.static_threads.size > 0) trigger_static<Immediate, true>(event.static_threads);
  if (event.dynamic_threads.size > 0) trigger_dynamic(event, event.dynamic_threads);
}

HOT void notify_now(Event& event) {
  withdraw(event);
  trigger<true>(event);
}

}  // namespace SCHEDULER_NAMESPACE
