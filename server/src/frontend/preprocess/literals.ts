// The values of character and string literals.

export type WidePrefix = "L" | "u" | "U";

export interface LiteralText {
  readonly prefix?: WidePrefix;
  readonly raw: boolean;
  /** What stands between the quotes. */
  readonly content: string;
  readonly suffix?: string;
}

const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const ESCAPE_OR_TEXT = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))|[^\\]+/gu;
const MAX_CODE_POINT = 0x10ffff;

export function splitLiteral(spelling: string): LiteralText {
  const opening = spelling.search(/["']/);
  const closing = spelling.lastIndexOf(spelling[opening]!);
  const head = spelling.slice(0, opening);
  const raw = head.endsWith("R");
  const inner = spelling.slice(opening + 1, closing);
  return {
    prefix: /^[LuU](?!8)/.test(head) ? (head[0] as WidePrefix) : undefined,
    raw,
    content: raw ? inner.slice(inner.indexOf("(") + 1, inner.lastIndexOf(")")) : inner,
    suffix: spelling.slice(closing + 1) || undefined,
  };
}

function encode(text: string, prefix: WidePrefix | undefined): Iterable<number> {
  if (!prefix) return Buffer.from(text, "utf8");
  return prefix === "u" ? text.split("").map((unit) => unit.charCodeAt(0)) : Array.from(text, (c) => c.codePointAt(0)!);
}

/** The code units of `literal` in the encoding that `prefix` names. */
export function codeUnits(literal: LiteralText, prefix = literal.prefix): number[] {
  if (literal.raw || !literal.content.includes("\\")) return [...encode(literal.content, prefix)];
  const range = !prefix ? 2 ** 8 : prefix === "u" ? 2 ** 16 : 2 ** 32;
  return [...literal.content.matchAll(ESCAPE_OR_TEXT)].flatMap(([text, octal, hex, short, long, simple]) => {
    if (octal) return parseInt(octal, 8) % range;
    if (hex) return parseInt(hex.slice(-8), 16) % range;
    const point = short ?? long;
    if (point) return [...encode(String.fromCodePoint(Math.min(parseInt(point, 16), MAX_CODE_POINT)), prefix)];
    return (simple ? SIMPLE_ESCAPES[simple] : undefined) ?? [...encode(simple ?? text, prefix)];
  });
}
