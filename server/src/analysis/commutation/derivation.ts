// Derives the weakest condition under which two segments commute.
import { createHash } from "node:crypto";
import { CaseSplitter, injective } from "../../execution/symbolic/conditions/cases";
import { Diagrams, FALSE, TooComplex, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { Simplifier, type Simplified } from "../../execution/symbolic/conditions/simplify";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { extract } from "../../execution/symbolic/terms/bits";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { isConstant, subterms, type Term } from "../../execution/symbolic/terms/term";
import type { AnalysedPair } from "../pairs/candidates";
import type { ConditionCache } from "../pairs/condition-cache";
import type { Condition } from "../pairs/model";
import type { Processes } from "../pairs/processes";
import { chainOf } from "../effects/stretches";
import { lostNotification, whyAlways, whyInexact } from "./explanation";
import { DIAGRAM_BUDGET, Orders, type Ending } from "./orders";

const undecided = (why: string, work = 0): Condition => ({
  text: "false",
  exact: false,
  canFail: false,
  isSettled: true,
  work,
  explanation: `not decided: ${why}`,
  over: (table) => table.false,
});

export class Derivation {
  private readonly orders: Orders;
  private readonly endings: readonly [Ending, Ending];
  private readonly differences: readonly (readonly [Term, Term])[];
  /** Equal for pairs whose orders leave the same terms, under the same names. */
  private readonly key: string;
  private readonly work: number;

  private constructor(
    processes: Processes,
    private readonly pair: AnalysedPair,
    poll: (() => void) | undefined,
  ) {
    this.orders = new Orders(processes, pair.segments, poll);
    const [a, b] = (this.endings = [this.orders.run(0), this.orders.run(1)]);
    this.differences = a.state && b.state ? this.orders.differences(a.state, b.state) : [];
    const roots = [
      ...this.endings.flatMap((ending) => [ending.failed, ending.stuck, ending.undefined]),
      ...this.differences.flat(),
    ];
    this.work = this.orders.table.size + this.orders.diagrams.steps + this.orders.steps;
    this.key = digest(roots, this.orders.executor.spellings.describe());
  }

  static condition(processes: Processes, pair: AnalysedPair, cache: ConditionCache, poll?: () => void): Condition {
    const refusal = whyNotAttempted(processes, pair);
    if (refusal) return undecided(refusal);
    try {
      const derivation = new Derivation(processes, pair, poll);
      const result = cache.get(derivation.key) ?? cache.set(derivation.key, derivation.simplified(), pair);
      return derivation.described(result);
    } catch (error) {
      return givenUp(error);
    }
  }

  static async refined(
    processes: Processes,
    pair: AnalysedPair,
    cache: ConditionCache,
    solver: Solver,
    poll?: () => void,
  ): Promise<Condition> {
    const refusal = whyNotAttempted(processes, pair);
    if (refusal) return undecided(refusal);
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
      return givenUp(error);
    }
  }

  private simplified(): Simplified {
    const { simplifier, stuck } = this.problem();
    return exactUnless(simplifier.simplify(), simplifier, stuck);
  }

  /** Two orders that both end the simulation with an error agree, whatever else they leave. */
  private problem(): { simplifier: Simplifier; stuck: Diagram } {
    const diagrams = new Diagrams(this.orders.table, DIAGRAM_BUDGET);
    const splitter = new CaseSplitter(diagrams);
    const same = diagrams.all(this.differences.map(([x, y]) => splitter.agree(x, y)));
    const [failed, stuck, undefinedIn] = (["failed", "stuck", "undefined"] as const).map((kind) =>
      this.endings.map((ending) => splitter.holds(ending[kind])),
    ) as [Diagram[], Diagram[], Diagram[]];
    const agree = diagrams.or(diagrams.all(failed), diagrams.without(same, diagrams.any(failed)));
    const holds = diagrams.without(agree, diagrams.any(stuck));
    const meaningless = diagrams.all(undefinedIn);
    const fails = diagrams.without(diagrams.not(holds), meaningless);
    const simplifier = new Simplifier(
      diagrams,
      diagrams.without(holds, meaningless),
      fails,
      this.orders.executor.spellings,
    );
    return { simplifier, stuck: diagrams.without(diagrams.any(stuck), meaningless) };
  }

  private described({ text, term, exact, isSettled, work }: Simplified): Condition {
    const { orders, pair } = this;
    const { bindings } = orders.unknowns;
    const isFollowedWhole = orders.obstacles.length === 0 && orders.approximation.subjects.size === 0;
    return {
      text,
      exact,
      canFail: text !== "true" && (exact || isFollowedWhole),
      isSettled,
      work: this.work + work,
      explanation:
        text === "true"
          ? whyAlways(pair, orders)
          : (lostNotification(pair) ?? (exact ? undefined : whyInexact(orders))),
      over(table, read, unknown) {
        const valueOf = (part: Term, original: Term): Term | undefined => {
          if (original.op !== "variable") return undefined;
          const place = part.args.every(isConstant)
            ? bindings.get(part.name)?.(part.args.map(({ value }) => value))
            : undefined;
          return place ? extract(read(place.address, place.size), place.shift, part.width) : unknown(part.width);
        };
        return substitute([term], valueOf, table)[0]!;
      },
    };
  }
}

function exactUnless(result: Simplified, simplifier: Simplifier, stuck: Diagram): Simplified {
  return stuck === FALSE || !simplifier.canOccur(stuck) ? result : { ...result, exact: false };
}

function givenUp(error: unknown): Condition {
  if (error instanceof TooComplex) return undecided(error.message, DIAGRAM_BUDGET);
  throw error;
}

function whyNotAttempted({ analysis }: Processes, { segments, conflicts }: AnalysedPair): string | undefined {
  if (segments.some(({ stretch }) => chainOf(stretch.from).some(({ activation }) => activation.callers.length > 1))) {
    return "a thread waits inside calls that we do not tell apart";
  }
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
