// Everything that the SystemC library model asks of the scheduler, which each engine implements.
//
// An event is known by the address of its `sc_event`, and an object by the address of its `sc_object`; neither holds
// any scheduling state in memory. Times are ticks of the time resolution. Where a request is illegal, the intrinsic
// raises the kernel's error through the report handler, so any of them may throw.
#pragma once

// ---- What ordinary processes reach ----------------------------------------------------------------------------

// Suspends the thread until its static sensitivity has triggered `count` times.
void __dl_wait_static(int count);
void __dl_wait_event(const void* event);
// For 0, until the next delta cycle.
void __dl_wait_time(unsigned long long ticks);
// Until any or `all` of `count` events have come or, where `timed`, `ticks` have passed.
void __dl_wait_list(const void* const* events, int count, bool all, bool timed, unsigned long long ticks);
// The same for a method, which goes on running. With no events and no time, back to its static sensitivity.
void __dl_next_trigger(const void* const* events, int count, bool all, bool timed, unsigned long long ticks);

// Wakes the event's waiters now, and cancels its pending notification.
void __dl_notify(const void* event);
// For 0, in the next delta cycle. Of this and a pending notification, the earlier stays.
void __dl_notify_after(const void* event, unsigned long long ticks);
void __dl_cancel(const void* event);
// Whether it came in the last notification phase, or since. This is also a signal's `event()` and `posedge()`.
bool __dl_triggered(const void* event);

// Has the channel's `update()` called in the next update phase, once.
void __dl_request_update(const void* channel);
// Checks the writer policy (E115). It has no other effect.
void __dl_note_writer(const void* signal);
// In the update phase: a delta notification of the signal's change event, and for an `edge` of 1 or -1 of its
// positive or negative edge event. A reset that follows the signal changes with it.
void __dl_signal_changed(const void* signal, int edge);

// Pure, once the resolution is fixed. `unit` is an `sc_time_unit`: 0 for femtoseconds, 5 for seconds.
unsigned long long __dl_time_ticks(double value, int unit);
// Writes the time as `sc_time` prints it, in at most 64 bytes.
void __dl_format_time(unsigned long long ticks, char* text);
unsigned long long __dl_now();
unsigned long long __dl_delta_count();
void __dl_stop();

// ---- Objects and events: names and hierarchy ------------------------------------------------------------------

// `role` is an `sc_core::dl::Role`. Without a `name`, one is generated from `stem`; a module's is on the name stack.
void __dl_create_object(const void* object, int role, const char* name, const char* stem);
void __dl_destroy_object(const void* object);
// `events` are three in a row: changed, positive edge, negative edge. `policy` is an `sc_writer_policy`.
void __dl_create_signal(const void* object, const void* current, const void* next, const void* type,
                        const void* events, int policy);
// An event of the user's, whose `name` may be null; or one that a library channel, its `owner`, keeps to itself.
void __dl_create_event(const void* event, const char* name, const void* owner);
void __dl_destroy_event(const void* event);
bool __dl_event_pending(const void* event);

// `holder` is the address of the `sc_module_name`. Popping it ends the construction of its module.
void __dl_push_module_name(const void* holder, const char* name);
void __dl_pop_module_name(const void* holder);
// The latest `holder` that is alive, or null.
void* __dl_module_name();
void __dl_end_module(const void* module);
// Makes `object` (null for the root) the parent of what is created until it is left.
void __dl_enter_scope(const void* object);
void __dl_leave_scope(const void* object);
const void* __dl_current_scope();

// These take an event where `is_event`, else an object. The texts live for ever.
const char* __dl_name(const void* item, bool is_event, bool whole);
const void* __dl_parent(const void* item, bool is_event);
// The child at `index`, or null past the last. A null `parent` is the root.
const void* __dl_child(const void* parent, bool is_event, int index);
const void* __dl_find(const char* name, bool is_event);
const char* __dl_unique_name(const char* stem, bool preserve_first);
// `action`: 0 asks whether the name is taken, 1 reserves it, 2 releases it. Returns the whole name, or null.
const char* __dl_reserve_name(const void* parent, const char* name, int action);

// ---- Ports and exports ----------------------------------------------------------------------------------------

void __dl_limit_port(const void* port, int most, int policy);
// `interface` is an `sc_interface`. True where the port can take it at once, with no other port before it.
bool __dl_bind_interface(const void* port, const void* interface);
void __dl_bind_port(const void* port, const void* parent);
void __dl_bind_export(const void* exported, const void* interface);
// Tells the port of an initiator socket the export of a target socket that it has been bound to.
void __dl_note_target_socket(const void* port, const void* exported);
int __dl_bind_count(const void* port);
// Raises the error `number` about a port, an export or another object, which the message then names.
void __dl_object_error(const void* object, int number, const char* detail);
// Binds the next port of `module` to an interface, or to a port where `is_port`.
void __dl_bind_by_position(const void* module, const void* target, bool is_port);
// Checks that a signal has one writing port at most (E115).
void __dl_note_driving_port(const void* signal, const void* port);

// ---- Processes ------------------------------------------------------------------------------------------------

// `kind` is an `sc_curr_proc_kind`, and `body` the address of a pointer to a member function of `host`. The process
// becomes the one that `sensitive`, `dont_initialize` and resets of `module` refer to; a spawned one has no `module`.
// `events` are two in a row: terminated, reset.
void __dl_create_process(const void* process, int kind, const char* name, const void* host, const void* body,
                         const void* module, const void* events);
// Makes a process that was created during simulation runnable, once its options are set.
void __dl_launch_process(const void* process);
// In these four, `owner` is a process, or a module that stands for its latest process.
void __dl_sensitive_to_event(const void* owner, const void* event);
// To the default event of each channel of the port, or to what `finder` (an `sc_event_finder`) finds in it.
void __dl_sensitive_to_port(const void* owner, const void* port, const void* finder);
void __dl_dont_initialize(const void* owner);
// `source` is a port where `is_port`, else an `sc_interface`.
void __dl_reset_signal_is(const void* owner, const void* source, bool is_port, bool level, bool asynchronous);

// Outside a process: the one last created during elaboration where `or_latest`, else null.
const void* __dl_current_process(bool or_latest);
// `what` is an `sc_core::dl::ProcessFact`.
int __dl_process_fact(const void* process, int what);
// The event at `index` of its static sensitivity, or null past the last.
const void* __dl_static_event(const void* process, int index);
// The `sc_interface` that its reset at `index` follows, or null past the last.
const void* __dl_reset_source(const void* process, int index);
// Of that reset: 1 for a high level, plus 2 where it is asynchronous.
int __dl_reset_manner(const void* process, int index);
// `action` is an `sc_core::dl::Control`; `thrower` is for `throw_it`.
void __dl_control_process(const void* process, int action, bool descendants, const void* thrower);
// Counts handles, which keep an ended process in the hierarchy.
void __dl_hold_process(const void* process, int change);

// ---- The simulation as a whole --------------------------------------------------------------------------------

// Suspends `sc_main` for `ticks`, or for less where activity ends and it need not `run_to_time`.
void __dl_start(unsigned long long ticks, bool run_to_time);
// Only an exported program calls this: it carries out the `__dl_start` in which elaboration ended.
void __dl_first_start();
void __dl_pause();
// Carries out an `sc_stop`, as `sc_start` returns.
void __dl_end_simulation();
// `what` is an `sc_core::dl::Fact`.
unsigned long long __dl_simulation_fact(int what);
// `what` is an `sc_core::dl::Setting`.
void __dl_configure(int what, double value, int unit);
// Makes `who`, a process or a channel, one of those of the kind `what` (an `sc_core::dl::Suspension`), or no longer.
// Says whether that changed anything.
bool __dl_note_suspension(int what, const void* who, bool is_one);
// The next channel of the update phase, or null.
const void* __dl_next_update();
// Calls `callback` (an `sc_stage_callback_if`) at the stages in `mask`, or no longer.
void __dl_watch_stages(const void* callback, int mask, bool watching);
// An exception that left a process, as an `sc_report`: the scheduler throws it again from `sc_start`.
void __dl_process_failed(const void* report);
// Null past the last.
const char* __dl_argument(int index);

// ---- Reports --------------------------------------------------------------------------------------------------

// A copy that lives for ever; equal texts give one address.
const char* __dl_intern(const char* text);
// Reports the use of a deprecated feature, the first time.
void __dl_deprecated(const char* message);
const char* __dl_message_text(int number);
// -1 for a message type that is not the kernel's.
int __dl_message_number(const char* type);
// Tells the engines of an error or a fatal error that is about to be thrown or to abort the run.
void __dl_note_error(int number, const char* type, const char* message);
// Lets analysis end the run here, where nothing would catch that error.
void __dl_before_throw();
// Tells them that the latest such error has ended the run.
void __dl_note_uncaught();
