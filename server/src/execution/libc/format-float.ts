// Prints a double as C does: exactly, with ties going to the even digit.

export type FloatStyle = "f" | "e" | "g" | "a";

const scratch = new DataView(new ArrayBuffer(8));

export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** A finite magnitude is exactly `mantissa * 2 ** exponent`. */
export function decompose(magnitude: number): { mantissa: bigint; exponent: number } {
  scratch.setFloat64(0, magnitude);
  const biased = (scratch.getUint16(0) >> 4) & 0x7ff;
  const fraction = BigInt.asUintN(52, scratch.getBigUint64(0));
  return biased === 0
    ? { mantissa: fraction, exponent: -1074 }
    : { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
}

function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const twiceRest = 2n * (numerator % denominator);
  return twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of `magnitude * 10 ** power`, rounded to an integer. */
function scaledDigits(magnitude: number, power: number): string {
  const { mantissa, exponent } = decompose(magnitude);
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(power, 0));
  const denominator = (10n ** BigInt(Math.max(-power, 0))) << BigInt(Math.max(-exponent, 0));
  return divideToEven(numerator, denominator).toString();
}

/** The first `count` significant digits, and the power of ten of the first. */
function significant(magnitude: number, count: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: "0".repeat(count), exponent: 0 };
  // JavaScript rounds exactly too, but a tie upwards; one more digit shows whether there can be one.
  const quick = count <= 100 && !magnitude.toExponential(count).includes("5e");
  const text = magnitude.toExponential(quick ? count - 1 : 100);
  const mark = text.indexOf("e");
  const exponent = Number(text.slice(mark + 1));
  const digits = quick ? text[0]! + text.slice(2, mark) : scaledDigits(magnitude, count - 1 - exponent);
  return digits.length > count ? { digits: digits.slice(0, count), exponent: exponent + 1 } : { digits, exponent };
}

const withPoint = (whole: string, fraction: string, alternate: boolean) =>
  fraction !== "" || alternate ? `${whole}.${fraction}` : whole;

const powerOfTen = (exponent: number) => `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;

function fixed(magnitude: number, precision: number, alternate: boolean): string {
  const digits = scaledDigits(magnitude, precision).padStart(precision + 1, "0");
  const point = digits.length - precision;
  return withPoint(digits.slice(0, point), digits.slice(point), alternate);
}

function general(magnitude: number, precision: number, alternate: boolean): string {
  const { digits, exponent } = significant(magnitude, precision);
  const join = (whole: string, fraction: string) =>
    withPoint(whole, alternate ? fraction : fraction.replace(/0+$/, ""), alternate);
  if (exponent < -4 || exponent >= precision) return join(digits[0]!, digits.slice(1)) + powerOfTen(exponent);
  if (exponent < 0) return join("0", "0".repeat(-exponent - 1) + digits);
  return join(digits.slice(0, exponent + 1), digits.slice(exponent + 1));
}

/** Without the leading `0x`. */
function hexadecimal(magnitude: number, precision: number | undefined, alternate: boolean): string {
  const { mantissa, exponent } = decompose(magnitude);
  const kept = Math.min(precision ?? 13, 13);
  const digits = divideToEven(mantissa, 16n ** BigInt(13 - kept))
    .toString(16)
    .padStart(kept + 1, "0");
  const fraction =
    precision === undefined ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(precision, "0");
  const power = magnitude === 0 ? 0 : exponent + 52;
  return `${withPoint(digits[0]!, fraction, alternate)}p${power < 0 ? "" : "+"}${power}`;
}

/** Prints the magnitude in lower case. `alternate` is printf's `#`. */
export function formatMagnitude(
  value: number,
  style: FloatStyle,
  precision: number | undefined,
  alternate: boolean,
): string {
  const magnitude = Math.abs(value);
  if (!Number.isFinite(magnitude)) return magnitude === Infinity ? "inf" : "nan";
  switch (style) {
    case "f":
      return fixed(magnitude, precision ?? 6, alternate);
    case "e": {
      const { digits, exponent } = significant(magnitude, (precision ?? 6) + 1);
      return withPoint(digits[0]!, digits.slice(1), alternate) + powerOfTen(exponent);
    }
    case "g":
      return general(magnitude, Math.max(precision ?? 6, 1), alternate);
    case "a":
      return hexadecimal(magnitude, precision, alternate);
  }
}
