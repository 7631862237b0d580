// Matches text against a `scanf` format as glibc does.
import type { ByteString } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import { clampInteger, parseFloatPrefix, parseIntegerPrefix } from "./parse-number";
import { integerType } from "./printf";

/** The character at an index, fetched on demand so that a prompt reads no further than it must; "" past the end. */
export type Input = (index: number) => string;

export interface Scanned {
  /** What `scanf` returns. */
  readonly result: number;
  readonly consumed: number;
  readonly sawEnd: boolean;
}

const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLqjzt]?)(\[\^?\]?[^\]]*\]|[^])|[^]/g;
const BASES: Readonly<Record<string, number>> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16 };

const isSpace = (character: string) => character === " " || (character >= "\t" && character <= "\r");

/** The test of a conversion such as `[^a-z_]`. */
function scanSet(conversion: string): (character: string) => boolean {
  const negated = conversion[1] === "^";
  const ranges = [...conversion.slice(negated ? 2 : 1, -1).matchAll(/([^])(?:-([^]))?/g)];
  return (character) => ranges.some(([, low, high]) => character >= low! && character <= (high ?? low!)) !== negated;
}

/** `list` points at the arguments, each in 8 bytes. */
export function scan(machine: Machine, input: Input, format: ByteString, list: number): Scanned {
  const { memory } = machine;
  let at = 0;
  let assigned = 0;
  let targets = 0;
  const target = () => memory.pointer(list + 8 * targets++, QUIET);
  const peek = (limit: number, accepts: (character: string) => boolean) => {
    let text = "";
    for (let next; text.length < limit && (next = input(at + text.length)) !== "" && accepts(next);) text += next;
    return text;
  };
  const skipSpaces = () => {
    while (isSpace(input(at))) at++;
  };

  /** Returns how many characters the field has, 0 where it does not match. */
  const convert = (conversion: string, width: number, modifier: string, keep: boolean): number => {
    if (conversion === "c" || conversion.startsWith("[")) {
      const text = conversion === "c" ? peek(width || 1, () => true) : peek(width || Infinity, scanSet(conversion));
      if (keep && text !== "") memory.setText(target(), conversion === "c" ? text : `${text}\0`);
      return text.length;
    }
    skipSpaces();
    if (conversion === "s") {
      const word = peek(width || Infinity, (character) => !isSpace(character));
      if (keep && word !== "") memory.setText(target(), `${word}\0`);
      return word.length;
    }
    const text = peek(width || Infinity, (character) => /[\w.+-]/.test(character));
    const base = BASES[conversion];
    if (base !== undefined) {
      const { value, length } = parseIntegerPrefix(text, base);
      const signed = conversion === "d" || conversion === "i";
      const type = conversion === "p" ? "u64" : integerType(modifier, signed);
      if (keep && length > 0) memory.store(type, target(), clampInteger(value, signed));
      return length;
    }
    if (!/[aefg]/i.test(conversion)) machine.unsupported(`the scanf conversion %${conversion}`);
    const { value, length } = parseFloatPrefix(text);
    if (keep && length > 0) memory.store(modifier === "" ? "f32" : "f64", target(), value);
    return length;
  };

  let lookedFurther = false;
  for (const [directive, skipped, width, modifier = "", conversion] of format.matchAll(DIRECTIVE)) {
    const keep = skipped === "";
    let length: number;
    if (conversion === "n") {
      if (keep) memory.store(integerType(modifier, true), target(), at);
      continue;
    } else if (isSpace(directive)) {
      skipSpaces();
      lookedFurther = true;
      continue;
    } else if (conversion === undefined || conversion === "%") {
      if (conversion) skipSpaces();
      length = input(at) === directive[0] ? 1 : 0;
      lookedFurther = false;
    } else {
      length = convert(conversion, Number(width), modifier, keep);
      if (keep && length > 0) assigned++;
      lookedFurther = conversion !== "c";
    }
    if (length === 0) {
      const sawEnd = input(at) === "";
      return { result: sawEnd && assigned === 0 ? -1 : assigned, consumed: at, sawEnd };
    }
    at += length;
  }
  return { result: assigned, consumed: at, sawEnd: lookedFurther && input(at) === "" };
}
