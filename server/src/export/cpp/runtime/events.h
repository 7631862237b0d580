// The intrinsics that notify, wait and update, with the reports and resets that the fast scheduler leaves to its host.
bool updating;
// The stage whose callbacks are running.
const char* stage;

Lane runnable_methods, runnable_threads;
Batches<CHANNEL_COUNT, false> requests;

HOT Lane& lane_of(bool threads) { return threads ? runnable_threads : runnable_methods; }
HOT u32 runnable(Process& process) { return process.id; }

List<Process>& static_list(Event& event, const Process& process) {
  return process.kind == METHOD ? event.static_methods : event.static_threads;
}

void add_static(Process& process, Event& event) {
  if (std::count(process.static_events.begin(), process.static_events.end(), &event)) return;
  process.static_events.push_back(&event);
  push(static_list(event, process), &process);
}

COLD void ignore_self_notification() {
  static bool reported;
  if (!std::exchange(reported, true)) warn(SELF_NOTIFICATION, state.current->object->name);
}

// Wakes methods through their static sensitivity, and keeps the end of their lane in a register meanwhile.
struct Waker {
  u32* end = runnable_methods.end;
  HOT ~Waker() { runnable_methods.end = end; }
  HOT void wake(u32 id) { end = wake_statically<false>(processes[id], id, end); }
};

COLD void refuse_in_callback(const Event& event, const std::string& how) {
  warn(FORBIDDEN_IN_STAGE_CALLBACK,
       std::string("sc_stage = ") + stage + ":\n\t " + how + " notification of `" + event.identity.name + "' ignored");
}

void dl_notify(Event& event) {
  if (stage) return refuse_in_callback(event, "timed");
  if (!state.evaluating) return error(IMMEDIATE_NOTIFICATION);
  notify_now(event);
}

void dl_cancel(Event& event) { withdraw(event); }

HOT void dl_notify_after(Event& event, u64 delay) {
  if (delay == 0 && updating && !event.serial) announce(event);
  else if (HAS_STAGE_WATCHERS && stage && event.delta_index < 0) refuse_in_callback(event, delay ? "timed" : "delta");
  else schedule(event, delay);
}

HOT bool dl_triggered(const Event& event) { return event.stamp == state.stamp; }
bool dl_event_pending(const Event& event) { return is_pending(event); }

void dl_create_event(ptr address, ptr name, ptr owner) {
  Event& event = event_at(address);
  if (!owner && !text_at(name).empty()) name_event(event, identify(address, name, "event"));
}

// Those that wait for it go on waiting, for ever.
void dl_destroy_event(ptr address) {
  Event* event = known_event(address);
  if (!event) return;
  withdraw(*event);
  if (event->identity.parent && remove_from(event->identity.parent->events, event))
    events_by_name.erase(event->identity.name);
  // The timed notifications may still point at one that has had a time.
  if (!later_events.erase(address) || has_waiters(*event) || event->time) return;
  for (const auto& list : {event->static_methods, event->dynamic_methods, event->static_threads, event->dynamic_threads})
    std::free(list.items);
  delete event;
}

// Without a branch: whether the other end of a channel has asked already is hard to predict.
HOT void request_update(u32 channel) {
  *requests.end = channel;
  requests.end += !std::exchange(requested[channel], true);
}
HOT void dl_request_update(ptr channel) { request_update(channel_slot(channel)); }

HOT void request_signal_update(u32 signal) {
  if (SELDOM(requested[signal])) return;
  requested[signal] = true;
  requests.push(signal);
}

COLD void change_writer(Channel& signal) {
  const auto line = [](const char* label, ptr address) {
    return std::string("\n ") + label + " `" + object_at(address).name + "' (" + library_kind_of(address) + ")";
  };
  const Process* first = signal.writer;
  if (first && (!signal.many_writers || signal.writer_stamp == state.stamp)) {
    const std::string kind = first->kind == METHOD ? "method" : first->kind == THREAD ? "thread" : "cthread";
    error(MULTIPLE_DRIVERS,
          line("signal", signal.address) + "\n first driver `" + first->object->name + "' (sc_" + kind + "_process)" +
              line("second driver", state.current->object->address) +
              (signal.many_writers ? "\n conflicting write in delta cycle " + std::to_string(state.delta_count) : ""));
  }
  signal.writer = state.current;
}

HOT void dl_note_writer(Channel& signal) {
  if (signal.writer != state.current) {
    if (!state.current) return;
    change_writer(signal);
  }
  if (HAS_MANY_WRITERS) signal.writer_stamp = state.stamp;
}

bool activate_method(u32 id);

// Accellera's kernel runs a method within the update phase that resets it.
COLD void run_in_reset(Process& method) {
  runnable_methods.end = std::remove(+runnable_methods.items, runnable_methods.end, method.id);
  Process* const outer = state.current;
  // It may notify an event and then wait for it.
  updating = false;
  activate_method(method.id);
  updating = true;
  state.current = outer;
}

// A buffer resets again with each write.
void follow_reset(Reset& reset, bool value) {
  Process& process = *reset.process;
  const bool active = value == reset.level;
  if (process.terminated) return;
  process.active_resets += active - std::exchange(reset.active, active);
  if (!active) return;
  process.skips = 0;
  if (!reset.asynchronous) return;
  end_wait(process);
  process.interrupted = true;
  if (process.kind == METHOD) return run_in_reset(process);
  Lane& lane = runnable_threads;
  if (!process.queued) wake(process);
  u32* place = std::find(+lane.items, lane.end, process.id);
  std::rotate(+lane.items, place, place + 1);
}

inline void announce_change(Event& event) {
  if (HAS_ONLY_SIGNALS && has_waiters(event)) trigger<false>(event);
  else announce(event);
}

// Delta notifications come last first, so what comes at once must come in the other order.
HOT void dl_signal_changed(Channel& signal, i32 edge) {
  if (!HAS_ONLY_SIGNALS) announce_change(signal.events[0]);
  if (HAS_RESETS && signal.has_resets)
    for (Reset& reset : resets[&signal - channels]) follow_reset(reset, edge > 0);
  if (edge != 0) announce_change(signal.events[edge > 0 ? 1 : 2]);
  if (HAS_ONLY_SIGNALS) announce_change(signal.events[0]);
}

COLD void refuse_wait() {
  if (state.current && state.current->unwinding) error(WAIT_WHILE_UNWINDING, state.current->object->name);
  else error(WAIT_NOT_ALLOWED, "\n        in SC_METHODs use next_trigger() instead");
}

HOT bool suspend() {
  if (state.current && state.current->kind != METHOD && !(HAS_RESETS && state.current->unwinding)) return suspended = true;
  refuse_wait();
  return false;
}

HOT void dl_wait_static(i32 count) {
  if (count <= 0) error(WAIT_COUNT, "n = " + std::to_string(count));
  else if (suspend()) state.current->skips = count - 1;
}

bool suspend_dynamically() {
  if (state.current && state.current->kind == CTHREAD)
    dl_deprecated("all waits except wait() and wait(N)\n             are deprecated for SC_CTHREAD, use an SC_THREAD instead");
  return suspend();
}

void await_list(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  for (i32 index = 0; index < count; ++index) await(*state.current, event_at(load<ptr>(list + 8 * index)));
  begin_wait(*state.current, all);
  if (is_timed) schedule(state.current->timeout, delay);
}

void dl_wait_list(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  if (suspend_dynamically()) await_list(list, count, all, is_timed, delay);
}
void dl_wait_time(u64 delay) { dl_wait_list(nullptr, 0, false, true, delay); }
void dl_wait_event(Event& event) {
  if (!suspend_dynamically()) return;
  await(*state.current, event);
  begin_wait(*state.current, false);
}

void dl_next_trigger(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  if (!state.current || state.current->kind != METHOD)
    return error(NEXT_TRIGGER_NOT_ALLOWED, "\n        in SC_THREADs and SC_CTHREADs use wait() instead");
  end_wait(*state.current);
  if (count > 0 || is_timed) await_list(list, count, all, is_timed, delay);
}

HOT u64 dl_now() { return state.now; }
HOT u64 dl_delta_count() { return state.delta_count; }
// `unit` is an `sc_time_unit`, whose least value is -3.
HOT u64 dl_time_ticks(f64 value, i32 unit) { return u64(value * TICKS_PER_UNIT[unit + 3] + 0.5); }

void dl_format_time(u64 ticks, ptr text) {
  static const char* const units[] = {"ys", "zs", "as", "fs", "ps", "ns", "us", "ms", "s"};
  const std::string digits = std::to_string(ticks) + std::string(RESOLUTION_POWER, '0');
  const u64 unit = std::min<u64>((digits.size() - 1 - digits.find_last_not_of('0')) / 3, 8);
  std::strcpy(text, ticks ? (digits.substr(0, digits.size() - 3 * unit) + " " + units[unit]).c_str() : "0 s");
}
