// The ways in which a stretch of execution ends.
import type { DataType } from "../ir/data-type";
import type { IrFunction, Site } from "../ir/ir";
import type { Node } from "../frontend/syntax/ast";
import type { ScalarValue } from "../ir/scalars";

/** An error of the model's own. */
export type FaultKind =
  | "null-pointer"
  | "wild-pointer"
  | "division-by-zero"
  | "stack-overflow"
  | "out-of-memory"
  | "invalid-free"
  | "pure-virtual"
  | "unreachable"
  | "iterator"
  | "memory"
  | "assertion"
  | "abort";

export interface Located {
  /** The innermost place in the user's code. */
  readonly site: Site | undefined;
  /** The user's calls that led there, innermost first, starting with `site`. */
  readonly callSites: readonly Site[];
}

export interface Unmodelled extends Located {
  readonly kind: "unmodelled";
  readonly reason: string;
  /** In the user's code where any is running. */
  readonly node: Node | undefined;
  /** The function whose code we cannot see, where that is the cause. */
  readonly unseen?: IrFunction | undefined;
}

/** The thread cannot go on, and has no frames left. */
export type Failure =
  | Unmodelled
  | ({
      readonly kind: "fault";
      readonly fault: FaultKind;
      readonly message: string;
      readonly detail?: object | undefined;
    } & Located)
  /** `machine.stepLimit` was reached. */
  | ({ readonly kind: "budget" } & Located)
  | { readonly kind: "exited"; readonly status: number };

export type Outcome =
  | Failure
  | { readonly kind: "returned"; readonly value: ScalarValue }
  | { readonly kind: "suspended" }
  /** A C++ exception left the thread's outermost function. The object is still alive. */
  | ({ readonly kind: "threw"; readonly object: number; readonly type: DataType | undefined } & Located);

/** Carries a failure up the JavaScript stack to `Machine.run`. */
export class Halt extends Error {
  constructor(readonly failure: Failure) {
    super(failure.kind === "fault" ? failure.message : failure.kind === "unmodelled" ? failure.reason : failure.kind);
  }
}

/** A fault raised where the user's site is not known. `Machine.run` adds it. */
export class Fault extends Error {
  constructor(
    readonly fault: FaultKind,
    message: string,
  ) {
    super(message);
  }
}
