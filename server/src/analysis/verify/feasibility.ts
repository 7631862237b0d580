// Decides which paths can be taken: by our own reasoning where that suffices, and else by the solver.
import { CaseSplitter } from "../../execution/symbolic/conditions/cases";
import { FALSE, TRUE, type Diagram, type Diagrams } from "../../execution/symbolic/conditions/diagram";
import { decide } from "../../execution/symbolic/conditions/theory";
import { Stuck } from "../../execution/symbolic/state";
import type { Answer, Solver } from "../../execution/symbolic/solver/solver";
import { equal } from "../../execution/symbolic/terms/comparison";
import { evaluate } from "../../execution/symbolic/terms/rewriting";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";
import type { Budget } from "./budget";

/** Of a guard's paths, this many are refuted one by one before the solver gets it whole. */
const MOST_REFUTED = 6;
/** The scheduler needs known times and events, so the paths part at each value that one can take. */
const MOST_VALUES = 64;

export class Feasibility {
  private readonly splitter: CaseSplitter;
  private readonly known = new Map<Diagram, boolean>();

  constructor(
    private readonly diagrams: Diagrams,
    private readonly solver: Solver,
    private readonly budget: Budget,
  ) {
    this.splitter = new CaseSplitter(diagrams);
  }

  /** False only where it is proved. */
  async isPossible(guard: Diagram): Promise<boolean> {
    if (guard === TRUE || guard === FALSE) return guard === TRUE;
    let possible = this.known.get(guard);
    if (possible === undefined) {
      possible = this.byReasoning(guard) ?? (await this.solve([this.diagrams.toTerm(guard)])).verdict !== "impossible";
      this.known.set(guard, possible);
    }
    return possible;
  }

  async implies(guard: Diagram, claim: Term): Promise<boolean> {
    return !(await this.isPossible(this.diagrams.without(guard, this.diagrams.of(claim))));
  }

  /** Every value that a term can take under a guard, each with when it does. */
  async valuesOf(term: Term, guard: Diagram): Promise<{ value: Term; when: Diagram }[]> {
    const { diagrams } = this;
    if (isConstant(term)) return [{ value: term, when: guard }];
    const values: { value: Term; when: Diagram }[] = [];
    if (term.op === "ite") {
      const whenTrue = diagrams.and(guard, diagrams.of(term.args[0]!));
      for (const [i, when] of [whenTrue, diagrams.without(guard, whenTrue)].entries()) {
        if (await this.isPossible(when)) values.push(...(await this.valuesOf(term.args[i + 1]!, when)));
      }
      return values;
    }
    for (let rest = guard; rest !== FALSE;) {
      const answer = await this.solve([diagrams.toTerm(rest)]);
      if (answer.verdict === "impossible") break;
      if (answer.verdict === "unknown" || values.length === MOST_VALUES)
        throw new Stuck("a time or an event can take too many values");
      const value = term.table.constant(evaluate(term, answer.model)!, term.width);
      const taken = diagrams.of(equal(term, value));
      values.push({ value, when: diagrams.and(guard, taken) });
      rest = diagrams.without(rest, taken);
    }
    return values;
  }

  /** The same guard over comparisons that hold no choices, of which far more is plain to see. */
  withoutChoices(guard: Diagram): Diagram {
    return this.splitter.holds(this.diagrams.toTerm(guard));
  }

  async solve(claims: readonly Term[], effort?: number): Promise<Answer> {
    const open = claims.filter((claim) => claim !== claim.table.true);
    if (open.length === 0) return { verdict: "possible", model: () => 0n, effort: 0 };
    if (open.some(isConstant)) return { verdict: "impossible", core: [], effort: 0 };
    this.budget.spend("query");
    const answer = await this.solver.check(open, effort);
    this.budget.spend("effort", answer.effort);
    return answer;
  }

  private byReasoning(guard: Diagram): boolean | undefined {
    const { diagrams } = this;
    for (let rest = this.withoutChoices(guard), round = 0; round < MOST_REFUTED; round++) {
      if (rest === FALSE) return false;
      const path = diagrams.path(rest);
      this.budget.spend("literal", path.length);
      const verdict = decide(path);
      if (verdict !== "impossible") return verdict === "possible" ? true : undefined;
      rest = diagrams.without(rest, diagrams.cube(path));
    }
    return undefined;
  }
}
