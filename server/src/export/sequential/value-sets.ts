// The values that an expression can have in any run, and arithmetic on such sets.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../ir/ir";
import { coerce, isFloat, type ScalarValue } from "../../runtime/scalars";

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

export const anyValue = (type: Scalar): Values => (type === "bool" ? BOTH_TRUTHS : "any");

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

export function applyUnary(type: Scalar, operator: UnaryOperator, value: ScalarValue): ScalarValue {
  if (operator === "not") return Number(!value);
  return isFloat(type) ? -value : coerce(type, operator === "neg" ? -BigInt(value) : ~BigInt(value));
}

export function applyBinary(
  type: Scalar,
  operator: BinaryOperator,
  left: ScalarValue,
  right: ScalarValue,
): ScalarValue | undefined {
  if (isFloat(type)) {
    const [a, b] = [Number(left), Number(right)];
    return coerce(type, operator === "add" ? a + b : operator === "sub" ? a - b : operator === "mul" ? a * b : a / b);
  }
  const [a, b] = [BigInt(left), BigInt(right)];
  const count = b & BigInt(Math.max(32, 8 * SCALAR_BYTES[type]) - 1);
  if (b === 0n && (operator === "div" || operator === "rem")) return undefined;
  const operations = {
    add: () => a + b,
    sub: () => a - b,
    mul: () => a * b,
    div: () => a / b,
    rem: () => a % b,
    and: () => a & b,
    or: () => a | b,
    xor: () => a ^ b,
    shl: () => a << count,
    shr: () => a >> count,
  };
  return coerce(type, operations[operator]());
}

export function applyComparison(operator: Comparison, a: ScalarValue, b: ScalarValue): ScalarValue {
  return Number({ eq: a === b, ne: a !== b, lt: a < b, le: a <= b, gt: a > b, ge: a >= b }[operator]);
}

export function applyConversion(to: Scalar, from: Scalar, value: ScalarValue): ScalarValue | undefined {
  if (to === "bool") return Number(value !== 0);
  if (!isFloat(from) || isFloat(to)) return coerce(to, value);
  return Number.isFinite(value) ? coerce(to, BigInt(Math.trunc(Number(value)))) : undefined;
}
