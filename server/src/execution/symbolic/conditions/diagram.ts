// Reduced ordered decision diagrams that branch on ranges of a term's value. Two conditions on independent
// terms are equivalent just when they are one diagram, so most questions never reach a solver.
import { and, ite, or } from "../terms/logic";
import { allOnes, isConstant, type Term, type TermTable } from "../terms/term";
import { contains, innermost, literalTerm, union, type Literal, type Range, type ValueSet } from "./value-set";

export interface Diagram {
  readonly id: number;
  /** The subject's place in the order; infinite for true and false. */
  readonly level: number;
  /** Child `i` applies from `starts[i]` up to the next start. */
  readonly starts: readonly bigint[];
  readonly children: readonly Diagram[];
}

/** Thrown where a condition outgrows its budget. */
export class TooComplex extends Error {}

export const TRUE: Diagram = { id: 1, level: Infinity, starts: [], children: [] };
export const FALSE: Diagram = { id: 0, level: Infinity, starts: [], children: [] };

export class Diagrams {
  private readonly subjects: Term[] = [];
  private readonly levels = new Map<Term, number>();
  private readonly nodes = new Map<string, Diagram>();
  private readonly choices = new Map<string, Diagram>();
  private readonly fromTerms = new Map<Term, Diagram>();
  private readonly toTerms = new Map<Diagram, Term>();

  /** `budget` bounds the steps of all operations together. */
  constructor(
    readonly table: TermTable,
    public budget: number,
  ) {}

  get steps(): number {
    return this.choices.size;
  }

  literal(literal: Literal): Diagram {
    const { subject, values } = innermost(literal);
    if (isConstant(subject)) return contains(values, subject.value) ? TRUE : FALSE;
    let level = this.levels.get(subject);
    if (level === undefined) this.levels.set(subject, (level = this.subjects.push(subject) - 1));
    const cuts = new Set([0n, ...values.flatMap(([first, last]) => [first, last + 1n])]);
    const starts = [...cuts].filter((start) => start <= allOnes(subject.width));
    const children = starts.map((start) => (contains(values, start) ? TRUE : FALSE));
    return this.node(level, starts, children);
  }

  cube(literals: readonly Literal[]): Diagram {
    return this.all(literals.map((literal) => this.literal(literal)));
  }

  /** Follows the connectives of a term of one bit; whatever they connect is a subject. */
  of(term: Term): Diagram {
    let diagram = this.fromTerms.get(term);
    if (diagram) return diagram;
    diagram = this.connective(term, (arg) => this.of(arg)) ?? this.literal({ subject: term, values: [[1n, 1n]] });
    this.fromTerms.set(term, diagram);
    return diagram;
  }

  /** Undefined where the term is no connective. */
  connective(term: Term, convert: (arg: Term) => Diagram): Diagram | undefined {
    switch (term.op) {
      case "and":
        return this.all(term.args.map(convert));
      case "or":
        return this.any(term.args.map(convert));
      case "xor":
        return term.args.map(convert).reduce((a, b) => this.ite(a, this.not(b), b));
      case "ite":
        return this.ite(...(term.args.map(convert) as [Diagram, Diagram, Diagram]));
      default:
        return undefined;
    }
  }

  toTerm(diagram: Diagram): Term {
    if (diagram.level === Infinity) return this.table.truth(diagram === TRUE);
    let term = this.toTerms.get(diagram);
    if (term) return term;
    const branches = this.branches(diagram);
    const tested = branches.map(({ literal, child }) => [literalTerm(literal), this.toTerm(child)] as const);
    term =
      tested.length === 2
        ? ite(tested[0]![0], tested[0]![1], tested[1]![1])
        : or(...tested.map(([test, rest]) => and(test, rest)));
    this.toTerms.set(diagram, term);
    this.fromTerms.set(term, diagram);
    return term;
  }

  not(a: Diagram): Diagram {
    return this.ite(a, FALSE, TRUE);
  }

  and(a: Diagram, b: Diagram): Diagram {
    return a.id < b.id ? this.ite(a, b, FALSE) : this.ite(b, a, FALSE);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return a.id < b.id ? this.ite(a, TRUE, b) : this.ite(b, TRUE, a);
  }

  without(a: Diagram, b: Diagram): Diagram {
    return this.ite(b, FALSE, a);
  }

  all(diagrams: readonly Diagram[]): Diagram {
    return diagrams.reduceRight((a, b) => this.and(a, b), TRUE);
  }

  any(diagrams: readonly Diagram[]): Diagram {
    return diagrams.reduceRight((a, b) => this.or(a, b), FALSE);
  }

  ite(condition: Diagram, whenTrue: Diagram, whenFalse: Diagram): Diagram {
    if (condition === TRUE || whenTrue === whenFalse) return whenTrue;
    if (condition === FALSE) return whenFalse;
    if (whenTrue === TRUE && whenFalse === FALSE) return condition;
    return this.remembered(`${condition.id},${whenTrue.id},${whenFalse.id}`, () => {
      const { level, starts, rows } = aligned([condition, whenTrue, whenFalse]);
      const children = rows.map(([a, b, c]) => this.ite(a!, b!, c!));
      return this.node(level, starts, children);
    });
  }

  /** A diagram, mostly a smaller one, that agrees with this one wherever `care` holds. */
  restrict(diagram: Diagram, care: Diagram): Diagram {
    if (care.level === Infinity || diagram.level === Infinity) return diagram;
    return this.remembered(`r${diagram.id},${care.id}`, () => {
      if (care.level < diagram.level) return this.restrict(diagram, this.any(care.children));
      const { level, starts, rows } = aligned([diagram, care]);
      const cared = rows.map(([child, within]) => (within === FALSE ? undefined : this.restrict(child!, within!)));
      const filler = cared.findLast((child) => child !== undefined)!;
      const children = cared.map((child) => child ?? filler);
      return this.node(level, starts, children);
    });
  }

  /** Holds where the diagram holds whatever values the chosen subjects take. */
  forAll(diagram: Diagram, isChosen: (subject: Term) => boolean): Diagram {
    const results = new Map<Diagram, Diagram>();
    const visit = (node: Diagram): Diagram => {
      if (node.level === Infinity) return node;
      let result = results.get(node);
      if (result) return result;
      const children = node.children.map(visit);
      result = isChosen(this.subjects[node.level]!) ? this.all(children) : this.node(node.level, node.starts, children);
      results.set(node, result);
      return result;
    };
    return visit(diagram);
  }

  /** The terms that it branches on. */
  subjectsOf(diagram: Diagram): Term[] {
    const nodes = new Set([diagram]);
    for (const node of nodes) for (const child of node.children) nodes.add(child);
    return [...new Set([...nodes].flatMap(({ level }) => this.subjects[level] ?? []))];
  }

  /** One way to make a diagram true that is not false. */
  path(diagram: Diagram): Literal[] {
    const literals: Literal[] = [];
    while (diagram !== TRUE) {
      const open = this.branches(diagram).filter(({ child }) => child !== FALSE);
      const chosen = open.find(({ child }) => child === TRUE) ?? open[0]!;
      literals.push(chosen.literal);
      diagram = chosen.child;
    }
    return literals;
  }

  /** Each distinct child, with the values that lead to it. */
  branches({ level, starts, children }: Diagram): { readonly literal: Literal; readonly child: Diagram }[] {
    const subject = this.subjects[level]!;
    const values = new Map<Diagram, ValueSet>();
    children.forEach((child, i) => {
      const range: Range = [starts[i]!, (starts[i + 1] ?? allOnes(subject.width) + 1n) - 1n];
      values.set(child, union(values.get(child) ?? [], [range]));
    });
    return [...values].map(([child, set]) => ({ literal: { subject, values: set }, child }));
  }

  private remembered(key: string, compute: () => Diagram): Diagram {
    let result = this.choices.get(key);
    if (result) return result;
    if (this.choices.size > this.budget) throw new TooComplex("the condition is too complex");
    this.choices.set(key, (result = compute()));
    return result;
  }

  private node(level: number, allStarts: readonly bigint[], allChildren: readonly Diagram[]): Diagram {
    const differs = (_: unknown, i: number): boolean => allChildren[i] !== allChildren[i - 1];
    const children = allChildren.filter(differs);
    if (children.length === 1) return children[0]!;
    const starts = allStarts.filter(differs);
    const key = `${level};${starts.join()};${children.map((child) => child.id).join()}`;
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = { id: this.nodes.size + 2, level, starts, children }));
    return node;
  }
}

/** Cuts diagrams at their first subject, and gives for each stretch of its values what is left of each. */
function aligned(diagrams: readonly Diagram[]): { level: number; starts: bigint[]; rows: Diagram[][] } {
  const level = Math.min(...diagrams.map((diagram) => diagram.level));
  const positions = diagrams.map(() => 0);
  const starts: bigint[] = [];
  const rows: Diagram[][] = [];
  for (let start: bigint | undefined = 0n; start !== undefined;) {
    let next: bigint | undefined;
    const row: Diagram[] = [];
    for (const [i, diagram] of diagrams.entries()) {
      if (diagram.level !== level) {
        row.push(diagram);
        continue;
      }
      if (diagram.starts[positions[i]! + 1] === start) positions[i]!++;
      row.push(diagram.children[positions[i]!]!);
      const upcoming = diagram.starts[positions[i]! + 1];
      if (upcoming !== undefined && (next === undefined || upcoming < next)) next = upcoming;
    }
    starts.push(start);
    rows.push(row);
    start = next;
  }
  return { level, starts, rows };
}
