// What one segment does to the things that two share, and on which paths.
import { FALSE, type Diagram, type Diagrams } from "../../execution/symbolic/conditions/diagram";
import type { Family, Leaf } from "../../execution/symbolic/state";
import { add, addConstant } from "../../execution/symbolic/terms/arithmetic";
import { equal, less } from "../../execution/symbolic/terms/comparison";
import { and, or } from "../../execution/symbolic/terms/logic";
import type { Term } from "../../execution/symbolic/terms/term";
import type { Effect } from "../effects/effect";
import { clash } from "../pairs/candidates";

/** `count` leaves in a row, along the last index. */
interface Elements {
  readonly family: Family;
  readonly indices: readonly Term[];
  readonly count: Term;
}

interface Mark {
  readonly when: Diagram;
  readonly effects: readonly Effect[];
  /** Where that says more than the effects do. */
  readonly elements?: Elements;
}

function overlap(a: Elements, b: Elements): Term {
  const { table } = a.count;
  if (a.family !== b.family) return table.false;
  const one = table.constant(1, 64);
  const same = a.indices.map((index, i) => equal(index, b.indices[i]!));
  if (a.count === one && b.count === one) return and(table.true, ...same);
  const [x, y] = [a.indices.at(-1)!, b.indices.at(-1)!];
  return and(less(x, add(y, b.count), false), less(y, add(x, a.count), false), ...same.slice(0, -1));
}

const comesNext = (earlier: Elements, { family, indices }: Leaf): boolean =>
  earlier.family === family &&
  indices.length > 0 &&
  earlier.indices.every((index, i) => indices[i] === (i === indices.length - 1 ? add(index, earlier.count) : index));

export class Footprint {
  private readonly marks: Mark[] = [];

  constructor(private readonly diagrams: Diagrams) {}

  add(when: Diagram, effects: readonly Effect[]): void {
    if (effects.length > 0) this.marks.push({ when, effects });
  }

  /** Of a leaf in the machine's memory, or of so many bytes from it on. */
  addElements(when: Diagram, effect: Effect, leaf: Leaf, bytes: Term | undefined): void {
    const { family, indices } = leaf;
    const last = this.marks.at(-1);
    if (!bytes && last?.elements && last.when === when && last.effects[0]!.kind === effect.kind) {
      if (comesNext(last.elements, leaf)) {
        const elements = { ...last.elements, count: addConstant(last.elements.count, 1) };
        this.marks[this.marks.length - 1] = { when, effects: [...last.effects, effect], elements };
        return;
      }
    }
    const count = bytes ?? this.diagrams.table.constant(1, 64);
    this.marks.push({ when, effects: [effect], elements: { family, indices, count } });
  }

  /** What it reads. */
  get reads(): Effect[] {
    return this.marks.flatMap(({ effects }) => effects.filter(({ kind }) => kind === "read"));
  }

  whenAny(): Term {
    return this.diagrams.toTerm(this.diagrams.any(this.marks.map(({ when }) => when)));
  }

  whenOverlapping(other: Footprint): Term {
    const { diagrams } = this;
    /** By when the places are the same. */
    const meetings = new Map<Term, Diagram>();
    for (const a of this.marks) {
      for (const b of other.marks) {
        if (!a.effects.some((effect) => b.effects.some((each) => clash(effect, each)))) continue;
        const same = a.elements && b.elements ? overlap(a.elements, b.elements) : diagrams.table.true;
        meetings.set(same, diagrams.or(meetings.get(same) ?? FALSE, diagrams.and(a.when, b.when)));
      }
    }
    return or(diagrams.table.false, ...[...meetings].map(([same, when]) => and(diagrams.toTerm(when), same)));
  }
}
