// The IR's operations on constants. Each gives undefined where the operation is undefined.
import { SCALAR_BYTES, type Scalar } from "../ir/data-type";
import type { BinaryOperator, Comparison, UnaryOperator, Value } from "../ir/ir";
import { coerce, isFloat, type ScalarValue } from "../execution/scalars";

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
