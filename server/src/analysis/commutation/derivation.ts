// Derives the weakest condition under which two segments commute.
import { createHash } from "node:crypto";
import { CaseSplitter, injective } from "../../execution/symbolic/conditions/cases";
import { Diagrams, FALSE, TooComplex, TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { Simplifier, type Simplified } from "../../execution/symbolic/conditions/simplify";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { extract } from "../../execution/symbolic/terms/bits";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { isConstant, subterms, type Term } from "../../execution/symbolic/terms/term";
import type { AnalysedPair } from "../pairs/candidates";
import type { ConditionCache } from "../pairs/condition-cache";
import type { Condition } from "../pairs/model";
import type { AnalysedSegment, Processes } from "../pairs/processes";
import { chainOf } from "../effects/stretches";
import { Avoidance } from "./avoidance";
import type { CloseLook } from "./close-look";
import { lostNotification, whyAlways, whyApart, whyInexact } from "./explanation";
import { DIAGRAM_BUDGET, Orders, PATIENCE, VAGUE_BUDGET, type Ending } from "./orders";

/** For tidying a condition that will not be exact anyway. */
const VAGUE_EFFORT = 2000;

export const undecided = (why: string, work = 0): Condition => ({
  text: "false",
  exact: false,
  canFail: false,
  isSettled: true,
  work,
  explanation: `not decided: ${why}`,
  over: (table) => table.false,
});

/** A condition with its term, which another derivation can take in. */
export type Sufficient = Condition & { readonly term: Term };

/** Both orders of two segments, or of two calls. */
interface Trial {
  readonly endings: readonly [Ending, Ending];
  readonly differences: readonly (readonly [Term, Term])[];
}

export class Derivation {
  private readonly orders: Orders;
  /** One, unless a side has several callees. */
  private readonly trials: readonly Trial[];
  /** Equal for pairs whose orders leave the same terms, under the same names. */
  private readonly key: string;
  private readonly work: number;

  private constructor(
    processes: Processes,
    private readonly pair: AnalysedPair,
    poll: (() => void) | undefined,
    look?: CloseLook,
  ) {
    this.orders = new Orders(processes, pair.segments, poll, look);
    const { orders } = this;
    const [ofA = [undefined], ofB = [undefined]] = look?.callees ?? [];
    const choices = ofA.flatMap((a) => ofB.map((b) => [a, b]));
    this.trials = choices.map((callees) => {
      const [a, b] = [orders.run(0, callees), orders.run(1, callees)];
      return { endings: [a, b], differences: a.state && b.state ? orders.differences(a.state, b.state) : [] };
    });
    this.work = this.orders.table.size + this.orders.diagrams.steps + this.orders.steps;
    this.key = digest(this.roots(), this.orders.executor.spellings.describe());
  }

  static condition(processes: Processes, pair: AnalysedPair, cache: ConditionCache, poll?: () => void): Condition {
    const refusal = whyNotAttempted(processes, pair);
    if (refusal) return orAvoidance(undecided(refusal), processes, pair, poll);
    try {
      const derivation = new Derivation(processes, pair, poll);
      const result = cache.get(derivation.key) ?? cache.set(derivation.key, derivation.simplified(), pair);
      return orAvoidance(derivation.described(result), processes, pair, poll);
    } catch (error) {
      return orAvoidance(givenUp(error), processes, pair, poll);
    }
  }

  /** Needs no solver, and keeps nothing. */
  static closely(
    processes: Processes,
    pair: AnalysedPair,
    look: CloseLook,
    poll?: () => void,
    known?: Sufficient,
  ): Condition {
    const refusal = lentLocal(processes, pair);
    if (refusal) return undecided(refusal);
    try {
      const derivation = new Derivation(processes, pair, poll, look);
      const condition = derivation.described(derivation.simplified(known && derivation.imported(known)));
      const isWhole = look.callees.every((callees) => !callees) && derivation.orders.approximation.isUnused;
      return { ...condition, exact: condition.exact && isWhole };
    } catch (error) {
      return givenUp(error);
    }
  }

  /** Undefined where it is given up. */
  static async refined(
    processes: Processes,
    pair: AnalysedPair,
    cache: ConditionCache,
    solver: Solver,
    poll?: () => void,
  ): Promise<Condition | undefined> {
    try {
      const derivation = new Derivation(processes, pair, poll);
      const key = `${derivation.key} refined`;
      let result = cache.get(key);
      if (!result) {
        const { simplifier, stuck } = derivation.problem();
        result = cache.set(key, exactUnless(await simplifier.simplifyWith(solver), simplifier, stuck), pair);
      }
      return derivation.described(result);
    } catch (error) {
      if (error instanceof TooComplex) return undefined;
      throw error;
    }
  }

  private roots(): Term[] {
    return this.trials.flatMap(({ endings, differences }) => [
      ...endings.flatMap((ending) => [ending.failed, ending.stuck, ending.undefined, ending.overflows]),
      ...differences.flat(),
    ]);
  }

  /** In this derivation's variables, which go by their names. */
  private imported({ term, scope }: Sufficient): Term {
    const { table, locals } = this.orders;
    const own = subterms(this.roots()).flatMap(({ variable }) => variable ?? []);
    locals.adopt(scope?.names ?? []);
    const counterpart = (part: Term, { variable }: Term): Term | undefined => {
      if (!variable) return undefined;
      const name = (variable.spelling ?? variable.firstSpelling)?.join("");
      const same = own.find((each) => (each.spelling ?? each.firstSpelling)?.join("") === name);
      return table.variable(same ?? { ...variable, key: name ?? variable.key }, part.args);
    };
    return substitute([term], counterpart, table)[0]!;
  }

  private simplified(known?: Term): Simplified {
    const { simplifier, stuck } = this.problem(known);
    return exactUnless(simplifier.simplify(), simplifier, stuck);
  }

  /** Two orders that both end the simulation with an error agree, whatever else they leave. */
  private problem(known = this.orders.table.false): { simplifier: Simplifier; stuck: Diagram } {
    const { table, isVague, executor, hasResized, look, unknowns } = this.orders;
    const diagrams = new Diagrams(table, isVague ? VAGUE_BUDGET * (look ? PATIENCE : 1) : DIAGRAM_BUDGET);
    const splitter = new CaseSplitter(diagrams);
    const when = ({ endings }: Trial, kind: Exclude<keyof Ending, "state" | "outcome">) =>
      endings.map((ending) => splitter.holds(ending[kind]));
    const agreeIn = (trial: Trial): Diagram => {
      const same = diagrams.all(trial.differences.map(([x, y]) => splitter.agree(x, y)));
      const failed = when(trial, "failed");
      return diagrams.or(diagrams.all(failed), diagrams.without(same, diagrams.any(failed)));
    };
    const agree = diagrams.all(this.trials.map(agreeIn));
    const stuck = diagrams.any(this.trials.flatMap((trial) => when(trial, "stuck")));
    // With calls on both sides, the state is another at each two of them, so only their arguments can be spoken of.
    const isOfArguments = look?.callees.every((callees) => callees !== undefined);
    const isOfState = (subject: Term) =>
      subterms([subject]).some(
        ({ op, variable }) => op === "opaque" || (variable && !unknowns.registers.has(variable)),
      );
    const shown = diagrams.without(agree, stuck);
    const holds = diagrams.or(isOfArguments ? diagrams.forAll(shown, isOfState) : shown, splitter.holds(known));
    const effort = isVague || hasResized ? VAGUE_EFFORT : undefined;
    const leavingAside = (aside: Diagram) => {
      const fails = diagrams.without(diagrams.not(holds), aside);
      const simplifier = new Simplifier(diagrams, diagrams.without(holds, aside), fails, executor.spellings, effort);
      return { simplifier, fails, stuck: diagrams.without(stuck, aside) };
    };
    if (isOfArguments || this.trials.length > 1) return leavingAside(FALSE);
    const meaningless = diagrams.all(when(this.trials[0]!, "undefined"));
    const overflows = holds === TRUE ? FALSE : diagrams.any(when(this.trials[0]!, "overflows"));
    const lenient = leavingAside(diagrams.or(meaningless, overflows));
    // Leaving overflow aside shortens a condition, but is never what makes a pair safe.
    return overflows === FALSE || lenient.simplifier.canOccur(lenient.fails) ? lenient : leavingAside(meaningless);
  }

  private described(result: Simplified): Condition {
    const { orders, pair } = this;
    const { text, brief, term, isSettled, work } = result;
    const exact = result.exact && (text === "true" || !orders.hasResized);
    const isFollowedWhole = orders.obstacles.length === 0 && orders.approximation.subjects.size === 0;
    return {
      text,
      brief,
      scope: orders.locals.scope,
      exact,
      // An unknown of the heap may stand for what in truth never varies.
      canFail: text !== "true" && (exact || isFollowedWhole) && orders.heap.holders.length === 0,
      isSettled,
      work: this.work + work,
      explanation:
        text === "true"
          ? whyAlways(pair, orders)
          : (lostNotification(pair) ?? (exact ? undefined : whyInexact(orders))),
      over: overMemory(term, orders),
    };
  }
}

function overMemory(term: Term, { unknowns: { bindings } }: Orders): Condition["over"] {
  return (table, read, unknown) => {
    const valueOf = (part: Term, original: Term): Term | undefined => {
      if (original.op !== "variable") return undefined;
      const place = part.args.every(isConstant)
        ? bindings.get(part.name)?.(part.args.map(({ value }) => value))
        : undefined;
      return place ? extract(read(place.address, place.size), place.shift, part.width) : unknown(part.width);
    };
    return substitute([term], valueOf, table)[0]!;
  };
}

/** Where comparing the orders has come to nothing: that one of the two keeps off all that they share. */
function orAvoidance(found: Condition, processes: Processes, pair: AnalysedPair, poll?: () => void): Condition {
  if (found.exact || found.text !== "false" || !pair.segments.every(canResume)) return found;
  const avoided = avoiding(new Avoidance(processes, pair.segments, poll));
  const work = found.work + avoided.work;
  // Effects do not describe all that these do, so keeping off each other's proves too little.
  const isOpaque = pair.segments.some(({ stretch: { summary } }) => summary.isGlobal || summary.schedules);
  if (avoided.text === "false" || (avoided.exact && isOpaque)) return { ...found, work };
  const explanation = avoided.exact ? whyApart(pair) : found.explanation;
  return { ...avoided, canFail: found.canFail && !avoided.exact, work, explanation };
}

export function avoiding(runs: Avoidance): Sufficient {
  const patience = runs.look ? PATIENCE : 1;
  const diagrams = new Diagrams(runs.table, VAGUE_BUDGET * patience);
  const work = () => runs.work + runs.steps + diagrams.steps;
  try {
    const splitter = new CaseSplitter(diagrams);
    const compared = runs.compare();
    const meet = splitter.holds(compared.meet);
    const apart = diagrams.without(diagrams.not(meet), splitter.holds(runs.isIdle));
    const leavingAside = (aside: Diagram, wanted = apart) => {
      const [holds, fails] = [wanted, meet].map((each) => diagrams.without(each, aside));
      return new Simplifier(diagrams, holds!, fails!, runs.executor.spellings, VAGUE_EFFORT * patience).simplify();
    };
    const lenient = leavingAside(splitter.holds(runs.overflowed));
    const whole = lenient.text === "true" ? leavingAside(FALSE) : lenient;
    // Of a long one, that they use different elements says more than that one of them uses none.
    const besideEachOther = whole.brief === undefined ? FALSE : diagrams.and(apart, splitter.holds(compared.involved));
    const part = besideEachOther === FALSE ? undefined : leavingAside(splitter.holds(runs.overflowed), besideEachOther);
    const { text, brief, term } = part && !["true", "false"].includes(part.text) ? part : whole;
    const { scope } = runs.locals;
    return {
      ...undecided("", work()),
      explanation: undefined,
      isOfAvoidance: true,
      text,
      brief,
      scope,
      term,
      exact: text === "true",
      over: overMemory(term, runs),
    };
  } catch (error) {
    if (error instanceof TooComplex) return { ...undecided(error.message, work()), term: runs.table.false };
    throw error;
  }
}

function exactUnless(result: Simplified, simplifier: Simplifier, stuck: Diagram): Simplified {
  return stuck === FALSE || !simplifier.canOccur(stuck) ? result : { ...result, exact: false };
}

function givenUp(error: unknown): Condition {
  if (error instanceof TooComplex) return undecided(error.message, DIAGRAM_BUDGET);
  throw error;
}

export const canResume = ({ stretch }: AnalysedSegment): boolean =>
  chainOf(stretch.from).every(({ activation }) => activation.callers.length <= 1);

function whyNotAttempted(processes: Processes, pair: AnalysedPair): string | undefined {
  if (!pair.segments.every(canResume)) return "a thread waits inside calls that we do not tell apart";
  return pair.conflicts.length === 0 ? "they share no variable" : lentLocal(processes, pair);
}

function lentLocal({ analysis }: Processes, { conflicts }: AnalysedPair): string | undefined {
  const local = conflicts.find(({ effects }) => analysis.objects.madeUpAt(effects[0].start)?.local);
  return local && `${local.variable} is a local that one thread lends to another`;
}

/** Opaque functions are numbered as they appear: their names hold addresses, which differ among instances. */
function digest(roots: readonly Term[], extra: string): string {
  const hash = createHash("sha256").update(extra);
  const numbers = new Map<Term, number>();
  const functions = new Map<string, string>();
  for (const term of subterms(roots)) {
    numbers.set(term, numbers.size);
    const { op, width, value, factors, variable } = term;
    if (op === "opaque" && !functions.has(term.name))
      functions.set(term.name, `${+term.name.startsWith(injective(""))} ${functions.size}`);
    const name = op === "opaque" ? functions.get(term.name)! : term.name;
    const type = variable && [
      variable.reading,
      variable.typeWidth,
      variable.enumerators?.map((each) => `${each.name}=${each.value}`),
    ];
    hash.update(
      JSON.stringify([op, width, String(value), factors.join(), name, type, term.args.map((arg) => numbers.get(arg))]),
    );
  }
  return hash.update(roots.map((root) => numbers.get(root)).join()).digest("base64");
}
