// The scheduler's state while `sim` runs as WebAssembly. kernel/fast-path/ copies it in and out, field by field.
#pragma once

#include "../core/port.h"

namespace sc_core {
namespace dl {
namespace fast {

typedef unsigned long long Ticks;
struct Event;
struct Process;

// What compiled code reads and writes. execution/wasm/cells.ts explains them.
struct Cells {
  int stop, site, top, stackLimit, recordLimit;
  long value, arguments[8];
  int fuel, globals[512];
};
enum { WAITING = 1 };

// The end of a stopped call's record.
struct Footer {
  int code, size, point, frame;
};

enum { MOST_AWAITED = 8 };

struct Process {
  bool is_method, is_clocked, is_in_reset, queued, waitsDynamically, awaitsAll, timedOut, disabled, suspended, wakeOnResume, has_run;
  int skips, waitSiteId;
  // A method's function and its argument. `code` is 0 where only JavaScript can run the process.
  int code, argument;
  // A thread's records.
  int records, top, stack_limit, record_limit;
  Event* timeout;
  int awaited_count;
  Event* awaited[MOST_AWAITED];
};

struct Processes {
  int size, capacity;
  Process** items;
};

struct Event {
  int deltaIndex;
  long stamp;
  // That of its timed notification, or 0.
  long serial;
  Ticks time;
  // The process whose time-out it is.
  Process* owner;
  Processes staticMethods, dynamicMethods, staticThreads, dynamicThreads;
};

// Of an open hash table, which is at most half full.
struct EventSlot {
  const void* address;
  Event* event;
};

// What a signal's update compares and copies, where that is all that it does.
enum Plain { NOT_PLAIN, PLAIN_BOOL, PLAIN_INT, PLAIN_LONG };

struct Channel {
  sc_object* object;
  bool updateRequested, destroyed, has_resets;
  // Whether another process may write in a later delta cycle, and whether even in the same.
  bool takes_turns, is_unchecked;
  int writerSiteId;
  long writerStamp;
  Process* writer;
  Plain plain;
  void *current_value, *next_value;
  Event changed;
  Event *posedge, *negedge;
};

// It is cancelled once its event has another serial.
struct Timed {
  Ticks time;
  long serial;
  Event* event;
};

// A ring. What becomes runnable while a batch runs waits for the next one.
struct Lane {
  unsigned head, batch_end, tail, mask;
  Process** items;
};

struct State {
  Cells cells;
  bool evaluating, active, notifying, threadsTurn, selfNotificationReported, has_observer;
  Ticks now, until, deltaCount, deltasBeforeThisTime;
  long stamp, serial, activations;
  // Before this time the observer needs no sample in which its atoms are as in its last.
  Ticks steady_until;
  int atoms;
  Process* current;
  Lane methods, threads;
  int delta_count, request_count, serving_count, timed_count, timed_capacity, slot_shift, slot_mask;
  Event** deltas;
  Channel **requests, **serving;
  Timed* timed;
  EventSlot* slots;
  // What methods and updates run on.
  int stack, stack_limit, records, record_limit;
  int update_code;
  int channel_count;
  Channel* channels;
  // Ticks for each `sc_time_unit`, from the smallest.
  double unit_ticks[9];
};

inline State state;
inline State* locate() { return &state; }

}  // namespace fast
}  // namespace dl
}  // namespace sc_core
