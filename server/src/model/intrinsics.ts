// The table of intrinsics: the functions that the library model declares and never defines, and each engine implements.
// The headers say what each one means. This says what the engines may assume of it without running it.

/** The kinds that the kernel implements. */
export type KernelKind = "wait" | "event" | "update" | "time" | "object" | "port" | "process" | "simulation" | "report";

/** An engine that treats all of a kind alike dispatches on this, and so needs no change for one more of that kind. */
export type Kind =
  | KernelKind
  /** Of numbers. A constant expression may call these, and those of the next kind. */
  | "math"
  | "bytes"
  /** Writes or reads text in a buffer. */
  | "format"
  | "heap"
  | "exception"
  | "ending"
  | "print"
  | "file"
  | "random"
  | "environment"
  /** Tells the iterator checker what a container does. Any other engine returns 0. */
  | "tracking"
  | "host thread"
  /** Passes between the fast scheduler and the code that is compiled with it. */
  | "fast path";

/** What the scheduler keeps. The fast path works on a copy of it. */
const SCHEDULER_STATE = ["time", "events", "updates", "processes", "hierarchy", "run", "errors"] as const;

/** What lies outside the model's memory. `run` is the status and the settings of the simulation as a whole. */
export type State =
  (typeof SCHEDULER_STATE)[number] | "names" | "exceptions" | "output" | "files" | "random" | "host threads";

/** Why the order of two processes' calls cannot matter, or how the searches come to see that it does. */
export type Order =
  /** It acts only on the model's memory, where each access is logged. */
  | "logged"
  /** Each process allocates from an arena of its own, and addresses are no part of a result. */
  | "arena"
  /** It concerns only the process that calls it, whose output and exceptions are part of the state. */
  | "own"
  /** Its answer is the same throughout an evaluation phase. */
  | "steady"
  /** The kernel's listener hears of it, as a use of an event or of a process. */
  | "heard"
  /** What it makes or ends lies below the caller. Only a look at the hierarchy can tell, which is `global`. */
  | "below"
  /** It takes effect only once the evaluation phase is over, whoever has called it. */
  | "deferred"
  /** It ends the run with a failure, after which those that lost their turn are tried first. */
  | "failure"
  /** A process can only fail by it, or repeat a setting. */
  | "setting"
  /** It decides only what our own checks say, or after whose lines the library prints a notice. */
  | "notice"
  /** Once a model has a thread of the host, no search of it counts as complete. */
  | "incomplete"
  /** It matters: it looks at what any other process may change. */
  | "global"
  /** It may matter, and `kernel/elaboration/outside-state.ts` says when. */
  | "watched"
  /** No argument is known, so it depends on every other such call. */
  | "unknown";

export interface Entry {
  readonly kind: Kind;
  readonly order: Order;
  /**
   * Where the caller does not simply go on. `suspends` is a process's wait. `raises` starts an exception, and `unwinds` goes on with one; `fails` and
   * `exits` end the program.
   */
  readonly control?: "suspends" | "raises" | "unwinds" | "fails" | "exits";
  /** It may run code of the model's, such as the report handler or a destructor, whose exception then leaves it. */
  readonly callsBack?: true;
  /** What it does to the event that is its first argument. */
  readonly onEvent?: "wait" | "notify" | "schedule" | "cancel" | "poll";
  /** Its result is a text that lives for ever, or null. */
  readonly givesText?: true;
  readonly reads?: readonly State[];
  /** These it may read too. */
  readonly writes?: readonly State[];
}

function alike<const Shared extends Entry, const Name extends string>(entry: Shared, names: readonly Name[]) {
  return Object.fromEntries(names.map((name) => [name, entry])) as Record<Name, Shared>;
}

const WAIT = { kind: "wait", order: "heard", control: "suspends", callsBack: true, writes: ["events"] } as const;
const RAISE = { kind: "exception", order: "own", control: "raises", writes: ["exceptions"] } as const;

// prettier-ignore
const TABLE = {
  // The language: std/dl/builtins.h.
  ...alike({ kind: "heap", order: "arena" }, ["__dl_allocate", "__dl_free", "__dl_allocated_count", "malloc", "realloc"]),
  ...alike(RAISE, ["__dl_throw", "__dl_rethrow", "__dl_throw_kept"]),
  __dl_resume: { ...RAISE, control: "unwinds" },
  __dl_catch: { kind: "exception", order: "own", writes: ["exceptions"] },
  __dl_end_catch: { kind: "exception", order: "own", callsBack: true, writes: ["exceptions"] },
  __dl_keep_exception: { kind: "exception", order: "own", writes: ["exceptions"] },
  __dl_uncaught_exceptions: { kind: "exception", order: "own", reads: ["exceptions"] },
  ...alike({ kind: "ending", order: "failure", control: "fails" }, ["abort", "__dl_assert_fail"]),
  exit: { kind: "ending", order: "watched", control: "exits", callsBack: true },
  __dl_exit: { kind: "ending", order: "watched", control: "exits" },
  __dl_at_exit: { kind: "ending", order: "unknown" },
  __dl_unsupported: { kind: "ending", order: "failure" },

  // The C and C++ libraries.
  ...alike({ kind: "math", order: "logged" }, [
    "sqrt", "cbrt", "exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "logb", "pow", "hypot", "ldexp", "frexp",
    "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    "erf", "erfc", "tgamma", "lgamma", "floor", "ceil", "trunc", "round", "rint", "nearbyint",
    "fabs", "fmod", "remainder", "copysign", "fmin", "fmax", "fdim", "nextafter",
  ]),
  ...alike({ kind: "bytes", order: "logged" }, [
    "memcpy", "memmove", "memset", "memcmp", "memchr", "strlen", "strnlen", "strcpy", "strncpy", "strcat", "strncat",
    "strcmp", "strncmp", "strcasecmp", "strncasecmp", "strchr", "strrchr", "strstr", "strspn", "strcspn",
    "__dl_hash_bytes", "__dl_parse_integer", "__dl_parse_float",
  ]),
  ...alike({ kind: "format", order: "logged" }, [
    "sprintf", "vsprintf", "snprintf", "vsnprintf", "sscanf", "vsscanf", "__dl_format_integer", "__dl_format_float",
    "gmtime_r", "timegm", "strftime", "__dl_parse_yaml",
  ]),
  ...alike({ kind: "print", order: "own", writes: ["output"] }, ["printf", "vprintf", "puts", "putchar"]),
  ...alike({ kind: "print", order: "watched", writes: ["output"] }, [
    "fprintf", "vfprintf", "fputs", "fputc", "fwrite", "__dl_print_text", "__dl_print_integer", "__dl_print_float",
  ]),
  fflush: { kind: "print", order: "own" },
  ...alike({ kind: "file", order: "watched", reads: ["files"] }, [
    "fread", "fgetc", "ungetc", "fscanf", "vfscanf", "fseek", "ftell", "__dl_file_status", "__dl_file_text",
  ]),
  ...alike({ kind: "file", order: "watched", writes: ["files"] }, ["__dl_open", "__dl_truncate", "__dl_file_change"]),
  __dl_close: { kind: "file", order: "own" },
  ...alike({ kind: "random", order: "watched", writes: ["random"] }, [
    "rand", "srand", "drand48", "lrand48", "mrand48", "srand48", "__dl_entropy",
  ]),
  ...alike({ kind: "environment", order: "steady" }, [
    "__dl_seed", "__dl_microseconds", "__dl_type_info_storage", "__dl_mangled_name",
  ]),
  ...alike({ kind: "environment", order: "unknown" }, ["__dl_first_environment", "__dl_assume", "__dl_made_up"]),
  ...alike({ kind: "tracking", order: "notice" }, [
    "__dl_track_slots", "__dl_track_change", "__dl_track_step", "__dl_track_nodes", "__dl_track_departure",
    "__dl_track_rehash", "__dl_track_use", "__dl_track_pair", "__dl_track_argument", "__dl_track_missing",
    "__dl_track_swap", "__dl_track_destruction", "__dl_track_release",
  ]),
  ...alike({ kind: "host thread", order: "incomplete", callsBack: true, writes: ["host threads"] }, [
    "__dl_host_start", "__dl_host_wait", "__dl_host_wake", "__dl_host_yield", "__dl_host_poll", "__dl_host_join",
    "__dl_host_cancel",
  ]),
  ...alike({ kind: "host thread", order: "incomplete", reads: ["host threads"] }, ["__dl_host_self", "__dl_host_clock"]),
  __dl_host_has_unseen_descriptors: { kind: "host thread", order: "unknown" },

  // The scheduler: systemc/core/intrinsics.h.
  ...alike(WAIT, ["__dl_wait_static", "__dl_wait_time", "__dl_wait_list"]),
  __dl_wait_event: { ...WAIT, onEvent: "wait" },
  __dl_next_trigger: { kind: "wait", order: "heard", callsBack: true, writes: ["events"] },

  __dl_notify: { kind: "event", order: "heard", onEvent: "notify", callsBack: true, writes: ["events"] },
  __dl_notify_after: { kind: "event", order: "heard", onEvent: "schedule", callsBack: true, writes: ["events"] },
  __dl_cancel: { kind: "event", order: "heard", onEvent: "cancel", writes: ["events"] },
  __dl_triggered: { kind: "event", order: "heard", onEvent: "poll", reads: ["events"] },
  __dl_event_pending: { kind: "event", order: "global", onEvent: "poll", reads: ["events"] },

  __dl_request_update: { kind: "update", order: "watched", writes: ["updates"] },
  __dl_next_update: { kind: "update", order: "watched", writes: ["updates"] },
  // It goes with a write of the signal's next value.
  __dl_note_writer: { kind: "update", order: "logged", callsBack: true, writes: ["updates"] },
  __dl_signal_changed: { kind: "update", order: "setting", writes: ["events"] },

  __dl_now: { kind: "time", order: "steady", reads: ["time"] },
  __dl_delta_count: { kind: "time", order: "watched", reads: ["time"] },
  __dl_time_ticks: { kind: "time", order: "steady", writes: ["time"] },
  __dl_format_time: { kind: "time", order: "logged" },

  __dl_create_object: { kind: "object", order: "below", callsBack: true, writes: ["hierarchy"] },
  __dl_destroy_object: { kind: "object", order: "below", writes: ["hierarchy"] },
  __dl_create_signal: { kind: "object", order: "setting", writes: ["hierarchy", "events"] },
  __dl_create_event: { kind: "object", order: "below", callsBack: true, writes: ["hierarchy", "events"] },
  __dl_destroy_event: { kind: "object", order: "below", writes: ["hierarchy", "events"] },
  __dl_push_module_name: { kind: "object", order: "own", writes: ["hierarchy"] },
  __dl_pop_module_name: { kind: "object", order: "own", callsBack: true, writes: ["hierarchy"] },
  __dl_module_name: { kind: "object", order: "own", reads: ["hierarchy"] },
  __dl_end_module: { kind: "object", order: "setting", writes: ["hierarchy"] },
  __dl_enter_scope: { kind: "object", order: "global", writes: ["hierarchy"] },
  __dl_leave_scope: { kind: "object", order: "own", writes: ["hierarchy"] },
  __dl_current_scope: { kind: "object", order: "own", reads: ["hierarchy"] },
  __dl_name: { kind: "object", order: "steady", givesText: true, reads: ["names"] },
  __dl_parent: { kind: "object", order: "steady", reads: ["names"] },
  __dl_child: { kind: "object", order: "global", reads: ["hierarchy"] },
  __dl_find: { kind: "object", order: "global", reads: ["hierarchy"] },
  __dl_unique_name: { kind: "object", order: "watched", givesText: true, callsBack: true, writes: ["hierarchy"] },
  __dl_reserve_name: { kind: "object", order: "global", givesText: true, callsBack: true, writes: ["hierarchy"] },

  ...alike({ kind: "port", order: "setting", callsBack: true, writes: ["hierarchy"] }, [
    "__dl_limit_port", "__dl_bind_interface", "__dl_bind_port", "__dl_bind_export", "__dl_bind_by_position",
    "__dl_note_driving_port", "__dl_note_target_socket",
  ]),
  __dl_bind_count: { kind: "port", order: "steady", reads: ["hierarchy"] },

  __dl_create_process: { kind: "process", order: "below", callsBack: true, writes: ["hierarchy", "processes"] },
  __dl_launch_process: { kind: "process", order: "below", callsBack: true, writes: ["processes"] },
  ...alike({ kind: "process", order: "below", callsBack: true, writes: ["events"] }, [
    "__dl_sensitive_to_event", "__dl_sensitive_to_port", "__dl_dont_initialize", "__dl_reset_signal_is",
  ]),
  __dl_current_process: { kind: "process", order: "own", reads: ["processes"] },
  __dl_process_fact: { kind: "process", order: "watched", reads: ["processes"] },
  ...alike({ kind: "process", order: "steady", reads: ["processes"] }, [
    "__dl_static_event", "__dl_reset_source", "__dl_reset_manner",
  ]),
  __dl_control_process: { kind: "process", order: "heard", callsBack: true, writes: ["processes"] },
  __dl_hold_process: { kind: "process", order: "below", writes: ["hierarchy"] },

  __dl_start: { kind: "simulation", order: "setting", callsBack: true, writes: ["run"] },
  __dl_stop: { kind: "simulation", order: "watched", callsBack: true, writes: ["run"] },
  __dl_pause: { kind: "simulation", order: "deferred", writes: ["run"] },
  __dl_end_simulation: { kind: "simulation", order: "setting", callsBack: true, writes: ["run"] },
  __dl_simulation_fact: { kind: "simulation", order: "watched", reads: SCHEDULER_STATE },
  __dl_configure: { kind: "simulation", order: "setting", callsBack: true, writes: ["run", "time"] },
  __dl_note_suspension: { kind: "simulation", order: "own", writes: ["run"] },
  __dl_watch_stages: { kind: "simulation", order: "unknown", callsBack: true, writes: ["hierarchy"] },
  __dl_argument: { kind: "simulation", order: "steady", givesText: true },

  ...alike({ kind: "report", order: "steady", givesText: true }, ["__dl_intern", "__dl_message_text"]),
  __dl_message_number: { kind: "report", order: "steady" },
  __dl_deprecated: { kind: "report", order: "notice", callsBack: true },
  __dl_object_error: { kind: "report", order: "failure", callsBack: true, reads: ["hierarchy"] },
  ...alike({ kind: "report", order: "failure", writes: ["errors"] }, [
    "__dl_note_error", "__dl_before_throw", "__dl_note_uncaught", "__dl_process_failed",
  ]),

  ...alike({ kind: "fast path", order: "unknown" }, [
    "__dl_enter", "__dl_resume_frame", "__dl_test_atoms", "__dl_call_observer",
  ]),
  __dl_first_start: { kind: "fast path", order: "unknown", callsBack: true, writes: ["run"] },
} as const satisfies Record<string, Entry>;

export type IntrinsicName = keyof typeof TABLE;

/** The names of those whose entries fit a pattern. */
export type Where<Pattern extends Partial<Entry>> = {
  [Name in IntrinsicName]: (typeof TABLE)[Name] extends Pattern ? Name : never;
}[IntrinsicName];

/**
 * An engine's dispatch ends in `name satisfies OfKind<...> | ...`, which lists what it knowingly leaves out. So the
 * compiler asks each engine about a new intrinsic, unless that engine treats its whole kind alike.
 */
export type OfKind<Wanted extends Kind> = Where<{ kind: Wanted }>;

export const INTRINSICS = Object.keys(TABLE) as readonly IntrinsicName[];

export const isIntrinsic = (name: string): name is IntrinsicName => Object.hasOwn(TABLE, name);

export const entryOf = (name: IntrinsicName): Entry => TABLE[name];

export function isOfKind<Wanted extends Kind>(name: IntrinsicName, ...kinds: Wanted[]): name is OfKind<Wanted> {
  return (kinds as Kind[]).includes(TABLE[name].kind);
}

export const namesOfKind = <Wanted extends Kind>(kind: Wanted): OfKind<Wanted>[] =>
  INTRINSICS.filter((name) => isOfKind(name, kind));

/** Whether its entry has that value of a field. */
export function has<Field extends "order" | "control" | "givesText", const Value extends NonNullable<Entry[Field]>>(
  name: IntrinsicName,
  field: Field,
  value: Value,
): name is Where<Record<Field, Value>> {
  return entryOf(name)[field] === value;
}

export function writes(name: IntrinsicName, ...states: State[]): boolean {
  return entryOf(name).writes?.some((state) => states.includes(state)) ?? false;
}

/** Whether it reads or writes any of these. */
export function uses(name: IntrinsicName, ...states: State[]): boolean {
  return writes(name, ...states) || (entryOf(name).reads?.some((state) => states.includes(state)) ?? false);
}

/** Whether an exception can come out of it. */
export function mayThrow(name: IntrinsicName): boolean {
  const { control, callsBack } = entryOf(name);
  return control === "raises" || control === "unwinds" || (callsBack === true && control !== "exits");
}

/** Whether it decides which code runs next, or needs what the scheduler keeps. Compiled code cannot just call it. */
export function isControlling(name: IntrinsicName): boolean {
  return entryOf(name).callsBack === true || uses(name, ...SCHEDULER_STATE) || writes(name, "exceptions");
}

/**
 * Whether it acts only on memory, on the caller's own process, or on events and channels, or prints. It then does the
 * same whether or not processes that share none of these run too.
 */
export function isLocal(name: IntrinsicName): boolean {
  if (isOfKind(name, "wait", "event", "update", "print")) return true;
  if (writes(name, "run", "hierarchy", "processes")) return name === "__dl_hold_process";
  return LOCAL_ORDERS.includes(entryOf(name).order);
}

const LOCAL_ORDERS: readonly Order[] = ["logged", "arena", "own", "steady", "notice", "failure"];
