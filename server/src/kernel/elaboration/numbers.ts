// Reads and writes, as plain bits, a value of any type that stands for an integer or a vector of logic values.
import { type DataType, SCALAR_BYTES } from "../../ir/data-type";
import { hasTag, memberTagged, membersOf } from "../../ir/layout";
import type { Machine } from "../../execution/machine";
import { type Memory, QUIET } from "../../execution/memory";
import { canonical, isFloat, type ScalarValue } from "../../ir/scalars";
import type { VariableRole } from "../../model/roles";

export interface NumberView {
  readonly bits: number;
  read(): ScalarValue;
  /** The bits that are Z (where `read` has 0) or X (where it has 1). */
  unknown(): bigint;
  /** Wraps what does not fit. */
  write(value: ScalarValue): void;
}

const WORD_BITS = 32;
const known = () => 0n;

/** Undefined for floating-point and fixed-point numbers, and for the user's own classes. */
export function numberAt({ memory }: Machine, type: DataType, address: number): NumberView | undefined {
  if (type.kind === "scalar") {
    const { scalar } = type;
    if (isFloat(scalar)) return undefined;
    return {
      bits: scalar === "bool" ? 1 : 8 * SCALAR_BYTES[scalar],
      read: () => memory.load(scalar, address, QUIET),
      unknown: known,
      write: (value) => memory.store(scalar, address, value, QUIET),
    };
  }
  if (type.kind !== "record" || !type.library) return undefined;
  const at = (role: VariableRole) => address + memberTagged(type, role)!.offset;
  const length = () => Number(memory.load("i32", at("length"), QUIET));
  if (hasTag(type, "integer")) return narrow(memory, at("value"), length(), hasTag(type, "signed"));
  if (hasTag(type, "wide"))
    return wide(memory, at("elements"), length(), hasTag(type, "signed"), hasTag(type, "four_valued"));
  if (!hasTag(type, "logic", "bit")) return undefined;
  const byte = address + membersOf(type)[0]!.offset;
  const code = () => Number(memory.load("u8", byte, QUIET));
  return {
    bits: 1,
    read: () => code() & 1,
    unknown: () => BigInt(code() >> 1),
    write: (value) => memory.store("u8", byte, value ? 1 : 0, QUIET),
  };
}

const wrapped = (value: ScalarValue, bits: number, signed: boolean): bigint =>
  signed ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value));

function narrow(memory: Memory, address: number, bits: number, signed: boolean): NumberView {
  const scalar = signed ? "i64" : "u64";
  return {
    bits,
    read: () => memory.load(scalar, address, QUIET),
    unknown: known,
    write: (value) => memory.store(scalar, address, wrapped(value, bits, signed), QUIET),
  };
}

/** Four-valued bits have a second plane of words after the first. */
function wide(memory: Memory, pointer: number, bits: number, signed: boolean, fourValued: boolean): NumberView {
  const count = Math.ceil(bits / WORD_BITS);
  const word = (plane: number, index: number) => memory.pointer(pointer, QUIET) + 4 * (plane * count + index);
  const load = (plane: number) => {
    let value = 0n;
    for (let index = count - 1; index >= 0; index--)
      value = (value << 32n) | BigInt(memory.load("u32", word(plane, index), QUIET));
    return value;
  };
  const store = (plane: number, value: bigint) => {
    for (let index = 0; index < count; index++)
      memory.store("u32", word(plane, index), value >> BigInt(WORD_BITS * index), QUIET);
  };
  return {
    bits,
    read: () => canonical(wrapped(load(0), bits, signed)),
    unknown: fourValued ? () => load(1) : known,
    write(value) {
      store(0, wrapped(value, bits, signed));
      if (fourValued) store(1, 0n);
    },
  };
}
