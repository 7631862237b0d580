// The records of the fast scheduler, which serves both `sim` as WebAssembly and the exported C++.
//
// The headers of this folder hold its logic, and every order in them is that of Accellera's kernel. They include nothing:
// fast-path/host.h and export/cpp/runtime/host.h each first define what they build on.
//
//   SCHEDULER_NAMESPACE      where it all goes
//   HOT, APART               code that is always inlined, and never
//   USUALLY, SELDOM          what a condition is expected to be
//   HAS_..., TABLES_GROW     constants that rule work out
//   Runnable, Lane           what stands for a process that is to run, and a row of those from `items` up to `end`
//   HostEvent, HostProcess, HostState    the host's own fields
namespace SCHEDULER_NAMESPACE {

typedef unsigned long long Ticks;

// Only where `TABLES_GROW`. Any other host makes sure of room before it calls.
template <class Item> Item* resized(Item* items, int count);

template <class Item> struct List {
  int size, capacity;
  Item** items;
};

template <class Item> HOT void push(List<Item>& list, Item* item) {
  if constexpr (TABLES_GROW) {
    if (SELDOM(list.size == list.capacity)) list.items = resized(list.items, list.capacity = 2 * list.capacity + 2);
  }
  list.items[list.size++] = item;
}

// -1 where it is not there.
template <class Item> HOT int find(const List<Item>& list, const Item* item) {
  int index = list.size - 1;
  while (index >= 0 && list.items[index] != item) --index;
  return index;
}

// The last item takes its place, which decides the order of processes.
template <class Item> HOT void remove_at(List<Item>& list, int index) { list.items[index] = list.items[--list.size]; }

template <class Item> HOT void remove_from(List<Item>& list, Item* item) {
  const int index = find(list, item);
  if (index >= 0) remove_at(list, index);
}

struct Event : HostEvent {
  // The state's `stamp` when it last came.
  long long stamp = -1;
  // Its timed notification, where the serial number is not 0.
  long long serial = 0;
  Ticks time = 0;
  // Its place among the delta notifications, or -1.
  int delta_index = -1;
  // The process whose time-out it is.
  Process* sleeper = nullptr;
  List<Process> static_methods{}, dynamic_methods{}, static_threads{}, dynamic_threads{};
};

enum Kind : unsigned char { METHOD = 1, THREAD, CTHREAD };

struct Process : HostProcess {
  Kind kind = METHOD;
  bool queued = false, waits_dynamically = false, awaits_all = false, timed_out = false;
  bool disabled = false, suspended = false, wake_on_resume = false;
  // How many more triggers of its static sensitivity it sleeps through.
  int skips = 0;
  int active_resets = 0;
  List<Event> awaited{};
  Event timeout;
};

// A binary heap, in which cancelled entries stay until they reach the top. Its fields lie in separate arrays, since a
// compiler would copy an entry in wider pieces than it was written in, which stalls the processor. The first entry lies
// apart, so that a lone clock never touches the arrays.
struct TimedQueue {
  Ticks first_time;
  long long first_serial;
  Event* first_event;
  Ticks* times;
  long long* serials;
  Event** events;
  int size, capacity;
  long long last_serial;
};

struct State : HostState {
  Ticks now, delta_count, deltas_before_this_time;
  // Moves on with every delta cycle and time step, so that an event knows whether it has just come.
  long long stamp;
  bool evaluating, notifying;
  Process* current;
  List<Event> deltas;
  TimedQueue timed;
};

inline State state;

}  // namespace SCHEDULER_NAMESPACE
