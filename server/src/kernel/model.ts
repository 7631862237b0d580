// What the scheduler knows of a design's objects, events and processes. Every change goes through the journal.
import type { DataType } from "../ir/data-type";
import type { IrFunction, Site } from "../ir/ir";
import type { Failure } from "../execution/outcome";
import type { Thread } from "../execution/thread";
import type { PortPolicy, ProcessKind, ROLES, WriterPolicy } from "./protocol";
import type { Ticks } from "./time";

export type Role = (typeof ROLES)[number] | "process";

/** Stands for any list that is still empty, of which a large design has very many. Add to one with `append`. */
export const NONE: never[] = Object.freeze([]) as never[];

/** Where and under which name something was made. */
export interface Identity {
  /** Of the `sc_object` or `sc_event`. */
  readonly address: number;
  /** Hierarchical. */
  readonly name: string;
  readonly basename: string;
  readonly parent: SimObject | undefined;
  /** The user's code that constructed it; for a process, its `SC_METHOD`, `SC_THREAD` or `sc_spawn`. */
  readonly site: Site | undefined;
}

/** An `sc_object`. */
export class SimObject implements Identity {
  readonly address: number;
  readonly name: string;
  readonly basename: string;
  readonly parent: SimObject | undefined;
  readonly site: Site | undefined;
  children: SimObject[] = NONE;
  events: SimEvent[] = NONE;
  destroyed = false;

  constructor(
    readonly role: Role,
    identity: Identity,
  ) {
    this.address = identity.address;
    this.name = identity.name;
    this.basename = identity.basename;
    this.parent = identity.parent;
    this.site = identity.site;
  }
}

export class Module extends SimObject {
  /** The process that `sensitive`, `dont_initialize` and resets refer to. */
  latest: Process | undefined = undefined;
  constructed = false;
  /** Where its `sc_module_name` was made, which is mostly where it is. Its `site` is in its own constructor. */
  namedAt: Site | undefined = undefined;
  /** How many of its ports were bound by position. */
  positional = 0;
}

/** A primitive channel. */
export class Channel extends SimObject {
  updateRequested = false;
  signal: Signal | undefined = undefined;
}

/** The part of a channel that is an `sc_signal`, or derives from one. */
export class Signal {
  writer: Process | undefined = undefined;
  writerSiteId = 0;
  /** The value of `Events.stamp` at that write. */
  writerStamp = -1;
  drivingPort: Port | undefined = undefined;
  resets: Reset[] = NONE;

  constructor(
    readonly channel: Channel,
    /** The addresses of the value that is read, and of the one that is written. Each is a `type`. */
    readonly current: number,
    readonly next: number,
    readonly type: DataType,
    readonly policy: WriterPolicy,
    readonly changed: SimEvent,
    /** Only signals of `bool` and `sc_logic` have these. */
    readonly posedge: SimEvent | undefined,
    readonly negedge: SimEvent | undefined,
  ) {}
}

/** One call of `bind`: to the address of an `sc_interface`, or to a port of an enclosing module. */
export interface Binding {
  readonly target: number | Port;
  readonly site: Site | undefined;
}

/** A port or an export. */
export class Port extends SimObject {
  /** 0 for any number. */
  most = 1;
  policy: PortPolicy = "one-or-more";
  bindings: Binding[] = NONE;
  /** The target sockets that an initiator socket was bound to. Interfaces cannot tell, as sockets may share one. */
  targets: Port[] = NONE;
  /** The addresses of its `sc_interface`s. Whole once it is `complete`. */
  interfaces: number[] = NONE;
  complete = false;
  /** A port further in is bound to this one. */
  forwarded = false;
  /** Those that wait for the binding to be completed. */
  sensitivities: Sensitivity[] = NONE;
}

/** One item of a `sensitive <<` list. */
export interface Sensitivity {
  readonly process: Process;
  readonly site: Site | undefined;
  /** Where it goes through a port, with the address of its `sc_event_finder` or 0. */
  readonly port: Port | undefined;
  readonly finder: number;
  events: SimEvent[];
}

export interface Reset {
  readonly process: Process;
  readonly site: Site | undefined;
  /** A port, or the address of an `sc_interface`. */
  readonly source: Port | number;
  readonly level: boolean;
  readonly asynchronous: boolean;
  /** Known once the binding is complete. */
  signal: Signal | undefined;
  active: boolean;
}

export interface TimedNotification {
  readonly time: Ticks;
  readonly event: SimEvent;
}

/** Who made an event: the user, a signal, another channel of the library, or a process for its time-outs and its end. */
export type EventOrigin = "user" | "changed" | "posedge" | "negedge" | "channel" | "timeout" | "process";

export class SimEvent implements Identity {
  /** Negative for a time-out, which has no `sc_event`. It also serves as the event's id. */
  readonly address: number;
  /** Empty where the user gave none during simulation. A channel's own have names like `top.fifo.data written`. */
  readonly name: string;
  readonly basename: string;
  /** For a channel's own event, the channel. */
  readonly parent: SimObject | undefined;
  readonly site: Site | undefined;
  /** Itself as a list, so that waiting for it allocates nothing. */
  readonly alone: readonly SimEvent[] = [this];

  /** Its place among the delta notifications, or -1. */
  deltaIndex = -1;
  timed: TimedNotification | undefined = undefined;
  /** The value of `Events.stamp` when it last came. */
  stamp = -1;
  staticMethods: Process[] = NONE;
  staticThreads: Process[] = NONE;
  dynamicMethods: Process[] = NONE;
  dynamicThreads: Process[] = NONE;
  /** The most that the fast path has seen in one of those two, for which the next handover makes room. */
  mostWaiters = 0;

  constructor(
    readonly origin: EventOrigin,
    identity: Identity,
  ) {
    this.address = identity.address;
    this.name = identity.name;
    this.basename = identity.basename;
    this.parent = identity.parent;
    this.site = identity.site;
  }

  get pending(): boolean {
    return this.deltaIndex >= 0 || this.timed !== undefined;
  }
}

export interface ProcessParts {
  /** Its index in `Simulation.processes`. */
  readonly id: number;
  readonly kind: ProcessKind;
  /** As the user gave it. Empty where the kernel makes one up. */
  readonly name: string;
  readonly thread: Thread;
  /** Runs as `entry(argument)`: the user's member function, or for `sc_spawn` the library's call of the callable. */
  readonly entry: IrFunction;
  readonly argument: number;
  /** The module whose macro declared it; undefined where it was spawned. */
  readonly module: Module | undefined;
  /** Made after elaboration. */
  readonly dynamic: boolean;
  /** The address of its terminated event; the reset event follows. */
  readonly ownEvents: number;
}

export const standsIn = ({ owner }: IrFunction): boolean => owner?.tags.includes("stand_in") ?? false;

export class Process extends SimObject implements ProcessParts {
  readonly id: number;
  readonly kind: ProcessKind;
  readonly thread: Thread;
  entry: IrFunction;
  argument: number;
  readonly module: Module | undefined;
  readonly dynamic: boolean;
  readonly ownEvents: number;
  readonly timeout: SimEvent;
  /** A clock's own method, which commutes with every other process. */
  readonly isClock: boolean;
  /** It stands in for a user of a module that is analysed alone. */
  readonly isStandIn: boolean;
  readonly isNamed: boolean;

  sensitivities: Sensitivity[] = NONE;
  staticEvents: SimEvent[] = NONE;
  resets: Reset[] = NONE;
  initialize = true;
  dontInitializeSite: Site | undefined = undefined;

  /** In the run queue. */
  queued = false;
  /** Its code is under way, perhaps beneath a process that it kills or resets. */
  running = false;
  terminated = false;
  /** Why it died alone, under analysis. */
  failure: Failure | undefined = undefined;

  /** Whether `awaited` and `timeout` stand in for its static sensitivity. */
  waitsDynamically = false;
  /** Of an and-list, those that have not yet come. */
  awaited: readonly SimEvent[] = NONE;
  awaitsAll = false;
  /** How many more triggers of its static sensitivity it sleeps through. */
  skips = 0;
  timedOut = false;
  /** The id of the user's latest `wait` or `next_trigger`; 0 before the first. */
  waitSiteId = 0;

  disabled = false;
  suspended = false;
  /** It was triggered while suspended. */
  wakeOnResume = false;
  /** How many resets are active, `sync_reset_on` among them. */
  activeResets = 0;
  heldInReset = false;
  /** What its next resumption throws: a kill, a reset, or the address of a `throw_it` exception's carrier. */
  interruption: "kill" | "reset" | number | undefined = undefined;
  unwinding: "kill" | "reset" | undefined = undefined;
  /** The count of `sc_process_handle`s. */
  handles = 0;

  constructor(identity: Identity, parts: ProcessParts) {
    super("process", identity);
    this.id = parts.id;
    this.kind = parts.kind;
    this.thread = parts.thread;
    this.entry = parts.entry;
    this.argument = parts.argument;
    this.module = parts.module;
    this.dynamic = parts.dynamic;
    this.ownEvents = parts.ownEvents;
    this.isClock = parts.entry.owner?.tags.includes("clock") ?? false;
    this.isStandIn = standsIn(parts.entry);
    this.isNamed = parts.name !== "";
    this.timeout = new SimEvent("timeout", {
      address: -1 - parts.id,
      name: "",
      basename: "",
      parent: this,
      site: undefined,
    });
  }

  /** The events that can wake it now, its time-out aside. */
  get waitsFor(): readonly SimEvent[] {
    return this.waitsDynamically ? this.awaited : this.staticEvents;
  }
}
