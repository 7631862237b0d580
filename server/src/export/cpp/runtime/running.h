// Running processes and updates for the fast scheduler, and `sc_start`.
void library_absorb_exception(ptr object, ptr type);
void library_throw_unwind(bool resetting);
void library_throw_report(ptr report);
void library_delete_process(ptr process);
void library_report_stop();
void library_end_of_simulation(ptr object);
void library_run_stage_callback(ptr callback, i32 stage);
ptr library_find_event(ptr finder, ptr channel);

enum Status { RUNNING = 0x10, PAUSED = 0x20, STOPPED = 0x80, END_OF_SIMULATION = 0x100 };
Status status = RUNNING;
bool ready = true, initialized, end_invoked;
bool stop_requested, stopped_twice, pause_requested;
// The run leaves its evaluation phase at once.
bool aborting;
// The `sc_report` that `sc_start` is to throw.
ptr failure_report;
// Ended processes that nothing refers to, whose objects are yet to be deleted.
std::vector<Process*> garbage;
// Those that hear of the end of simulation, in order.
std::vector<ptr> callback_objects;
std::vector<std::pair<ptr, i32>> stage_watchers;

COLD void call_watchers(i32 bit, const char* name) {
  stage = name;
  for (u64 index = 0; index < stage_watchers.size(); ++index)
    if (stage_watchers[index].second & bit) library_run_stage_callback(stage_watchers[index].first, bit);
  stage = nullptr;
}

#define REACH(name) (!HAS_STAGE_WATCHERS || stage_watchers.empty() ? void() : call_watchers(name, #name))

void dl_watch_stages(ptr callback, i32 mask, bool watching) {
  for (auto& [known, stages] : stage_watchers)
    if (known == callback) return void(stages = watching ? stages | mask : stages & ~mask);
  if (watching) stage_watchers.emplace_back(callback, mask);
}

void dl_process_failed(ptr report) {
  if (!failure_report) failure_report = report;
  aborting = true;
}

COLD void absorb_exception() {
  const Exception exception = thrown.back();
  thrown.pop_back();
  library_absorb_exception(exception.object, exception.type);
}

// Notifies one of a process's own events, if anything has ever asked for it.
void notify_own(ptr address) {
  if (Event* event = known_event(address); event && state.evaluating) dl_notify(*event);
}

// An ended process leaves the hierarchy once no handle and no child refers to it.
void retire(Process& process) {
  const Object& object = *process.object;
  if (!process.terminated || &process == state.current || process.handles > 0 || !object.children.empty()) return;
  if (known_object(object.address) != &object) return;
  dl_destroy_object(object.address);
  garbage.push_back(&process);
}

COLD void terminate(Process& process) {
  process.terminated = true;
  end_wait(process);
  for (Event* event : process.static_events) remove_from(static_list(*event, process), &process);
  notify_own(process.own_events);
  state.current = nullptr;
  retire(process);
  while (!garbage.empty()) {
    const Process& ended = *garbage.back();
    garbage.pop_back();
    dl_destroy_event(ended.own_events);
    dl_destroy_event(ended.own_events + 1);
    library_delete_process(ended.object->address);
  }
}

COLD void take_reset(Process& process) {
  process.interrupted = process.begun = false;
  notify_own(process.own_events + 1);
  if (!top) return;
  process.skips = 0;
  process.unwinding = true;
  try {
    library_throw_unwind(true);
  } catch (Unwind) {
    if (!seek_handler()) throw;
  }
}

// Says whether the process starts again.
COLD bool recover(Process& process) {
  const bool was_reset = std::exchange(process.unwinding, false);
  absorb_exception();
  if (was_reset && !failure_report) return true;
  terminate(process);
  return false;
}

HOT void begin_activation(Process& process) {
  process.queued = false;
  state.current = &process;
}

// Goes on to the next method of a group, unless the run has ended.
HOT bool follow_with(Process& method) {
  if (STOPS_IMMEDIATELY && aborting) return false;
  state.current = &method;
  return true;
}

HOT void park(Process& thread) {
  thread.top = std::exchange(top, nullptr);
  suspended = false;
}

// How far an activation has come.
enum Progress { UNTOUCHED, FRAME_RETURNED, FRAME_THREW };

template <bool Thread> __attribute__((noinline)) void complete_activation(Process& process, Progress progress) {
  for (;; progress = UNTOUCHED) {
    try {
      if (progress == FRAME_THREW) unwind_frame();
      if (progress == UNTOUCHED) {
        if (HAS_RESETS && (process.interrupted || process.active_resets > 0)) take_reset(process);
        // A thread that has begun and has no frame was in a wait after which it only ends.
        if (!Thread || (!top && !std::exchange(process.begun, true))) process.start(process);
      }
      if (Thread || HAS_FRAMED_METHODS) drive();
      break;
    } catch (Unwind) {
      if (!recover(process)) return;
    }
  }
  if (!Thread) return;
  const bool has_ended = !suspended;
  park(process);
  if (has_ended) terminate(process);
}

// Most activations go from one wait to the next within one frame.
HOT void activate_thread(Process& thread) {
  begin_activation(thread);
  top = thread.top;
  Progress progress = UNTOUCHED;
  if (USUALLY(top && !(HAS_RESETS && (thread.interrupted || thread.active_resets > 0)))) {
    try {
      top->resume(top);
      if (USUALLY(suspended)) return park(thread);
      progress = FRAME_RETURNED;
    } catch (Unwind) {
      progress = FRAME_THREW;
    }
  }
  complete_activation<true>(thread, progress);
}

// These are written for the design, with a case for each method, channel and edge of a clock. Within a case all addresses
// are constants, so the processor need not wait for a pointer to know what the code reads and writes.
HOT bool run_method(u32 id);
HOT void update_channel(u32 id);
HOT bool take_edge(Event* event, u64 until);
HOT const u32* run_usual_threads(const u32* at, const u32* last);

// Says, as `run_method` does, whether the run goes on.
__attribute__((noinline)) bool activate_method(u32 id) {
  begin_activation(process_with(id));
  complete_activation<false>(*state.current, UNTOUCHED);
  return !aborting;
}

HOT bool run_methods() {
  const auto run = [](u32 id) __attribute__((always_inline)) {
    try {
      return run_method(id) && !(STOPS_IMMEDIATELY && aborting);
    } catch (Unwind) {
      recover(*state.current);
      return !aborting;
    }
  };
  runnable_methods.serve_batch(run, [](const u32* at, const u32*) { return at; });
  return !aborting;
}

HOT bool run_thread(u32 id) {
  if (SELDOM(aborting)) return false;
  activate_thread(process_with(id));
  return true;
}

// Runs threads for as long as they come in this order, some of which may be missing. Each is resumed from a place of its
// own, so the processor can predict where it goes on. A small batch is not worth the search.
template <u32... Ids> HOT const u32* run_in_order(const u32* at, const u32* last) {
  if (2 * u64(last - at) >= sizeof...(Ids)) (void(USUALLY(at != last && *at == Ids) && run_thread(Ids) && ++at), ...);
  return at;
}

HOT bool run_threads() {
  const auto run = [](u32 id) __attribute__((always_inline)) { return run_thread(id); };
  const auto run_usual = [](const u32* at, const u32* last) __attribute__((always_inline)) { return run_usual_threads(at, last); };
  runnable_threads.serve_batch(run, run_usual);
  return !aborting;
}

// The latest request is served first, and the latest notification too. Where signals wake their processes at once,
// the two reversals cancel. What an update requests in turn waits for the next phase.
HOT void serve_requests() {
  updating = true;
  u32* const last = requests.end;
  for (u32* at = HAS_ONLY_SIGNALS ? requests.items : last; at != (HAS_ONLY_SIGNALS ? last : requests.items);) {
    try {
      update_channel(HAS_ONLY_SIGNALS ? *at++ : *--at);
    } catch (Unwind) {
      absorb_exception();
    }
  }
  drop_batch(requests, last);
  updating = false;
}

HOT bool update_channels() {
  serve_requests();
  REACH(SC_POST_UPDATE);
  return !aborting && !stop_requested;
}

void launch(Process& process) {
  if (process.queued) return;
  if (process.initialize) wake(process);
  else if (process.static_events.empty()) warn(ORPHANED_PROCESS, process.object->name);
}

void make_room_in_lanes() {
  for (Lane* lane : {&runnable_methods, &runnable_threads}) lane->make_room(PROCESS_COUNT + spawned.size());
}

COLD void initialize() {
  initialized = true;
  const auto launch_all = [] {
    for (u64 id = 0; id < PROCESS_COUNT; ++id) launch(processes[id]);
  };
  if (HAS_ONLY_SIGNALS) launch_all();
  serve_requests();
  if (!HAS_ONLY_SIGNALS) launch_all();
  trigger_deltas();
}

HOT bool ends_time_step() {
  REACH(SC_PRE_TIMESTEP);
  return true;
}

// The delta cycle in which a clock's method runs alone needs no lanes: its code stands between these three.
HOT void begin_edge(Event& event) {
  drop_first_timed();
  event.serial = 0;
}

HOT void begin_edge_update(u32 clock) {
  ++state.stamp;
  // All three are empty. Saying so gives what the update puts there a constant address.
  requests.clear(), runnable_methods.clear(), runnable_threads.clear();
  requested[clock] = false;
  updating = true;
}

HOT void end_edge() {
  updating = false;
  ++state.delta_count;
}

// Passes over an edge that nothing notices, where the clock's next edge is the next thing to happen.
HOT bool skip_edge(Event& event, u64 delay, u64 until) {
  if (SELDOM(state.timed.size > 1 || delay == 0 || delay >= until - state.now)) return false;
  event.serial = 0;
  ++state.stamp, ++state.delta_count;
  move_to(state.now + delay);
  return true;
}

HOT bool is_first_timed_alone() {
  const auto is_later = [](int at) { return at >= state.timed.size || state.timed.times[at] > state.timed.first_time; };
  return state.timed.size < 2 || (is_later(1) && is_later(2));
}

HOT bool takes_short_cut(Ticks until) {
  if (HAS_STAGE_WATCHERS || SELDOM(state.now == until || !requests.empty() || !is_first_timed_alone())) return false;
  if (!take_edge(state.timed.first_event, until)) return false;
  trigger_deltas();
  return true;
}

// An `sc_start` of no time runs one cycle. Processes that wake exactly at `until` wait for the next `sc_start`.
HOT bool finds_next_cycle(Ticks until) {
  if (SELDOM(state.now == until || pause_requested)) return false;
  return (any_runnable() || (advance_time(until) && state.now < until)) && !aborting;
}

__attribute__((hot, noinline)) void simulate(u64 until) {
  if (!initialized) initialize();
  if (!aborting) run_delta_cycles(until, any_runnable());
  state.current = nullptr;
  if (aborting) runnable_methods.clear(), runnable_threads.clear();
}

void dl_end_simulation() {
  library_report_stop();
  status = END_OF_SIMULATION;
  ready = false;
  for (const ptr address : callback_objects) {
    Object* object = known_object(address);
    if (!object) continue;
    scopes.push_back(std::strcmp(object->role, "module") ? object->parent : object);
    library_end_of_simulation(address);
    scopes.pop_back();
  }
  REACH(SC_POST_END_OF_SIMULATION);
  end_invoked = true;
  status = STOPPED;
  REACH(SC_PRE_STOP);
}

// `expects_silence`: it has work to do even where no process runs.
void run_until(u64 until, bool runs_to_time, bool expects_silence) {
  const u64 from = state.now, deltas_before = state.delta_count;
  pause_requested = false;
  status = RUNNING;
  run_to_end([=] { simulate(until); });
  const bool goes_on = !failure_report && !stop_requested;
  if (goes_on && runs_to_time && !pause_requested) move_to(until);
  if (goes_on && pause_requested) REACH(SC_PRE_PAUSE);
  if (!stop_requested) status = PAUSED;
  state.evaluating = true;
  if (failure_report) library_throw_report(failure_report);
  else if (stop_requested) dl_end_simulation();
  else if (!expects_silence && state.delta_count == deltas_before && state.now == from) warn(NO_ACTIVITY);
}

void dl_first_start() { run_until(FIRST_START_UNTIL, FIRST_START_RUNS_TO_TIME, FIRST_START_EXPECTS_SILENCE); }

void dl_start(u64 duration, bool runs_to_time) {
  if (failure_report) return error(START_AFTER_ERROR);
  if (stop_requested) return error(START_AFTER_STOP);
  if (status != PAUSED) return error(START_UNEXPECTED);
  if (duration > ~state.now) return error(TIME_OVERFLOW);
  run_until(state.now + duration, runs_to_time, !requests.empty() || state.deltas.size > 0);
}

void dl_stop() {
  if (std::exchange(stop_requested, true)) {
    if (!std::exchange(stopped_twice, true)) warn(STOPPED_TWICE);
    return;
  }
  if (STOPS_IMMEDIATELY) aborting = true;
  if (status == PAUSED) dl_end_simulation();
}

void dl_pause() { pause_requested = true; }

bool any_pending_now() {
  // A lane also holds those of the present batch that have run already.
  const auto has_queued = [](const Lane& lane) {
    return std::any_of<const u32*>(lane.items, lane.end, [](u32 id) { return process_with(id).queued; });
  };
  return state.deltas.size > 0 || !requests.empty() || has_queued(runnable_methods) || has_queued(runnable_threads);
}

u64 dl_simulation_fact(i32 what) {
  switch (what) {
    case FACT_STATUS: return status;
    case FACT_RUNNING: return ready;
    case FACT_END_INVOKED: return end_invoked;
    case FACT_PENDING_NOW: return any_pending_now();
    case FACT_PENDING_LATER: return any_timed();
    case FACT_TICKS_TO_PENDING: return any_pending_now() ? 0 : (any_timed() ? state.timed.first_time : ~u64(0)) - state.now;
    case FACT_RESOLUTION_POWER: return RESOLUTION_POWER;
    case FACT_DEFAULT_UNIT_TICKS: return DEFAULT_UNIT_TICKS;
    case FACT_STOP_MODE: return STOPS_IMMEDIATELY;
    case FACT_DELTAS_AT_THIS_TIME: return state.delta_count - state.deltas_before_this_time;
    case FACT_UPDATING: return updating;
    case FACT_SIMULATOR_STATUS: return failure_report ? 1 : stop_requested ? 2 : 0;
    case FACT_NEXT_TIME: return any_timed() ? state.timed.first_time : ~u64(0);
    case FACT_ALONE: return false;
    // Whether elaboration is over, and whether simulation has started.
    default: return true;
  }
}

void dl_configure(i32 what, f64, i32) {
  if (what == SETTING_STOP_MODE) error(STOP_MODE_AFTER_START);
  else if (what != SETTING_FIX_RESOLUTION)
    error(what == SETTING_RESOLUTION ? SET_RESOLUTION : SET_DEFAULT_UNIT, "simulation running");
}

void set_up_process(Process& process, Object& object, Kind kind, ptr own_events, void (*start)(Process&)) {
  (process.object = &object)->process = &process;
  process.kind = kind;
  process.own_events = own_events;
  process.start = start;
  process.timeout.sleeper = &process;
}

// `body` is the address of a pointer to a member function: its number, then what to add to `this`.
void dl_create_process(ptr address, i32 kind, ptr name, ptr host, ptr body, ptr module, ptr own_events) {
  const Named identity = identify(address, text_at(name), kind == METHOD ? "method_p" : "thread_p");
  if (module)
    return error(kind == METHOD ? METHOD_AFTER_START : kind == THREAD ? THREAD_AFTER_START : CTHREAD_AFTER_START, identity.name);
  Process& process = *new Process;
  set_up_process(process, add_object(identity), Kind(kind), own_events,
                 [](Process& self) { start_pointer(self.function, self.argument); });
  process.function = reinterpret_cast<ptr>(u64(load<u32>(body)));
  process.argument = host + load<i32>(body + 4);
  process.dynamic = true;
  process.id = u32(PROCESS_COUNT + spawned.size());
  spawned.push_back(&process);
  make_room_in_lanes();
}

Process& process_at(ptr address) {
  if (Process* process = object_at(address).process) return *process;
  unsupported("changing a module's processes after elaboration");
}

void dl_launch_process(ptr process) { launch(process_at(process)); }
void dl_dont_initialize(ptr process) { process_at(process).initialize = false; }
void dl_sensitive_to_event(ptr process, Event& event) { add_static(process_at(process), event); }

void dl_sensitive_to_port(ptr process, ptr port, ptr finder) {
  for (const ptr channel : object_at(port).interfaces)
    add_static(process_at(process), event_at(library_find_event(finder, channel)));
}

void dl_reset_signal_is(ptr, ptr, bool, bool, bool) { unsupported("a reset of a process that is spawned after elaboration"); }

ptr dl_current_process(bool) { return state.current ? state.current->object->address : nullptr; }

i32 dl_process_fact(ptr address, i32 what) {
  if (!address) return 0;
  const Process& process = process_at(address);
  switch (what) {
    case PROCESS_KIND: return process.kind;
    case PROCESS_DYNAMIC: return process.dynamic;
    case PROCESS_TERMINATED: return process.terminated;
    case PROCESS_UNWINDING: return process.unwinding;
    default: return process.timed_out;
  }
}

void dl_hold_process(ptr address, i32 change) {
  const Object* object = known_object(address);
  if (!object || !object->process) return;
  object->process->handles += change;
  retire(*object->process);
}
