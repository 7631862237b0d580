// Splits terms at their choices, so that a condition is made of comparisons with no `?:` inside them.
import { equal } from "../terms/comparison";
import { rebuild } from "../terms/rewriting";
import type { Term } from "../terms/term";
import { FALSE, TRUE, type Diagram, type Diagrams } from "./diagram";

/** The forms that a term takes, each with when it does. */
type Cases = ReadonlyMap<Term, Diagram>;

/** Beyond this a term keeps its choices inside: a checksum loop doubles its forms with each round. */
const MOST_CASES = 48;

/** Names an opaque function whose results are equal only for equal arguments, such as a record of output. */
export const injective = (name: string): string => `=${name}`;

export class CaseSplitter {
  private readonly conditions = new Map<Term, Diagram>();
  private readonly splits = new Map<Term, Cases>();
  private readonly agreements = new Map<string, Diagram>();

  constructor(private readonly diagrams: Diagrams) {}

  /** When a term of one bit is true. */
  holds(term: Term): Diagram {
    let diagram = this.conditions.get(term);
    if (diagram) return diagram;
    diagram = this.diagrams.connective(term, (arg) => this.holds(arg)) ?? this.atom(term);
    this.conditions.set(term, diagram);
    return diagram;
  }

  /** When two terms are equal. What they have in common is never split. */
  agree(a: Term, b: Term): Diagram {
    if (a === b) return TRUE;
    if (a.id < b.id) return this.agree(b, a);
    const key = `${a.id},${b.id}`;
    let diagram = this.agreements.get(key);
    if (!diagram) this.agreements.set(key, (diagram = this.compare(a, b)));
    return diagram;
  }

  private compare(a: Term, b: Term): Diagram {
    const { diagrams } = this;
    if (a.op === "ite" || b.op === "ite") {
      const condition = (a.op === "ite" ? a : b).args[0]!;
      const side = (term: Term, index: number): Term =>
        term.op === "ite" && term.args[0] === condition ? term.args[index]! : term;
      const guard = this.holds(condition);
      const whenTrue = guard === FALSE ? FALSE : this.agree(side(a, 1), side(b, 1));
      return diagrams.ite(guard, whenTrue, guard === TRUE ? FALSE : this.agree(side(a, 2), side(b, 2)));
    }
    if (a.op === "opaque" && b.op === "opaque") {
      const alike = a.name === b.name && a.args.map((x) => x.width).join() === b.args.map((x) => x.width).join();
      const sameArguments = alike ? diagrams.all(a.args.map((arg, i) => this.agree(arg, b.args[i]!))) : FALSE;
      const areInjective = a.name.startsWith(injective("")) && b.name.startsWith(injective(""));
      if (areInjective && (alike || a.name !== b.name)) return sameArguments;
      return diagrams.or(sameArguments, diagrams.of(equal(a, b)));
    }
    return this.holds(equal(a, b));
  }

  private atom(term: Term): Diagram {
    const { diagrams } = this;
    if (term.op === "eq" && term.args.every((arg) => arg.op === "opaque"))
      return this.agree(term.args[0]!, term.args[1]!);
    const forms = [...this.combinations(term)];
    return diagrams.any(
      forms.map(([form, when]) => diagrams.and(when, form === term ? diagrams.of(form) : this.holds(form))),
    );
  }

  private split(term: Term): Cases {
    let cases = this.splits.get(term);
    if (cases) return cases;
    cases =
      term.op === "ite" ? this.branches(term) : term.width === 1 ? this.truthValues(term) : this.combinations(term);
    if (cases.size > MOST_CASES) cases = new Map([[term, TRUE]]);
    this.splits.set(term, cases);
    return cases;
  }

  /** A variable that is a truth value stays as it is, so that `count + flag` is one form. */
  private truthValues(term: Term): Cases {
    if (term.op === "variable" || term.op === "const" || term.op === "extract") return this.combinations(term);
    const { table } = term;
    const holds = this.holds(term);
    const cases = new Map<Term, Diagram>();
    this.include(cases, table.true, holds);
    this.include(cases, table.false, this.diagrams.not(holds));
    return cases;
  }

  private branches(term: Term): Cases {
    const { diagrams } = this;
    const condition = this.holds(term.args[0]!);
    const cases = new Map<Term, Diagram>();
    for (const [form, when] of this.split(term.args[1]!)) this.include(cases, form, diagrams.and(when, condition));
    for (const [form, when] of this.split(term.args[2]!)) this.include(cases, form, diagrams.without(when, condition));
    return cases;
  }

  private combinations(term: Term): Cases {
    if (term.op === "opaque") return new Map([[term, TRUE]]);
    let rows: { args: Term[]; when: Diagram }[] = [{ args: [], when: TRUE }];
    for (const arg of term.args) {
      const forms = [...this.split(arg)];
      rows = rows
        .flatMap(({ args, when }) =>
          forms.map(([form, guard]) => ({ args: [...args, form], when: this.diagrams.and(when, guard) })),
        )
        .filter(({ when }) => when !== FALSE);
      if (rows.length > MOST_CASES * 4) return new Map([[term, TRUE]]);
    }
    const cases = new Map<Term, Diagram>();
    for (const { args, when } of rows) {
      this.include(cases, args.every((arg, i) => arg === term.args[i]) ? term : rebuild(term, args), when);
    }
    return cases;
  }

  private include(cases: Map<Term, Diagram>, form: Term, when: Diagram): void {
    if (when !== FALSE) cases.set(form, this.diagrams.or(cases.get(form) ?? FALSE, when));
  }
}
