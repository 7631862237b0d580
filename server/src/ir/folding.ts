// The IR's operations on constants. Each gives undefined where the operation is undefined.
import { SCALAR_BYTES, type Scalar } from "./data-type";
import type { BinaryOperator, Comparison, UnaryOperator, Value } from "./ir";
import { coerce, isFloat, type ScalarValue } from "./scalars";

export function applyUnary(type: Scalar, operator: UnaryOperator, value: ScalarValue): ScalarValue {
  if (operator === "not") return Number(!value);
  return isFloat(type) ? -value : coerce(type, operator === "neg" ? -BigInt(value) : ~BigInt(value));
}

/** Beyond this a shift is undefined for every type. */
const LONGEST_SHIFT = 128n;

/** Exact: the caller wraps the result into its type. */
export const INTEGER_OPERATIONS: Readonly<Record<BinaryOperator, (a: bigint, b: bigint) => bigint | undefined>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? undefined : a / b),
  rem: (a, b) => (b === 0n ? undefined : a % b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => (b < 0n || b > LONGEST_SHIFT ? undefined : a << b),
  shr: (a, b) => (b < 0n || b > LONGEST_SHIFT ? undefined : a >> b),
};

export const FLOAT_OPERATIONS: Readonly<Partial<Record<BinaryOperator, (a: number, b: number) => number>>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
};

/** Both operands must be held in the same form. */
export const COMPARISONS: Readonly<Record<Comparison, (a: ScalarValue, b: ScalarValue) => boolean>> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

/** A shift takes its count modulo the width, as x86-64 does. */
export function applyBinary(
  type: Scalar,
  operator: BinaryOperator,
  left: ScalarValue,
  right: ScalarValue,
): ScalarValue | undefined {
  const isShift = operator === "shl" || operator === "shr";
  const second = isShift ? Number(right) & (Math.max(32, 8 * SCALAR_BYTES[type]) - 1) : right;
  const result = isFloat(type)
    ? FLOAT_OPERATIONS[operator]?.(Number(left), Number(right))
    : INTEGER_OPERATIONS[operator](BigInt(left), BigInt(second));
  return result === undefined ? undefined : coerce(type, result);
}

export const applyComparison = (operator: Comparison, a: ScalarValue, b: ScalarValue): number =>
  Number(COMPARISONS[operator](a, b));

export function applyConversion(to: Scalar, from: Scalar, value: ScalarValue): ScalarValue | undefined {
  if (to === "bool") return Number(value !== 0);
  if (!isFloat(from) || isFloat(to)) return coerce(to, value);
  return Number.isFinite(value) ? coerce(to, BigInt(Math.trunc(Number(value)))) : undefined;
}

/** Of a value that is made of numbers and of the given registers. A pointer's bits are left to the target. */
export function constantValue(value: Value, registers: ReadonlyMap<number, ScalarValue>): ScalarValue | undefined {
  const { type } = value;
  switch (value.op) {
    case "const":
      return coerce(type, value.value);
    case "register":
      return registers.get(value.index);
    case "unary":
    case "convert": {
      const operand = type === "ptr" ? undefined : constantValue(value.operand, registers);
      if (operand === undefined) return undefined;
      return value.op === "unary"
        ? applyUnary(type, value.operator, operand)
        : applyConversion(type, value.operand.type, operand);
    }
    case "binary":
    case "compare": {
      const [left, right] = [value.left, value.right].map((part) => constantValue(part, registers));
      if (left === undefined || right === undefined) return undefined;
      return value.op === "binary"
        ? applyBinary(type, value.operator, left, right)
        : applyComparison(value.operator, left, right);
    }
    default:
      return undefined;
  }
}
