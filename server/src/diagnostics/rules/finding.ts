// What a rule reports. Findings are plain data, so that they can cross to another thread and be written as JSON.
import { inScope } from "../../analysis/commutation/scope";
import type { Condition } from "../../analysis/pairs/model";
import type { Span } from "../../base/source/span";

export const RULE_NAMES = [
  "race",
  "possible-race",
  "arbitration",
  "invalid-iterator",
  "iterator-range",
  "mismatched-iterator",
  "multiple-drivers",
  "unbound-port",
  "wait-in-method",
  "elaboration-error",
  "missing-sensitivity",
  "stale-signal-read",
  "deadlock",
  "zero-time-loop",
  "assertion",
  "runtime-error",
  "use-after-free",
  "out-of-bounds",
  "uninitialised-read",
  "tlm-protocol",
  "tlm-payload-leak",
  "tlm-dmi",
  "clock-skew",
  "overridden-notification",
  "not-analysed",
  "unused-suppression",
] as const;

export type RuleName = (typeof RULE_NAMES)[number];
export type Severity = "error" | "warning" | "information";

export interface Related {
  readonly message: string;
  readonly span: Span;
  /** The editor underlines this place too: set it on the conflicting accesses of a race. */
  readonly squiggle?: boolean | undefined;
}

/** An insertion has an empty span. */
export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** A real repair, never a silencing. Its edits do not overlap. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  readonly preferred?: boolean | undefined;
}

/** A variable in the source's own words, and its value as one would write it. */
export interface NamedValue {
  readonly name: string;
  readonly value: string;
}

/** One line of a trace. */
export interface Step {
  /** The hierarchical name of the process that takes it; absent outside any. */
  readonly process?: string | undefined;
  /** `reads pressure (9)`, `writes pressure = 10`, `notifies done`, `waits for done`. */
  readonly text: string;
  readonly span?: Span | undefined;
  /** The variable that it writes, with the new value: the race view draws waveforms from these. */
  readonly writes?: NamedValue | undefined;
}

/** One way through the evaluation phase in which two processes meet. */
export interface Order {
  /** Of the two processes, the one that runs first. */
  readonly first: string;
  readonly steps: readonly Step[];
  /** What this order leaves, for each thing that the other order leaves differently. */
  readonly after: readonly NamedValue[];
}

/** How a race unfolds, for the hover and the race view. */
export interface RaceTrace {
  /** As SystemC prints it: `10 ns`. */
  readonly time: string;
  readonly delta: number;
  /** As `sc_delta_count()` counts. */
  readonly deltaCount: number;
  readonly before: readonly NamedValue[];
  /** First the order that Accellera's kernel takes, where it takes one of the two. */
  readonly orders: readonly [Order, Order];
  /** Why the difference matters, as a sentence: `It reaches the signal top.out at 20 ns.` */
  readonly consequence?: string | undefined;
  /** For an open module, the inputs that were chosen. */
  readonly inputs?: readonly NamedValue[] | undefined;
}

/** One of the two processes of a race. */
export interface Racer {
  /** Hierarchical: `top.tank.guard`. */
  readonly name: string;
  readonly kind: "method" | "thread" | "cthread";
  /** Its function with the class, where a run has shown that: `Tank.guard`. It is the same in every instance. */
  readonly code?: string | undefined;
  /** The name of its function, in the definition: the lens stands above it. */
  readonly definition: Span;
  /** Where the racing segment starts: `definition` again, or a wait. */
  readonly segment: Span;
  /** The calls that lead to that wait, where a run has shown them. */
  readonly waitCalls?: readonly Span[] | undefined;
  /** Its conflicting accesses, each the variable itself. */
  readonly accesses: readonly Span[];
}

export interface RaceDetails {
  /** In the order of `trace.orders[0]`. */
  readonly processes: readonly [Racer, Racer];
  /** The variables, or the event, in the source's own words. */
  readonly variables: readonly string[];
  /** Where baselines and comments know it by more than it shows: the file, and the variables without their addresses. */
  readonly identity?: { readonly file: string | undefined; readonly variables: readonly string[] } | undefined;
  /** An immediate notification that one order loses. */
  readonly lostNotification?: { readonly event: string; readonly notify: Span; readonly wait: Span } | undefined;
  /** A C++ expression. The workspace fills it in from the pair of the two segments, once the solver has answered. */
  readonly commutesWhen?: string | undefined;
  /** Whether `commutesWhen` is the weakest condition, and not only a sufficient one. */
  readonly exact: boolean;
  /** The weakest condition, where that is too long to be `commutesWhen`. */
  readonly exactlyWhen?: string | undefined;
  /** Where the condition needs more than the state in which the two meet, a phrase that says so: `in each call of 'write'`. */
  readonly where?: string | undefined;
  /** It covers only their accesses to the variables, and not all that the two segments do. */
  readonly isPartial?: boolean | undefined;
  /** Set where they race for the end of the program, or on the library's bookkeeping, which no static pair covers. */
  readonly hidden?: "ending" | "bookkeeping" | undefined;
  /** Absent where no two schedules were run. */
  readonly trace?: RaceTrace | undefined;
}

/** What a race shows of the condition of its pair. */
export function shownCondition(
  condition: Pick<Condition, "text" | "exact" | "brief" | "scope">,
): Pick<RaceDetails, "commutesWhen" | "exact" | "exactlyWhen" | "where" | "isPartial"> {
  const { text, exact, brief, scope } = condition;
  const { where, spelled } = inScope(scope, exact ? text : (brief ?? text));
  return {
    commutesWhen: spelled(brief ?? text),
    exact: exact && brief === undefined,
    exactlyWhen: exact && brief !== undefined ? spelled(text) : undefined,
    where,
    isPartial: scope?.isPartial,
  };
}

export interface Finding {
  readonly rule: RuleName;
  /** One or two sentences of plain text, with names in 'single quotes'. */
  readonly message: string;
  readonly span: Span;
  readonly related: readonly Related[];
  readonly fixes?: readonly Fix[] | undefined;
  /** Why no fix is offered, as a sentence, where one was looked for. */
  readonly whyNoFix?: string | undefined;
  /** For `race`, `possible-race` and `arbitration`. */
  readonly race?: RaceDetails | undefined;
  /** How any other finding comes about, for its hover: where an iterator was made, invalidated and used. */
  readonly steps?: readonly Step[] | undefined;
  /** The next step, as sentences that follow the message. */
  readonly advice?: string | undefined;
  /** For `not-analysed`: alike for all that one step of the user's would mend. The command tells these as one. */
  readonly cause?: string | undefined;
  /** What `sim --replay` takes; JSON. */
  readonly witness?: object | undefined;
  /** The declarations of the variables that it is about: a `deltalens-ignore` comment on one silences it too. */
  readonly declarations?: readonly Span[] | undefined;
}
