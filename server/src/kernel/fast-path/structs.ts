// Reads and writes the structs of library/systemc/fast-path by the names of their fields, in camel case.
import { type DataType, type RecordType, SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import { membersOf } from "../../ir/layout";
import type { Machine } from "../../execution/machine";
import { FIRST_ADDRESS, loadScalar, storeScalar } from "../../execution/memory";
import type { ScalarValue } from "../../ir/scalars";

const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
const SCALARS = Object.keys(SCALAR_BYTES) as Scalar[];
/** The engine compares the names of properties by their addresses, and other strings letter by letter. */
const scalarOf = (type: DataType) =>
  SCALARS.find((scalar) => type.kind === "scalar" && type.scalar === scalar) ?? "ptr";

function recordBehind(type: DataType): RecordType {
  if (type.kind === "pointer") return recordBehind(type.target());
  return type.kind === "array" ? recordBehind(type.element) : (type as RecordType);
}

interface Field {
  readonly offset: number;
  readonly type: DataType;
  readonly scalar: Scalar;
}

class Struct {
  readonly size: number;
  private readonly fields: ReadonlyMap<string, Field>;

  constructor(
    private readonly view: DataView,
    type: RecordType,
  ) {
    this.size = type.size;
    const fields = membersOf(type).map(({ field, offset }): [string, Field] => [
      camelCase(field.name),
      { offset, type: field.type, scalar: scalarOf(field.type) },
    ]);
    this.fields = new Map(Object.entries(Object.fromEntries(fields)));
  }

  /** The struct that a field holds or points to. */
  behind(name: string): Struct {
    return new Struct(this.view, recordBehind(this.fields.get(name)!.type));
  }

  /** The address of a field. */
  at(address: number, name: string): number {
    return address + this.fields.get(name)!.offset;
  }

  /** Of an array. */
  lengthOf(name: string): number {
    return (this.fields.get(name)!.type as DataType & { kind: "array" }).length;
  }

  wide(address: number, name: string): ScalarValue {
    const { scalar, offset } = this.fields.get(name)!;
    return loadScalar(this.view, scalar, address + offset - FIRST_ADDRESS);
  }

  get(address: number, name: string): number {
    return this.wide(address, name) as number;
  }

  set(address: number, values: Readonly<Record<string, ScalarValue | boolean>>): void {
    for (const name in values) this.store(address, name, values[name]!);
  }

  /** Writes the fields that have the same names in an object. */
  copyIn<Name extends string>(
    address: number,
    from: Record<Name, ScalarValue | boolean>,
    names: readonly Name[],
  ): void {
    for (const name of names) this.store(address, name, from[name]);
  }

  copyOut<Name extends string>(address: number, to: Record<Name, ScalarValue | boolean>, names: readonly Name[]): void {
    for (const name of names) {
      const value = this.wide(address, name);
      to[name] = typeof to[name] === "boolean" ? value !== 0 : value;
    }
  }

  private store(address: number, name: string, value: ScalarValue | boolean): void {
    const { scalar, offset } = this.fields.get(name)!;
    const held = typeof value === "boolean" ? Number(value) : value;
    storeScalar(this.view, scalar, address + offset - FIRST_ADDRESS, held);
  }
}

/** The library's `state`, and the types that it leads to. */
export function structsOf({ memory, space }: Machine, address: number) {
  const { owner } = space.regionAt(address)!;
  if (owner.kind !== "global") throw new Error("The library model has no state for the fast path.");
  const state = new Struct(memory.view, recordBehind(owner.global.type));
  const event = state.behind("deltas").behind("items");
  return {
    address,
    state,
    /** Indices into the memory's view, for what is read at every time step. */
    clock: {
      now: state.at(address, "now") - FIRST_ADDRESS,
      deltaCount: state.at(address, "deltaCount") - FIRST_ADDRESS,
      current: state.at(address, "current") - FIRST_ADDRESS,
      steadyUntil: state.at(address, "steadyUntil") - FIRST_ADDRESS,
    },
    event,
    cells: state.behind("cells"),
    process: state.behind("current"),
    channel: state.behind("channels"),
    lane: state.behind("methods"),
    timed: state.behind("timed"),
    slot: state.behind("slots"),
    start: state.behind("start"),
    loan: state.behind("loans"),
    watcher: state.behind("watchers"),
    list: event.behind("staticMethods"),
  };
}

export type Structs = ReturnType<typeof structsOf>;
