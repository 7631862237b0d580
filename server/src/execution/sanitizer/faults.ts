// A misuse of memory, as a run came upon it.
import type { Node } from "../../frontend/syntax/ast";
import type { IrFunction, Site } from "../../ir/ir";
import type { Extent, MemoryObject } from "../../ir/layout";
import type { ScalarValue } from "../../ir/scalars";

/** When and where something happened. */
export interface Moment {
  readonly site: Site | undefined;
  /** The hierarchical name of the process that ran, where a design was run. */
  readonly process?: string | undefined;
  /** In ticks. */
  readonly time?: ScalarValue | undefined;
}

/** The end of a block's life. */
export interface Release extends Moment {
  /** The container's member function, where that freed its elements. */
  readonly operation?: string | undefined;
}

/** A global, a local or a block of the heap. */
export interface Storage extends MemoryObject {
  readonly kind: "global" | "local" | "heap";
  readonly name: string | undefined;
  readonly declaration: Node | undefined;
  /** Of a local. */
  readonly owner?: IrFunction | undefined;
  /** Of a block. */
  readonly allocated?: Moment | undefined;
}

/** Where a value comes from that nothing wrote. */
export interface Unwritten {
  readonly kind: "unwritten";
  /** Undefined for a temporary. A local that needs no address has the size 0. */
  readonly storage: Storage | undefined;
  readonly address: number;
  /** Where its bytes were first copied, and where they were first read as a value. */
  readonly copied?: Moment | undefined;
  readonly read?: Moment | undefined;
}

/** An address outside the array or the object that it was meant for. */
export interface Outside {
  readonly kind: "outside";
  readonly storage: Storage | undefined;
  readonly room: Extent;
  /** The index or the pointer arithmetic that left the room; undefined where an access itself runs over its edge. */
  readonly step?: (Moment & { readonly offset: number; readonly stride: number }) | undefined;
}

/** An address of memory whose life is over. */
export interface Dead {
  readonly kind: "dead";
  /** Undefined for a local of which nothing more is known. */
  readonly storage: Storage | undefined;
  /** For a local, the call that has returned. */
  readonly released: Release | undefined;
}

export type Cause = Unwritten | Outside | Dead;

/** What an unwritten value may not decide, and what may not be done with a bad address. */
export type Use = "branch" | "address" | "signal" | "output" | "argument" | "divisor" | "read" | "write" | "free";

export interface MemoryFault {
  readonly cause: Cause;
  readonly use: Use;
  /** The bytes that were asked for, where it is an access. */
  readonly bytes?: Extent | undefined;
  readonly used: Moment;
  /** The user's calls that led there, innermost first. */
  readonly callSites: readonly Site[];
}

export const RULE_OF_CAUSE = {
  unwritten: "uninitialised-read",
  outside: "out-of-bounds",
  dead: "use-after-free",
} as const;

export type MemoryRule = (typeof RULE_OF_CAUSE)[Cause["kind"]];

/** A fault that a native build may well survive, and past which a run goes on. */
export type Misuse = {
  /** Alike for all that one repair would mend. */
  readonly identity: string;
  /** A clause that says what happened. */
  readonly text: string;
  readonly used: Moment & { readonly site: Site };
  /** Values that we made up, or a missing file, may have led to it. */
  readonly isInDoubt?: boolean | undefined;
} & (
  | { readonly rule: MemoryRule; readonly detail: MemoryFault }
  /** The iterator checker's. */
  | { readonly rule: "invalid-iterator" | "iterator-range"; readonly detail: object }
);

/** Undefined for one of the iterator checker's. */
export const faultIn = (misuse: Misuse): MemoryFault | undefined =>
  misuse.rule === "invalid-iterator" || misuse.rule === "iterator-range" ? undefined : (misuse.detail as MemoryFault);
