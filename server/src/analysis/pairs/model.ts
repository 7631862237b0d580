// What static analysis says of a design: its processes' segments, the pairs that share state, and when they commute.
import type { ConditionScope } from "../commutation/scope";
import type { Site } from "../../ir/ir";
import type { Effect, EffectKind, Gap } from "../effects/effect";
import type { Term, TermTable } from "../../execution/symbolic/terms/term";
import type { FunctionDeclaration, Node } from "../../frontend/syntax/ast";

export type { Effect, EffectKind, Gap };

export interface ProcessSummary {
  /** Hierarchical. A process that is spawned during simulation is named after its parent and its function. */
  readonly name: string;
  readonly kind: "method" | "thread" | "cthread";
  /** False for one that is spawned during simulation, which stands for all that one call spawns. */
  readonly isStatic: boolean;
  /** The user's function that it runs. */
  readonly definition: FunctionDeclaration | undefined;
  /** Where the user's code may wait, or call a channel that does. In a method that is an error. */
  readonly waits: readonly Site[];
  /** The first starts at the process's function. A method has no other. */
  readonly segments: readonly Segment[];
  /** The process counts as analysed just when there are none. */
  readonly gaps: readonly Gap[];
}

/** A stretch of a process from its start or a wait to the waits that can come next. */
export interface Segment {
  readonly process: ProcessSummary;
  /** The user's calls that lead to the wait, innermost first; empty at the process's start. */
  readonly waitSites: readonly Site[];
  /** Where it starts: the innermost of those calls, or the process's function. */
  readonly start: Node | undefined;
  readonly effects: readonly Effect[];
}

/** Two effects that do not commute by their nature alone. */
export interface Conflict {
  /** The variable, signal or event, as the source names it. */
  readonly variable: string;
  readonly effects: readonly [Effect, Effect];
  /** On an event, or on a number outside any container: only of such is a condition likely to be exact. */
  readonly isPlain: boolean;
  /** In an `sc_mutex`, `sc_semaphore` or FIFO, where contention was asked for. */
  readonly arbitrated: boolean;
}

/** Segments of two processes that share state. Segments in no pair commute, if both processes have no gaps. */
export interface Pair {
  readonly segments: readonly [Segment, Segment];
  readonly conflicts: readonly Conflict[];
  /** Whether all its conflicts are. */
  readonly isPlain: boolean;
  /** Why the two are never runnable in one evaluation phase, in words; undefined where they may be. */
  readonly apartBecause: string | undefined;
}

/** When both orders of a pair leave the same state, reachable or not. Wherever it holds, they do. */
export interface Condition {
  /** A C++ expression; "true" where they always commute. */
  readonly text: string;
  /** Where the text is too long to take in: a shorter condition that implies it. */
  readonly brief?: string | undefined;
  /** Absent where it speaks only of the state in which the two meet, by the source's own names. */
  readonly scope?: ConditionScope | undefined;
  /** Whether they also differ wherever it fails, leaving aside signed overflow, and states in which both orders are undefined. */
  readonly exact: boolean;
  /** Whether they differ in some state: it is exact, or leaves out only values without a name, such as `rand()`'s. */
  readonly canFail: boolean;
  /** In words: why they always commute, why the condition is inexact, or which notification can be lost. */
  readonly explanation: string | undefined;
  /** It says only when the two keep off what they share, and not when their updates of it agree. */
  readonly isOfAvoidance?: boolean | undefined;
  /** What it took to find, in steps. */
  readonly work: number;
  /** False where a solver might shorten it. */
  readonly isSettled: boolean;
  /** As a term over some symbolic memory. What does not lie in memory is `unknown`. */
  over(table: TermTable, read: (address: number, size: number) => Term, unknown: (width: number) => Term): Term;
}
