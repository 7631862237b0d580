// Which bits of a result are unwritten, given those of its operands. Where that is in doubt, fewer are.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { Value } from "../../ir/ir";
import { isFloat, isSigned, type ScalarValue } from "../../ir/scalars";
import type { Cause } from "./faults";

/** Goes with a value that must not be relied on: one with unwritten bits, or a bad pointer. */
export interface Taint {
  readonly bits: bigint;
  readonly cause: Cause;
}

export type Taints = readonly (Taint | undefined)[];

type Of<Op extends Value["op"]> = Extract<Value, { op: Op }>;

const widthOf = (type: Scalar): number => (type === "bool" ? 1 : 8 * SCALAR_BYTES[type]);

export const wholly = (type: Scalar, cause: Cause): Taint => ({ bits: BigInt.asUintN(widthOf(type), -1n), cause });

function taintOf(type: Scalar, bits: bigint, cause: Cause): Taint | undefined {
  const kept = BigInt.asUintN(widthOf(type), bits);
  return kept === 0n ? undefined : { bits: kept, cause };
}

/** Computing with a bad pointer is no fault, and what comes of it is no pointer. */
const unwritten = (taint: Taint | undefined): Taint | undefined =>
  taint?.cause.kind === "unwritten" ? taint : undefined;

const extended = (type: Scalar, bits: bigint): bigint => (isSigned(type) ? BigInt.asIntN(widthOf(type), bits) : bits);

const isOneValue = (a: Cause, b: Cause): boolean =>
  a.kind === "unwritten" &&
  b.kind === "unwritten" &&
  a.address === b.address &&
  a.storage?.declaration === b.storage?.declaration;

/** A carry can change every bit above an unwritten one. */
const withCarries = (bits: bigint): bigint => bits | -bits;

export function ofUnary({ type, operator }: Of<"unary">, given: Taint, operand: ScalarValue): Taint | undefined {
  const taint = unwritten(given);
  if (!taint || operator === "complement" || isFloat(type)) return taint;
  return operator === "not" ? ofTruth(taint, operand) : taintOf(type, withCarries(taint.bits), taint.cause);
}

/** One written bit that is set settles it. */
export function ofTruth(given: Taint, value: ScalarValue): Taint | undefined {
  const taint = unwritten(given);
  const isSettled = !taint || (Number.isInteger(Number(value)) && (BigInt(value) & ~taint.bits) > 0n);
  return isSettled ? undefined : wholly("bool", taint.cause);
}

export function ofConversion({ type, operand }: Of<"convert">, given: Taint, value: ScalarValue): Taint | undefined {
  if (type === operand.type) return given;
  const taint = unwritten(given);
  if (!taint) return undefined;
  if (isFloat(type) || isFloat(operand.type)) return wholly(type, taint.cause);
  return type === "bool" ? ofTruth(taint, value) : taintOf(type, extended(operand.type, taint.bits), taint.cause);
}

export function ofBinary(
  { type, operator }: Of<"binary">,
  ofLeft: Taint | undefined,
  ofRight: Taint | undefined,
  left: ScalarValue,
  right: ScalarValue,
): Taint | undefined {
  const [first, second] = [unwritten(ofLeft), unwritten(ofRight)];
  const cause = (first ?? second)?.cause;
  if (!cause) return undefined;
  if (isFloat(type)) return wholly(type, cause);
  const [a, b] = [first?.bits ?? 0n, second?.bits ?? 0n];
  const [x, y] = [BigInt(left), BigInt(right)];
  const count = y & BigInt(widthOf(type) - 1);
  // Of two causes, the one that the mask lets through.
  const masked = (fromLeft: bigint, fromRight: bigint) =>
    taintOf(type, fromLeft | fromRight, fromLeft === 0n && second ? second.cause : cause);
  switch (operator) {
    case "and":
      return masked(a & (b | y), b & (a | x));
    case "or":
      return masked(a & (b | ~y), b & (a | ~x));
    case "xor":
      // `r ^= (r ^ v) & mask` replaces bits.
      return taintOf(type, first && second && isOneValue(first.cause, second.cause) ? a ^ b : a | b, cause);
    case "shl":
      return taintOf(type, second ? -1n : a << count, cause);
    case "shr":
      return taintOf(type, second ? -1n : extended(type, a) >> count, cause);
    case "mul":
      // A written factor's low zeros are the product's.
      return taintOf(type, withCarries(!second ? a * (y & -y) : !first ? b * (x & -x) : a | b), cause);
    case "add":
    case "sub":
      return taintOf(type, withCarries(a | b), cause);
    case "div":
    case "rem":
      if (second || y <= 0n || (y & (y - 1n)) !== 0n) return wholly(type, cause);
      return taintOf(type, operator === "rem" ? a % y : a / y, cause);
  }
}

export function ofComparison(
  { operator, left: { type } }: Of<"compare">,
  ofLeft: Taint | undefined,
  ofRight: Taint | undefined,
  left: ScalarValue,
  right: ScalarValue,
): Taint | undefined {
  const [first, second] = [unwritten(ofLeft), unwritten(ofRight)];
  const cause = (first ?? second)?.cause;
  if (!cause) return undefined;
  if (isFloat(type)) return wholly("bool", cause);
  const [a, b] = [first?.bits ?? 0n, second?.bits ?? 0n];
  const width = widthOf(type);
  // With the sign bit turned over, signed numbers are in the order of unsigned ones.
  const bias = isSigned(type) ? 1n << BigInt(width - 1) : 0n;
  const [x, y] = [BigInt.asUintN(width, BigInt(left)) ^ bias, BigInt.asUintN(width, BigInt(right)) ^ bias];
  const [leastX, mostX, leastY, mostY] = [x & ~a, x | a, y & ~b, y | b];
  const isSettled =
    operator === "eq" || operator === "ne"
      ? ((x ^ y) & ~(a | b)) !== 0n
      : operator === "lt" || operator === "ge"
        ? mostX < leastY || leastX >= mostY
        : mostX <= leastY || leastX > mostY;
  return isSettled ? undefined : wholly("bool", cause);
}
