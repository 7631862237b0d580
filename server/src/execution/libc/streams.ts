// Prints the fields of a C++ stream as libstdc++ does.
import type { Machine } from "../machine";
import { coerce, type ScalarValue } from "../../ir/scalars";
import type { Files } from "./files";
import { formatMagnitude, isNegative } from "./format-float";
import { WIDEST_FIELD } from "./printf";

/** The flags of `std::ios_base`. */
const DEC = 2;
const FIXED = 4;
const HEX = 8;
const INTERNAL = 16;
const LEFT = 32;
const OCT = 64;
const RIGHT = 128;
const SCIENTIFIC = 256;
const SHOW_BASE = 512;
const SHOW_POINT = 1024;
const SHOW_POSITIVE = 2048;
const UPPERCASE = 16384;

/** Internal padding goes between `prefix` and `body`. */
function pad(prefix: string, body: string, flags: number, width: number, fill: number): string {
  const missing = Math.min(width, WIDEST_FIELD) - prefix.length - body.length;
  if (missing <= 0) return prefix + body;
  const padding = String.fromCharCode(fill & 0xff).repeat(missing);
  const side = flags & (LEFT | RIGHT | INTERNAL);
  return side === LEFT
    ? prefix + body + padding
    : side === INTERNAL
      ? prefix + padding + body
      : padding + prefix + body;
}

const inCase = (text: string, flags: number) => (flags & UPPERCASE ? text.toUpperCase() : text);

/** `size` is in bytes, and negative for a signed type. */
function integerField(bits: ScalarValue, size: number, flags: number, width: number, fill: number): string {
  const base = flags & (DEC | HEX | OCT);
  if (base !== HEX && base !== OCT) {
    const value = size < 0 && typeof bits === "bigint" ? BigInt.asIntN(64, bits) : bits;
    const sign = value < 0 ? "-" : size < 0 && flags & SHOW_POSITIVE ? "+" : "";
    return pad(sign, String(value < 0 ? -value : value), flags, width, fill);
  }
  const value = size === -2 ? coerce("u16", bits) : size === -4 ? coerce("u32", bits) : bits;
  const marked = (flags & SHOW_BASE) !== 0 && value !== 0;
  if (base === OCT) return pad("", (marked ? "0" : "") + value.toString(8), flags, width, fill);
  return pad(marked ? inCase("0x", flags) : "", inCase(value.toString(16), flags), flags, width, fill);
}

function floatField(value: number, precision: number, flags: number, width: number, fill: number): string {
  const style = flags & FIXED ? (flags & SCIENTIFIC ? "a" : "f") : flags & SCIENTIFIC ? "e" : "g";
  const digits = style === "a" || precision < 0 ? undefined : Math.min(precision, WIDEST_FIELD);
  const sign = isNegative(value) ? "-" : flags & SHOW_POSITIVE ? "+" : "";
  const marker = style === "a" && Number.isFinite(value) ? inCase("0x", flags) : "";
  const magnitude = formatMagnitude(value, style, digits, (flags & SHOW_POINT) !== 0);
  const body = style === "f" ? magnitude : inCase(magnitude, flags);
  return sign === "" ? pad(marker, body, flags, width, fill) : pad(sign, marker + body, flags, width, fill);
}

export function streamIntrinsics(machine: Machine, files: Files) {
  const { memory } = machine;
  const store = (to: number, room: number, text: string) => {
    memory.setText(to, text.slice(0, room));
    return text.length;
  };
  return {
    __dl_print_text: (file: number, text: number, count: number, flags: number, width: number, fill: number) =>
      files.write(file, pad("", memory.text(text, count), flags, width, fill)),
    __dl_print_integer: (file: number, value: ScalarValue, size: number, flags: number, width: number, fill: number) =>
      files.write(file, integerField(value, size, flags, width, fill)),
    __dl_print_float: (file: number, value: number, precision: number, flags: number, width: number, fill: number) =>
      files.write(file, floatField(value, precision, flags, width, fill)),
    __dl_format_integer: (to: number, room: number, ...field: Parameters<typeof integerField>) =>
      store(to, room, integerField(...field)),
    __dl_format_float: (to: number, room: number, ...field: Parameters<typeof floatField>) =>
      store(to, room, floatField(...field)),
  };
}
