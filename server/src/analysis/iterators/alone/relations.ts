// Decides at once most of what a path implies, by bounds on the differences of integers.
//
// It takes machine integers for mathematical ones, so it only steers the search: the solver confirms what is found.
import { flatAddress } from "../../../execution/symbolic/terms/arithmetic";
import { negated } from "../../../execution/symbolic/terms/logic";
import { isConstant, isZero, signedValue, type Term } from "../../../execution/symbolic/terms/term";

/** `constant + Σ factor * atom`, by the atoms' ids. */
interface Linear {
  readonly factors: Map<number, number>;
  constant: number;
}

/** `plus - minus + constant`. Each side is a sum of atoms, known by a number of its own. */
interface Difference {
  readonly plus: number;
  readonly minus: number;
  readonly constant: number;
}

/** The term whose value this one merely widens or narrows. */
function unconverted(term: Term): Term | undefined {
  if (term.op === "sext" || (term.op === "extract" && term.value === 0n && term.width >= 31)) return term.args[0];
  return term.op === "concat" && term.args.length === 2 && isZero(term.args[0]!) ? term.args[1] : undefined;
}

function collect(into: Linear, term: Term, factor: number, signed: boolean): void {
  const inner = term.op === "element" ? flatAddress(term) : unconverted(term);
  if (inner) return collect(into, inner, factor, signed);
  if (isConstant(term)) into.constant += factor * Number(signed ? signedValue(term) : term.value);
  else if (term.op !== "sum") into.factors.set(term.id, (into.factors.get(term.id) ?? 0) + factor);
  else {
    into.constant += factor * Number(signedValue(term));
    for (const [index, arg] of term.args.entries())
      collect(into, arg, factor * Number(BigInt.asIntN(term.width, term.factors[index]!)), signed);
  }
}

/** Every path of a function asks about the same comparisons. */
const differences = new WeakMap<Term, Difference>();

/** Of a comparison's first operand from its second. */
function differenceOf(comparison: Term): Difference {
  let difference = differences.get(comparison);
  if (!difference) differences.set(comparison, (difference = linearised(comparison)));
  return difference;
}

function linearised({ op, args, table }: Term): Difference {
  const linear: Linear = { factors: new Map(), constant: 0 };
  const signed = op === "slt" || (op === "eq" && args[0]!.width >= 32);
  collect(linear, args[0]!, 1, signed);
  collect(linear, args[1]!, -1, signed);
  const atoms = [...linear.factors].sort(([a], [b]) => a - b);
  const side = (sign: number): number => {
    let text = "side";
    for (const [id, factor] of atoms) if (factor * sign > 0) text += ` ${factor * sign}*${id}`;
    return table.opaque(text, 1, []).id;
  };
  return { plus: side(1), minus: side(-1), constant: linear.constant };
}

const isComparison = ({ op }: Term) => op === "eq" || op === "ult" || op === "slt";

export class Relations {
  private readonly truths = new Map<Term, boolean>();
  /** `bounds[a][b]` is the most that `a - b` can be. It is kept closed under addition. */
  private readonly bounds = new Map<number, Map<number, number>>();
  private readonly nonZero: Difference[] = [];

  /** Undefined where it could be either. */
  truthOf(claim: Term): boolean | undefined {
    if (isConstant(claim)) return claim.value === 1n;
    const opposite = negated(claim);
    if (opposite) {
      const truth = this.truthOf(opposite);
      return truth === undefined ? undefined : !truth;
    }
    const known = this.truths.get(claim);
    if (known !== undefined) return known;
    if (claim.op === "and" || claim.op === "or") {
      const parts = claim.args.map((part) => this.truthOf(part));
      const decisive = claim.op === "or";
      return parts.includes(decisive) ? decisive : parts.includes(undefined) ? undefined : !decisive;
    }
    if (!isComparison(claim)) return undefined;
    const difference = differenceOf(claim);
    const [least, most] = this.rangeOf(difference);
    if (claim.op !== "eq") return most < 0 ? true : least >= 0 ? false : undefined;
    if (least > 0 || most < 0 || this.isNonZero(difference)) return false;
    return least === most ? true : undefined;
  }

  assume(claim: Term, truth = true): void {
    const opposite = negated(claim);
    if (opposite) return this.assume(opposite, !truth);
    this.truths.set(claim, truth);
    if (claim.op === (truth ? "and" : "or")) for (const part of claim.args) this.assume(part, truth);
    if (!isComparison(claim)) return;
    const difference = differenceOf(claim);
    if (claim.op !== "eq") {
      if (truth) this.atMost(difference, -1);
      else this.atLeast(difference, 0);
    } else if (truth) {
      this.atMost(difference, 0);
      this.atLeast(difference, 0);
    } else this.nonZero.push(difference);
    for (const each of this.nonZero) {
      const [least, most] = this.rangeOf(each);
      if (least === 0) this.atLeast(each, 1);
      if (most === 0) this.atMost(each, -1);
    }
  }

  private isNonZero({ plus, minus, constant }: Difference): boolean {
    return this.nonZero.some(
      (each) =>
        (each.plus === plus && each.minus === minus && each.constant === constant) ||
        (each.plus === minus && each.minus === plus && each.constant === -constant),
    );
  }

  private rangeOf({ plus, minus, constant }: Difference): [number, number] {
    return [constant - this.bound(minus, plus), constant + this.bound(plus, minus)];
  }

  private bound(a: number, b: number): number {
    return a === b ? 0 : (this.bounds.get(a)?.get(b) ?? Infinity);
  }

  private atMost({ plus, minus, constant }: Difference, most: number): void {
    this.limit(plus, minus, most - constant);
  }

  private atLeast({ plus, minus, constant }: Difference, least: number): void {
    this.limit(minus, plus, constant - least);
  }

  private limit(a: number, b: number, most: number): void {
    if (most >= this.bound(a, b)) return;
    if (!this.bounds.has(a)) this.bounds.set(a, new Map());
    const beyond: [number, number][] = [[b, 0], ...(this.bounds.get(b) ?? [])];
    for (const [from, row] of this.bounds) {
      const toB = (from === a ? 0 : (row.get(a) ?? Infinity)) + most;
      // The bounds are closed, so what is no nearer to `b` is no nearer to anything beyond it.
      if (toB >= this.bound(from, b)) continue;
      for (const [to, rest] of beyond) if (toB + rest < this.bound(from, to)) row.set(to, toB + rest);
    }
  }
}
