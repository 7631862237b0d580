// Computes the IR's operators on known numbers, as far as JavaScript's numbers hold them exactly.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../ir/ir";
import { ANY, type Abstract } from "./values";

export function fitted(value: number | bigint, type: Scalar): Abstract {
  if (type === "f32" || type === "f64") return ANY;
  if (type === "bool") return value ? 1 : 0;
  if (type === "i32" && typeof value === "number") return value | 0;
  const bits = SCALAR_BYTES[type] * 8;
  const wrapped = Number(
    type.startsWith("i") ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value)),
  );
  return Number.isSafeInteger(wrapped) ? wrapped : ANY;
}

export function foldUnary(operator: UnaryOperator, type: Scalar, operand: number): Abstract {
  return operator === "not" ? +!operand : fitted(operator === "neg" ? -BigInt(operand) : ~BigInt(operand), type);
}

const OPERATIONS: Readonly<Record<BinaryOperator, (a: bigint, b: bigint) => bigint | undefined>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? undefined : a / b),
  rem: (a, b) => (b === 0n ? undefined : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => (b < 0n || b > 31n ? undefined : a << b),
  shr: (a, b) => (b < 0n || b > 31n ? undefined : a >> b),
};

export function foldBinary(operator: BinaryOperator, type: Scalar, a: number, b: number): Abstract {
  const result = OPERATIONS[operator](BigInt(a), BigInt(b));
  return result === undefined ? ANY : fitted(result, type);
}

export function foldComparison(operator: Comparison, a: number, b: number): number {
  switch (operator) {
    case "eq":
      return +(a === b);
    case "ne":
      return +(a !== b);
    case "lt":
      return +(a < b);
    case "le":
      return +(a <= b);
    case "gt":
      return +(a > b);
    case "ge":
      return +(a >= b);
  }
}
