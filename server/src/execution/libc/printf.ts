// Expands a `printf` format as glibc does.
import type { Scalar } from "../../ir/data-type";
import type { ByteString } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { ScalarValue } from "../../ir/scalars";
import { type FloatStyle, formatMagnitude, isNegative } from "./format-float";

const CONVERSION = /%(?:(\d+)\$)?([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqjzZt]?)([^]?)/g;
const RADIX: Readonly<Record<string, number>> = { u: 10, o: 8, x: 16, X: 16, b: 2 };
/** No real program pads further, and a wild width must not exhaust our own memory. */
export const WIDEST_FIELD = 1 << 24;

/** The type that a length modifier of `printf` or `scanf` names. */
export function integerType(modifier: string, signed: boolean): Scalar {
  if (modifier === "") return signed ? "i32" : "u32";
  if (modifier === "h") return signed ? "i16" : "u16";
  if (modifier === "hh") return signed ? "i8" : "u8";
  return signed ? "i64" : "u64";
}

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

function pad({ flags, width }: Field, prefix: string, body: string, zeros = false): string {
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  if (zeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

const signOf = ({ flags }: Field, negative: boolean) =>
  negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";

function integer(field: Field, value: ScalarValue, conversion: string): string {
  const { flags, precision } = field;
  const radix = RADIX[conversion];
  let digits = value === 0 && precision === 0 ? "" : (value < 0 ? -value : value).toString(radix);
  digits = digits.padStart(precision ?? 0, "0");
  let prefix = radix === undefined ? signOf(field, value < 0) : "";
  if (flags.includes("#")) {
    if (radix === 8 && !digits.startsWith("0")) digits = `0${digits}`;
    if ((radix === 16 || radix === 2) && value !== 0) prefix = `0${conversion}`;
  }
  return pad(field, prefix, conversion === "X" ? digits.toUpperCase() : digits, precision === undefined);
}

function float(field: Field, value: number, conversion: string): string {
  const style = conversion.toLowerCase() as FloatStyle;
  const finite = Number.isFinite(value);
  const prefix = signOf(field, isNegative(value)) + (style === "a" && finite ? "0x" : "");
  const text = pad(field, prefix, formatMagnitude(value, style, field.precision, field.flags.includes("#")), finite);
  return style === conversion ? text : text.toUpperCase();
}

/** A format, as the texts between its conversions and the match of each. */
type Pieces = readonly (string | RegExpExecArray)[];

/** A program has few formats, unless it makes them as it goes. */
const MOST_FORMATS_KEPT = 1024;
const formats = new Map<ByteString, Pieces>();

function piecesOf(format: ByteString): Pieces {
  const known = formats.get(format);
  if (known) return known;
  const pieces: (string | RegExpExecArray)[] = [];
  let end = 0;
  for (const match of format.matchAll(CONVERSION)) {
    pieces.push(format.slice(end, match.index), match);
    end = match.index + match[0].length;
  }
  pieces.push(format.slice(end));
  if (formats.size === MOST_FORMATS_KEPT) formats.clear();
  formats.set(format, pieces);
  return pieces;
}

/** `list` points at the arguments, each in 8 bytes. */
export function expandFormat(machine: Machine, format: number, list: number): ByteString {
  const { memory } = machine;
  let index = 0;
  const next = (type: Scalar) => {
    const argument = list + 8 * index++;
    const value = memory.load(type, argument, QUIET);
    machine.sanitizer?.prints(argument, type);
    return value;
  };
  const nextNumber = (type: Scalar) => Number(next(type));

  const expand = (match: RegExpExecArray): string => {
    const { 0: whole, 1: position, 2: givenFlags = "", 3: givenWidth, 4: givenPrecision } = match;
    const { 5: modifier = "", 6: conversion = "" } = match;
    const width = givenWidth === "*" ? nextNumber("i32") : Number(givenWidth);
    const precision = givenPrecision === "*" ? nextNumber("i32") : Number(givenPrecision ?? -1);
    if (Math.max(Math.abs(width), precision) > WIDEST_FIELD) machine.unsupported("a printf field of more than 16 MiB");
    if (position !== undefined) index = Number(position) - 1;
    const flags = width < 0 ? `${givenFlags}-` : givenFlags;
    const field = { flags, width: Math.abs(width), precision: precision < 0 ? undefined : precision };

    switch (conversion) {
      case "%":
        return "%";
      case "d":
      case "i":
        return integer(field, next(integerType(modifier, true)), conversion);
      case "c":
        return pad(field, "", String.fromCharCode(nextNumber("u8")));
      case "s": {
        if (modifier === "l") machine.unsupported("printing a wide string");
        const text = nextNumber("ptr");
        return pad(field, "", text === 0 ? "(null)" : memory.cString(text, field.precision));
      }
      case "p": {
        const address = next("u64");
        return pad(field, "", address === 0 ? "(nil)" : `0x${address.toString(16)}`);
      }
      case "n":
      case "m":
        return machine.unsupported(`the printf conversion %${conversion}`);
      default:
        if (conversion in RADIX) return integer(field, next(integerType(modifier, false)), conversion);
        return /[aefg]/i.test(conversion) ? float(field, nextNumber("f64"), conversion) : whole;
    }
  };
  let text = "";
  for (const piece of piecesOf(memory.cString(format))) text += typeof piece === "string" ? piece : expand(piece);
  return text;
}
