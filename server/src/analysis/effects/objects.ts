// The objects that the static pass tells apart, and arithmetic on pointers into them.
import type { DataType, RecordType } from "../../ir/data-type";
import { isMethodPointer, leafAt, membersOf, type MemoryObject } from "../../ir/layout";
import type { MachineObjects } from "../../execution/symbolic/machine-objects";
import {
  ANY,
  exactOf,
  keyOf,
  NOTHING,
  spreadsOf,
  type Abstract,
  type Lattice,
  type Several,
  type Spread,
} from "./values";

/** Stands for all that one place in the code creates once simulation has begun. */
export interface MadeUpObject extends MemoryObject {
  /** One element stands for all those of an array whose length we do not know. */
  readonly repeats: boolean;
  /** Set where it is a local. */
  readonly local?: { readonly name?: string | undefined };
}

const FIRST_MADE_UP = 2 ** 32;
const SPACING = 2 ** 26;
/** A pointer to any element of any of more arrays than this counts as lost: to follow it would take minutes. */
const MOST_ARRAYS = 4096;

export const isMadeUp = (address: number): boolean => address >= FIRST_MADE_UP;

const pointerLists = new WeakMap<DataType, readonly number[]>();

/** Where a value of a type may hold pointers. The library keeps objects of other types in buffers of bytes. */
export function pointerOffsets(type: DataType): readonly number[] {
  let offsets = pointerLists.get(type);
  if (offsets) return offsets;
  if (type.kind === "pointer" || (type.kind === "scalar" && type.scalar === "ptr") || isMethodPointer(type))
    offsets = [0];
  else if (type.kind === "array") {
    const inner = pointerOffsets(type.element);
    const length = inner.length === 0 ? 0 : type.length;
    offsets = Array.from({ length }, (_, i) => inner.map((offset) => offset + i * type.element.size)).flat();
  } else if (type.kind === "record") {
    const inFields = membersOf(type).flatMap(({ field, offset }) =>
      pointerOffsets(field.type).map((at) => at + offset),
    );
    offsets = [...new Set([...type.tables().map(({ offset }) => offset), ...inFields])];
  } else offsets = [];
  pointerLists.set(type, offsets);
  return offsets;
}

/** Whether an object of a class may start at an offset in one of `type`. Arrays of scalars and unions can hold anything. */
function mayHold(type: DataType, offset: number, wanted: RecordType, isArray = false): boolean {
  if (type.kind === "array") return mayHold(type.element, offset % (type.element.size || 1), wanted, true);
  if (type.kind !== "record") return isArray || type.kind === "opaque";
  // A class that adds no field is often cast to for the sake of its access rights.
  const isAlike = (part: RecordType) =>
    part === wanted || (part.size === wanted.size && wanted.bases().some((base) => base.type === part));
  if (
    type.isUnion ||
    [{ type, offset: 0 }, ...type.bases()].some((part) => part.offset === offset && isAlike(part.type))
  )
    return true;
  return membersOf(type).some(
    ({ field, offset: start }) =>
      offset >= start && offset < start + field.type.size && mayHold(field.type, offset - start, wanted),
  );
}

export class Objects {
  /** Stands for every constant text, so that the functions that take one are analysed once. */
  readonly text: number;
  private readonly madeUp: MadeUpObject[] = [];
  private readonly byKey = new Map<string, MadeUpObject>();
  private readonly stretches = new Map<string, Spread | undefined>();
  private readonly lengths = new Map<number, number>();
  /** What arithmetic has made of sets of addresses, by the set and the operation. */
  private readonly shifted = new Map<string, Abstract>();

  constructor(
    readonly concrete: MachineObjects,
    private readonly lattice: Lattice,
  ) {
    this.text = this.make("text", undefined, true).start;
  }

  /** The same object for the same key. */
  make(key: string, type: DataType | undefined, repeats: boolean, local?: MadeUpObject["local"]): MadeUpObject {
    let object = this.byKey.get(key);
    if (object) return object;
    const size = Math.min(type?.size || 1, SPACING - 1);
    object = { start: FIRST_MADE_UP + this.madeUp.length * SPACING, size, type, repeats: repeats || !type, local };
    this.madeUp.push(object);
    this.byKey.set(key, object);
    return object;
  }

  madeUpAt(address: number): MadeUpObject | undefined {
    return isMadeUp(address) ? this.madeUp[Math.floor((address - FIRST_MADE_UP) / SPACING)] : undefined;
  }

  at(address: number): MemoryObject | undefined {
    return this.madeUpAt(address) ?? this.concrete.at(address);
  }

  holdsMethodPointer(address: number): boolean {
    const object = this.at(address);
    return object !== undefined && isMethodPointer(leafAt(object, address - object.start).type);
  }

  /** The library's own globals, such as `cout`, are never the subject of a race. */
  isBookkeeping(address: number): boolean {
    return !isMadeUp(address) && this.concrete.at(address)?.global?.library === true;
  }

  /** Without the objects that cannot be of the class: a list's sentinel among its nodes, another kind of extension. */
  narrowed(pointer: Abstract, wanted: RecordType): Abstract {
    if (pointer === ANY) return ANY;
    const fits = (address: number): boolean => {
      const object = this.at(address);
      if (!object?.type?.size) return address === 0 || object !== undefined;
      return mayHold(object.type, (address - object.start) % object.type.size, wanted, true);
    };
    const narrow = () => this.lattice.of(exactOf(pointer).filter(fits), spreadsOf(pointer));
    return this.remembered(`${keyOf(pointer)} as ${wanted.id}`, narrow);
  }

  /** The object that a pointer belongs to, which may be just past its end. */
  private around(address: number): MemoryObject | undefined {
    return this.at(address) ?? this.at(address - 1);
  }

  /** `pointer + bytes`. A pointer that a loop moves on is widened to its whole array. */
  moved(pointer: Abstract, bytes: number, stride = 0): Abstract {
    if (bytes === 0 || pointer === ANY) return pointer;
    if (typeof pointer === "number") return this.movedExactly(pointer, bytes) ?? NOTHING;
    return this.remembered(`${pointer.id}+${bytes} ${stride}`, () => this.movedSet(pointer, bytes, stride));
  }

  private remembered(key: string, compute: () => Abstract): Abstract {
    let result = this.shifted.get(key);
    if (result === undefined) this.shifted.set(key, (result = compute()));
    return result;
  }

  private movedSet(pointer: Several, bytes: number, stride: number): Abstract {
    const exact: number[] = [];
    const spreads = pointer.spreads.flatMap((spread) => this.movedSpread(spread, bytes, stride > 0) ?? []);
    const before = new Set(pointer.exact);
    for (const address of pointer.exact) {
      const target = this.movedExactly(address, bytes);
      if (target === undefined) continue;
      const feedsItself = target !== address && before.has(target);
      const spread = feedsItself ? this.arrayAround(address, stride || Math.abs(bytes), stride > 0) : undefined;
      if (spread) spreads.push(spread);
      else exact.push(target);
    }
    return this.lattice.of(exact, spreads);
  }

  /** `pointer + i * stride` for any `i`. `length` is that of the array which starts there, if it is one. */
  indexed(pointer: Abstract, stride: number, length: number | undefined): Abstract {
    if (pointer === ANY || stride === 0) return pointer;
    if (exactOf(pointer).length > MOST_ARRAYS) return ANY;
    return this.remembered(`${keyOf(pointer)}*${stride} ${length}`, () => this.spreadOut(pointer, stride, length));
  }

  private spreadOut(pointer: Abstract, stride: number, length: number | undefined): Abstract {
    const exact: number[] = [];
    const spreads: Spread[] = [];
    for (const address of exactOf(pointer)) {
      const object = this.madeUpAt(address);
      if (object?.repeats && stride % object.size === 0) exact.push(address);
      else if (length && this.at(address) && !object?.repeats) {
        spreads.push({ start: address, end: address + (length - 1) * stride + 1, stride });
      } else spreads.push(...[this.arrayAround(address, stride, true) ?? []].flat());
    }
    for (const spread of spreadsOf(pointer)) {
      const last = spread.end - 1 - ((spread.end - 1 - spread.start) % spread.stride);
      const [low, high] = [spread.start, last].map((address) => this.arrayAround(address, stride, true));
      const step = greatestCommonDivisor(stride, spread.stride);
      spreads.push({ start: low?.start ?? spread.start, end: Math.max(high?.end ?? 0, spread.end), stride: step });
    }
    return this.lattice.of(exact, spreads);
  }

  /** The bytes from an address to the end of what holds it, for an access whose length we do not know. */
  bytesFrom(address: number): number {
    let length = this.lengths.get(address);
    if (length !== undefined) return length;
    const object = this.at(address);
    if (!object) return 0;
    const { start, size } = this.holder(object, address, undefined);
    this.lengths.set(address, (length = start + size - address));
    return length;
  }

  private movedExactly(address: number, bytes: number): number | undefined {
    const object = this.around(address);
    if (!object) return undefined;
    const offset = address + bytes - object.start;
    if ((object as MadeUpObject).repeats) return object.start + modulo(offset, object.size);
    return offset < 0 || offset > object.size ? undefined : address + bytes;
  }

  private movedSpread(spread: Spread, bytes: number, isStep: boolean): Spread | undefined {
    const { stride } = spread;
    if (bytes % stride === 0 && this.arrayAround(spread.start, stride, isStep)?.end === spread.end) return spread;
    const object = this.around(spread.start)!;
    const start = spread.start + bytes;
    const end = Math.min(spread.end + bytes, object.start + object.size);
    const first = start >= object.start ? start : object.start + modulo(start - object.start, stride);
    return first < end ? { start: first, end, stride } : undefined;
  }

  /** The addresses that steps of `stride` reach within an array, or else `anyway` within what holds the address. */
  private arrayAround(address: number, stride: number, anyway: boolean): Spread | undefined {
    const key = `${address} ${stride} ${+anyway}`;
    if (this.stretches.has(key)) return this.stretches.get(key);
    const object = this.around(address);
    let spread: Spread | undefined;
    if (object) {
      const last = object.start + object.size - 1;
      const here = this.holder(object, Math.min(address, last), stride);
      const before = here.isArray || address === object.start ? here : this.holder(object, address - 1, stride);
      const { start, size, isArray } = before.isArray ? before : here;
      const first = start + modulo(address - start, stride);
      const end = first + Math.max(0, Math.floor((start + size - 1 - first) / stride)) * stride + 1;
      if (isArray || anyway) spread = { start: first, end, stride };
    }
    this.stretches.set(key, spread);
    return spread;
  }

  /** The array of that stride around an address; failing that, the outermost part around it that has no pointers. */
  private holder(object: MemoryObject, address: number, stride: number | undefined): Holder {
    const leaf = leafAt(object, address - object.start);
    const parts: (Holder & { type: DataType | undefined; stride?: number })[] = [];
    let start = object.start;
    let type = object.type;
    for (const step of leaf.path) {
      if (step.kind === "index") {
        parts.push({ start, size: step.stride * step.length, isArray: true, type, stride: step.stride });
        start += step.index * step.stride;
        if (type?.kind === "array" && type.element.size === step.stride) type = type.element;
      } else {
        parts.push({ start, size: step.record.size, isArray: false, type });
        start += step.offset;
        type = step.field.type;
      }
    }
    const array =
      stride === undefined ? undefined : parts.findLast((part) => part.isArray && stride % part.stride! === 0);
    if (array) return array;
    const plain = parts.find((part) => !part.type || pointerOffsets(part.type).length === 0);
    const whole = parts.find((part) => part.isArray && (address - part.start) % part.stride! === 0);
    const chosen = [plain, whole].reduce((a, b) => (b && b.size > (a?.size ?? 0) ? b : a));
    return { ...(chosen ?? { start: object.start + leaf.offset, size: leaf.size }), isArray: false };
  }
}

interface Holder {
  readonly start: number;
  readonly size: number;
  readonly isArray: boolean;
}

const modulo = (value: number, by: number): number => ((value % by) + by) % by;
const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));
