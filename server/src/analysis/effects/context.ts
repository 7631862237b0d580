// One function under one set of arguments, with what the static pass has found that each of its steps does.
import type { Body, IrFunction, Site } from "../../ir/ir";
import type { Step } from "../../ir/visitors";
import type { Effect, Gap } from "./effect";
import type { Reader } from "./store";
import { NOTHING, type Abstract } from "./values";

/** What can end a wait, besides the events of its `wait` effects. */
export interface Wait {
  readonly isStatic: boolean;
  /** A time, a delta, or events that we have lost track of. */
  readonly isTimed: boolean;
  /** False for `next_trigger`. */
  readonly suspends: boolean;
}

/** A process that is created during simulation. */
export interface Spawn {
  readonly object: Abstract;
  readonly isMethod: boolean;
  readonly body: Context;
}

/** A frame of the machine from which a context goes on. */
export interface Resumed {
  readonly base: number;
  readonly block: number;
  readonly index: number;
  /** Whether control can come back to the start of that block. */
  readonly repeats: boolean;
  /** The blocks that matter. */
  readonly within: ReadonlySet<number>;
  /** For those of them that lead to no other, the instruction at which they cease to. */
  readonly ends: ReadonlyMap<number, number>;
}

/** One access, through a pointer that may have many targets. */
export interface Touch {
  /** Without sites. Steps that make the same access share the list. */
  readonly extents: readonly Effect[];
  readonly site: Site | undefined;
}

export class StepFacts {
  readonly touches: Touch[] = [];
  callees: Context[] = [];
  /** What runs later on this step's behalf: a channel's `update()`. */
  readonly deferred: Context[] = [];
  readonly spawns: Spawn[] = [];
  wait: Wait | undefined;
  gap: Gap | undefined;
  /** The library refuses something here, which may depend on values that never occur. */
  refusal: string | undefined;
  prints = false;
  /** It can end the simulation, as a failed assertion does. */
  ends = false;
  /** It draws random numbers or reads input, from a stream of the process's own. */
  draws = false;
  /** It asks something of the scheduler that its effects do not describe. */
  schedules = false;
  /** It reads or changes something that any process may have a part in, and that its effects do not describe. */
  isGlobal = false;
  /** Whether control can pass it, and whether it can go to its handler. */
  returns = true;
  unwinds = false;

  get effects(): Effect[] {
    return this.touches.flatMap(({ extents, site }) => extents.map((extent) => ({ ...extent, site })));
  }
}

export class Context implements Reader {
  readonly body: Body;
  /** The first in the chain of its creators. */
  readonly root: Context;
  readonly registers: Abstract[];
  readonly callers = new Set<Context>();
  readonly steps = new Map<Step, StepFacts>();
  /** Where each block's terminator can go; undefined for a block whose end is not reached. */
  readonly successors: (readonly number[] | undefined)[] = [];
  result: Abstract = NOTHING;
  returns = false;
  throws = false;
  waits = false;
  isStale = true;
  isRunning = false;
  resumed: Resumed | undefined;

  constructor(
    readonly id: number,
    readonly target: IrFunction,
    public key: string,
    /** The context that first called it. */
    readonly creator: Context | undefined,
    private readonly stale: Set<Context>,
  ) {
    this.root = creator?.root ?? this;
    this.body = target.body();
    this.registers = this.body.registers.map(() => NOTHING);
  }

  invalidate(): void {
    this.isStale = true;
    this.stale.add(this);
  }
}
