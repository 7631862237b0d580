// Reads and writes a state's memory, leaf by leaf, at addresses that may be choices or have unknown indices.
import { FALSE, TRUE, type Diagram, type Diagrams } from "./conditions/diagram";
import type { Access, Slot } from "../../ir/ir";
import { leafAt, type MemoryObject } from "../../ir/layout";
import { add, linearCombination } from "./terms/arithmetic";
import { concat, extract } from "./terms/bits";
import { equal, less } from "./terms/comparison";
import { and, ite, not } from "./terms/logic";
import { isConstant, type Term, type TermTable } from "./terms/term";
import { isOutside } from "./bounds";
import { bodyOf, type Frame, type Frames } from "./frames";
import { merge, Stuck, type Family, type Leaf, type Merged, type State, type VagueWrite } from "./state";
import type { Copy, Environment, Memory } from "./environment";

/** The memory that a run starts from. */
export interface MemoryEnvironment extends Pick<Environment, "undefinedWhen"> {
  objectAt(address: number): MemoryObject | undefined;
  /** Of as many bits as the leaf has. */
  initial(leaf: Leaf): Term;
  /** The same for a local or a block of the executor's own, if that is not to start as zero. */
  initialOfOwn?(leaf: Leaf): Term | undefined;
  /** Hears of each read and write that the code makes, on the paths `within`. */
  accessed?(leaf: Leaf, writes: boolean, state: State, within: Diagram): void;
  /** The address of an object that stands for whatever an unknown pointer points to, or a choice among several. */
  targetOf?(pointer: Term): Term | undefined;
  /** For an array that has no bounds: the one form that it gives to equal indices. */
  indexIn?(object: MemoryObject, index: Term): Term | undefined;
}

/** `base + Σ index * stride`. */
interface Location {
  readonly base: number;
  readonly steps: readonly { readonly index: Term; readonly stride: number }[];
}

/** The part of a leaf that an access touches. */
interface Portion {
  readonly leaf: Leaf;
  readonly skip: number;
  readonly size: number;
}

/** Above the machine's memory and below the frames. */
export const FIRST_BLOCK = 2 ** 51;
const BLOCK_SPACING = 2 ** 26;
const MOST_TARGETS = 32;
/** An access to more than this is better approximated than spelled out. */
const MOST_BYTES = 16384;
/** Up to this size, the contents of a range are listed leaf by leaf, which lets two orders be compared. */
const LISTED_BYTES = 64;

export class SymbolicMemory implements Memory {
  /** The leaves that some path has written other than as bookkeeping. */
  readonly written = new Set<number>();
  /** Frames that were under way before execution began. Their locals start unknown, and not as zero. */
  readonly inherited = new Set<Frame>();
  private readonly table: TermTable;
  private readonly families = new Map<number, Family>();
  private readonly leaves = new Map<number, Leaf>();
  private readonly initials = new Map<Leaf, Term>();
  private readonly blocks: MemoryObject[] = [];
  private readonly blocksByKey = new Map<string, MemoryObject>();

  constructor(
    private readonly environment: MemoryEnvironment,
    private readonly frames: Frames,
    private readonly diagrams: Diagrams,
  ) {
    this.table = diagrams.table;
  }

  /** A zeroed block, which is the same one for the same key. */
  allocate(key: string, size: number, type: MemoryObject["type"]): MemoryObject {
    if (size >= BLOCK_SPACING) throw new Stuck("a very large block is allocated");
    let block = this.blocksByKey.get(key);
    if (block) return block;
    block = { start: FIRST_BLOCK + this.blocks.length * BLOCK_SPACING, size, type };
    this.blocks.push(block);
    this.blocksByKey.set(key, block);
    return block;
  }

  objectAt(address: number): MemoryObject | undefined {
    if (address < FIRST_BLOCK) return this.environment.objectAt(address);
    const block = this.blocks[Math.floor((address - FIRST_BLOCK) / BLOCK_SPACING)];
    return block && address < block.start + block.size ? block : this.frames.slotAt(address);
  }

  enterFrame(state: State, frame: Frame): void {
    const { frameSize } = bodyOf(frame);
    if (frameSize > 0 && this.inherited.has(frame))
      this.havoc(state, frame.base, frame.base + frameSize, this.table.opaque("uninitialised", 64, []));
  }

  leaveFrame(state: State, frame: Frame): void {
    const { frameSize } = bodyOf(frame);
    if (frameSize > 0) this.forget(state, frame.base, frame.base + frameSize);
  }

  slotAddress({ base }: Frame, { offset }: Slot): Term {
    return this.table.constant(base + offset, 64);
  }

  load(state: State, address: Term, size: number, within = TRUE): Term {
    const values = this.alternatives(state, address, within, true).map(({ term, when }) => {
      const reading = this.diagrams.and(within, when);
      const portions = this.portions(state, term, size, reading);
      for (const { leaf } of portions) this.environment.accessed?.(leaf, false, state, reading);
      const parts = portions.map(({ leaf, skip, size: bytes }) => extract(this.read(state, leaf), skip * 8, bytes * 8));
      return { when, value: concat(parts.reverse()) };
    });
    return values.reduce((rest, { when, value }) => ({
      when,
      value: ite(this.diagrams.toTerm(when), value, rest.value),
    })).value;
  }

  store(state: State, address: Term, value: Term, { quiet = false }: Access = {}): void {
    const targets = this.alternatives(state, address, TRUE, true).map(({ term, when }) => ({
      when,
      portions: this.portions(state, term, value.width / 8, when),
    }));
    for (const { when, portions } of targets) {
      const guard = targets.length === 1 ? this.table.true : this.diagrams.toTerm(when);
      let low = 0;
      for (const { leaf, skip, size } of portions) {
        let whole = extract(value, low, size * 8);
        low += size * 8;
        const rest = leaf.family.place.size - skip - size;
        if (skip > 0) whole = concat([whole, extract(this.read(state, leaf), 0, skip * 8)]);
        if (rest > 0) whole = concat([extract(this.read(state, leaf), whole.width, rest * 8), whole]);
        this.environment.accessed?.(leaf, true, state, when);
        this.write(state, leaf, whole, guard, quiet);
      }
    }
  }

  copy(state: State, to: Term, from: Term, step: Copy): void {
    if (step.size > 0) this.store(state, to, this.load(state, from, step.size), step);
  }

  zero(state: State, address: Term, size: number, access: Access): void {
    if (size > 0) this.store(state, address, this.table.constant(0n, size * 8), access);
  }

  merge(a: State, b: State): Merged {
    return merge(this.diagrams, a, b, (state, address) => this.read(state, this.leafAt(address)));
  }

  /** Lets everything in a range take values that only `cause` determines. */
  havoc(state: State, start: number, end: number, cause: Term): void {
    this.apply(state, { kind: "havoc", guard: this.table.true, start, end, cause });
  }

  /** Gives a range its initial contents back. */
  forget(state: State, start: number, end: number): void {
    for (const address of [...state.cells.keys()])
      if (start <= address && address < end) state.setCell(address, undefined);
    const isKept = (write: VagueWrite): boolean => write.end <= start || write.start >= end;
    if (!state.vagueWrites.every(isKept)) state.vagueWrites = state.vagueWrites.filter(isKept);
  }

  /** A term that is equal in two states only if the range holds the same in both. */
  contents(state: State, start: number, end: number): Term {
    const { table } = this;
    const object = this.objectAt(start);
    if (object && end - start <= LISTED_BYTES && end <= object.start + object.size) {
      const portions = this.portions(state, table.constant(start, 64), end - start, TRUE);
      const values = portions.map(({ leaf }) => this.read(state, leaf));
      return values.length === 1 ? values[0]! : table.opaque(`=range ${start}`, 64, values);
    }
    const cells = this.cellsIn(state, { start, end }).sort(([a], [b]) => a - b);
    const writes = state.vagueWrites.filter((write) => write.start < end && write.end > start);
    const name = `contents ${start} ${cells.map(([address]) => address).join()} ${writes.map((write) => write.start).join()}`;
    return table.opaque(name, 64, [
      ...cells.map(([, value]) => value),
      ...writes.flatMap((write) => [
        write.guard,
        ...(write.kind === "havoc" ? [write.cause] : [...write.leaf.indices, write.value]),
      ]),
    ]);
  }

  /** The leaf that holds a byte. */
  leafAt(address: number): Leaf {
    let leaf = this.leaves.get(address);
    if (leaf) return leaf;
    const object = this.objectAt(address);
    if (!object) throw new Stuck(address === 0 ? "a null pointer is used" : "a pointer to no object is used");
    const place = leafAt(object, address - object.start);
    const dimensions = place.path.filter((step) => step.kind === "index");
    const offset = dimensions.reduce((first, { index, stride }) => first - index * stride, place.offset);
    const start = object.start + offset;
    let family = this.families.get(start);
    if (!family) {
      const end = dimensions.reduce((last, { length, stride }) => last + (length - 1) * stride, start + place.size);
      family = { object, place: { ...place, offset }, dimensions, start, end };
      this.families.set(start, family);
    }
    const indices = dimensions.map(({ index }) => this.table.constant(index, 64));
    this.leaves.set(address, (leaf = { family, indices, address: object.start + place.offset }));
    return leaf;
  }

  read(state: State, leaf: Leaf): Term {
    const cell = leaf.address === undefined ? undefined : state.cells.get(leaf.address);
    if (cell) return cell;
    let value = state.vagueWrites.reduce((old, write) => this.after(write, leaf, old), this.initial(leaf));
    if (leaf.address !== undefined) return value;
    for (const [address, known] of this.cellsIn(state, leaf.family).sort(([a], [b]) => a - b)) {
      const other = this.leafAt(address);
      if (other.family === leaf.family) value = ite(this.sameIndices(leaf, other), known, value);
    }
    return value;
  }

  alternatives(state: State, choice: Term, within: Diagram, isAccessed = false): { term: Term; when: Diagram }[] {
    if (isConstant(choice)) return [{ term: choice, when: TRUE }];
    const { diagrams, table } = this;
    const reach = diagrams.and(state.guard, within);
    const found = new Map<Term, Diagram>();
    let visits = 0;
    const visit = (term: Term, when: Diagram, wrap: (inner: Term) => Term): void => {
      if (diagrams.and(when, reach) === FALSE) return;
      if (++visits > MOST_TARGETS * 8) throw new Stuck("a pointer has too many targets");
      const [first, second, third] = term.args as [Term, Term, Term];
      const target = isAccessed && term.variable ? this.environment.targetOf?.(term) : undefined;
      if (target) visit(target, when, wrap);
      else if (term.op === "ite") {
        visit(second, diagrams.and(when, diagrams.of(first)), wrap);
        visit(third, diagrams.without(when, diagrams.of(first)), wrap);
      } else if (term.op === "element") {
        visit(first, when, (inner) => wrap(table.make("element", 64, [inner, second], term)));
      } else if (term.op === "sum" && term.args.length === 1 && term.factors[0] === 1n) {
        visit(first, when, (inner) => wrap(add(inner, table.constant(term.value, term.width))));
      } else found.set(wrap(term), diagrams.or(found.get(wrap(term)) ?? FALSE, when));
    };
    visit(choice, TRUE, (term) => term);
    if (found.size === 0 || found.size > MOST_TARGETS) throw new Stuck("a pointer has too many targets");
    return [...found].map(([term, when]) => ({ term, when }));
  }

  private initial(leaf: Leaf): Term {
    const { object, place } = leaf.family;
    if (object.start >= FIRST_BLOCK && !this.inherited.has(this.frames.frameAt(object.start)!)) {
      return this.environment.initialOfOwn?.(leaf) ?? this.table.constant(0n, place.size * 8);
    }
    let value = this.initials.get(leaf);
    if (!value) this.initials.set(leaf, (value = this.environment.initial(leaf)));
    return value;
  }

  private portions(state: State, address: Term, size: number, when: Diagram): Portion[] {
    if (size > MOST_BYTES) throw new Stuck("a large stretch of memory is accessed at once");
    const { base, steps } = this.locate(address);
    const portions: Portion[] = [];
    for (let done = 0; done < size;) {
      const near = this.leafAt(base + done);
      const skip = base + done - near.address!;
      const part = Math.min(size - done, near.family.place.size - skip);
      portions.push({ leaf: steps.length === 0 ? near : this.indexed(state, near, steps, when), skip, size: part });
      done += part;
    }
    return portions;
  }

  private indexed(state: State, { family, indices }: Leaf, steps: Location["steps"], when: Diagram): Leaf {
    const moved = [...indices];
    for (const { index, stride } of steps) {
      const at = family.dimensions.findLastIndex((dimension) => dimension.stride === stride);
      if (at < 0) throw new Stuck("an array is indexed as one of another type");
      moved[at] = linearCombination([moved[at]!, index], [1n, 1n], 0n);
    }
    const unbounded = this.environment.indexIn?.(family.object, moved[0]!);
    if (unbounded) moved[0] = unbounded;
    family.dimensions.forEach(({ length }, i) => {
      if (unbounded && i === 0) return;
      const outside = not(less(moved[i]!, this.table.constant(length, 64), false));
      this.environment.undefinedWhen?.("index out of bounds", and(this.diagrams.toTerm(when), outside), state);
    });
    return { family, indices: moved, address: undefined };
  }

  private write(state: State, leaf: Leaf, value: Term, guard: Term, quiet: boolean): void {
    if (leaf.address === undefined) {
      const { start, end } = leaf.family;
      this.apply(state, { kind: "indexed", guard, start, end, leaf, value });
      return;
    }
    state.setCell(leaf.address, guard === this.table.true ? value : ite(guard, value, this.read(state, leaf)));
    if (!quiet) this.written.add(leaf.address);
  }

  private apply(state: State, write: VagueWrite): void {
    for (const [address, old] of this.cellsIn(state, write))
      state.setCell(address, this.after(write, this.leafAt(address), old));
    state.vagueWrites = [...state.vagueWrites, write];
  }

  private after(write: VagueWrite, leaf: Leaf, old: Term): Term {
    const { family, address, indices } = leaf;
    if (write.kind === "indexed") {
      if (write.leaf.family !== family) return old;
      return ite(and(write.guard, this.sameIndices(write.leaf, leaf)), write.value, old);
    }
    const [start, end] = address === undefined ? [family.start, family.end] : [address, address + family.place.size];
    if (end <= write.start || start >= write.end) return old;
    return ite(write.guard, this.table.opaque(`havoc ${family.start}`, old.width, [write.cause, old, ...indices]), old);
  }

  private cellsIn(state: State, { start, end }: { start: number; end: number }): [number, Term][] {
    const cells: [number, Term][] = [];
    state.cells.forEach((value, address) => {
      if (address < end && address + value.width / 8 > start) cells.push([address, value]);
    });
    return cells;
  }

  private sameIndices(a: Leaf, b: Leaf): Term {
    return and(this.table.true, ...a.indices.map((index, i) => equal(index, b.indices[i]!)));
  }

  private locate(address: Term): Location {
    if (isConstant(address) && isOutside(address.value)) throw new Stuck("a pointer that has left its array is used");
    if (isConstant(address)) return { base: Number(address.value), steps: [] };
    const isOffset = address.op === "sum" && address.args.length === 1 && address.factors[0] === 1n;
    if (!isOffset && address.op !== "element") throw new Stuck("a pointer's target is not known");
    const { base, steps } = this.locate(address.args[0]!);
    if (isOffset) return { base: base + Number(BigInt.asIntN(64, address.value)), steps };
    return { base, steps: [...steps, { index: address.args[1]!, stride: Number(address.value) }] };
  }
}
