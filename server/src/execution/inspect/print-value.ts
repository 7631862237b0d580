// Prints the value of an object as one would write it.
import type { DataType, RecordType } from "../../ir/data-type";
import { decodeText } from "../host";
import type { ScalarValue } from "../../ir/scalars";
import { nameOf, placeAt, visiblePart } from "./places";
import { hasTag, type Member, membersOf, memberTagged } from "../../ir/layout";
import { LOGIC_DIGITS, printBitset, printFraction, printWide } from "./numbers";
import { ringAt, sequenceAt } from "./shapes";
import type { MachineState } from "./state";

/** What fits on a line of a hover. */
const BRIEF = 8;
const DEEPEST = 6;

/** Without one, an `sc_time` is its number of ticks. */
export interface TimeFormat {
  format(ticks: number | bigint): string;
}

/** With `most` at `Infinity`, two objects print alike just when they hold the same, the addresses of blocks aside. */
export function printValue(
  state: MachineState,
  type: DataType,
  address: number,
  most = BRIEF,
  time?: TimeFormat,
): string {
  return new ValuePrinter(state, most, time).print(type, address, 0);
}

export function printScalar(type: DataType, value: ScalarValue): string {
  if (type.kind !== "scalar") return String(value);
  // A register may hold a signed number as its bits.
  if (type.scalar.startsWith("i") && (typeof value === "bigint" || value > 0)) {
    const signed = BigInt.asIntN(8 * type.size, BigInt(value));
    if (signed < 0n) value = signed;
  }
  const enumerator = type.enumerators?.find((each) => each.value === BigInt(value));
  if (enumerator) return enumerator.name;
  if (type.scalar === "bool") return value ? "true" : "false";
  if (type.name === "char" && value >= 32 && value < 127) return `'${String.fromCharCode(Number(value))}'`;
  return type.scalar === "f32" ? String(Number(Number(value).toPrecision(9))) : String(value);
}

class ValuePrinter {
  constructor(
    private readonly state: MachineState,
    private readonly most: number,
    private readonly time: TimeFormat | undefined,
  ) {}

  print(type: DataType, address: number, depth: number): string {
    if (depth > DEEPEST) return "…";
    switch (type.kind) {
      case "scalar":
        return printScalar(type, this.state.load(type.scalar, address));
      case "pointer":
        return this.pointer(type.target(), this.state.pointer(address));
      case "array":
        return this.list(type.length, (index) =>
          this.print(type.element, address + index * type.element.size, depth + 1),
        );
      case "record":
        return this.record(type, address, depth);
      case "opaque":
        return "?";
    }
  }

  private list(length: number, item: (index: number) => string): string {
    const items = Array.from({ length: Math.min(length, this.most) }, (_, index) => item(index));
    return `{${[...items, ...(length > items.length ? ["…"] : [])].join(", ")}}`;
  }

  private pointer(target: DataType, address: number): string {
    if (address === 0) return "nullptr";
    const place = placeAt(this.state, address);
    if (!place) return "(a pointer)";
    const { root, parts } = visiblePart(place);
    const whole = parts.findIndex((part) => part.type === target && part.start === address);
    const name = nameOf({ root, parts: whole < 0 ? parts : parts.slice(0, whole + 1) });
    return name ? `&${name}` : `(a pointer to ${root.type?.name ?? "the heap"})`;
  }

  private record(type: RecordType, address: number, depth: number): string {
    const { state } = this;
    const sequence = sequenceAt(state, type, address);
    if (sequence) {
      const { element, start, length } = sequence;
      if (type.tags.includes("string")) return this.text(start, length);
      const boxed = type.tags.includes("boxed") && element.kind === "pointer" ? element.target() : undefined;
      return this.list(length, (index) => {
        const at = start + index * element.size;
        return this.print(boxed ?? element, boxed ? state.pointer(at) : at, depth + 1);
      });
    }
    if (type.tags.includes("container") && memberTagged(type, "ring")) return this.ring(type, address, depth);
    if (hasTag(type, "wide")) return printWide(state, type, address);
    if (type.tags.includes("bitset")) return printBitset(state, type, address);
    if (hasTag(type, "logic")) return LOGIC_DIGITS[state.byte(address + membersOf(type)[0]!.offset)] ?? "?";
    if (this.time && type.tags.includes("time")) return this.time.format(state.load("u64", address));
    const fraction = type.library ? printFraction(state, type, address) : undefined;
    if (fraction !== undefined) return fraction;
    const members = membersOf(type).filter(({ quiet }) => !quiet);
    const engaged = type.library ? memberTagged(type, "engaged") : undefined;
    if (engaged) return state.byte(address + engaged.offset) ? this.member(members[0]!, address, depth) : "nullopt";
    const only =
      memberTagged(type, "current") ??
      (hasTag(type, "integer", "fixed_point")
        ? memberTagged(type, "value")
        : type.library && members.length === 1
          ? members[0]
          : undefined);
    if (only) return this.member(only, address, depth);
    return this.list(members.length, (index) => {
      const member = members[index]!;
      const named = member.field.name && !type.tags.includes("pair");
      return `${named ? `${member.field.name}: ` : ""}${this.member(member, address, depth + 1)}`;
    });
  }

  private member({ field, offset }: Member, object: number, depth: number): string {
    const { type, bits } = field;
    if (!bits || type.kind !== "scalar") return this.print(type, object + offset, depth);
    const shifted = BigInt(this.state.load(type.scalar, object + offset)) >> BigInt(bits.shift);
    const isSigned = type.scalar.startsWith("i");
    return printScalar(type, isSigned ? BigInt.asIntN(bits.width, shifted) : BigInt.asUintN(bits.width, shifted));
  }

  private text(start: number, length: number): string {
    const shown = Math.min(length, this.most * 8);
    let text = "";
    for (let at = 0; at < shown; at++) text += String.fromCharCode(this.state.byte(start + at));
    return JSON.stringify(decodeText(text) + (shown < length ? "…" : ""));
  }

  /** A list, map or set: nodes that start with `next`, in a ring through the container. */
  private ring(type: RecordType, address: number, depth: number): string {
    const ring = ringAt(this.state, type, address);
    if (!ring) return "?";
    return this.list(ring.length, () => {
      const node = ring.next();
      return node ? this.member(node.value, node.start, depth + 1) : "?";
    });
  }
}
