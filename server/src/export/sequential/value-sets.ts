// The values that an expression can have in any run.
import type { Scalar } from "../../ir/data-type";
import type { ScalarValue } from "../../ir/scalars";

/** Empty while nothing is known to reach it. */
export type Values = ReadonlySet<ScalarValue> | "any";

/** Enough for the states of a controller or a few delays, and soon reached by a counter. */
const MOST_NUMBERS = 8;
/** A pointer's set names all that it may reach, so it must hold a whole array. */
export const MOST_ADDRESSES = 1 << 16;

export const NO_VALUES: Values = new Set();
export const BOTH_TRUTHS: Values = new Set([0, 1]);

export function valuesOf(type: Scalar, values: Iterable<ScalarValue>): Values {
  const set = new Set(values);
  return set.size > (type === "ptr" ? MOST_ADDRESSES : MOST_NUMBERS) ? "any" : set;
}

const anyValue = (type: Scalar): Values => (type === "bool" ? BOTH_TRUTHS : "any");

export const onlyValue = (values: Values): ScalarValue | undefined =>
  values !== "any" && values.size === 1 ? [...values][0] : undefined;

export const isEmpty = (values: Values): boolean => values !== "any" && values.size === 0;

/** `a` itself, where `b` adds nothing. */
export function union(type: Scalar, a: Values, b: Values): Values {
  if (a === "any" || b === "any") return "any";
  return [...b].every((value) => a.has(value)) ? a : valuesOf(type, [...a, ...b]);
}

/** `operate` gives undefined where the operation is undefined. */
export function lift(
  type: Scalar,
  operands: readonly Values[],
  operate: (...values: ScalarValue[]) => ScalarValue | undefined,
): Values {
  if (operands.some(isEmpty)) return NO_VALUES;
  let tuples: ScalarValue[][] = [[]];
  for (const values of operands) {
    if (values === "any" || tuples.length * values.size > MOST_ADDRESSES) return anyValue(type);
    tuples = tuples.flatMap((tuple) => [...values].map((value) => [...tuple, value]));
  }
  const results = tuples.map((tuple) => operate(...tuple));
  return results.includes(undefined) ? anyValue(type) : valuesOf(type, results as ScalarValue[]);
}
