// How the C family spells the IR's operators and floating-point numbers.
import type { BinaryOperator, Comparison } from "../ir/ir";

export const OPERATORS: Readonly<Record<BinaryOperator | Comparison, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  rem: "%",
  and: "&",
  or: "|",
  xor: "^",
  shl: "<<",
  shr: ">>",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
};

/** For a finite number. */
export const floatText = (value: number): string => (Object.is(value, -0) ? "-0.0" : value.toExponential());
