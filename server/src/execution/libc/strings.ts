// The functions of <string.h>, and numbers from text. Each announces just the bytes that it touches.
import type { ByteString } from "../host";
import type { Machine } from "../machine";
import { CALLER, QUIET, quietly } from "../memory";
import { canonical, type ScalarValue } from "../../ir/scalars";
import { clampInteger, parseFloatPrefix, parseIntegerPrefix } from "./parse-number";

const ERANGE = 34;
/** Longer than any number, and short enough not to copy the rest of a large buffer for each one. */
const LONGEST_NUMBER = 2048;

/** As glibc does, gives the difference of the first bytes that differ. */
function compare(a: ByteString, b: ByteString): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.charCodeAt(at) || 0) - (b.charCodeAt(at) || 0);
}

const foldCase = (text: ByteString) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** MurmurHash64A, with the seed that libstdc++ uses. */
function hashBytes(bytes: Uint8Array): bigint {
  const mix = (value: bigint) => BigInt.asUintN(64, value * 0xc6a4a7935bd1e995n);
  const fold = (value: bigint) => value ^ (value >> 47n);
  const word = (from: number) =>
    bytes.subarray(from, from + 8).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  let hash = 0xc70f6907n ^ mix(BigInt(bytes.length));
  for (let at = 0; at < bytes.length; at += 8) {
    hash = mix(hash ^ (at + 8 <= bytes.length ? mix(fold(mix(word(at)))) : word(at)));
  }
  return fold(mix(fold(hash)));
}

export function stringIntrinsics(machine: Machine) {
  const { memory } = machine;
  const string = (address: number, limit: ScalarValue = Infinity) => memory.cString(address, Number(limit));
  const pointerTo = (base: number, index: number) => (index < 0 ? 0 : base + index);
  const character = (code: number) => String.fromCharCode(code & 0xff);
  const sized = (bytes: ScalarValue) => {
    const size = Number(bytes);
    memory.spendOn(size);
    return size;
  };
  const copy = (to: number, from: number, bytes: ScalarValue) => {
    memory.copy(to, from, Number(bytes));
    return to;
  };
  const append = (to: number, from: number, limit?: ScalarValue) => {
    memory.setText(to + memory.stringLength(to), string(from, limit) + "\0");
    return to;
  };
  const span = (text: number, set: number, inside: boolean) => {
    const [characters, members] = [string(text), string(set)];
    let length = 0;
    while (length < characters.length && members.includes(characters[length]!) === inside) length++;
    return length;
  };
  const finishNumber = (text: number, length: number, end: number, error: number, overflows: boolean) => {
    memory.bytes(text, length + 1);
    if (end !== 0) memory.store("ptr", end, text + length);
    if (overflows) memory.store("i32", error, ERANGE, quietly(CALLER));
  };

  return {
    memcpy: copy,
    memmove: copy,
    memset(to: number, byte: number, bytes: ScalarValue) {
      memory.fill(to, byte, Number(bytes));
      return to;
    },
    memcmp: (a: number, b: number, bytes: ScalarValue) =>
      compare(memory.text(a, sized(bytes)), memory.text(b, Number(bytes))),
    memchr(from: number, byte: number, bytes: ScalarValue) {
      const size = Math.min(sized(bytes), memory.end - from);
      const index = memory.bytes(from, size, QUIET).indexOf(byte & 0xff);
      memory.bytes(from, index < 0 ? size : index + 1);
      return pointerTo(from, index);
    },
    strlen: (text: number) => memory.stringLength(text),
    strnlen: (text: number, limit: ScalarValue) => memory.stringLength(text, Number(limit)),
    strcpy: (to: number, from: number) => copy(to, from, memory.stringLength(from) + 1),
    strncpy(to: number, from: number, count: ScalarValue) {
      const text = string(from, count);
      memory.setText(to, text);
      memory.fill(to + text.length, 0, Number(count) - text.length);
      return to;
    },
    strcat: (to: number, from: number) => append(to, from),
    strncat: append,
    strcmp: (a: number, b: number) => compare(string(a), string(b)),
    strncmp: (a: number, b: number, limit: ScalarValue) => compare(string(a, limit), string(b, limit)),
    strcasecmp: (a: number, b: number) => compare(foldCase(string(a)), foldCase(string(b))),
    strncasecmp: (a: number, b: number, limit: ScalarValue) =>
      compare(foldCase(string(a, limit)), foldCase(string(b, limit))),
    strchr: (text: number, code: number) => pointerTo(text, (string(text) + "\0").indexOf(character(code))),
    strrchr: (text: number, code: number) => pointerTo(text, (string(text) + "\0").lastIndexOf(character(code))),
    strstr: (text: number, part: number) => pointerTo(text, string(text).indexOf(string(part))),
    strspn: (text: number, set: number) => span(text, set, true),
    strcspn: (text: number, set: number) => span(text, set, false),
    __dl_hash_bytes: (from: number, bytes: ScalarValue) => canonical(hashBytes(memory.bytes(from, Number(bytes)))),

    __dl_parse_integer(text: number, end: number, base: number, signed: number, error: number) {
      const { value, length } = parseIntegerPrefix(memory.cString(text, LONGEST_NUMBER, QUIET), base);
      const clamped = clampInteger(value, signed !== 0);
      finishNumber(text, length, end, error, clamped !== value);
      return clamped;
    },
    __dl_parse_float(text: number, end: number, error: number) {
      const { value, length, outOfRange } = parseFloatPrefix(memory.cString(text, LONGEST_NUMBER, QUIET));
      finishNumber(text, length, end, error, outOfRange);
      return value;
    },
  };
}
