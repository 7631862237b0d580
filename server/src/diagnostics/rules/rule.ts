// What a rule is: its entry in the manual, and its check.
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction, Program } from "../../ir/ir";
import type { Components } from "../../analysis/components/components";
import type { Gap } from "../../analysis/pairs/model";
import type { Solver } from "../../execution/symbolic/solver/solver";
import type { Node } from "../../frontend/syntax/ast";
import type { Finding, RuleName, Severity } from "./finding";

/** One linked program, as a check sees it. */
export interface ProgramContext {
  readonly program: Program;
  /** Starts on first use. */
  readonly solver: Solver;
  /** Where the design is one of many: the files whose functions an earlier one checks alone. */
  readonly checkedBefore?: ReadonlySet<string> | undefined;
  /** The text of one of the user's files, for fixes. */
  sourceText(file: string): string;
  /** Throws when an edit has outdated this work. It is cheap: call it often, and never catch what it throws. */
  checkCancelled(): void;
  /** Notes costly work that is done afresh, for the user who asks what an edit re-ran. */
  trace(work: string): void;
}

/** All that wording a finding and repairing it needs. */
export type SourceContext = Pick<ProgramContext, "sourceText">;

/**
 * Work that several rules share, such as exploring the schedules. Define it once, at the top of a module. Its result
 * outlives edits that only move code, so it holds nodes and sites, and never a span.
 */
export type Analysis<T> = (context: RuleContext) => T;

/** One elaboration of a program: from `sc_main`, or of a module class alone. */
export interface RuleContext extends ProgramContext {
  /** Stands at the end of elaboration when a check starts. It outlives edits to code that elaboration did not run. */
  readonly design: Design;
  /** The user's budget for running the design, in steps. */
  readonly scheduleSteps: number | undefined;
  /** Whether the runs may go on far beyond that, which can take many seconds. */
  readonly runsFar: boolean;
  /** The result of an analysis, which runs at most once for this context. */
  get<T>(analysis: Analysis<T>): T;
  /**
   * The static effects and pairs. Ask only while the design stands at its start. Where the static pass is too much, that
   * throws `OverBudget`, which ends a check and keeps its findings so far.
   */
  readonly components: Components;
  /** The statement `wait(SC_ZERO_TIME);`, qualified as a place in a function needs it. */
  deltaWait(fn: IrFunction, at: Node): string;
  /** Has `not-analysed` report what stopped a run: of the process with this name, or else of `sc_main`. */
  noteGap(process: string | undefined, gap: Gap): void;
}

interface Entry {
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
}

/** With their own quick fixes, but for those of races. Findings that several instances share are merged later. */
export type Findings = Iterable<Finding> | AsyncIterable<Finding>;

/**
 * The editor publishes findings as they come, stage by stage in this order. Only `design` rules also see a design
 * whose elaboration failed.
 * - `schedules`: runs the design. This is the keystroke path: yield each finding as soon as it is known.
 * - `design`: reads the design and its static effects.
 * - `functions`: reads the program's functions, once however many elaborations it has.
 * - `solver`: may wait for Z3.
 * - `workspace`: is about the analysis as a whole, and so is raised by the workspace.
 */
export type Rule = Entry &
  (
    | {
        readonly stage: "schedules" | "design" | "solver";
        check(context: RuleContext): Findings;
        /** A second pass in the `functions` stage. It adds nothing to a line on which `check` has reported. */
        checkFunctions?(context: ProgramContext): Findings;
      }
    | { readonly stage: "functions"; check(context: ProgramContext): Findings }
    | { readonly stage: "workspace" }
  );
