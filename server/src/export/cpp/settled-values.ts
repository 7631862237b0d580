// Folds what elaboration has settled into the IR's values: addresses, constants, bound ports, vectors and objects' types.
import type { Design } from "../../kernel/elaboration/design";
import { SCALAR_BYTES, type DataType, type RecordType, type Scalar, type VirtualTable } from "../../ir/data-type";
import type { Global, Value } from "../../ir/ir";
import { memberTagged } from "../../ir/layout";
import { QUIET } from "../../execution/memory";
import { isFloat } from "../../ir/scalars";
import { constantValue } from "../../ir/folding";
import type { VariableRole } from "../../model/roles";

/** Stands for address 0 of the machine, so that an address in the image is told from a number. */
const ORIGIN: Value = {
  op: "global",
  type: "ptr",
  global: {
    id: 0,
    name: "memory",
    type: { kind: "opaque", id: 0, name: "char[]", size: 0 },
    isConst: false,
    library: true,
    tags: [],
    declaration: undefined,
  },
};

export const placed = (address: number): Value => ({ op: "offset", type: "ptr", base: ORIGIN, bytes: address });

export const addressIn = (value: Value | undefined): number | undefined =>
  value?.op === "offset" && value.base === ORIGIN ? value.bytes : undefined;

export const isSettled = (value: Value): boolean => value.op === "const" || addressIn(value) !== undefined;

const truth = (holds: boolean): Value => ({ op: "const", type: "bool", value: Number(holds) });

/** What one function knows beyond the design. */
export interface Knowledge {
  readonly registers: ReadonlyMap<number, Value>;
  /** The address of its slots, where its frame is part of the image. */
  readonly frame?: number | undefined;
}

export class Folder {
  /** In the order in which they were first needed. */
  readonly globals = new Set<Global>();
  /** The subobjects of the design's objects, whose types stand until they are destroyed. */
  private readonly tables = new Map<number, VirtualTable>();
  /** The fields in which ports and exports hold their channels, and an `sc_vector` its elements. */
  private readonly fixedFields = new Map<number, Value>();
  /** Each `sc_vector` that has its elements, and its list of them. */
  private readonly vectors = new Set<number>();

  constructor(private readonly design: Design) {
    const { program, machine, simulation } = design;
    for (const { address, role } of simulation.hierarchy.walk()) {
      const table = program.tableById(machine.memory.pointer(address, QUIET))!;
      const type = table.dynamicType;
      const whole = address + table.offsetOf(type)!;
      for (const part of type.tables()) this.tables.set(whole + part.offset, part.table);
      const field = role === "port" || role === "export" ? memberTagged(type, "binding") : undefined;
      const channel = field && machine.memory.pointer(whole + field.offset, QUIET);
      if (channel) this.fixedFields.set(whole + field.offset, placed(channel));
      const elements = memberTagged(type, "vector_elements");
      if (elements?.field.type.kind === "record") this.fixVector(address, whole + elements.offset, elements.field.type);
    }
  }

  isVector(object: Value): boolean {
    return this.vectors.has(addressIn(object) ?? 0);
  }

  /** After elaboration only an empty vector can still get elements. */
  private fixVector(vector: number, list: number, type: RecordType): void {
    const { memory } = this.design.machine;
    const field = (role: VariableRole) => list + memberTagged(type, role)!.offset;
    const size = Number(memory.load("i32", field("size"), QUIET));
    if (size === 0) return;
    this.vectors.add(vector).add(list);
    this.fixedFields.set(field("size"), { op: "const", type: "i32", value: size });
    const first = memory.pointer(field("elements"), QUIET) || field("inline_elements");
    for (const at of [
      field("elements"),
      ...Array.from({ length: size }, (_, index) => first + SCALAR_BYTES.ptr * index),
    ]) {
      const pointer = memory.pointer(at, QUIET);
      this.fixedFields.set(at, pointer ? placed(pointer) : { op: "const", type: "ptr", value: 0 });
    }
  }

  /** What a load from there always gives, if that is known. */
  private contents(address: number, type: Scalar): Value | undefined {
    const field = this.fixedFields.get(address);
    if (field) return field.type === type ? field : undefined;
    const { space, memory } = this.design.machine;
    const region = space.regionAt(address);
    if (region?.owner.kind !== "global" || type === "ptr" || isFloat(type)) return undefined;
    // One without an initializer may get its value later, as a static local does.
    const { isConst, initializer, type: declared } = region.owner.global;
    if (!isConst || !initializer || !isNumbers(declared)) return undefined;
    if (address + SCALAR_BYTES[type] > region.start + declared.size) return undefined;
    return { op: "const", type, value: memory.load(type, address, QUIET) };
  }

  /** Where the value points at one of the design's objects, or a base of one. */
  tableOf(object: Value): VirtualTable | undefined {
    return this.tables.get(addressIn(object) ?? 0);
  }

  fold(value: Value, known: Knowledge): Value {
    const fold = (part: Value) => this.fold(part, known);
    switch (value.op) {
      case "const":
      case "function":
        return value;
      case "register":
        return known.registers.get(value.index) ?? value;
      case "slot":
        return known.frame === undefined ? value : placed(known.frame + value.slot.offset);
      case "global":
        if (value === ORIGIN) return value;
        this.globals.add(value.global);
        return placed(this.design.machine.addressOf(value.global));
      case "load": {
        const address = fold(value.address);
        const at = addressIn(address);
        return (at === undefined ? undefined : this.contents(at, value.type)) ?? { ...value, address };
      }
      case "offset":
        return moved(fold(value.base), value.bytes);
      case "element": {
        const [base, index] = [fold(value.base), fold(value.index)];
        const isSmall = index.op === "const" && Math.abs(Number(index.value)) < 2 ** 31;
        return isSmall ? moved(base, Number(index.value) * value.stride) : { ...value, base, index };
      }
      case "unary":
        return computed({ ...value, operand: fold(value.operand) });
      case "binary":
        return computed({ ...value, left: fold(value.left), right: fold(value.right) });
      case "compare": {
        const [left, right] = [fold(value.left), fold(value.right)];
        const isEquality = value.operator === "eq" || value.operator === "ne";
        if (!isEquality || !isSettled(left) || !isSettled(right) || (addressIn(left) ?? addressIn(right)) === undefined)
          return computed({ ...value, left, right });
        return truth((addressIn(left) === addressIn(right)) === (value.operator === "eq"));
      }
      case "convert": {
        const operand = fold(value.operand);
        return value.type === "bool" && addressIn(operand) !== undefined
          ? truth(true)
          : computed({ ...value, operand });
      }
      case "select": {
        const condition = fold(value.condition);
        if (condition.op === "const") return fold(condition.value ? value.whenTrue : value.whenFalse);
        return { ...value, condition, whenTrue: fold(value.whenTrue), whenFalse: fold(value.whenFalse) };
      }
      case "dynamicCast": {
        const object = fold(value.object);
        const offset = this.tableOf(object)?.offsetOf(value.target);
        return offset === undefined ? { ...value, object } : moved(object, offset);
      }
      case "dynamicType":
        return { ...value, object: fold(value.object) };
    }
  }
}

/** A class may have mutable members. */
const isNumbers = (type: DataType): boolean =>
  type.kind === "array" ? isNumbers(type.element) : type.kind === "scalar";

function computed(value: Value): Value {
  const result = constantValue(value, NO_REGISTERS);
  return result === undefined ? value : { op: "const", type: value.type, value: result };
}

const NO_REGISTERS = new Map<number, number>();

export function moved(base: Value, bytes: number): Value {
  if (bytes === 0) return base;
  return base.op === "offset" ? { ...base, bytes: base.bytes + bytes } : { op: "offset", type: "ptr", base, bytes };
}
