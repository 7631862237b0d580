// Turns a diagram into the shortest C++ that we can find for it, over the names that the source has.
import { isSpelled } from "../printing/expressions";
import { printFormula } from "../printing/formulas";
import type { Spellings } from "../printing/spellings";
import type { Solver } from "../solver/solver";
import { subterms, type Term, type Variable } from "../terms/term";
import { Coverer, type Cube } from "./cover";
import { FALSE, TooComplex, type Diagram, type Diagrams } from "./diagram";
import { factored, formulaTerm, negation, type Formula } from "./formula";
import { literalTerm } from "./value-set";

export interface Simplified {
  readonly text: string;
  readonly term: Term;
  /** False where the condition is only sufficient. */
  readonly exact: boolean;
  /** Where the text is too long to take in: a shorter condition that implies it. */
  readonly brief?: string | undefined;
  /** False where a solver might shorten it. */
  readonly isSettled: boolean;
  /** In steps. */
  readonly work: number;
}

/** Nobody reads more conjunctions than this. */
const MOST_CUBES = 64;
/** A comparison of more operations than this is left out, like one that has no name. */
const LARGEST_SUBJECT = 60;
/** Deciding evaluates each term under several guesses. */
const STEPS_FOR_A_TERM = 4;
/** In characters: what fits in a lens. */
const LONGEST_BRIEF = 100;
/** From among so many conjunctions a brief condition is chosen. */
const CUBES_FOR_BRIEF = 24;
/** Each query takes 25 ms or more. */
const MOST_QUERIES = 24;

/** `isNamed` vouches for variables that have no spelling. */
export function isWritable(subject: Term, isNamed?: (variable: Variable) => boolean): boolean {
  const sizes = new Map<Term, number>();
  for (const term of subterms([subject])) {
    if (term.op === "opaque" || term.op === "element") return false;
    if (term.variable && !isSpelled(term) && !isNamed?.(term.variable)) return false;
    sizes.set(
      term,
      term.args.reduce((total, arg) => total + sizes.get(arg)!, 1),
    );
  }
  return sizes.get(subject)! <= LARGEST_SUBJECT;
}

/** Whether it asks if a thing exists wherever it uses that thing. */
function isGuarded(cube: Cube): boolean {
  const variables = subterms(cube.map(({ subject }) => subject)).flatMap(({ variable }) => variable ?? []);
  return variables.every(({ guard }) => guard === undefined || variables.some(({ key }) => key === guard));
}

/** A condition to be written. It must not hold where `fails` does, and should hold wherever `holds` does. */
export class Simplifier {
  private readonly coverer: Coverer;

  constructor(
    private readonly diagrams: Diagrams,
    private readonly holds: Diagram,
    private readonly fails: Diagram,
    private readonly spellings: Spellings,
    mostEffort?: number,
  ) {
    this.coverer = new Coverer(diagrams, mostEffort);
  }

  private get work(): number {
    return this.diagrams.steps + STEPS_FOR_A_TERM * this.coverer.effort;
  }

  /** Whether a state in the diagram is not known to be impossible. */
  canOccur(diagram: Diagram): boolean {
    return this.coverer.example(diagram) !== undefined;
  }

  simplify(): Simplified {
    const { diagrams, coverer } = this;
    const { table } = diagrams;
    if (!this.canOccur(this.fails))
      return { text: "true", term: table.true, exact: true, isSettled: true, work: this.work };
    const failing = coverer.cover(this.fails, this.holds, MOST_CUBES);
    const fails = failing.complete ? diagrams.any(failing.cubes.map((cube) => diagrams.cube(cube))) : this.fails;
    const sure = diagrams.forAll(diagrams.not(fails), (subject) => !isWritable(subject));
    const lostNothing = sure === diagrams.not(fails);
    const on = lostNothing ? this.holds : diagrams.and(sure, this.holds);
    const off = lostNothing ? this.fails : diagrams.not(sure);
    const writable = (cubes: Cube[]): Cube[] =>
      cubes.filter((cube) => cube.every(({ subject }) => isWritable(subject)));

    const negative = lostNothing ? failing : coverer.cover(off, on, MOST_CUBES);
    const hasNegative = negative.complete && writable(negative.cubes).length === negative.cubes.length;
    const positive = coverer.cover(on, off, hasNegative ? negative.cubes.length + 2 : MOST_CUBES);
    const hasPositive = positive.complete && writable(positive.cubes).length === positive.cubes.length;
    const candidates: Formula[] = hasPositive || !hasNegative ? [factored(writable(positive.cubes))] : [];
    if (hasNegative) {
      const failure = factored(negative.cubes);
      candidates.push(negation(failure), { kind: "not", part: failure });
    }
    const [best] = candidates
      .map((formula) => ({ formula, text: printFormula(formula, this.spellings) }))
      .sort((a, b) => a.text.length - b.text.length);
    const whole = lostNothing || sure === FALSE ? lostNothing : !this.canOccur(diagrams.without(this.holds, sure));
    return {
      text: best!.text,
      term: formulaTerm(best!.formula, table),
      exact: whole && (hasPositive || hasNegative),
      isSettled: coverer.undecided.size === 0,
      brief: this.brief(best!.text, () => [
        ...positive.cubes,
        ...(hasNegative && !positive.complete ? this.someCubes(on, off) : []),
      ]),
      work: this.work,
    };
  }

  /** None, where they would cost the condition itself its budget. */
  private someCubes(on: Diagram, off: Diagram): Cube[] {
    try {
      return this.coverer.cover(on, off, CUBES_FOR_BRIEF).cubes;
    } catch (error) {
      if (error instanceof TooComplex) return [];
      throw error;
    }
  }

  /** The widest conjunctions, for as long as they fit. */
  private brief(whole: string, cubes: () => readonly Cube[]): string | undefined {
    if (whole.length <= LONGEST_BRIEF) return undefined;
    const textOf = (some: readonly Cube[]): string => printFormula(factored(some), this.spellings);
    const [widest, ...rest] = cubes()
      .filter((cube) => cube.every(({ subject }) => isWritable(subject)) && isGuarded(cube))
      .map((cube) => ({ cube, length: textOf([cube]).length }))
      .sort((a, b) => a.length - b.length);
    if (!widest || widest.length >= whole.length) return undefined;
    const chosen = [widest.cube];
    for (const { cube } of rest) {
      const isNew = !chosen.some((other) => textOf([other]) === textOf([cube]));
      if (isNew && textOf([...chosen, cube]).length <= LONGEST_BRIEF) chosen.push(cube);
    }
    return textOf(chosen);
  }

  /** Simplifies again for as long as the solver rules out combinations that we could not. */
  async simplifyWith(solver: Solver): Promise<Simplified> {
    const asked = new Set<string>();
    for (;;) {
      const result = this.simplify();
      let learned = false;
      for (const [key, cube] of this.coverer.undecided) {
        if (asked.has(key) || asked.size === MOST_QUERIES) continue;
        asked.add(key);
        const answer = await solver.check(cube.map(literalTerm));
        if (answer.verdict === "unknown" && answer.isLost) throw new TooComplex("the solver failed");
        if (answer.verdict !== "impossible") continue;
        this.coverer.exclude(answer.core.map((index) => cube[index]!));
        learned = true;
      }
      if (!learned) return result;
    }
  }
}
