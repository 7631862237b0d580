// The runnable processes and the timed notifications, as in kernel/run-queue.ts and kernel/timed-queue.ts.
namespace SCHEDULER_NAMESPACE {

// The host's.
HOT Lane& lane_of(bool threads);
HOT Runnable runnable(Process& process);

HOT bool any_runnable() {
  return lane_of(false).end != lane_of(false).items || (HAS_THREADS && lane_of(true).end != lane_of(true).items);
}

// Takes and returns the end of the lane, which can so stay in a register while many are woken.
HOT Runnable* enqueue(Process& process, Runnable item, Runnable* end) {
  if (HAS_PROCESS_CONTROL && process.suspended) {
    process.wake_on_resume = true;
    return end;
  }
  process.queued = true;
  *end = item;
  return end + 1;
}

HOT void wake(Process& process) {
  Lane& lane = lane_of(process.kind != METHOD);
  lane.end = enqueue(process, runnable(process), lane.end);
}

APART Runnable* move_to_front(Runnable* front, const Runnable* from, const Runnable* end) {
  while (from != end) *front++ = *from++;
  return front;
}

// What became runnable while a batch ran has waited behind it, and makes the next.
template <class Row> HOT void drop_batch(Row& row, const Runnable* batch_end) {
  row.end = SELDOM(row.end != batch_end) ? move_to_front(row.items, batch_end, row.end) : row.items;
}

HOT void set_first_timed(Ticks time, long long serial, Event* event) {
  state.timed.first_time = time;
  state.timed.first_serial = serial;
  state.timed.first_event = event;
}

// Puts the event's notification in the last place, and moves it upwards. The heap has others.
inline void rise(Event& event, int at) {
  if constexpr (TABLES_GROW) {
    if (at >= state.timed.capacity) {
      const int capacity = state.timed.capacity = 2 * at + 16;
      state.timed.times = resized(state.timed.times, capacity);
      state.timed.serials = resized(state.timed.serials, capacity);
      state.timed.events = resized(state.timed.events, capacity);
    }
  }
  Ticks* const times = state.timed.times;
  long long* const serials = state.timed.serials;
  Event** const events = state.timed.events;
  const Ticks time = event.time;
  for (int parent = (at - 1) >> 1; parent > 0 && times[parent] > time; at = parent, parent = (at - 1) >> 1)
    times[at] = times[parent], serials[at] = serials[parent], events[at] = events[parent];
  if (at <= 2 && state.timed.first_time > time) {
    times[at] = state.timed.first_time, serials[at] = state.timed.first_serial, events[at] = state.timed.first_event;
    set_first_timed(time, event.serial, &event);
  } else times[at] = time, serials[at] = event.serial, events[at] = &event;
}

// The entry after the last takes the place of the first, and moves downwards.
inline void sink() {
  Ticks* const times = state.timed.times;
  long long* const serials = state.timed.serials;
  Event** const events = state.timed.events;
  const int size = state.timed.size;
  const Ticks time = times[size];
  int at = 0;
  for (int child = 1; child < size; at = child, child = 2 * at + 1) {
    if (child + 1 < size && times[child + 1] < times[child]) ++child;
    if (times[child] >= time) break;
    times[at] = times[child], serials[at] = serials[child], events[at] = events[child];
  }
  times[at] = time, serials[at] = serials[size], events[at] = events[size];
  set_first_timed(times[0], serials[0], events[0]);
}

HOT void insert_timed(Event& event, Ticks time) {
  const int at = state.timed.size++;
  event.time = time;
  event.serial = ++state.timed.last_serial;
  if (at > 0) rise(event, at);
  else set_first_timed(time, event.serial, &event);
}

HOT void drop_first_timed() {
  if (--state.timed.size > 0) sink();
}

HOT bool is_first_timed_live() { return state.timed.first_event->serial == state.timed.first_serial; }

// Drops the cancelled entries at the top.
HOT bool any_timed() {
  while (state.timed.size > 0 && SELDOM(!is_first_timed_live())) drop_first_timed();
  return state.timed.size > 0;
}

}  // namespace SCHEDULER_NAMESPACE
