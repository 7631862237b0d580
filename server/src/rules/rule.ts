// What a rule is: its entry in the manual, and its check.
import type { Program } from "../ir/ir";
import type { Finding, RuleName, Severity } from "./finding";

/** Work that several rules share, such as exploring the schedules. Define it once, at the top of a module. */
export type Analysis<T> = (context: RuleContext) => T;

/** One linked program, as a check sees it. */
export interface RuleContext {
  readonly program: Program;
  /** The result of an analysis, which runs at most once for this context. */
  get<T>(analysis: Analysis<T>): T;
  /** The text of one of the user's files, for fixes. */
  sourceText(file: string): string;
  /** Throws when an edit has outdated this work. It is cheap: call it often, and never catch what it throws. */
  checkCancelled(): void;
}

/**
 * The editor publishes findings as they come, stage by stage in this order.
 * - `design`: reads an elaborated design, and runs nothing.
 * - `schedules`: runs the design. This is the keystroke path: yield each finding as soon as it is known.
 * - `functions`: reads the program's functions, once for a program however many designs it has.
 * - `solver`: may wait for Z3.
 */
export type Stage = "design" | "schedules" | "functions" | "solver";

export interface Rule {
  readonly name: RuleName;
  readonly severity: Severity;
  /** One sentence. */
  readonly summary: string;
  /** Markdown paragraphs for the manual: why it matters, when the rule stays quiet, and how to repair it. */
  readonly explanation: string;
  /** A short, complete source file that triggers the rule. A test holds it to that. */
  readonly example: string;
  /** The example, repaired so that it does not. */
  readonly corrected: string;
  readonly stage: Stage;
  /** Attaches its own quick fixes, but for those of races. Findings that several instances share are merged later. */
  check(context: RuleContext): Iterable<Finding> | AsyncIterable<Finding>;
}
