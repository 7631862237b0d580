// A thread of execution as plain data, which can be saved, restored and compared.
import type { DataType } from "../ir/data-type";
import type { ByteString } from "./host";
import type { Routine } from "./linker";
import type { Located, Unmodelled } from "./outcome";
import type { LocalFrame } from "./sanitizer/locals";
import type { Taints } from "./sanitizer/taints";
import type { ScalarValue } from "../ir/scalars";

/** In place of a resume point: the function has not started, and `registers` are its arguments. */
export const NOT_STARTED = -1;

/** A call that is under way. It never changes once its thread has stopped. */
export interface Frame {
  readonly routine: Routine;
  /** The call at which it stopped, as `FramePlan` numbers them. */
  readonly point: number;
  /** The address of its slots; 0 where it has none. */
  readonly base: number;
  /** The values of `FramePlan.saved`. */
  readonly registers: readonly ScalarValue[];
  /** Of those values, where any has one. */
  taints?: Taints | undefined;
  /** How many of the user's functions are under way, up to and with this one. */
  depth: number;
  /** The id of the user's innermost site at that depth. */
  readonly site: number;
  caller: Frame | undefined;
}

export interface CppException extends Located {
  readonly object: number;
  readonly type: DataType | undefined;
  /** The id of its destructor, or 0. */
  readonly destroy: number;
  /** An `exception_ptr` may refer to it, so it outlives its handlers. */
  kept?: boolean;
}

/** Every field changes through the journal. */
export class Thread {
  /** The innermost frame; undefined while the thread has nothing to run. */
  frame: Frame | undefined = undefined;
  /** The first free byte of its stack; 0 before it has one. */
  stackPointer = 0;
  /** The innermost that the sanitizer knows of. */
  locals: LocalFrame | undefined = undefined;
  /** The exceptions on their way to a handler, latest last. */
  thrown: readonly CppException[] = [];
  /** The exceptions whose handlers are running, innermost last. */
  caught: readonly CppException[] = [];
  /** What it has printed, where the host takes no output. */
  output: ByteString = "";
  /** How many random numbers it has drawn. */
  draws = 0;
  /** The code that analysis went past without modelling it. */
  skipped: readonly Unmodelled[] = [];
  /** Such code ends its run, under analysis too. */
  stopsAtUnseenCode = false;

  constructor(
    /** Counts from 0 in the order of creation. */
    readonly id: number,
    /** Never suspends, and so needs no stack of its own. */
    readonly transient: boolean,
  ) {}

  /** Innermost first. */
  *frames(): Generator<Frame> {
    for (let frame = this.frame; frame; frame = frame.caller) yield frame;
  }
}
