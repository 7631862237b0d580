// Sets of unsigned values of one width, and the claim that a term lies in one.
import { addConstant } from "../terms/arithmetic";
import { significantBits, extract } from "../terms/bits";
import { equal, less } from "../terms/comparison";
import { negated, not, or } from "../terms/logic";
import { allOnes, isConstant, signBit, type Term } from "../terms/term";

export type Range = readonly [first: bigint, last: bigint];
/** Ascending ranges that do not touch. */
export type ValueSet = readonly Range[];

export interface Literal {
  readonly subject: Term;
  readonly values: ValueSet;
}

/** A multiple of a signed variable is traced back to it up to this factor. A greater one is a hash's, and meant to wrap. */
export const LARGEST_SCALE = 128n;

export const single = (value: bigint): ValueSet => [[value, value]];
export const contains = (set: ValueSet, value: bigint): boolean => set.some(([a, b]) => a <= value && value <= b);
export const sizeOf = (set: ValueSet): bigint => set.reduce((total, [first, last]) => total + last - first + 1n, 0n);
export const isEverything = (set: ValueSet, width: number): boolean => sizeOf(set) > allOnes(width);
export const keyOf = ({ subject, values }: Literal): string => `${subject.id}:${values.join(" ")}`;

export function union(...sets: ValueSet[]): ValueSet {
  const merged: [bigint, bigint][] = [];
  for (const [first, last] of sets.flat().sort(([a], [b]) => (a < b ? -1 : 1))) {
    const previous = merged.at(-1);
    if (!previous || first > previous[1] + 1n) merged.push([first, last]);
    else if (last > previous[1]) previous[1] = last;
  }
  return merged;
}

export function complement(set: ValueSet, width: number): ValueSet {
  const gaps: Range[] = [];
  let next = 0n;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1n]);
    next = last + 1n;
  }
  if (next <= allOnes(width)) gaps.push([next, allOnes(width)]);
  return gaps;
}

export function intersection(a: ValueSet, b: ValueSet): ValueSet {
  return a.flatMap(([aFirst, aLast]) =>
    b.flatMap(([bFirst, bLast]): Range[] => {
      const range: Range = [aFirst > bFirst ? aFirst : bFirst, aLast < bLast ? aLast : bLast];
      return range[0] <= range[1] ? [range] : [];
    }),
  );
}

/** From `first` up to `last`, through the wrap if need be. */
function wrapping(first: bigint, last: bigint, width: number): ValueSet {
  [first, last] = [BigInt.asUintN(width, first), BigInt.asUintN(width, last)];
  return first <= last ? [[first, last]] : union([[0n, last]], [[first, allOnes(width)]]);
}

export function shifted(set: ValueSet, by: bigint, width: number): ValueSet {
  return union(...set.map(([first, last]) => wrapping(first + by, last + by, width)));
}

export const opposite = ({ subject, values }: Literal): Literal => ({
  subject,
  values: complement(values, subject.width),
});

/** The same claim about the innermost term that it can be made of: `x + 1 < 5` is about `x`. */
export function innermost({ subject, values }: Literal): Literal {
  const { width, args } = subject;
  const [a, b] = args as [Term, Term];
  const complemented = negated(subject);
  if (complemented) return innermost({ subject: complemented, values: mirrored(values, width, -1n) });
  if (subject.op === "sum" && args.length === 1) {
    if (subject.factors[0] === 1n) return innermost({ subject: a, values: shifted(values, -subject.value, width) });
    if (subject.factors[0] === allOnes(width)) {
      return innermost({ subject: a, values: mirrored(values, width, subject.value) });
    }
    if (a.variable?.reading === "signed" && subject.factors[0]! <= LARGEST_SCALE) {
      return { subject: a, values: divided(shifted(values, -subject.value, width), subject.factors[0]!, width) };
    }
  }
  const used = significantBits(subject);
  if (used < width && !isConstant(subject)) {
    return innermost({ subject: extract(subject, 0, used), values: intersection(values, [[0n, allOnes(used)]]) });
  }
  if (subject.op === "sext") {
    const half = signBit(a.width);
    const centred = intersection(shifted(values, half, width), [[0n, allOnes(a.width)]]);
    return innermost({ subject: a, values: shifted(centred, -half, a.width) });
  }
  const isComparison = subject.op === "eq" || subject.op === "ult" || subject.op === "slt";
  if (!isComparison || sizeOf(values) !== 1n || !(isConstant(a) || isConstant(b))) return { subject, values };
  const least = subject.op === "slt" ? signBit(a.width) : 0n;
  const holds: Literal = isConstant(a)
    ? { subject: b, values: wrapping(a.value + 1n, least - 1n, a.width) }
    : { subject: a, values: subject.op === "eq" ? single(b.value) : wrapping(least, b.value - 1n, a.width) };
  return innermost(contains(values, 1n) ? holds : opposite(holds));
}

/** The values whose products with `factor` wrap into the set. */
function divided(set: ValueSet, factor: bigint, width: number): ValueSet {
  const laps = Array.from({ length: Number(factor) }, (_, lap) => BigInt(lap) << BigInt(width));
  const ranges = laps.flatMap((lap) =>
    set.map(([first, last]): Range => [(lap + first + factor - 1n) / factor, (lap + last) / factor]),
  );
  return union(ranges.filter(([first, last]) => first <= last));
}

/** The values `around - x`. */
function mirrored(set: ValueSet, width: number, around: bigint): ValueSet {
  return union(...set.map(([first, last]) => wrapping(around - last, around - first, width)));
}

export function literalTerm({ subject, values }: Literal): Term {
  const { table, width } = subject;
  const within = (set: ValueSet): Term =>
    or(
      table.false,
      ...set.map(([first, last]) =>
        first === last
          ? equal(subject, table.constant(first, width))
          : not(less(table.constant(last - first, width), addConstant(subject, -first), false)),
      ),
    );
  const outside = complement(values, width);
  return sizeOf(outside) < sizeOf(values) ? not(within(outside)) : within(values);
}
