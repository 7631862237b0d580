// What memory may hold once processes run: which bytes never change, and where each pointer may point.
import type { Scalar } from "../../ir/data-type";
import { QUIET } from "../../execution/memory";
import { leafAt, hasTag } from "../../ir/layout";
import type { DesignView } from "./design-view";
import { ADDRESS_WORK } from "./budget";
import { ByteSet, isLong, overlaps, PAGE, type Run } from "./byte-set";
import { Chains } from "./chains";
import { isMadeUp, pointerOffsets, type Objects } from "./objects";
import { ANY, exactOf, joinNumbers, NOTHING, spreadsOf, type Abstract, type Lattice, fitted } from "./values";

/** Whoever must think again when what it has read changes. */
export interface Reader {
  invalidate(): void;
}

interface Cell {
  value: Abstract;
  readonly readers: Set<Reader>;
}

/** What the cells of a set of addresses hold together, until one of them changes. */
class Load implements Reader {
  value: Abstract | undefined;
  readonly readers = new Set<Reader>();

  invalidate(): void {
    this.value = undefined;
    for (const reader of this.readers) reader.invalidate();
    this.readers.clear();
  }
}

/** Of bytes in which objects are taken to be kept. */
const LARGEST_BUFFER = 4096;
/** Of a block from `malloc` or `mmap` that may be an array of pointers. */
const LARGEST_RAW_BLOCK = 1 << 18;
/** The longest scalar, less one. */
const OVERHANG = 15;

export class Store {
  private readonly cells = new Map<number, Cell>();
  private readonly loads = new Map<Abstract, Load>();
  /** What has been stored through each set of addresses. */
  private readonly stored = new Map<Abstract, Set<Abstract>>();
  private readonly chains: Chains;
  private readonly changing = new ByteSet();
  private readonly changingRanges = new Set<string>();
  /** Those who took the number at an address for a constant, by its page and then by the address. */
  private readonly believers = new Map<number, Map<number, Set<Reader>>>();

  /** In a module that stands alone, the user's variables hold unknown values from the start, unless they are constants. */
  constructor(
    private readonly objects: Objects,
    private readonly lattice: Lattice,
    private readonly design: Pick<DesignView, "isOpen" | "start" | "signalValues">,
  ) {
    this.chains = new Chains(objects.concrete, lattice);
  }

  loadNumber(pointer: Abstract, type: Scalar, size: number, reader: Reader): Abstract {
    const first = exactOf(pointer).at(-1) ?? spreadsOf(pointer)[0]?.start;
    if (type === "u64" && first && this.objects.holdsMethodPointer(first))
      return this.lattice.join(0, this.loadPointer(pointer, reader));
    if (pointer === ANY || spreadsOf(pointer).length > 0) return ANY;
    let value: Abstract = NOTHING;
    for (const address of exactOf(pointer)) {
      if (isMadeUp(address) || this.mayChange(address, size)) return ANY;
      if (!this.objects.at(address)) continue;
      const page = this.believers.get(Math.floor(address / PAGE)) ?? new Map<number, Set<Reader>>();
      this.believers.set(
        Math.floor(address / PAGE),
        page.set(address, (page.get(address) ?? new Set<Reader>()).add(reader)),
      );
      value = joinNumbers(value, fitted(this.objects.concrete.machine.memory.load(type, address, QUIET), type));
    }
    return value === NOTHING ? ANY : value;
  }

  loadPointer(pointer: Abstract, reader: Reader | undefined): Abstract {
    if (pointer === ANY) return ANY;
    if (typeof pointer === "number") {
      const cell = this.cell(pointer);
      if (reader) cell?.readers.add(reader);
      return cell?.value ?? NOTHING;
    }
    let load = this.loads.get(pointer);
    if (!load) this.loads.set(pointer, (load = new Load()));
    if (reader) load.readers.add(reader);
    return (load.value ??= this.lattice.joinAll(
      this.lattice.addressesOf(pointer).map((address) => this.loadPointer(address, load)),
    ));
  }

  storePointer(pointer: Abstract, value: Abstract): void {
    if (typeof pointer !== "number") {
      let done = this.stored.get(pointer);
      if (!done) this.stored.set(pointer, (done = new Set()));
      if (done.has(value)) return;
      done.add(value);
    }
    for (const address of this.lattice.addressesOf(pointer)) {
      const cell = this.cell(address);
      const joined = cell && this.lattice.join(cell.value, value);
      if (!cell || joined === cell.value) continue;
      cell.value = joined!;
      for (const reader of cell.readers) reader.invalidate();
    }
  }

  clearPointers(pointer: Abstract, size: number): void {
    for (const address of this.lattice.addressesOf(pointer)) {
      // The pointers of a made-up object may be null from the start.
      const object = isMadeUp(address) ? undefined : this.objects.at(address);
      const stride = object?.type?.size;
      if (!stride || pointerOffsets(object.type).length === 0) continue;
      for (let element = address - ((address - object.start) % stride); element < address + size; element += stride) {
        for (const offset of pointerOffsets(object.type)) {
          if (address <= element + offset && element + offset < address + size) this.storePointer(element + offset, 0);
        }
      }
    }
  }

  /** Copies the pointers among some bytes. `size` is undefined where we do not know it. False where it has lost track. */
  copyPointers(to: Abstract, from: Abstract, size: number | undefined, reader: Reader): boolean {
    const { objects } = this;
    const firsts = [...exactOf(from), ...spreadsOf(from).map(({ start }) => start)];
    /** By the stride of the run of elements, or 0 for a single one: how far from its start pointers may lie. */
    const distances = new Map<number, Set<number>>();
    for (const first of firsts) {
      const object = objects.at(first);
      if (!object || first === objects.text) continue;
      const stride = object.type?.size || 8;
      const offsets = object.type ? pointerOffsets(object.type) : [0];
      if (offsets.length === 0) continue;
      const within = (first - object.start) % stride;
      const length = size ?? objects.bytesFrom(first);
      const run = size === undefined || size > stride ? stride : 0;
      for (const offset of offsets) {
        if (offset < within || offset >= within + Math.max(length, object.type ? 0 : 1)) continue;
        distances.set(run, (distances.get(run) ?? new Set<number>()).add(offset - within));
      }
    }
    for (const [run, ofRun] of distances) {
      const source = objects.indexed(this.outsideMemories(from), run, undefined);
      const target = objects.indexed(this.outsideMemories(to), run, undefined);
      if (target === ANY) return false;
      for (const distance of ofRun)
        this.storePointer(objects.moved(target, distance), this.loadPointer(objects.moved(source, distance), reader));
    }
    return true;
  }

  /** Without the large arrays of numbers: what is copied to or from a model's RAM is data, and no pointer of the host's. */
  private outsideMemories(pointer: Abstract): Abstract {
    const isMemory = (address: number): boolean => {
      const object = this.objects.at(address);
      if (!object) return false;
      return object.type
        ? object.size > LARGEST_BUFFER && pointerOffsets(object.type).length === 0
        : object.size > LARGEST_RAW_BLOCK;
    };
    if (pointer === ANY) return ANY;
    const spreads = spreadsOf(pointer).filter(({ start }) => !isMemory(start));
    return this.lattice.of(
      exactOf(pointer).filter((address) => !isMemory(address)),
      spreads,
    );
  }

  /** Notes that a process, or the kernel, may write these bytes. */
  noteChange(start: number, end: number): void {
    if (isMadeUp(start)) return;
    if (end - start > OVERHANG) {
      const run = { start, end, stride: 1, size: 1 };
      if (isLong(run)) return this.noteChanges(run);
      if (!this.isNewRange(`${start} ${end}`)) return;
    }
    this.changing.add(start, end);
    for (let base = start - (start % PAGE); base < end; base += PAGE) {
      this.lattice.budget.spend(ADDRESS_WORK);
      // A number that starts earlier in the same word may reach into these bytes.
      this.disillusion(this.believers.get(base / PAGE), start - (start % 8), end);
    }
  }

  /** The same for one field of each element of an array. */
  noteChanges(run: Run): void {
    const { start, end, stride, size } = run;
    if (isMadeUp(start)) return;
    if (!isLong(run)) for (let at = start; at < end; at += stride) this.noteChange(at, at + size);
    else if (this.isNewRange(`${start} ${end} ${stride} ${size}`)) {
      this.changing.addRun(run);
      this.lattice.budget.spend((1 + this.believers.size) * ADDRESS_WORK);
      for (const [number, page] of this.believers)
        if (overlaps(run, number * PAGE, (number + 1) * PAGE)) this.disillusion(page, start - (start % 8), end);
    }
  }

  private isNewRange(key: string): boolean {
    const isNew = !this.changingRanges.has(key);
    this.changingRanges.add(key);
    return isNew;
  }

  mayChange(address: number, size: number): boolean {
    const { isOpen, start } = this.design;
    if (this.isWritten(address, address + size) || start.isArbitrary?.(this.objects.concrete, address)) return true;
    return (isOpen || start.anyState) && this.startsUnknown(address);
  }

  isWritten(start: number, end: number): boolean {
    return this.changing.hasAny(start, end) || this.design.signalValues.hasAny(start, end);
  }

  /** Each pointer that has been read or written, with where it may point. */
  *pointers(): Generator<readonly [address: number, value: Abstract]> {
    for (const [address, { value }] of this.cells) yield [address, value];
  }

  private disillusion(page: Map<number, Set<Reader>> | undefined, start: number, end: number): void {
    if (!page) return;
    const addresses =
      end - start < page.size ? Array.from({ length: end - start }, (_, index) => start + index) : page.keys();
    for (const address of addresses) {
      if (address < start || address >= end) continue;
      for (const reader of page.get(address) ?? []) reader.invalidate();
      page.delete(address);
    }
  }

  private startsUnknown(address: number): boolean {
    const object = this.objects.concrete.at(address);
    if (!object || object.global?.isConst || object.global?.library) return false;
    const { path, type } = leafAt(object, address - object.start);
    const fields = path.filter((step) => step.kind === "field");
    if (type?.kind !== "scalar" || type.scalar === "ptr" || fields.some(({ field }) => field.isConst)) return false;
    if (fields.some(({ field }) => this.design.start.isSettled?.(field))) return false;
    if (this.design.start.anyState && fields.some(({ record }) => hasTag(record, "arbitrated"))) return true;
    const last = fields.at(-1);
    return !last?.owner.library || (last.owner.tags.includes("integer") && type.size === 8);
  }

  private cell(address: number): Cell | undefined {
    let cell = this.cells.get(address);
    if (cell || address === this.objects.text) return cell;
    const object = this.objects.at(address);
    if (!object) return undefined;
    this.lattice.budget.spend(1);
    const fits = !isMadeUp(address) && address + 8 <= object.start + object.size;
    cell = {
      value: fits ? this.chains.pointerAt(address, object) : 0,
      readers: new Set(),
    };
    this.cells.set(address, cell);
    return cell;
  }
}
