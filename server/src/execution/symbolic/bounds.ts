// Pointer arithmetic that remembers when it has left its array, although some other object lies at that address.
import type { Value } from "../../ir/ir";
import { arrayAround, type Extent, type MemoryObject } from "../../ir/layout";
import { add, addConstant, element, subtract } from "./terms/arithmetic";
import { ite } from "./terms/logic";
import { isConstant, signedValue, type Term } from "./terms/term";

export type Element = Value & { op: "element" };
export type ObjectFinder = (address: number) => MemoryObject | undefined;

/** Marks in a pointer's top byte, where no object lies. From the end it may step back, but from astray it may not. */
const [AT_END, ASTRAY] = [0x10n << 56n, 0x20n << 56n];
const ADDRESS_BITS = (1n << 56n) - 1n;

function markOf(value: bigint): bigint {
  const mark = value & ~ADDRESS_BITS;
  return mark === AT_END || mark === ASTRAY ? mark : 0n;
}

export const isOutside = (pointer: bigint): boolean => markOf(pointer) !== 0n;
export const markedAtEnd = (address: bigint): bigint => address | AT_END;

/** The array in which a step starts; undefined where no object is there. */
export function arrayOfStep(
  objectAt: ObjectFinder,
  { base, to, isAtEnd }: { base: number; to: number; isAtEnd: boolean },
  { stride, length }: Element,
): Extent | undefined {
  const size = Math.abs(stride);
  if (length) return { start: base, end: base + length * size };
  const around = (address: number) => {
    const object = objectAt(address);
    return object && arrayAround(object, address, size);
  };
  const isSeveral = (array: Extent | undefined) => array !== undefined && array.end - array.start > size;
  const here = around(isAtEnd ? base - size : base);
  // An end that the library has come to, as `std::find` does, bears no mark.
  const before = to < base && !isAtEnd && !isSeveral(here) ? around(base - size) : undefined;
  return isSeveral(before) ? before : here;
}

/** Applies `change` to each pointer that a choice can come to. */
function eachPointer(pointer: Term, name: string, change: (pointer: Term) => Term): Term {
  if (pointer.op !== "ite") return change(pointer);
  const [condition, a, b] = pointer.args as [Term, Term, Term];
  return pointer.table.rewriteOnce(`${name} ${pointer.id}`, () =>
    ite(condition, eachPointer(a, name, change), eachPointer(b, name, change)),
  );
}

export class Bounds {
  constructor(private readonly objectAt: ObjectFinder) {}

  /** Without its mark, to be compared or converted. */
  address(pointer: Term): Term {
    return eachPointer(pointer, "address", (each) =>
      isConstant(each) ? each.table.constant(each.value - markOf(each.value), 64) : each,
    );
  }

  /** For a member's offset, and the library's own arithmetic. */
  offset(pointer: Term, bytes: bigint): Term {
    if (bytes >= 0n || this.address(pointer) === pointer) return addConstant(pointer, bytes);
    return eachPointer(pointer, `offset ${bytes}`, (each) =>
      addConstant(each, isConstant(each) && markOf(each.value) === AT_END ? bytes - AT_END : bytes),
    );
  }

  /** An unknown index is checked by the memory, once the pointer is used. */
  element(base: Term, index: Term, step: Element): Term {
    const { stride, length, reach } = step;
    if (stride === 0) return base;
    if (isConstant(index)) {
      const bytes = signedValue(index) * BigInt(stride);
      if (!reach) return this.offset(base, bytes);
      return eachPointer(base, `step ${bytes} ${stride} ${length}`, (each) => this.step(each, index, step));
    }
    if (this.address(base) === base) return element(base, index, stride);
    return eachPointer(base, `element ${index.id} ${stride}`, (each) => {
      if (!isConstant(each) || markOf(each.value) !== AT_END) return element(each, index, stride);
      const last = this.offset(each, -BigInt(Math.abs(stride)));
      return element(last, addConstant(index, Math.sign(stride)), stride);
    });
  }

  private step(base: Term, index: Term, step: Element): Term {
    const { stride } = step;
    if (base.op === "element" && base.value === BigInt(Math.abs(stride)))
      return element(base.args[0]!, (stride < 0 ? subtract : add)(base.args[1]!, index), Math.abs(stride));
    if (!isConstant(base)) return element(base, index, stride);
    const mark = markOf(base.value);
    const from = base.value - mark;
    const to = from + signedValue(index) * BigInt(stride);
    const isLost = mark === ASTRAY || (mark === AT_END && step.length !== undefined);
    const array = arrayOfStep(this.objectAt, { base: Number(from), to: Number(to), isAtEnd: mark === AT_END }, step);
    if (to < 0n || to > ADDRESS_BITS || (!array && !isLost)) return base.table.constant(to, 64);
    const isAstray = isLost || to < array!.start || to > array!.end;
    return base.table.constant(isAstray ? to | ASTRAY : to < array!.end ? to : to | AT_END, 64);
  }
}
