// What the static pass knows of a value: one number, a few numbers and stretches of addresses, or nothing.

import type { Scalar } from "../../ir/data-type";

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
  private readonly sets = new Map<string, Several>();
  private readonly joins = new Map<string, Abstract>();

  of(numbers: Iterable<number>, stretches: readonly Spread[] = NO_SPREADS): Abstract {
    let open: Spread[] = [];
    const spreads = stretches
      .toSorted((a, b) => a.start - b.start || b.end - a.end || a.stride - b.stride)
      .filter((spread) => {
        open = open.filter(({ end }) => end > spread.start);
        return !open.some((other) => covers(other, spread)) && open.push(spread) > 0;
      });
    const exact = [...new Set(numbers)]
      .filter((address) => !spreads.some((spread) => inSpread(address, spread)))
      .sort((a, b) => a - b);
    if (spreads.length === 0 && exact.length <= 1) return exact[0] ?? NOTHING;
    const key = `${exact.join()};${spreads.map(({ start, end, stride }) => `${start}-${end}/${stride}`).join()}`;
    let set = this.sets.get(key);
    if (!set) this.sets.set(key, (set = { id: this.sets.size + 2, exact, spreads }));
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
    return distinct.includes(ANY) ? ANY : this.of(distinct.flatMap(exactOf), distinct.flatMap(spreadsOf));
  }
}

const covers = (wide: Spread, narrow: Spread): boolean =>
  inSpread(narrow.start, wide) && narrow.end <= wide.end + wide.stride - 1 && narrow.stride % wide.stride === 0;

/** For numbers, which are one constant or unknown. */
export function joinNumbers(a: Abstract, b: Abstract): Abstract {
  return a === b || b === NOTHING ? a : a === NOTHING ? b : ANY;
}
