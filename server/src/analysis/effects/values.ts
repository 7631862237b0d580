// What the static pass knows of a value: one number, a few numbers and stretches of addresses, or nothing.

import type { Scalar } from "../../ir/data-type";
import { coerce, isFloat, type ScalarValue } from "../../ir/scalars";
import { ADDRESS_WORK, type Budget } from "./budget";

/** The addresses `start + k * stride` below `end`. */
export interface Spread {
  readonly start: number;
  readonly end: number;
  readonly stride: number;
}

/** Interned: equal sets are one object. */
export interface Several {
  readonly id: number;
  /** Ascending. */
  readonly exact: readonly number[];
  readonly spreads: readonly Spread[];
}

export type Abstract = number | Several;

/** No value has arrived yet. */
export const NOTHING: Several = { id: 0, exact: [], spreads: [] };
/** Any number. As a pointer, one whose target we have lost. */
export const ANY: Several = { id: 1, exact: [], spreads: [] };

/** An integer in the range of its type, as far as a JavaScript number holds it exactly. */
export function fitted(value: ScalarValue | undefined, type: Scalar): Abstract {
  if (value === undefined || isFloat(type)) return ANY;
  // Made-up addresses lie beyond the machine's 32 bits.
  const held = coerce(type === "ptr" ? "u64" : type, value);
  return typeof held === "number" ? held : ANY;
}

const NO_SPREADS: readonly Spread[] = [];

export const exactOf = (value: Abstract): readonly number[] => (typeof value === "number" ? [value] : value.exact);
export const spreadsOf = (value: Abstract): readonly Spread[] =>
  typeof value === "number" ? NO_SPREADS : value.spreads;
export const keyOf = (value: Abstract): string => (typeof value === "number" ? String(value) : `#${value.id}`);

const inSpread = (address: number, { start, end, stride }: Spread): boolean =>
  start <= address && address < end && (address - start) % stride === 0;

/** Pointers to methods travel as 64-bit numbers. They are kept in sets, with null, so that a join never loses them. */
export const isMethodSet = (value: Abstract): value is Several => typeof value !== "number" && value.exact.length > 0;

export class Lattice {
  /** By a hash of their members. */
  private readonly sets = new Map<number, Several[]>();
  private readonly joins = new Map<string, Abstract>();
  private nextId = ANY.id + 1;

  constructor(readonly budget: Budget) {}

  /** Each address of a set, for whoever visits them all. */
  addressesOf(pointer: Abstract): readonly number[] {
    const spreads = spreadsOf(pointer);
    const spread = spreads.reduce((count, { start, end, stride }) => count + (end - start) / stride, 0);
    this.budget.spend((exactOf(pointer).length + spread) * ADDRESS_WORK);
    if (spreads.length === 0) return exactOf(pointer);
    const addresses = [...exactOf(pointer)];
    for (const { start, end, stride } of spreads) for (let at = start; at < end; at += stride) addresses.push(at);
    return addresses;
  }

  of(numbers: readonly number[], stretches: readonly Spread[] = NO_SPREADS): Abstract {
    if (stretches.length === 0 && numbers.length <= 1) return numbers[0] ?? NOTHING;
    this.budget.spend((numbers.length + stretches.length) * ADDRESS_WORK);
    const spreads = stretches.length <= 1 ? stretches : widest(stretches);
    const exact = outside(spreads, numbers);
    if (spreads.length === 0 && exact.length <= 1) return exact[0] ?? NOTHING;
    let hash = 0;
    for (const address of exact) hash = mixed(hash, address);
    for (const { start, end } of spreads) hash = mixed(mixed(hash, start), end);
    const alike = this.sets.get(hash) ?? [];
    let set = alike.find((each) => hasMembers(each, exact, spreads));
    if (!set) this.sets.set(hash, [...alike, (set = { id: this.nextId++, exact, spreads })]);
    return set;
  }

  /** For pointers, which keep every target. */
  join(a: Abstract, b: Abstract): Abstract {
    if (a === b || b === NOTHING) return a;
    if (a === NOTHING) return b;
    if (a === ANY || b === ANY) return ANY;
    const key = `${keyOf(a)}|${keyOf(b)}`;
    let joined = this.joins.get(key);
    if (joined !== undefined) return joined;
    joined = this.of([...exactOf(a), ...exactOf(b)], [...spreadsOf(a), ...spreadsOf(b)]);
    this.joins.set(key, joined);
    return joined;
  }

  joinAs(type: Scalar | undefined, a: Abstract, b: Abstract): Abstract {
    return type === "ptr" || isMethodSet(a) || isMethodSet(b) ? this.join(a, b) : joinNumbers(a, b);
  }

  joinAll(values: Iterable<Abstract>): Abstract {
    const distinct = [...new Set(values)];
    if (distinct.length <= 2) return this.join(distinct[0] ?? NOTHING, distinct[1] ?? NOTHING);
    if (distinct.includes(ANY)) return ANY;
    const exact: number[] = [];
    const spreads: Spread[] = [];
    for (const value of distinct) {
      for (const address of exactOf(value)) exact.push(address);
      for (const spread of spreadsOf(value)) spreads.push(spread);
    }
    return this.of(exact, spreads);
  }
}

/** Made-up addresses differ mostly in their upper bits. The result is a small integer. */
const mixed = (hash: number, address: number): number =>
  (Math.imul(hash, 31) + address + address / 2 ** 26) & 0x3fffffff;

const hasMembers = (set: Several, exact: readonly number[], spreads: readonly Spread[]): boolean =>
  set.exact.length === exact.length &&
  set.spreads.length === spreads.length &&
  set.exact.every((address, i) => address === exact[i]) &&
  set.spreads.every(
    ({ start, end, stride }, i) =>
      start === spreads[i]!.start && end === spreads[i]!.end && stride === spreads[i]!.stride,
  );

/** Those that no other covers, by their starts. */
function widest(stretches: readonly Spread[]): Spread[] {
  let open: Spread[] = [];
  return stretches
    .toSorted((a, b) => a.start - b.start || b.end - a.end || a.stride - b.stride)
    .filter((spread) => {
      open = open.filter(({ end }) => end > spread.start);
      return !open.some((other) => covers(other, spread)) && open.push(spread) > 0;
    });
}

/** The numbers that lie in none of the sorted spreads, each once and ascending. */
function outside(spreads: readonly Spread[], numbers: readonly number[]): number[] {
  const kept: number[] = [];
  let first = 0;
  for (const address of Float64Array.from(numbers).sort()) {
    while (first < spreads.length && spreads[first]!.end <= address) first++;
    let isKnown = address === kept.at(-1);
    for (let i = first; !isKnown && i < spreads.length && spreads[i]!.start <= address; i++)
      isKnown = inSpread(address, spreads[i]!);
    if (!isKnown) kept.push(address);
  }
  return kept;
}

const covers = (wide: Spread, narrow: Spread): boolean =>
  inSpread(narrow.start, wide) && narrow.end <= wide.end + wide.stride - 1 && narrow.stride % wide.stride === 0;

/** For numbers, which are one constant or unknown. */
export function joinNumbers(a: Abstract, b: Abstract): Abstract {
  return a === b || b === NOTHING ? a : a === NOTHING ? b : ANY;
}
