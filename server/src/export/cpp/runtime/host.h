// What the fast scheduler of library/systemc/scheduler builds on in an exported program.
#define SCHEDULER_NAMESPACE
#define APART __attribute__((noinline))
constexpr bool HAS_PROCESS_CONTROL = false, TABLES_GROW = true;

struct Event;
struct Process;
struct Object;

struct Named {
  ptr address = nullptr;
  std::string name;
  Object* parent = nullptr;
};

struct HostEvent {
  Named identity;
};

struct HostProcess {
  Object* object = nullptr;
  // Of one that was spawned: it runs `function(argument)`.
  ptr function = nullptr, argument = nullptr;
  // Its terminated event, which its reset event follows.
  ptr own_events = nullptr;
  std::vector<Event*> static_events;
  std::vector<Exception> caught;
  i32 handles = 0;
  bool begun = false, terminated = false, initialize = true, dynamic = false, interrupted = false, unwinding = false;
  // Runs a method. For a thread it may only make the first frame. Null for a method that `run_method` knows.
  void (*start)(Process&) = nullptr;
  Frame* top = nullptr;
  // Its place in `processes`, or beyond that in `spawned`.
  u32 id = 0;
};

struct HostState {};

template <class Item> COLD Item* resized(Item* items, int count) {
  return static_cast<Item*>(std::realloc(items, count * sizeof(Item)));
}

// Of processes or channels, by their numbers. It has room for a batch that is being served and for the one that follows,
// neither of which holds a number twice.
template <u64 Count, bool Grows> struct Batches {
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

  // Serves those that are there now, for as long as `serve` says to go on, and drops them. `serve_first` may take some
  // from the front, and says where the rest begin.
  template <class Serve, class First> HOT void serve_batch(Serve serve, First serve_first) {
    if constexpr (Grows) {
      // The items may move meanwhile.
      const u64 count = end - items;
      for (u64 index = 0; index < count && serve(items[index]);) ++index;
      drop_batch(*this, items + count);
    } else {
      u32* const last = end;
      for (const u32* at = serve_first(items, last); at != last && serve(*at);) ++at;
      drop_batch(*this, last);
    }
  }
};

using Runnable = u32;
using Lane = Batches<PROCESS_COUNT, SPAWNS>;
