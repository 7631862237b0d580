// How the value of a scalar is held.
import type { Scalar } from "./data-type";

/**
 * A `bool` is 0 or 1 and a pointer a signed 32-bit number. An integer of 64 or 128 bits is a number while it is a
 * safe integer and a bigint only beyond, so that each value has one form and `===` and `<` work on all of them.
 */
export type ScalarValue = number | bigint;

export type WideScalar = "i64" | "u64" | "i128" | "u128";

export const isWide = (type: Scalar): type is WideScalar =>
  type === "i64" || type === "u64" || type === "i128" || type === "u128";

export const isFloat = (type: Scalar): type is "f32" | "f64" => type === "f32" || type === "f64";

/** As it is held: a pointer is. */
export const isSigned = (type: Scalar): boolean => type.startsWith("i") || type === "ptr";

const SAFE = Number.MAX_SAFE_INTEGER;
const BIG_SAFE = BigInt(SAFE);

export const canonical = (value: bigint): ScalarValue =>
  value <= BIG_SAFE && value >= -BIG_SAFE ? Number(value) : value;

const lowBits = (value: bigint): number => Number(BigInt.asIntN(32, value));

/** The low 32 bits, signed. */
export const low = (value: ScalarValue): number => (typeof value === "number" ? value | 0 : lowBits(value));

/** Wraps any integer into the range of one of 64 or 128 bits. */
export function wrapWide(value: ScalarValue, bits: number, signed: boolean): ScalarValue {
  if (typeof value === "number" && value <= SAFE && value >= (signed ? -SAFE : 0)) return value;
  return canonical(signed ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value)));
}

/** Brings any number, bigint or boolean into the form and range of a type. */
export function coerce(type: Scalar, given: ScalarValue | boolean | undefined): ScalarValue {
  const value = typeof given === "number" || typeof given === "bigint" ? given : given ? 1 : 0;
  switch (type) {
    case "bool":
      return value ? 1 : 0;
    case "i8":
      return (low(value) << 24) >> 24;
    case "u8":
      return low(value) & 0xff;
    case "i16":
      return (low(value) << 16) >> 16;
    case "u16":
      return low(value) & 0xffff;
    case "i32":
    case "ptr":
      return low(value);
    case "u32":
      return low(value) >>> 0;
    case "f32":
      return Math.fround(Number(value));
    case "f64":
      return Number(value);
    case "i64":
    case "u64":
      return wrapWide(value, 64, type === "i64");
    case "i128":
    case "u128":
      return wrapWide(value, 128, type === "i128");
  }
}
