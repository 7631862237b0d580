// Notifications, waits and the update of channels. Every order in here is that of Accellera's kernel.

// Moves on with every delta cycle and time step, so that an event knows whether it has just come.
u64 stamp;
u64 now, delta_count;
bool evaluating, updating;
// The stage whose callbacks are running.
const char* stage;

template <class T> COLD T* resized(T* items, u64 count) { return static_cast<T*>(std::realloc(items, count * sizeof(T))); }

// Of processes or channels, by their numbers. It has room for a batch that is being served and for the one that follows,
// neither of which holds a number twice.
template <u64 Count, bool Grows> struct List {
  std::conditional_t<Grows, u32*, u32[2 * Count + 1]> items{};
  u32* end = items;

  void make_room(u64 count) {
    if constexpr (Grows) {
      const u64 size = end - items;
      end = (items = resized(items, 2 * count + 1)) + size;
    }
  }
  HOT bool empty() const { return end == items; }
  HOT void clear() { end = items; }
  HOT void push(u32 item) { *end++ = item; }
  HOT void drop_until(u32* kept) { end = USUALLY(end == kept) ? items : move_to_front(kept); }
  __attribute__((noinline)) u32* move_to_front(u32* kept) { return std::copy(kept, end, items); }

  // Serves those that are there now, for as long as `serve` says to go on, and drops them. `serve_first` may take some
  // from the front, and says where the rest begin.
  template <class Serve, class First> HOT void serve_batch(Serve serve, First serve_first) {
    if constexpr (Grows) {
      // The items may move meanwhile.
      const u64 count = end - items;
      for (u64 index = 0; index < count && serve(items[index]);) ++index;
      drop_until(items + count);
    } else {
      u32* const last = end;
      for (const u32* at = serve_first(items, last); at != last && serve(*at);) ++at;
      drop_until(last);
    }
  }
};

// What becomes runnable while a batch of its kind runs waits for the next one.
using Lane = List<PROCESS_COUNT, SPAWNS>;
Lane runnable_methods, runnable_threads;
List<CHANNEL_COUNT, false> requests;
std::vector<Event*> deltas;

HOT Lane& lane_of(const Process& process) {
  return process.kind == METHOD ? runnable_methods : runnable_threads;
}
HOT void wake(Process& process) {
  process.queued = true;
  lane_of(process).push(process.id);
}

// A textbook binary heap, in which cancelled entries stay until they reach the top. Its fields lie in separate arrays,
// since a compiler would copy an entry in wider pieces than it was written in, which stalls the processor.
// The first entry lies apart, so that a lone clock never touches the arrays.
struct {
  u64 first_time, first_serial;
  Event* first_event;
  u64 *times, *serials;
  Event** events;
  u64 size, room, last_serial;

  HOT u64 time_at(u64 at) const { return at ? times[at] : first_time; }
  HOT void set(u64 at, u64 time, u64 serial, Event* event) {
    if (at) times[at] = time, serials[at] = serial, events[at] = event;
    else first_time = time, first_serial = serial, first_event = event;
  }
  HOT void move(u64 to, u64 from) {
    if (from) set(to, times[from], serials[from], events[from]);
    else set(to, first_time, first_serial, first_event);
  }
  HOT bool first_is_live() const { return first_event->serial == first_serial; }
  HOT bool first_is_alone() const { return size < 2 || (times[1] > first_time && (size < 3 || times[2] > first_time)); }

  HOT void insert(Event& event, u64 time) {
    const u64 at = size++;
    set(at ? rise(at, time) : 0, event.time = time, event.serial = ++last_serial, &event);
  }

  HOT void drop_first() {
    if (--size > 0) sink();
  }

  // Frees the place for a new entry.
  __attribute__((noinline)) u64 rise(u64 at, u64 time) {
    if (at >= room) {
      room = 2 * room + 16;
      times = resized(times, room), serials = resized(serials, room), events = resized(events, room);
    }
    for (; at > 0 && time_at((at - 1) / 2) > time; at = (at - 1) / 2) move(at, (at - 1) / 2);
    return at;
  }

  // The entry after the last takes the first one's place.
  __attribute__((noinline)) void sink() {
    u64 at = 0;
    for (u64 child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && times[child + 1] < times[child]) ++child;
      if (times[child] >= times[size]) break;
      move(at, child);
    }
    move(at, size);
  }
} timed;

HOT bool any_timed() {
  while (timed.size > 0 && SELDOM(!timed.first_is_live())) timed.drop_first();
  return timed.size > 0;
}

HOT void schedule_delta(Event& event) {
  if (event.delta_index >= 0) return;
  event.serial = 0;
  event.delta_index = i32(deltas.size());
  deltas.push_back(&event);
}

// Of this and a pending notification, the earlier stays.
HOT void schedule(Event& event, u64 delay) {
  if (delay == 0) schedule_delta(event);
  else if (USUALLY(!event.pending()) || (event.delta_index < 0 && event.time > now + delay)) timed.insert(event, now + delay);
}

void dl_cancel(Event& event) {
  event.serial = 0;
  if (event.delta_index < 0) return;
  (deltas[event.delta_index] = deltas.back())->delta_index = event.delta_index;
  deltas.pop_back();
  event.delta_index = -1;
}

std::vector<Process*>& dynamic_list(Event& event, const Process& process) {
  return process.kind == METHOD ? event.dynamic_methods : event.dynamic_threads;
}
std::vector<Process*>& static_list(Event& event, const Process& process) {
  return process.kind == METHOD ? event.static_methods : event.static_threads;
}

void add_static(Process& process, Event& event) {
  if (std::count(process.static_events.begin(), process.static_events.end(), &event)) return;
  process.static_events.push_back(&event);
  static_list(event, process).push_back(&process);
  ++event.waiters;
}

// The process's `awaited` replace its static sensitivity until it is next woken.
void begin_wait(Process& process, bool all, bool is_timed, u64 delay) {
  process.waits_dynamically = true;
  process.awaits_all = all;
  if (is_timed) schedule(process.timeout, delay);
  for (u64 index = process.awaited.size(); index-- > 0;) {
    dynamic_list(*process.awaited[index], process).push_back(&process);
    ++process.awaited[index]->waiters;
  }
}

void end_wait(Process& process) {
  if (!process.waits_dynamically) return;
  for (Event* event : process.awaited) event->waiters -= remove_from(dynamic_list(*event, process), &process);
  dl_cancel(process.timeout);
  process.waits_dynamically = false;
  process.awaited.clear();
}

void finish_wait(Process& process, bool timed_out) {
  process.timed_out = timed_out;
  end_wait(process);
  // A clocked thread goes on only at its next edge.
  if (process.kind != CTHREAD && !process.queued) wake(process);
}

COLD void ignore_self_notification() {
  static bool reported;
  if (!std::exchange(reported, true)) warn(SELF_NOTIFICATION, current->object->name);
}

// Wakes processes through their static sensitivity, and keeps the end of their lane in a register meanwhile.
template <bool Threads> struct Waker {
  Lane& lane = Threads ? runnable_threads : runnable_methods;
  u32* end = lane.end;
  HOT ~Waker() { lane.end = end; }

  HOT void wake(u32 id) { wake(processes[id], id); }
  HOT void wake(Process& process, u32 id) {
    if (process.queued || SELDOM((Threads || HAS_NEXT_TRIGGERS) && process.waits_dynamically)) return;
    if (Threads && SELDOM(process.skips > 0) && process.active_resets == 0) --process.skips;
    else process.queued = true, *end++ = id;
  }
};

template <bool Immediate, bool Threads> HOT void trigger_static(const std::vector<Process*>& list) {
  Process *const *first = list.data(), *const *at = first + list.size();
  if constexpr (Immediate) {
    while (at != first) {
      Process& process = **--at;
      if (&process == current && !process.waits_dynamically) ignore_self_notification();
      else Waker<Threads>().wake(process, process.id);
    }
  } else {
    for (Waker<Threads> waker; at != first; --at) waker.wake(*at[-1], at[-1]->id);
  }
}

void trigger_dynamic(Event& event, std::vector<Process*>& list) {
  for (u64 index = 0; index < list.size();) {
    Process& process = *list[index];
    if (&process == current) {
      ignore_self_notification();
      ++index;
      continue;
    }
    list[index] = list.back();
    list.pop_back();
    --event.waiters;
    process.awaited.erase(std::find(process.awaited.begin(), process.awaited.end(), &event));
    if (!process.awaits_all || process.awaited.empty()) finish_wait(process, false);
  }
}

template <bool Immediate> HOT void trigger(Event& event) {
  if (event.sleeper) return finish_wait(*event.sleeper, !event.sleeper->awaited.empty());
  event.stamp = stamp;
  trigger_static<Immediate, false>(event.static_methods);
  if (!event.dynamic_methods.empty()) trigger_dynamic(event, event.dynamic_methods);
  if (!HAS_THREADS) return;
  trigger_static<Immediate, true>(event.static_threads);
  if (!event.dynamic_threads.empty()) trigger_dynamic(event, event.dynamic_threads);
}

HOT void trigger_deltas() {
  while (!deltas.empty()) {
    Event& event = *deltas.back();
    deltas.pop_back();
    event.delta_index = -1;
    trigger<false>(event);
  }
}

COLD void refuse_in_callback(const Event& event, const std::string& how) {
  warn(FORBIDDEN_IN_STAGE_CALLBACK,
       std::string("sc_stage = ") + stage + ":\n\t " + how + " notification of `" + event.identity.name + "' ignored");
}

void dl_notify(Event& event) {
  if (stage) return refuse_in_callback(event, "timed");
  if (!evaluating) return error(IMMEDIATE_NOTIFICATION);
  dl_cancel(event);
  trigger<true>(event);
}

// Nobody can begin to wait between the update and the notification phase, so an event without waiters needs none.
HOT void announce(Event& event) {
  event.stamp = stamp;
  if (event.waiters) schedule_delta(event);
}

HOT void dl_notify_after(Event& event, u64 delay) {
  if (delay == 0 && updating && !event.serial) announce(event);
  else if (HAS_STAGE_WATCHERS && stage && event.delta_index < 0) refuse_in_callback(event, delay ? "timed" : "delta");
  else schedule(event, delay);
}

HOT bool dl_triggered(const Event& event) { return event.stamp == stamp; }
bool dl_event_pending(const Event& event) { return event.pending(); }

void dl_create_event(ptr address, ptr name, ptr owner) {
  Event& event = event_at(address);
  if (!owner && !text_at(name).empty()) name_event(event, identify(address, name, "event"));
}

// Those that wait for it go on waiting, for ever.
void dl_destroy_event(ptr address) {
  Event* event = known_event(address);
  if (!event) return;
  dl_cancel(*event);
  if (event->identity.parent && remove_from(event->identity.parent->events, event))
    events_by_name.erase(event->identity.name);
  // The timed notifications may still point at one that has had a time.
  if (later_events.erase(address) && !event->waiters && !event->time) delete event;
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
  if (first && (!signal.many_writers || signal.writer_stamp == stamp)) {
    const std::string kind = first->kind == METHOD ? "method" : first->kind == THREAD ? "thread" : "cthread";
    error(MULTIPLE_DRIVERS,
          line("signal", signal.address) + "\n first driver `" + first->object->name + "' (sc_" + kind + "_process)" +
              line("second driver", current->object->address) +
              (signal.many_writers ? "\n conflicting write in delta cycle " + std::to_string(delta_count) : ""));
  }
  signal.writer = current;
}

HOT void dl_note_writer(Channel& signal) {
  if (signal.writer != current) {
    if (!current) return;
    change_writer(signal);
  }
  if (HAS_MANY_WRITERS) signal.writer_stamp = stamp;
}

bool activate_method(u32 id);

// Accellera's kernel runs a method within the update phase that resets it.
COLD void run_in_reset(Process& method) {
  runnable_methods.end = std::remove(+runnable_methods.items, runnable_methods.end, method.id);
  Process* const outer = current;
  // It may notify an event and then wait for it.
  updating = false;
  activate_method(method.id);
  updating = true;
  current = outer;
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
  Lane& lane = lane_of(process);
  if (!process.queued) wake(process);
  u32* place = std::find(+lane.items, lane.end, process.id);
  std::rotate(+lane.items, place, place + 1);
}

inline void announce_change(Event& event) {
  if (HAS_ONLY_SIGNALS && event.waiters) trigger<false>(event);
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
  if (current && current->unwinding) error(WAIT_WHILE_UNWINDING, current->object->name);
  else error(WAIT_NOT_ALLOWED, "\n        in SC_METHODs use next_trigger() instead");
}

HOT bool suspend() {
  if (current && current->kind != METHOD && !(HAS_RESETS && current->unwinding)) return suspended = true;
  refuse_wait();
  return false;
}

HOT void dl_wait_static(i32 count) {
  if (count <= 0) error(WAIT_COUNT, "n = " + std::to_string(count));
  else if (suspend()) current->skips = count - 1;
}

bool suspend_dynamically() {
  if (current && current->kind == CTHREAD)
    dl_deprecated("all waits except wait() and wait(N)\n             are deprecated for SC_CTHREAD, use an SC_THREAD instead");
  return suspend();
}

void await_list(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  for (i32 index = 0; index < count; ++index) current->awaited.push_back(&event_at(load<ptr>(list + 8 * index)));
  begin_wait(*current, all, is_timed, delay);
}

void dl_wait_list(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  if (suspend_dynamically()) await_list(list, count, all, is_timed, delay);
}
void dl_wait_time(u64 delay) { dl_wait_list(nullptr, 0, false, true, delay); }
void dl_wait_event(Event& event) {
  if (!suspend_dynamically()) return;
  current->awaited.push_back(&event);
  begin_wait(*current, false, false, 0);
}

void dl_next_trigger(ptr list, i32 count, bool all, bool is_timed, u64 delay) {
  if (!current || current->kind != METHOD)
    return error(NEXT_TRIGGER_NOT_ALLOWED, "\n        in SC_THREADs and SC_CTHREADs use wait() instead");
  end_wait(*current);
  if (count > 0 || is_timed) await_list(list, count, all, is_timed, delay);
}

HOT u64 dl_now() { return now; }
HOT u64 dl_delta_count() { return delta_count; }
// `unit` is an `sc_time_unit`, whose least value is -3.
HOT u64 dl_time_ticks(f64 value, i32 unit) { return u64(value * TICKS_PER_UNIT[unit + 3] + 0.5); }

void dl_format_time(u64 ticks, ptr text) {
  static const char* const units[] = {"ys", "zs", "as", "fs", "ps", "ns", "us", "ms", "s"};
  const std::string digits = std::to_string(ticks) + std::string(RESOLUTION_POWER, '0');
  const u64 unit = std::min<u64>((digits.size() - 1 - digits.find_last_not_of('0')) / 3, 8);
  std::strcpy(text, ticks ? (digits.substr(0, digits.size() - 3 * unit) + " " + units[unit]).c_str() : "0 s");
}
