// Reads the number at the start of a text, as `strtol` and `strtod` do.

export interface ParsedNumber<T> {
  readonly value: T;
  /** With any leading spaces; 0 where there is no number. */
  readonly length: number;
}

const SIGN = /^[ \t-\r]*([+-]?)/;
const DECIMAL_FLOAT = /^(\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i;
const HEX_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?/i;
const NAMED_FLOAT = /^(?:(inf(?:inity)?)|nan)/i;
const LEAST_NORMAL = 2 ** -1022;

/** A base of 0 is taken from the prefix. */
export function parseIntegerPrefix(text: string, base: number): ParsedNumber<bigint> {
  const [lead, sign] = SIGN.exec(text)!;
  let at = lead.length;
  if ((base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(at, at + 3))) {
    base = 16;
    at += 2;
  } else if (base === 0) base = text[at] === "0" ? 8 : 10;

  const first = at;
  let value = 0n;
  for (let digit; (digit = parseInt(text.charAt(at), 36)) < base; at++) value = value * BigInt(base) + BigInt(digit);
  return { value: sign === "-" ? -value : value, length: at === first ? 0 : at };
}

/** What does not fit 64 bits becomes the nearest value that does. An unsigned number may be negated. */
export function clampInteger(value: bigint, signed: boolean): bigint {
  const most = signed ? 2n ** 63n - 1n : 2n ** 64n - 1n;
  if (value > most) return most;
  if (signed) return value < -most - 1n ? -most - 1n : value;
  return value < -most ? most : value;
}

export function parseFloatPrefix(text: string): ParsedNumber<number> & { readonly outOfRange: boolean } {
  const [lead, sign] = SIGN.exec(text)!;
  const rest = text.slice(lead.length);
  const parsed = (magnitude: number, spelling: string, digits = "") => ({
    value: sign === "-" ? -magnitude : magnitude,
    length: lead.length + spelling.length,
    outOfRange: /[^0.]/.test(digits) && (magnitude === Infinity || magnitude < LEAST_NORMAL),
  });

  const hex = HEX_FLOAT.exec(rest);
  if (hex) {
    const digits = hex[1]! + hex[2]!;
    const mantissa = Number(BigInt(`0x${digits}`)) / 16 ** hex[2]!.length;
    return parsed(mantissa * 2 ** Number(hex[3] ?? 0), hex[0], digits);
  }
  const decimal = DECIMAL_FLOAT.exec(rest);
  if (decimal) return parsed(Number(decimal[0]), decimal[0], decimal[1]);
  const named = NAMED_FLOAT.exec(rest);
  return named ? parsed(named[1] ? Infinity : NaN, named[0]) : { value: 0, length: 0, outOfRange: false };
}
