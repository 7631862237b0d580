// What one path knows of memory: the scalars, iterators and containers at addresses that are terms.
import { type DataType, type RecordType, SCALAR_BYTES } from "../../../ir/data-type";
import type { Global } from "../../../ir/ir";
import { membersOf } from "../../../ir/layout";
import { addConstant, flatAddress } from "../../../execution/symbolic/terms/arithmetic";
import { isConstant, type Term } from "../../../execution/symbolic/terms/term";
import { Container, familyOf, type Handle } from "./containers";
import type { Path } from "./path";

/** An iterator that was never given a position. */
export const SINGULAR = "singular";
export type Cell = Term | Handle | typeof SINGULAR;

/** Objects lie this far apart, so that an address tells which one it is in. */
const OBJECT_BITS = 32n;
/** Of a larger object a copy carries only the first parts. */
const MOST_PARTS_COPIED = 32;

export const isIterator = (type: DataType | undefined): boolean =>
  type?.kind === "record" && type.tags.includes("iterator");

/** The scalars and iterators in an object, with their offsets. */
function* partsOf(type: DataType, offset = 0): Generator<[number, DataType]> {
  if (type.kind === "array") {
    for (let index = 0; index < Math.min(type.length, MOST_PARTS_COPIED); index++)
      yield* partsOf(type.element, offset + index * type.element.size);
  } else if (type.kind === "record" && !isIterator(type)) {
    for (const member of membersOf(type)) yield* partsOf(member.field.type, offset + member.offset);
  } else if (type.kind !== "opaque") yield [offset, type];
}

export class PathMemory {
  private readonly cells = new Map<Term, Cell>();
  private readonly containers = new Map<Term, Container>();
  /** The locals that no other code can reach, by their numbers. */
  private readonly private = new Set<bigint>();
  private readonly globals = new Map<Global, Term>();
  private objects = 0;
  private containerCount = 0;
  /** Whether code that we do not follow has run. */
  private isBlurred = false;
  /** The objects that the function's caller has passed. */
  readonly passed = new Set<Term>();

  constructor(
    private readonly path: Path,
    /** Whether code elsewhere may have reserved room in a container of this type. */
    private readonly isRoomy: (type: RecordType, isParameter: boolean) => boolean,
  ) {}

  /** The address of a new object. */
  allocate(isPrivate: boolean): Term {
    const number = BigInt(++this.objects);
    if (isPrivate) this.private.add(number);
    return this.path.table.constant(number << OBJECT_BITS, 64);
  }

  addressOf(global: Global): Term {
    if (!this.globals.has(global)) this.globals.set(global, this.allocate(false));
    return this.globals.get(global)!;
  }

  isGlobal(address: Term): boolean {
    return [...this.globals.values()].some((start) => objectOf(start) === objectOf(address));
  }

  cellAt(address: Term): Cell | undefined {
    return this.cells.get(address);
  }

  load(address: Term, width: number): Term {
    const known = this.cells.get(address);
    if (typeof known === "object" && "width" in known && known.width === width) return known;
    const value = this.path.vague(width);
    this.cells.set(address, value);
    return value;
  }

  store(address: Term, cell: Cell): void {
    // An index that is not known may hit any element of the array.
    const object = objectOf(address);
    if (!isConstant(address) && object !== 0n) this.drop((each) => objectOf(each) === object);
    this.cells.set(address, cell);
  }

  /** An iterator that comes from code that we did not follow belongs to a container of its own. */
  iteratorAt(address: Term): Handle | typeof SINGULAR {
    const known = this.cells.get(address);
    if (known === SINGULAR || (known && "container" in known)) return known;
    const handle = this.strayHandle(false);
    this.cells.set(address, handle);
    return handle;
  }

  strayHandle(isReference: boolean): Handle {
    const { path } = this;
    const container = new Container(path, this.containerCount++, undefined, path.vague(64), true, false);
    return { ...container.handleAt(path.vague(64), isReference), made: { site: undefined } };
  }

  copy(to: Term, from: Term, type: DataType): void {
    const copied: [Term, Cell][] = [];
    for (const [offset, part] of partsOf(type)) {
      const source = addConstant(from, offset);
      const width = part.kind === "scalar" ? 8 * SCALAR_BYTES[part.scalar] : 64;
      copied.push([addConstant(to, offset), isIterator(part) ? this.iteratorAt(source) : this.load(source, width)]);
      if (copied.length === MOST_PARTS_COPIED) break;
    }
    this.clear(to, type.size);
    for (const [address, cell] of copied) this.store(address, cell);
  }

  clear(start: Term, size: number): void {
    const [base, first] = split(start);
    this.drop((address) => {
      const [otherBase, offset] = split(address);
      return otherBase === base && offset >= first && offset < first + BigInt(size);
    });
  }

  knownContainerAt(address: Term): Container | undefined {
    return this.containers.get(address);
  }

  containerAt(address: Term, type: RecordType): Container {
    // An index that is not known may pick any container of the array.
    for (const [other, container] of objectOf(address) === 0n ? [] : this.containers) {
      const mayBeSame = objectOf(other) === objectOf(address) && !(isConstant(other) && isConstant(address));
      if (mayBeSame && other !== address) container.isStale = true;
    }
    const known = this.containers.get(address);
    if (known?.isStale) known.blur();
    if (known) return known;
    const { path } = this;
    const isInput = !this.isBlurred && isConstant(address) && !this.private.has(objectOf(address));
    const size = path.bounded(isInput ? path.input(64) : path.vague(64));
    return this.construct(address, type, size, this.isRoomy(type, this.passed.has(address)));
  }

  construct(address: Term, type: RecordType, size: Term, isRoomy = false): Container {
    const family = familyOf(type);
    const container = new Container(this.path, this.containerCount++, family, size, isRoomy, isConstant(address));
    this.containers.set(address, container);
    return container;
  }

  /** The elements go to another address, with their iterators; or with none, for good. */
  relocate(address: Term, container: Container | undefined): void {
    if (!container) this.containers.delete(address);
    else {
      this.containers.set(address, container);
      container.isDistinct = isConstant(address);
    }
  }

  /** Code that we do not follow runs. It is given these pointers, and can reach all that is not private. */
  blur(pointers: readonly Term[]): void {
    const pending = pointers.map(objectOf);
    for (const object of pending) {
      if (!this.private.delete(object)) continue;
      for (const [address, cell] of this.cells)
        if (objectOf(address) === object && typeof cell === "object" && "width" in cell) pending.push(objectOf(cell));
    }
    const isShared = (address: Term) => !this.private.has(objectOf(address));
    this.drop(isShared);
    for (const [address, container] of this.containers)
      if (isShared(address)) container.isStale = container.isShared = true;
    this.isBlurred = true;
  }

  /** As `blur`, for code that may also use the locals. */
  blurAll(): void {
    this.private.clear();
    this.blur([]);
  }

  private drop(test: (address: Term) => boolean): void {
    for (const address of this.cells.keys()) if (test(address)) this.cells.delete(address);
  }
}

/** The number of the object that an address lies in; 0 where it is in none of ours. */
function objectOf(pointer: Term): bigint {
  const address = flatAddress(pointer);
  const offset = address.width === 64 && (isConstant(address) || address.op === "sum") ? address.value : 0n;
  return BigInt.asIntN(64, offset) < 0n ? 0n : offset >> OBJECT_BITS;
}

/** The part of an address that is not known, and the offset from it. */
function split(address: Term): [Term, bigint] {
  const offset = isConstant(address) || address.op === "sum" ? address.value : 0n;
  return [addConstant(address, -offset), offset];
}
