// Writes a diagram as few, wide conjunctions, learning on the way which combinations of literals cannot occur.
import { allOnes, signBit, subterms, type Term } from "../terms/term";
import { FALSE, TRUE, type Diagram, type Diagrams } from "./diagram";
import { decide } from "./theory";
import { complement, intersection, keyOf, opposite, union, type Literal, type ValueSet } from "./value-set";

export type Cube = readonly Literal[];

/** Once the questions have held this many terms together, every combination counts as possible. That costs only brevity. */
const MOST_EFFORT = 12_000;

const cubeKey = (cube: Cube): string => cube.map(keyOf).sort().join(";");

export class Coverer {
  /** Combinations that only a solver can settle. */
  readonly undecided = new Map<string, Cube>();
  effort = 0;
  private readonly verdicts = new Map<string, boolean>();
  /** All that is known of how the subjects depend on each other. */
  private possible = TRUE;

  constructor(
    private readonly diagrams: Diagrams,
    private readonly mostEffort = MOST_EFFORT,
  ) {}

  /** Takes in a proof from outside. */
  exclude(cube: Cube): void {
    this.possible = this.diagrams.without(this.possible, this.diagrams.cube(cube));
  }

  /** A way for the diagram to hold that is not known to be impossible. */
  example(diagram: Diagram): Cube | undefined {
    for (;;) {
      const open = this.diagrams.and(diagram, this.possible);
      if (open === FALSE) return undefined;
      const path = this.diagrams.path(open);
      if (!this.isImpossible(path, true)) return path;
      let core: Cube = path;
      for (const literal of path) {
        const smaller = core.filter((other) => other !== literal);
        if (this.isImpossible(smaller, false)) core = smaller;
      }
      this.exclude(core);
    }
  }

  /** Cubes that hold wherever `on` does and nowhere that `off` does; at the limit, only some of them. */
  cover(on: Diagram, off: Diagram, limit: number): { cubes: Cube[]; complete: boolean } {
    const { diagrams } = this;
    let cubes: Cube[] = [];
    for (let rest = on, seed; (seed = this.example(rest));) {
      if (cubes.length === limit) return { cubes, complete: false };
      const cube = this.widened(seed, off);
      cubes.push(cube);
      rest = diagrams.without(rest, diagrams.cube(cube));
    }
    const onlyIn = (cube: Cube): Diagram =>
      cubes.reduce(
        (rest, other) => (other === cube ? rest : diagrams.without(rest, diagrams.cube(other))),
        diagrams.and(on, diagrams.cube(cube)),
      );
    for (const cube of cubes.toSorted((a, b) => b.length - a.length)) {
      if (!this.example(onlyIn(cube))) cubes = cubes.filter((other) => other !== cube);
    }
    for (const [i, cube] of cubes.entries()) cubes[i] = this.tidied(cube, onlyIn(cube));
    return { cubes, complete: true };
  }

  private widened(seed: Cube, off: Diagram): Cube {
    const { diagrams } = this;
    let cube = seed;
    const breaches = (literal: Literal): Diagram =>
      diagrams.and(diagrams.cube(cube.filter((other) => other !== literal)), off);
    for (const literal of seed.toSorted((a, b) => bulk(b.subject) - bulk(a.subject))) {
      if (!this.example(breaches(literal))) cube = cube.filter((other) => other !== literal);
    }
    for (const literal of cube) {
      const { subject } = literal;
      if (subject.width === 1) continue;
      const allowed = complement(this.valuesIn(breaches(literal), subject), subject.width);
      cube = cube.with(cube.indexOf(literal), { subject, values: union(literal.values, allowed) });
    }
    return cube;
  }

  /** Drops the ranges that other cubes cover, where the literal is then shorter to write. */
  private tidied(cube: Cube, needed: Diagram): Cube {
    return cube.map((literal) => {
      const { subject, values } = literal;
      if (subject.width === 1) return literal;
      const least = intersection(values, this.valuesIn(needed, subject));
      const whole = values.filter((range) => intersection([range], least).length > 0);
      // A range that runs on from the greatest signed number to the least is two to whoever reads it.
      const halves = subject.variable?.reading === "signed" ? bySign(values, subject.width) : undefined;
      const first = halves ? union(halves.filter((range) => intersection([range], least).length > 0)) : values;
      const options = [first, values, whole, least].filter((set) => set.length > 0);
      return { subject, values: options.reduce((a, b) => (length(b, subject) < length(a, subject) ? b : a)) };
    });
  }

  /** At least the values that a subject can take where the diagram holds. */
  private valuesIn(diagram: Diagram, subject: Term): ValueSet {
    const { diagrams } = this;
    let values: ValueSet = [];
    for (;;) {
      const outside = diagrams.literal(opposite({ subject, values }));
      const path = this.example(diagrams.and(diagram, outside));
      if (!path) return values;
      values = union(values, path.find((each) => each.subject === subject)?.values ?? complement([], subject.width));
    }
  }

  private isImpossible(cube: Cube, matters: boolean): boolean {
    const key = cubeKey(cube);
    let impossible = this.verdicts.get(key);
    if (impossible !== undefined || this.effort > this.mostEffort) return impossible ?? false;
    this.effort += subterms(cube.map(({ subject }) => subject)).length;
    const verdict = decide(cube);
    if (verdict === "unknown" && matters) this.undecided.set(key, cube);
    this.verdicts.set(key, (impossible = verdict === "impossible"));
    return impossible;
  }
}

const bySign = (values: ValueSet, width: number): ValueSet => [
  ...intersection(values, [[0n, signBit(width) - 1n]]),
  ...intersection(values, [[signBit(width), allOnes(width)]]),
];

const bulk = (subject: Term): number => subterms([subject]).length;

/** About how many comparisons it takes to write a set. */
function length(values: ValueSet, { width }: Term): number {
  const comparisons = (set: ValueSet): number =>
    set.reduce((total, [first, last]) => total + (first === last ? 1 : 2), 0);
  return Math.min(comparisons(values), comparisons(complement(values, width)));
}
