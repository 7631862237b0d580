// What the static pass finds that code may do, and where it cannot tell.
import type { Node } from "../../frontend/syntax/ast";
import type { IrFunction, Site } from "../../ir/ir";

/**
 * - `read`, `write`: of memory, a signal's values apart.
 * - `signal-read`, `signal-write`: of a signal's current and next value.
 * - `notify`: an immediate notification. `schedule`: a delta or timed one. `cancel`: of a pending one.
 * - `wait`: for an event, with `wait` or `next_trigger`. `poll`: asking whether one has come.
 */
export type EffectKind =
  "read" | "write" | "signal-read" | "signal-write" | "notify" | "schedule" | "cancel" | "wait" | "poll";

/** Something that a segment may do. */
export interface Effect {
  readonly kind: EffectKind;
  /** The machine's addresses, or made-up ones above them for what is created later. An event is its first byte. */
  readonly start: number;
  readonly end: number;
  /** Set where it touches only the first `size` bytes of every `stride`: one field of each element. */
  readonly comb?: { readonly stride: number; readonly size: number } | undefined;
  /** Where the user's code does it, or makes the library do it. */
  readonly site: Site | undefined;
}

/** Whether two effects differ at most in their sites. */
export const haveOneShape = (a: Effect, b: Effect): boolean =>
  a.kind === b.kind && a.start === b.start && a.end === b.end && a.comb?.stride === b.comb?.stride;

/** Code that a process can reach and that we cannot model. */
export interface Gap {
  readonly reason: string;
  /** In the user's code wherever the process has any. */
  readonly node: Node | undefined;
  /** The function whose code we cannot see, where that is the cause. */
  readonly unseen?: IrFunction | undefined;
}
