// Prints SystemC's wide and fixed-point numbers, and its vectors of bits, as `cout` does.
import type { RecordType } from "../../ir/data-type";
import { hasTag, membersOf, memberTagged } from "../../ir/layout";
import type { MachineState } from "./state";

/** A longer vector of plain bits reads better in hexadecimal. */
const MOST_BINARY_DIGITS = 64;
/** By `sc_logic_value_t`, which is also a bit of the first plane plus twice that of the second. */
export const LOGIC_DIGITS = "01ZX";

/** The number whose digits lie in a row, the lowest first. */
function numberAt(state: MachineState, digit: "u16" | "u32", start: number, count: number): bigint {
  const bytes = digit === "u16" ? 2 : 4;
  let value = 0n;
  for (let index = count - 1; index >= 0; index--)
    value = (value << BigInt(8 * bytes)) | BigInt(state.load(digit, start + bytes * index));
  return value;
}

/** Four-valued bits have a second plane after the first. */
export function printWide(state: MachineState, type: RecordType, address: number): string {
  const words = state.pointer(address + (memberTagged(type, "elements")?.offset ?? 0));
  const length = memberTagged(type, "length");
  const bits = length ? (state.load("i32", address + length.offset) as number) : 0;
  const count = Math.ceil(bits / 32);
  const plane = (index: number) => BigInt.asUintN(bits, numberAt(state, "u32", words + 4 * count * index, count));
  const [value, unknown] = [plane(0), hasTag(type, "four_valued") ? plane(1) : 0n];
  if (!hasTag(type, "bit_vector")) return String(hasTag(type, "signed") ? BigInt.asIntN(bits, value) : value);
  if (bits > MOST_BINARY_DIGITS && unknown === 0n) return `0x${value.toString(16)}`;
  const [low, high] = [value, unknown].map((each) => each.toString(2).padStart(bits, "0")) as [string, string];
  return Array.from({ length: bits }, (_, at) => LOGIC_DIGITS[Number(low[at]) + 2 * Number(high[at])]).join("");
}

export function printBitset(state: MachineState, { numberArguments }: RecordType, address: number): string {
  const bits = Number(numberArguments[0]);
  const value = numberAt(state, "u32", address, Math.ceil(bits / 32));
  return bits > MOST_BINARY_DIGITS ? `0x${value.toString(16)}` : value.toString(2).padStart(bits, "0");
}

/** With all its digits. Undefined for a record that is no binary fraction, and for an infinity or a NaN. */
export function printFraction(state: MachineState, type: RecordType, address: number): string | undefined {
  const [mantissa, exponent, negative] = (["mantissa", "exponent", "negative"] as const).map((role) =>
    memberTagged(type, role),
  );
  if (mantissa?.field.type.kind !== "record" || !exponent || !negative) return undefined;
  const special = membersOf(type).find(({ field }) => field.type.kind === "scalar" && field.type.enumerators);
  const [digits, size] = [memberTagged(mantissa.field.type, "elements"), memberTagged(mantissa.field.type, "size")];
  if (!digits || !size || (special && state.byte(address + special.offset) !== 0)) return undefined;
  const start = address + mantissa.offset;
  const count = state.load("i32", start + size.offset) as number;
  const magnitude = numberAt(state, "u16", state.pointer(start + digits.offset), count);
  const power = state.load("i32", address + exponent.offset) as number;
  const sign = state.byte(address + negative.offset) ? "-" : "";
  if (power >= 0 || magnitude === 0n) return `${sign}${magnitude << BigInt(Math.max(power, 0))}`;
  // A half is five tenths.
  const decimal = String(magnitude * 5n ** BigInt(-power)).padStart(1 - power, "0");
  return `${sign}${decimal.slice(0, power)}.${decimal.slice(power)}`.replace(/\.?0*$/, "");
}
