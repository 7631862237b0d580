// The design's memory as cells of one scalar each, with all the values that each is ever given.
import type { Design } from "../../kernel/elaboration/design";
import { SCALAR_BYTES, type DataType, type Scalar } from "../../ir/data-type";
import type { Slot } from "../../ir/ir";
import { lastStartingBy, roundUp } from "../../execution/address-space";
import { partsAt, rootAt, type Part, type Root } from "../../execution/inspect/places";
import { membersOf } from "../../ir/layout";
import { isSequence } from "../../execution/inspect/shapes";
import { coerce, isFloat } from "../../ir/scalars";
import type { Node } from "../../frontend/syntax/ast";
import { AddressNames } from "../address-names";
import { constant, reference, type Expression, type Reference, type Variable } from "./model";
import { isEmpty, NO_VALUES, onlyValue, union, type Values } from "./value-sets";

/** A register of one call, or a scalar in memory. */
export interface Cell {
  readonly variable: Variable;
  values: Values;
  readonly root?: Root;
  readonly address?: number;
  /** The cells that one pointer may reach with it, which become one array. */
  group?: Set<Cell>;
}

export interface ArrayLayout {
  readonly variable: Variable;
  readonly start: number;
  readonly stride: number;
}

/** Above all the addresses of the machine, and within 32 bits. */
const FIRST_LOCAL_ADDRESS = 2 ** 30;

const scalarOf = (type: DataType): Scalar | undefined =>
  type.kind === "scalar" ? type.scalar : type.kind === "pointer" ? "ptr" : undefined;

/** Whether the two read the same bits as the same number, but for the sign. */
const isAlike = (a: Scalar, b: Scalar): boolean =>
  a === b || (SCALAR_BYTES[a] === SCALAR_BYTES[b] && [a, b].every((type) => !isFloat(type) && type !== "ptr"));

/** Unlike `partsAt`, this goes on into the fields of a container. */
function allPartsAt(root: Root, address: number): Part[] {
  const parts = partsAt(root, address);
  const last = parts.at(-1);
  if (last?.type.kind !== "record" || !isSequence(last.type)) return parts;
  const member = membersOf(last.type).findLast(({ offset }) => last.start + offset <= address);
  if (!member) return parts;
  const { type } = member.field;
  const [field, ...inner] = allPartsAt({ ...root, type, start: last.start + member.offset, size: type.size }, address);
  return field ? [...parts, { ...field, member }, ...inner] : parts;
}

export class Store {
  /** Whether any cell has got a further value or group since this was last cleared. */
  changed = false;
  readonly names: AddressNames;
  private readonly cells = new Map<number, Cell | undefined>();
  private readonly locals: Root[] = [];
  private readonly readUnset = new Set<Cell>();
  private readonly arrays = new Map<Set<Cell>, ArrayLayout>();
  private nextLocal = FIRST_LOCAL_ADDRESS;

  constructor(design: Design) {
    this.names = new AddressNames(design);
  }

  register(name: string, type: Scalar, node: Node | undefined): Cell {
    return { variable: { name, type, initial: [0], isArray: false, isLocal: true, node }, values: NO_VALUES };
  }

  /** Gives a slot of one call an address of its own. */
  place(slot: Slot): number {
    const { type, name = "temporary", declaration } = slot;
    const start = this.nextLocal;
    this.locals.push({ kind: "local", identity: {}, start, size: type.size, type, name, declaration, quiet: false });
    this.nextLocal += roundUp(type.size + 1, 16);
    return start;
  }

  rootAt(address: number): Root | undefined {
    return address >= FIRST_LOCAL_ADDRESS ? lastStartingBy(this.locals, address) : rootAt(this.names.state, address);
  }

  /** Undefined where no scalar like `type` starts there. */
  cellAt(address: number, type: Scalar, node: Node | undefined): Cell | undefined {
    if (!this.cells.has(address)) this.cells.set(address, this.newCell(address, node));
    const cell = this.cells.get(address);
    return cell && isAlike(cell.variable.type, type) ? cell : undefined;
  }

  /** The scalars in `size` bytes, by their offsets. */
  scalarsIn(address: number, size: number): { offset: number; type: Scalar }[] | undefined {
    const root = this.rootAt(address);
    if (!root?.type) return undefined;
    const found: { offset: number; type: Scalar }[] = [];
    const gather = (type: DataType, start: number): boolean => {
      if (start >= address + size || start + type.size <= address) return true;
      if (type.kind === "array") return repeat(type.element, start, type.length);
      if (type.kind === "record")
        return !type.isUnion && membersOf(type).every(({ field, offset }) => gather(field.type, start + offset));
      const scalar = scalarOf(type);
      if (scalar && found.at(-1)?.offset !== start - address) found.push({ offset: start - address, type: scalar });
      return scalar !== undefined && start >= address && start + type.size <= address + size;
    };
    const repeat = (element: DataType, start: number, count: number): boolean => {
      const first = Math.max(0, Math.floor((address - start) / element.size));
      const end = Math.min(count, Math.ceil((address + size - start) / element.size));
      for (let index = first; index < end; index++) if (!gather(element, start + index * element.size)) return false;
      return true;
    };
    return repeat(root.type, root.start, root.size / root.type.size) ? found : undefined;
  }

  read(cell: Cell): Values {
    if (isEmpty(cell.values) && cell.root) this.readUnset.add(cell);
    return cell.values;
  }

  write(cell: Cell, values: Values): void {
    const { type } = cell.variable;
    const merged = union(
      type,
      cell.values,
      values === "any" ? values : new Set([...values].map((value) => coerce(type, value))),
    );
    this.changed ||= merged !== cell.values;
    cell.values = merged;
  }

  /** A local that is read and never written holds the zero with which frames start. */
  zeroUnset(): void {
    for (const cell of this.readUnset) if (isEmpty(cell.values)) this.write(cell, new Set([0]));
    this.readUnset.clear();
  }

  /** Makes cells of one root and one type the elements of an array. */
  group(cells: readonly Cell[]): ArrayLayout {
    const [{ group: known }] = cells as [Cell];
    if (known && cells.every(({ group }) => group === known)) return this.layoutOf(known);
    const group = new Set([...new Set(cells.map((cell) => cell.group ?? [cell]))].flatMap((part) => [...part]));
    for (const cell of group) cell.group = group;
    this.changed = true;
    return this.layoutOf(group);
  }

  referenceTo(cell: Cell): Reference {
    if (!cell.group) return reference(cell.variable);
    const { variable, start, stride } = this.layoutOf(cell.group);
    return reference(variable, constant("i32", (cell.address! - start) / stride));
  }

  /** Its one value where it has no other. */
  contentOf(cell: Cell): Expression {
    const value = onlyValue(this.read(cell));
    return value === undefined ? this.referenceTo(cell) : constant(cell.variable.type, value);
  }

  private newCell(address: number, node: Node | undefined): Cell | undefined {
    const root = this.rootAt(address);
    const parts = root ? allPartsAt(root, address) : [];
    const last = parts.at(-1);
    const type = last?.start === address ? scalarOf(last.type) : undefined;
    if (!root || !type) return undefined;
    const isLocal = address >= FIRST_LOCAL_ADDRESS;
    const initial = isLocal ? 0 : this.names.state.load(type, address);
    const name = this.names.of({ root, parts }) ?? "heap";
    return {
      variable: { name, type, initial: [initial], isArray: false, isLocal, node },
      values: isLocal ? NO_VALUES : new Set([initial]),
      root,
      address,
    };
  }

  private layoutOf(group: Set<Cell>): ArrayLayout {
    let layout = this.arrays.get(group);
    if (layout) return layout;
    const cells = [...group].sort((a, b) => a.address! - b.address!);
    const [first, last] = [cells[0]!, cells.at(-1)!];
    const start = first.address!;
    const stride = cells.reduce((step, { address }) => greatestDivisor(step, address! - start), 0);
    const initial = Array.from({ length: (last.address! - start) / stride + 1 }, (): number | bigint => 0);
    for (const { address, variable } of cells) initial[(address! - start) / stride] = variable.initial[0]!;
    const name = first.variable.name.replaceAll("[0]", "");
    this.arrays.set(group, (layout = { variable: { ...first.variable, name, initial, isArray: true }, start, stride }));
    return layout;
  }
}

export const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
