// The IR's operators and conversions, on terms.
import { SCALAR_BYTES, type DataType, type Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison, Register, UnaryOperator } from "../../ir/ir";
import { isFloat } from "../../ir/scalars";
import { add, divide, multiply, negate, subtract } from "./terms/arithmetic";
import { extract, resize, shift, zeroExtend } from "./terms/bits";
import { equal, isNonZero, less } from "./terms/comparison";
import { floatBits, floating } from "./terms/floating";
import { bitwise, not } from "./terms/logic";
import type { Term, TermTable } from "./terms/term";

export const typeOf = ({ type, dataType }: Register): DataType =>
  dataType ?? { kind: "scalar", scalar: type, id: 0, name: type, size: 0 };

/** A `bool` has one bit in a register, and eight in memory. */
export const widthOf = (type: Scalar): number => (type === "bool" ? 1 : SCALAR_BYTES[type] * 8);
export const isSigned = (type: Scalar): boolean => type.startsWith("i");

export function scalar(table: TermTable, type: Scalar, value: number | bigint): Term {
  const width = widthOf(type);
  return table.constant(isFloat(type) ? floatBits(Number(value), width) : value, width);
}

export function unary(operator: UnaryOperator, type: Scalar, operand: Term): Term {
  if (operator === "not") return not(convert(operand, type, "bool"));
  if (operator === "complement") return not(operand);
  return isFloat(type) ? floating("neg", operand.width, [operand]) : negate(operand);
}

export function binary(operator: BinaryOperator, type: Scalar, a: Term, b: Term): Term {
  if (isFloat(type)) return floating(operator as "add" | "sub" | "mul" | "div", a.width, [a, b]);
  const signed = isSigned(type);
  switch (operator) {
    case "add":
      return add(a, b);
    case "sub":
      return subtract(a, b);
    case "mul":
      return multiply(a, b);
    case "div":
      return divide(signed ? "sdiv" : "udiv", a, b);
    case "rem":
      return divide(signed ? "srem" : "urem", a, b);
    case "shl":
    case "shr": {
      // A count that is out of range is undefined; the runtime and the hardware keep its low bits.
      const count = zeroExtend(extract(b, 0, Math.log2(Math.max(a.width, 32))), a.width);
      return shift(operator === "shl" ? "shl" : signed ? "ashr" : "lshr", a, count);
    }
    default:
      return bitwise(operator, [a, b]);
  }
}

export function compare(operator: Comparison, type: Scalar, a: Term, b: Term): Term {
  switch (operator) {
    case "eq":
      return isFloat(type) ? floating("eq", 1, [a, b]) : equal(a, b);
    case "lt":
      return isFloat(type) ? floating("lt", 1, [a, b]) : less(a, b, isSigned(type));
    case "le":
      return isFloat(type) ? floating("le", 1, [a, b]) : not(less(b, a, isSigned(type)));
    case "ne":
      return not(compare("eq", type, a, b));
    case "gt":
      return compare("lt", type, b, a);
    case "ge":
      return compare("le", type, b, a);
  }
}

export function convert(term: Term, from: Scalar, to: Scalar): Term {
  if (from === to) return term;
  const width = widthOf(to);
  if (to === "bool") return isFloat(from) ? compare("ne", from, term, scalar(term.table, from, 0)) : isNonZero(term);
  if (isFloat(from) && isFloat(to)) return floating("resize", width, [term]);
  if (isFloat(from)) return floating(isSigned(to) ? "toInteger" : "toUnsigned", width, [term]);
  if (isFloat(to)) return floating(isSigned(from) ? "fromSigned" : "fromUnsigned", width, [term]);
  return resize(term, width, isSigned(from));
}
