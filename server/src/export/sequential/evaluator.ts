// Turns the IR's values and accesses into expressions over variables, and says which values each can have.
import type { Design } from "../../kernel/elaboration/design";
import type { Scalar, VirtualTable } from "../../ir/data-type";
import type { Slot, Value } from "../../ir/ir";
import { coerce } from "../../ir/scalars";
import type { Node } from "../../frontend/syntax/ast";
import { applyBinary, applyComparison, applyConversion, applyUnary } from "../../ir/folding";
import { Refusal } from "../refusal";
import {
  assign,
  binary,
  compare,
  constant,
  converted,
  reference,
  select,
  when,
  type Expression,
  type Reference,
  type Statement,
} from "./model";
import type { Cell, Store } from "./store";
import { isEmpty, lift, MOST_ADDRESSES, NO_VALUES, onlyValue, union, valuesOf, type Values } from "./value-sets";

export interface Known {
  readonly expression: Expression;
  readonly values: Values;
}

/** One call of a function. */
export interface Locals {
  register(index: number): Cell;
  slot(slot: Slot): number;
}

/** Where a pointer may lead, and on what condition. */
interface Target {
  readonly condition: Expression;
  readonly place: Reference;
}

export function known(expression: Expression, values: Values): Known {
  const value = onlyValue(values);
  return { expression: value === undefined ? expression : constant(expression.type, value), values };
}

export const exactly = (type: Scalar, value: number | bigint): Known =>
  known(constant(type, value), new Set([coerce(type, value)]));

export class Evaluator {
  /** The user's code that is being translated. */
  node: Node | undefined;

  constructor(
    private readonly design: Design,
    private readonly store: Store,
  ) {}

  refuse(construct: string): never {
    throw new Refusal(construct, this.node);
  }

  /** `isAccessed`: it is an address that is read or written, so it does not lie past the end of an array. */
  value(value: Value, locals: Locals, isAccessed = false): Known {
    const { type } = value;
    const part = (operand: Value) => this.value(operand, locals);
    switch (value.op) {
      case "const":
        return exactly(type, value.value);
      case "register":
        return this.content(locals.register(value.index));
      case "slot":
        return exactly("ptr", locals.slot(value.slot));
      case "global":
        return exactly("ptr", this.design.machine.addressOf(value.global));
      case "function":
        return exactly("ptr", value.target.id);
      case "load":
        return this.load(this.value(value.address, locals, true), type);
      case "offset":
        return this.moved(this.value(value.base, locals, isAccessed), value.bytes);
      case "element":
        return this.element(this.value(value.base, locals, isAccessed), part(value.index), value, isAccessed);
      case "unary": {
        const { expression: operand, values } = part(value.operand);
        return known(
          { op: "unary", type, operator: value.operator, operand },
          lift(type, [values], (a) => applyUnary(type, value.operator, a)),
        );
      }
      case "binary": {
        const [left, right] = [part(value.left), part(value.right)];
        const values = lift(type, [left.values, right.values], (a, b) => applyBinary(type, value.operator, a, b));
        return known(binary(left.expression, value.operator, right.expression), values);
      }
      case "compare": {
        const [left, right] = [part(value.left), part(value.right)];
        const values = lift(type, [left.values, right.values], (a, b) => applyComparison(value.operator, a, b));
        return known(compare(left.expression, value.operator, right.expression), values);
      }
      case "convert":
        return this.converted(part(value.operand), type);
      case "select": {
        const condition = part(value.condition);
        if (isEmpty(condition.values)) return known(constant(type, 0), NO_VALUES);
        if (condition.expression.op === "const")
          return part(condition.expression.value ? value.whenTrue : value.whenFalse);
        const [a, b] = [part(value.whenTrue), part(value.whenFalse)];
        return known(select(condition.expression, a.expression, b.expression), union(type, a.values, b.values));
      }
      case "dynamicCast":
        return this.mapped(part(value.object), "ptr", (address) => {
          const offset = this.tableAt(address)?.offsetOf(value.target);
          return offset === undefined ? 0 : address + offset;
        });
      case "dynamicType":
        return this.refuse("typeid of an object");
    }
  }

  content(cell: Cell): Known {
    return { expression: this.store.contentOf(cell), values: cell.values };
  }

  set(cell: Cell, value: Known): Statement {
    this.store.write(cell, value.values);
    return assign(this.store.referenceTo(cell), converted(value.expression, cell.variable.type), this.node);
  }

  addresses({ values }: Known): number[] {
    return values === "any" ? this.refuse("a pointer whose targets cannot be listed") : [...values].map(Number);
  }

  /** For each value of a pointer or another small set, the condition that it has that one. */
  cases(value: Known): { readonly value: number; readonly condition: Expression }[] {
    const all = this.addresses(value);
    return all.map((each) => ({
      value: each,
      condition: all.length === 1 ? constant("bool", 1) : compare(value.expression, "eq", each),
    }));
  }

  /** A function of a value that has few, as a table. */
  mapped(operand: Known, type: Scalar, map: (value: number) => number | bigint): Known {
    const rows = this.cases(operand).map(({ value, condition }) => ({ condition, result: map(value) }));
    const table = rows
      .slice(0, -1)
      .reduceRight(
        (rest, { condition, result }) => select(condition, constant(type, result), rest),
        constant(type, rows.at(-1)?.result ?? 0),
      );
    return known(
      table,
      valuesOf(
        type,
        rows.map(({ result }) => result),
      ),
    );
  }

  tableAt(address: number): VirtualTable | undefined {
    const id = this.store.names.state.pointer(address);
    return id > 0 ? this.design.program.tableById(id) : undefined;
  }

  moved(base: Known, bytes: number): Known {
    const values =
      base.values === "any"
        ? base.values
        : valuesOf(
            "ptr",
            this.addresses(base).flatMap((address) => this.within(address, [bytes], base)),
          );
    return bytes === 0 ? base : known(binary(base.expression, "add", bytes), values);
  }

  load(pointer: Known, type: Scalar): Known {
    const cells = this.cellsAt(pointer, type);
    if (cells.length === 0) return known(constant(type, 0), NO_VALUES);
    const stored = cells[0]!.variable.type;
    const values = cells.reduce((all, cell) => union(stored, all, this.store.read(cell)), NO_VALUES);
    const targets = onlyValue(values) === undefined ? this.targets(pointer, cells) : [];
    const read = ({ place }: Target) => converted(place, stored);
    const last = targets.length > 0 ? read(targets.pop()!) : constant(stored, 0);
    const expression = targets.reduceRight((rest, target) => select(target.condition, read(target), rest), last);
    return this.converted(known(expression, values), type);
  }

  storeAt(pointer: Known, value: Known): Statement[] {
    const cells = this.cellsAt(pointer, value.expression.type);
    for (const cell of cells) this.store.write(cell, value.values);
    return this.targets(pointer, cells).flatMap(({ condition, place }) =>
      when(condition, [assign(place, converted(value.expression, place.type), this.node)]),
    );
  }

  /** The scalars in `size` bytes at a pointer, which must be laid out alike wherever it leads. */
  scalarsAt(pointer: Known, size: number): { offset: number; type: Scalar }[] {
    const address = this.addresses(pointer).find((each) => this.store.rootAt(each));
    if (address === undefined) return [];
    return this.store.scalarsIn(address, size) ?? this.refuse("copying part of a number, a union or untyped memory");
  }

  private converted(operand: Known, type: Scalar): Known {
    const from = operand.expression.type;
    if (from === type) return operand;
    return known(
      converted(operand.expression, type),
      lift(type, [operand.values], (value) => applyConversion(type, from, value)),
    );
  }

  /** Pointer arithmetic stays within its object, which also keeps a pointer that steps from growing without end. */
  private within(address: number, offsets: readonly number[], pointer: Known): number[] {
    const root = this.store.rootAt(address) ?? this.store.rootAt(address - 1);
    if (!root) return onlyValue(pointer.values) === undefined ? [] : offsets.map((offset) => address + offset);
    return offsets
      .map((offset) => address + offset)
      .filter((moved) => moved >= root.start && moved <= root.start + root.size);
  }

  private element(
    base: Known,
    index: Known,
    { stride, length }: Value & { op: "element" },
    isAccessed: boolean,
  ): Known {
    const fixed = onlyValue(index.values);
    if (fixed !== undefined) return this.moved(base, Number(BigInt.asIntN(32, BigInt(fixed))) * stride);
    const reached = this.addresses(base).flatMap((address) => {
      const root = this.store.rootAt(address) ?? this.store.rootAt(address - 1);
      if (!root || isEmpty(index.values)) return [];
      const size = Math.abs(stride);
      const lowest = length === undefined ? Math.ceil((root.start - address) / size) : 0;
      const beyond = (length ?? Math.floor((root.start + root.size - address) / size)) + (isAccessed ? 0 : 1);
      // `p - i` has a negative stride.
      const [first, end] = stride > 0 ? [lowest, beyond] : [1 - beyond, 1 - lowest];
      if (end - first > MOST_ADDRESSES) this.refuse(`an array of more than ${MOST_ADDRESSES} elements`);
      const indices =
        index.values === "any"
          ? Array.from({ length: end - first }, (_, step) => first + step)
          : [...index.values].map(Number);
      return indices.filter((each) => each >= first && each < end).map((each) => address + each * stride);
    });
    const step = binary(converted(index.expression, "i32"), "mul", stride);
    return known(binary(base.expression, "add", converted(step, "ptr")), valuesOf("ptr", reached));
  }

  private cellsAt(pointer: Known, type: Scalar): Cell[] {
    const addresses = this.addresses(pointer).filter((address) => this.store.rootAt(address));
    const cells = addresses.flatMap((address) => this.store.cellAt(address, type, this.node) ?? []);
    // A pointer that steps is taken to leave its array, but only bytes may really be read as another type.
    const isBytewise = type === "u8" || type === "i8";
    const isInside = (address: number) => this.store.scalarsIn(address, 1)?.length !== 0;
    const strays = addresses.filter((address) => !this.store.cellAt(address, type, this.node) && isInside(address));
    if (strays.length > 0 && (cells.length === 0 || isBytewise))
      this.refuse("memory that is read as another type than it has");
    return cells;
  }

  private targets(pointer: Known, cells: readonly Cell[]): Target[] {
    const byRoot = new Map<string, Cell[]>();
    for (const cell of cells) {
      const key = `${cell.root!.start} ${cell.variable.type}`;
      if (!byRoot.has(key)) byRoot.set(key, []);
      byRoot.get(key)!.push(cell);
    }
    const { expression } = pointer;
    return [...byRoot.values()].map((part) => {
      const [first] = part as [Cell];
      const { start: rootStart, size } = first.root!;
      const inRoot = select(
        compare(expression, "ge", rootStart),
        compare(expression, "lt", rootStart + size),
        constant("bool", 0),
      );
      const condition =
        byRoot.size === 1
          ? constant("bool", 1)
          : part.length === 1
            ? compare(expression, "eq", first.address!)
            : inRoot;
      if (part.length === 1) return { condition, place: this.store.referenceTo(first) };
      const { variable, start, stride } = this.store.group(part);
      return { condition, place: reference(variable, indexOf(expression, start, stride)) };
    });
  }
}

/** `(address - start) / stride`, which is mostly the index that the source has. */
function indexOf(address: Expression, start: number, stride: number): Expression {
  if (address.op !== "binary" || address.operator !== "add") return scaledOffset(address, start, stride);
  if (address.right.op === "const") return indexOf(address.left, start - Number(address.right.value), stride);
  if (address.left.op === "const" && address.right.op === "convert") {
    const scaled = address.right.operand;
    const skipped = (Number(address.left.value) - start) / stride;
    if (
      scaled.op === "binary" &&
      scaled.operator === "mul" &&
      scaled.right.op === "const" &&
      scaled.right.value === stride &&
      Number.isInteger(skipped)
    )
      return skipped === 0 ? scaled.left : binary(scaled.left, "add", skipped);
  }
  return scaledOffset(address, start, stride);
}

const scaledOffset = (address: Expression, start: number, stride: number): Expression =>
  binary(binary(converted(address, "i32"), "sub", start), "div", stride);
