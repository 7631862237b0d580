// Takes an object of any type apart into the numbers that a value change dump can hold.
import { printValue } from "../../execution/inspect/print-value";
import { isSequence, sequenceAt } from "../../execution/inspect/shapes";
import { MachineState } from "../../execution/inspect/state";
import type { DataType, RecordType } from "../../ir/data-type";
import { hasTag, type Member, membersOf, memberTagged } from "../../ir/layout";
import { isFloat, type ScalarValue } from "../../ir/scalars";
import type { Simulation } from "../simulation";
import { numberAt, type NumberView } from "./numbers";

/** One variable of a dump. */
export interface Probe {
  /** Its scopes, and last its own name. */
  readonly path: readonly string[];
  /** Its kind and width. */
  readonly form: string;
  /** The value as the format has it, up to the variable's code. Undefined where there is nothing to say. */
  sample(): string | undefined;
}

/** The form of what has no value, and only comes. */
export const EVENT = "event 1";

/** Of an array, and of a container that grows. A viewer lists each as a row. */
const MOST_ELEMENTS = 256;
const MOST_CONTAINED = 16;

/** The format splits at white space, and takes `$` for a keyword and brackets for a range. */
export const identifier = (name: string): string => name.replace(/[^!-~]|[$[\]]/g, "_");

const digitsOf = (value: ScalarValue, bits: number) =>
  BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, "0");

function bitsOf(number: Omit<NumberView, "write">): string {
  const [values, unknown] = [digitsOf(number.read(), number.bits), number.unknown()];
  const mask = unknown === 0n ? undefined : digitsOf(unknown, number.bits);
  const bits = mask
    ? values.replace(/./g, (bit, at: number) => (mask[at] === "0" ? bit : bit === "0" ? "z" : "x"))
    : values;
  return number.bits === 1 ? bits : `b${bits} `;
}

const element = (path: readonly string[], index: number) => path.with(-1, `${path.at(-1)!}(${index})`);

export function probesOf(simulation: Simulation, path: readonly string[], type: DataType, address: number): Probe[] {
  const { machine } = simulation;
  const state = new MachineState(machine);
  const printed = () => printValue(state, type, address);
  const number = numberAt(machine, type, address);
  if (number) return [{ path, form: `wire ${number.bits}`, sample: () => bitsOf(number) }];
  if (type.kind === "scalar" && isFloat(type.scalar))
    return [{ path, form: "real 64", sample: () => `r${state.load(type.scalar, address)} ` }];
  if (hasTag(type, "fixed_point")) return [{ path, form: "real 64", sample: () => `r${Number(printed())} ` }];
  if (hasTag(type, "event")) return [eventProbe(simulation, path, address)];
  if (type.kind === "array") {
    return Array.from({ length: Math.min(type.length, MOST_ELEMENTS) }, (_, index) =>
      probesOf(simulation, element(path, index), type.element, address + index * type.element.size),
    ).flat();
  }
  const parts = type.kind === "record" && !type.isUnion ? partsOf(simulation, path, type, address) : undefined;
  return parts ?? [{ path, form: "string 1", sample: () => `s${identifier(printed())} ` }];
}

/** Undefined for a class of the library's that only makes sense as text. */
function partsOf(simulation: Simulation, path: readonly string[], type: RecordType, address: number) {
  const probe = (at: readonly string[], member: Member) => memberProbes(simulation, at, member, address);
  const members = membersOf(type).filter(({ quiet }) => !quiet);
  const current = memberTagged(type, "current");
  if (current) return probe(path, current);
  if (!type.library || hasTag(type, "pair"))
    return members.flatMap((each) => probe([...path, each.field.name || "_"], each));
  if (hasTag(type, "string")) return undefined;
  const size = hasTag(type, "container") ? memberTagged(type, "size") : undefined;
  if (size) return [...probe([...path, "size"], size), ...containedProbes(simulation, path, type, address)];
  const holder = hasTag(type, "mutex") ? memberTagged(type, "holder") : undefined;
  if (holder) {
    const state = new MachineState(simulation.machine);
    return [{ path, form: "wire 1", sample: () => (state.pointer(address + holder.offset) === 0 ? "0" : "1") }];
  }
  if (hasTag(type, "arbitrated")) {
    const numbers = members.filter(({ field }) => field.type.kind === "scalar");
    return numbers.flatMap((each) => probe([...path, each.field.name], each));
  }
  return members.length === 1 ? probe(path, members[0]!) : undefined;
}

function memberProbes(simulation: Simulation, path: readonly string[], member: Member, object: number): Probe[] {
  const { type, bits } = member.field;
  const unit = bits && numberAt(simulation.machine, type, object + member.offset);
  if (!unit) return probesOf(simulation, path, type, object + member.offset);
  const field = { ...unit, bits: bits.width, read: () => BigInt(unit.read()) >> BigInt(bits.shift) };
  return [{ path, form: `wire ${bits.width}`, sample: () => bitsOf(field) }];
}

/** The elements move as their container grows, and those that it lacks are unknown. */
function containedProbes(simulation: Simulation, path: readonly string[], type: RecordType, address: number): Probe[] {
  const state = new MachineState(simulation.machine);
  const sequence = () => sequenceAt(state, type, address)!;
  const kind = isSequence(type) ? sequence().element : undefined;
  if (kind?.kind !== "scalar") {
    const sample = () => `s${identifier(printValue(state, type, address))} `;
    return [{ path: [...path, "contents"], form: "string 1", sample }];
  }
  return Array.from({ length: MOST_CONTAINED }, (_, index) => {
    const probe = () =>
      probesOf(simulation, element([...path, "at"], index), kind, sequence().start + index * kind.size)[0]!;
    const absent = isFloat(kind.scalar) ? "rnan " : "bx ";
    return { ...probe(), sample: () => (index < sequence().length ? probe().sample() : absent) };
  });
}

function eventProbe({ events }: Simulation, path: readonly string[], address: number): Probe {
  let last = -1;
  const sample = () => {
    const stamp = events.known(address)?.stamp ?? last;
    const hasCome = stamp !== last;
    last = stamp;
    return hasCome ? "1" : undefined;
  };
  return { path, form: EVENT, sample };
}
