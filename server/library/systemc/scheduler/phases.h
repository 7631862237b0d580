// Delta cycles and the advance of time, as in kernel/phases.ts.
namespace SCHEDULER_NAMESPACE {

// The host's. Each of these says whether the run goes on.
HOT bool run_methods();
HOT bool run_threads();
HOT bool update_channels();
HOT bool ends_time_step();
HOT bool finds_next_cycle(Ticks until);
// The host's too: where it has a shorter way for the first timed notification, it takes that and says so.
HOT bool takes_short_cut(Ticks last);

// The notification phase. The latest comes first.
HOT void trigger_deltas() {
  if (state.deltas.size == 0) return;
  state.notifying = true;
  do {
    Event& event = *state.deltas.items[--state.deltas.size];
    if (SELDOM(event.delta_index < 0)) continue;
    event.delta_index = -1;
    trigger<false>(event);
  } while (state.deltas.size > 0);
  state.notifying = false;
}

HOT void trigger_timed() {
  do {
    Event& event = *state.timed.first_event;
    const bool is_live = is_first_timed_live();
    drop_first_timed();
    if (!is_live) continue;
    event.serial = 0;
    trigger<false>(event);
  } while (state.timed.size > 0 && state.timed.first_time == state.now);
}

HOT bool move_to(Ticks time) {
  if (SELDOM(time <= state.now)) return true;
  if (!ends_time_step()) return false;
  state.now = time;
  state.deltas_before_this_time = state.delta_count;
  ++state.stamp;
  return true;
}

// Goes on until a process is runnable, but not beyond the time `last`. Says whether one is.
HOT bool advance_time(Ticks last) {
  do {
    if (SELDOM(!any_timed() || state.timed.first_time > last) || !move_to(state.timed.first_time)) return false;
    if (!takes_short_cut(last)) trigger_timed();
  } while (!any_runnable());
  return true;
}

// A first cycle in which no process runs is not `active`, and does not count.
HOT void run_delta_cycles(Ticks until, bool active) {
  do {
    state.evaluating = true;
    do {
      if (SELDOM(!run_methods() || (HAS_THREADS && !run_threads()))) return;
    } while (SELDOM(any_runnable()));
    state.current = nullptr;
    state.evaluating = false;
    state.stamp += active;
    if (SELDOM(!update_channels())) return;
    state.delta_count += active;
    trigger_deltas();
    active = true;
  } while (USUALLY(finds_next_cycle(until)));
}

}  // namespace SCHEDULER_NAMESPACE
