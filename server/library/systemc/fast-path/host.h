// The fast scheduler as WebAssembly has it. kernel/fast-path/handover.ts copies its state in and out, field by field.
#pragma once

#include "../core/port.h"

namespace sc_core::dl::fast {

struct Event;
struct Process;
struct Channel;

// One module serves whatever the design goes on to do, and is left where a table is full.
enum { HAS_THREADS = true, HAS_NEXT_TRIGGERS = true, HAS_PROCESS_CONTROL = true, TABLES_GROW = false };

// What compiled code reads and writes. execution/wasm/cells.ts explains them.
struct Cells {
  int stop, site, top, stack_limit, record_limit;
  __int128 value, arguments[8];
  int fuel, globals[512];
};

struct HostEvent {};

struct HostProcess {
  // A method's function and its argument. `code` is 0 where only JavaScript can run the process.
  int code, argument;
  // A thread's records.
  int records, top, stack_limit, record_limit;
  int wait_site_id;
  const void* object;
  bool has_run;
};

typedef Process* Runnable;

// The fast path can be left within a batch, which reaches from `head` up to `batch_end`.
struct Lane {
  Runnable *items, *end, *head, *batch_end;
};

// Of an open hash table, which is at most half full, and long enough that no search passes its end.
struct EventSlot {
  const void* address;
  Event* event;
};

// A block of the heap that the fast path has. Its capacity is counted in units of 16 bytes.
struct Loan {
  void* block;
  // While it is free, the one that was freed before it.
  Loan* below;
  int type, site, count;
  unsigned short size;
  unsigned char units;
  bool is_free;
};
enum { LARGEST_LOAN = 1024 };

// One call of `sc_start`, as in kernel/phases.ts.
struct Start {
  unsigned long long from, until, delta_count;
  bool runs_to_time, expects_silence;
};

struct Watcher {
  void* callback;
  int mask;
};

// Where the fast path was left. kernel/fast-path/fast-path.ts goes on from each.
enum Place { BETWEEN_PROCESSES, IN_PROCESS, IN_UPDATE, AFTER_NOTIFICATIONS, SLICE_ENDED, IN_MAIN, IN_STAGE };

struct HostState {
  Cells cells;
  Place place;
  bool threads_turn, self_notification_reported, has_observer;
  // Whether the present evaluation phase runs a process.
  bool active;
  Start start;
  // The thread of `sc_main`, where the fast path may run that.
  Process* main;
  bool is_in_main;
  long activations, slice_end;
  // Before this time the observer needs no sample in which its atoms are as in its last.
  unsigned long long steady_until;
  int atoms;
  Lane methods, threads;
  int request_count, serving_count, slot_shift;
  Channel **requests, **serving;
  EventSlot* slots;
  // What methods and updates run on.
  int stack, stack_limit, records, record_limit;
  int update_code;
  Watcher* watchers;
  int watcher_count, watched_stages, watcher_code;
  // While a callback runs: its `sc_stage`, whose it is, and the time that is to come.
  int stage, watcher_index;
  unsigned long long next_time;
  int channel_count;
  Channel* channels;
  // Ticks for each `sc_time_unit`, from the smallest.
  double unit_ticks[9];
  // By `Fact`, those that stay as they are.
  unsigned long long facts[24];
  // A block has one place among the loans. The free ones lie on a stack for each capacity, which `units` gives for a size.
  Loan *loans, *freed[LARGEST_LOAN / 16 + 1];
  int loan_mask;
  unsigned char units[LARGEST_LOAN / 16 + 1];
};

}  // namespace sc_core::dl::fast

#define SCHEDULER_NAMESPACE sc_core::dl::fast
#define HOT inline
#define APART [[deltalens::out_of_line]] inline
#define USUALLY(condition) (condition)
#define SELDOM(condition) (condition)
#include "../scheduler/records.h"
#include "../scheduler/queues.h"
#include "../scheduler/events.h"
#include "../scheduler/phases.h"
#undef SCHEDULER_NAMESPACE
#undef HOT
#undef APART
#undef USUALLY
#undef SELDOM
