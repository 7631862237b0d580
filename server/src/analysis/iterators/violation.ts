// A misuse of an iterator or of a reference to an element, however it was found.
import type { Site } from "../../ir/ir";
import type { Ending } from "../../kernel/ending";
import type { Outcome } from "../../execution/outcome";
import type { Misuse, Moment } from "../../execution/sanitizer/faults";

export type { Moment };

/** A change to a container. */
export interface Cause extends Moment {
  /** The member function, or `DESTRUCTOR`. */
  readonly operation: string;
}

export const DESTRUCTOR = "destructor";

/** What was being done with an iterator. */
export type Use = "dereference" | "increment" | "decrement" | "move" | "compare" | "erase" | "pass";

export type Problem =
  | { readonly kind: "invalidated"; readonly use: Use; readonly cause: Cause }
  /** A reference or a pointer. */
  | { readonly kind: "dangling"; readonly cause: Cause }
  /** The iterator was never given a position. */
  | { readonly kind: "singular" }
  /** The use needs an element, or a position, that the container does not have. */
  | { readonly kind: "outside"; readonly use: Use }
  | { readonly kind: "empty" }
  | { readonly kind: "index"; readonly seen?: { readonly index: number; readonly size: number } }
  | { readonly kind: "backwards" }
  /** It is handed to another container than its own. */
  | { readonly kind: "foreign" }
  /** It is compared, or makes a range, with an iterator of another container. */
  | { readonly kind: "unrelated"; readonly other: Moment };

export class Violation {
  constructor(
    readonly problem: Problem,
    readonly used: Moment,
    /** The user's calls that led there, innermost first, starting with the use. */
    readonly callSites: readonly Site[],
    /** Where the iterator or the reference came from. */
    readonly made?: Moment,
  ) {}
}

/** What ended a run, where that was a misuse. */
export const violationOf = (ending: Ending | Outcome | undefined): Violation | undefined =>
  ending && "detail" in ending && ending.detail instanceof Violation ? ending.detail : undefined;

export const violationIn = ({ detail }: Misuse): Violation | undefined =>
  detail instanceof Violation ? detail : undefined;
