// The numbers that cross between the scheduler and the library model, whose side is systemc/core/basics.h.

export const ROLES = ["object", "module", "port", "export", "channel"] as const;
export const PROCESS_KINDS = [undefined, "method", "thread", "cthread"] as const;
export const PROCESS_FACTS = ["kind", "dynamic", "terminated", "unwinding", "timedOut"] as const;
export const PORT_POLICIES = ["one-or-more", "zero-or-more", "all"] as const;
export const WRITER_POLICIES = ["one", "many", undefined, "unchecked"] as const;
export const SUSPENSIONS = ["holdsTime", "needsTime", "awaitsHost"] as const;
export const SETTINGS = ["resolution", "defaultUnit", "stopMode", "fixResolution"] as const;

export const CONTROLS = [
  "suspend",
  "resume",
  "disable",
  "enable",
  "kill",
  "reset",
  "sync_reset_on",
  "sync_reset_off",
  "throw_it",
  "halt",
] as const;

export const FACTS = [
  "status",
  "running",
  "elaborated",
  "startInvoked",
  "endInvoked",
  "pendingNow",
  "pendingLater",
  "ticksToPending",
  "resolutionPower",
  "defaultUnitTicks",
  "stopMode",
  "deltasAtThisTime",
  "updating",
  "alone",
  "keepsFiles",
  "simulatorStatus",
  "nextTime",
] as const;

/** What a process is told of these depends on nothing that any process does. */
export const STEADY_FACTS: readonly Fact[] = [
  "status",
  "running",
  "elaborated",
  "resolutionPower",
  "defaultUnitTicks",
  "updating",
  "alone",
  "keepsFiles",
];

export type ProcessKind = NonNullable<(typeof PROCESS_KINDS)[number]>;
export type PortPolicy = (typeof PORT_POLICIES)[number];
export type WriterPolicy = NonNullable<(typeof WRITER_POLICIES)[number]>;
export type Control = (typeof CONTROLS)[number];
export type Fact = (typeof FACTS)[number];

export const Severity = { info: 0, warning: 1, error: 2, fatal: 3 } as const;

export const SimulatorStatus = { ok: 0, error: 1, userStop: 2 } as const;

/** `sc_status`. */
export const Status = {
  elaboration: 0x01,
  beforeEndOfElaboration: 0x02,
  endOfElaboration: 0x04,
  startOfSimulation: 0x08,
  running: 0x10,
  paused: 0x20,
  stopped: 0x80,
  endOfSimulation: 0x100,
} as const;

/** `sc_stage`, by the standard's names. */
export const Stage = {
  SC_POST_BEFORE_END_OF_ELABORATION: 0x001,
  SC_POST_END_OF_ELABORATION: 0x002,
  SC_POST_START_OF_SIMULATION: 0x004,
  SC_POST_UPDATE: 0x008,
  SC_PRE_TIMESTEP: 0x010,
  SC_PRE_PAUSE: 0x020,
  SC_PRE_SUSPEND: 0x040,
  SC_POST_SUSPEND: 0x080,
  SC_PRE_STOP: 0x100,
  SC_POST_END_OF_SIMULATION: 0x200,
} as const;

export type StageName = keyof typeof Stage;
