// The arithmetic that generated code does not spell out.
import { canonical, type ScalarValue, wrapWide } from "../ir/scalars";
import { Fault } from "./outcome";

const SAFE = Number.MAX_SAFE_INTEGER;
const WORD = 2 ** 32;
const POWERS = Array.from({ length: 128 }, (_, exponent) => 2 ** exponent);

const high = (value: number): number => Math.floor(value / WORD);

export function divisor<T extends ScalarValue>(value: T): T {
  if (value === 0) throw new Fault("division-by-zero", "division by zero");
  return value;
}

/** As x86-64 converts a floating-point number to `int`: what does not fit becomes the lowest value. */
export const truncate = (value: number): number =>
  value > -2147483649 && value < 2147483648 ? value | 0 : -2147483648;

type Operation = (left: ScalarValue, right: ScalarValue) => ScalarValue;

/** Each operation tries doubles first, and leaves bigints to a function of its own so that the first stays small. */
function wideArithmetic(bits: number, signed: boolean) {
  const least = signed ? -SAFE : 0;
  const wrap = (value: ScalarValue) => wrapWide(value, bits, signed);
  const big = {
    add: (a, b) => wrap(BigInt(a) + BigInt(b)),
    sub: (a, b) => wrap(BigInt(a) - BigInt(b)),
    mul: (a, b) => wrap(BigInt(a) * BigInt(b)),
    div: (a, b) => wrap(BigInt(a) / BigInt(divisor(b))),
    rem: (a, b) => wrap(BigInt(a) % BigInt(divisor(b))),
    and: (a, b) => canonical(BigInt(a) & BigInt(b)),
    or: (a, b) => canonical(BigInt(a) | BigInt(b)),
    xor: (a, b) => canonical(BigInt(a) ^ BigInt(b)),
    shl: (a, b) => wrap(BigInt(a) << BigInt(b)),
    shr: (a, b) => canonical(BigInt(a) >> BigInt(b)),
  } satisfies Record<string, Operation>;
  return {
    add: (a: ScalarValue, b: ScalarValue): ScalarValue => {
      if (typeof a === "number" && typeof b === "number") {
        const sum = a + b;
        if (sum <= SAFE && sum >= least) return sum;
      }
      return big.add(a, b);
    },
    sub: (a: ScalarValue, b: ScalarValue): ScalarValue => {
      if (typeof a === "number" && typeof b === "number") {
        const difference = a - b;
        if (difference <= SAFE && difference >= least) return difference;
      }
      return big.sub(a, b);
    },
    mul: (a: ScalarValue, b: ScalarValue): ScalarValue => {
      if (typeof a === "number" && typeof b === "number") {
        // Adding zero turns -0 into 0.
        const product = a * b + 0;
        if (product <= SAFE && product >= least) return product;
      }
      return big.mul(a, b);
    },
    div: (a: ScalarValue, b: ScalarValue): ScalarValue =>
      typeof a === "number" && typeof b === "number" && b !== 0 ? (a - (a % b)) / b + 0 : big.div(a, b),
    rem: (a: ScalarValue, b: ScalarValue): ScalarValue =>
      typeof a === "number" && typeof b === "number" && b !== 0 ? (a % b) + 0 : big.rem(a, b),
    and: (a: ScalarValue, b: ScalarValue): ScalarValue =>
      typeof a === "number" && typeof b === "number" && (a >= 0 || b >= 0)
        ? (high(a) & high(b)) * WORD + ((a & b) >>> 0)
        : big.and(a, b),
    or: (a: ScalarValue, b: ScalarValue): ScalarValue =>
      typeof a === "number" && typeof b === "number" ? (high(a) | high(b)) * WORD + ((a | b) >>> 0) : big.or(a, b),
    xor: (a: ScalarValue, b: ScalarValue): ScalarValue =>
      typeof a === "number" && typeof b === "number" && a >= 0 && b >= 0
        ? (high(a) ^ high(b)) * WORD + ((a ^ b) >>> 0)
        : big.xor(a, b),
    shl: (a: ScalarValue, count: number): ScalarValue => {
      if (typeof a === "number") {
        const shifted = a * POWERS[count & (bits - 1)]!;
        if (shifted <= SAFE && shifted >= least) return shifted;
      }
      return big.shl(a, count & (bits - 1));
    },
    shr: (a: ScalarValue, count: number): ScalarValue =>
      typeof a === "number" ? Math.floor(a / POWERS[count & (bits - 1)]!) : big.shr(a, count & (bits - 1)),
    complement: (a: ScalarValue): ScalarValue =>
      signed && typeof a === "number" && a < SAFE ? -1 - a : big.sub(-1, a),
    /** From any integer. */
    from: (a: ScalarValue): ScalarValue => (typeof a === "number" && a >= least && a <= SAFE ? a : wrap(a)),
    fromFloat: (a: number): ScalarValue => {
      if (a >= least && a <= SAFE) return Math.trunc(a) + 0;
      const limit = POWERS[bits - 1]!;
      if (!signed && a >= 2 * limit) return 0;
      return wrap(a >= -limit && (a < limit || !signed) ? Math.trunc(a) : -limit);
    },
  };
}

export const WIDE = {
  i64: wideArithmetic(64, true),
  u64: wideArithmetic(64, false),
  i128: wideArithmetic(128, true),
  u128: wideArithmetic(128, false),
} as const;
