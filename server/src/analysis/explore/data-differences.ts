// Compares the memory that two runs from one state have left, up to the renaming of blocks on the heap.
import type { DataType, Scalar } from "../../ir/data-type";
import { isQuiet, isUnobservable, type Part, partsAt, type Root, rootAt } from "../../execution/inspect/places";
import { hasTag, type Member, membersOf } from "../../ir/layout";
import { isSequence, sequenceAt } from "../../execution/inspect/shapes";
import { MachineState, type Snapshot } from "../../execution/inspect/state";
import { LINE_BYTES } from "../../execution/lines";
import type { ScalarValue } from "../../ir/scalars";

export type Both<T> = readonly [T, T];

/** A scalar, a pointer or a sequence's length that two states disagree on. */
export interface DataDifference {
  /**
   * An `incidental` one is no fault until a user sees what comes of it: a pointer, the length of a container of
   * pointers (such as a pool), or the rounding of a sum.
   */
  readonly kind: "value" | "incidental";
  readonly addresses: Both<number>;
  readonly size: number;
  /** The address, in both states, from which pointers led to it; its own where none did. */
  readonly origin: number;
  /** It is a character, or the length of a string. */
  readonly isText: boolean;
  /** Where it lies in an element of an array or a container: what it is in each element, and its two values. */
  readonly element?: { readonly role: unknown; readonly values: Both<string> } | undefined;
}

/** Beyond so many, more differences tell us nothing new. */
const MOST_DIFFERENCES = 2000;
/** A difference may lead into a large structure that is otherwise equal. */
const MOST_VISITS = 200_000;

interface Route {
  readonly origin: number;
  /** Undefined outside any element. */
  readonly role: unknown;
  /** Within a container of pointers itself. */
  readonly inPool?: boolean;
  readonly inText?: boolean;
}

export class DataComparison {
  readonly differences: DataDifference[] = [];
  /** False where it gave up: the states may differ in more, or in nothing else. */
  complete = true;
  private readonly base: MachineState;
  /** Blocks of the first state, by start, and the blocks of the second that stand for them. */
  private readonly partners = new Map<number, number>();
  private readonly taken = new Set<number>();
  private readonly pending: (() => void)[] = [];
  private readonly reported = new Set<number>();
  private visits = 0;
  /** Comparisons of the library's bookkeeping. They wait, so that its pointers do not decide which blocks are partners. */
  private readonly quiet: (() => void)[] = [];

  /** The machine must be back in the state that both runs started from. */
  constructor(private readonly states: Both<Snapshot>) {
    this.base = new MachineState(states[0].machine);
  }

  compareMemory(): void {
    const [a, b] = this.states;
    const inNewBlocks: number[] = [];
    let next = 0;
    for (const address of differingBytes(a, b)) {
      if (!this.complete) break;
      if (address < next) continue;
      const roots = [rootAt(a, address), rootAt(b, address)] as const;
      if (!roots[0] || roots[0].start !== roots[1]?.start) continue;
      if (roots[0].identity !== roots[1].identity) {
        if (roots[0].kind === "heap") inNewBlocks.push(address);
      } else if (!this.onNewStack(address)) next = this.compareAround(roots[0], address);
    }
    this.drain();
    // Both runs may have put a new block at one address, so that no pointer to it differs.
    for (const address of inNewBlocks) {
      const { start } = a.blockAt(address)!;
      if (!this.partners.has(start) && !this.taken.has(start))
        this.comparePointers([start, start], [0, 0], { origin: start, role: undefined });
      this.drain();
    }
  }

  /** Once all else has been found equal. */
  differsQuietly(): boolean {
    const { differences } = this;
    for (let next = this.quiet.pop(); next && differences.length === 0; next = this.quiet.pop()) {
      next();
      this.drain();
    }
    return differences.splice(0).length > 0 || !this.complete;
  }

  compareObjects(type: DataType, addresses: Both<number>): void {
    this.compare(type, addresses, { origin: addresses[0], role: undefined });
    this.drain();
  }

  /** For pointers that are held in registers. */
  pointAlike(pointers: Both<number>): boolean {
    const alike = this.pair(pointers, { origin: pointers[0], role: undefined });
    this.drain();
    return alike;
  }

  /** Threads that were spawned in the runs may have swapped stacks. Their frames are compared one by one. */
  private onNewStack(address: number): boolean {
    const { space, threads } = this.base.machine;
    const owner = space.regionAt(address)?.owner;
    return owner?.kind === "stack" && owner.threadId >= threads.length;
  }

  /** Compares the innermost object that holds the byte, and returns its end. */
  private compareAround(root: Root, address: number): number {
    const parts = partsAt(root, address);
    const leaf = parts.at(-1);
    if (address >= root.start + root.size || isUnobservable({ root, parts })) return address + 1;
    const route = { origin: address, role: roleOf(root, parts), inPool: parts.some(({ type }) => holdsPointers(type)) };
    if (isQuiet({ root, parts })) {
      if (!leaf || (leaf.type.kind === "record" && !isSequence(leaf.type))) return address + 1;
      this.quiet.push(() => this.compare(leaf.type, [leaf.start, leaf.start], route));
      return leaf.start + leaf.type.size;
    }
    if (!leaf || isRaw(leaf.type)) {
      const word = address & -8;
      const own = { ...route, inText: leaf !== undefined && isCharacter(leaf.type) };
      this.compareRaw([word, word], Math.min(8, root.start + root.size - word), own, Math.max(0, root.start - word));
      return word + 8;
    }
    if (leaf.type.kind === "record" && !isSequence(leaf.type)) return address + 1;
    this.compare(leaf.type, [leaf.start, leaf.start], route);
    return leaf.start + leaf.type.size;
  }

  private compare(type: DataType, at: Both<number>, route: Route): void {
    const [a, b] = this.states;
    if (++this.visits > MOST_VISITS) this.complete = false;
    if (!this.complete) return;
    if (type.kind === "scalar") {
      const values = [a.load(type.scalar, at[0]), b.load(type.scalar, at[1])] as const;
      const kind = isRounding(type.scalar, values) || route.inPool ? "incidental" : "value";
      if (!Object.is(values[0], values[1])) this.report(kind, at, type.size, route, values);
    } else if (type.kind === "pointer") {
      this.comparePointers([a.pointer(at[0]), b.pointer(at[1])], at, route);
    } else if (type.kind === "array") {
      this.compareElements(type.element, type.length, at, route);
    } else if (type.kind === "opaque" || type.isUnion) {
      this.compareRaw(at, type.size, route);
    } else if (isSequence(type)) {
      for (const member of membersOf(type)) if (member.quiet) this.compareLater(member, at, route);
      const [first, second] = [sequenceAt(a, type, at[0])!, sequenceAt(b, type, at[1])!];
      if (first.length === second.length)
        this.compareElements(first.element, first.length, [first.start, second.start], route);
      else {
        const own = { ...route, inText: isCharacter(first.element) };
        this.report(holdsPointers(type) ? "incidental" : "value", at, type.size, own, [first.length, second.length]);
      }
    } else {
      for (const member of membersOf(type)) {
        const { field, offset } = member;
        const role = route.role === undefined ? undefined : field;
        if (member.quiet) this.compareLater(member, at, route);
        else this.compare(field.type, [at[0] + offset, at[1] + offset], { origin: route.origin, role });
      }
    }
  }

  private compareLater({ field, offset }: Member, at: Both<number>, route: Route): void {
    if (field.tags.includes("unobservable")) return;
    this.quiet.push(() => this.compare(field.type, [at[0] + offset, at[1] + offset], route));
  }

  private compareElements(element: DataType, length: number, at: Both<number>, { origin }: Route): void {
    const route = { origin, role: element, inText: isCharacter(element) };
    if (isRaw(element)) {
      this.compareRaw(at, length, route);
      return;
    }
    for (let index = 0; index < length && this.complete; index++) {
      this.compare(element, [at[0] + index * element.size, at[1] + index * element.size], route);
    }
  }

  /** Storage of no known type may hold pointers: an aligned word that points into a block in both states is one. */
  private compareRaw(at: Both<number>, size: number, route: Route, from = 0): void {
    const [a, b] = this.states;
    for (let offset = from; offset < size && this.complete; offset++) {
      if ((offset & 7) === 7 && ++this.visits > MOST_VISITS) this.complete = false;
      const here = [at[0] + offset, at[1] + offset] as const;
      if (
        (here[0] & 7) === 0 &&
        offset + 8 <= size &&
        a.blockAt(Number(a.load("i64", here[0]))) &&
        b.blockAt(Number(b.load("i64", here[1])))
      ) {
        this.comparePointers([a.pointer(here[0]), b.pointer(here[1])], here, route);
        offset += 7;
      } else if (a.byte(here[0]) !== b.byte(here[1])) {
        this.report("value", here, 1, route, [a.byte(here[0]), b.byte(here[1])]);
      }
    }
  }

  private comparePointers(pointers: Both<number>, at: Both<number>, route: Route): void {
    if (!this.pair(pointers, route) && at[0] !== 0) this.report("incidental", at, 8, route, pointers);
  }

  /** Says whether two pointers can stand for each other, and has the blocks that they lead to compared. */
  private pair(pointers: Both<number>, route: Route): boolean {
    const [first, second] = [this.states[0].blockAt(pointers[0]), this.states[1].blockAt(pointers[1])];
    if (!first || !second)
      return pointers[0] === pointers[1] || (this.dangles(pointers[0], first) && this.dangles(pointers[1], second));
    if (first.allocation === second.allocation) return pointers[0] === pointers[1];
    const isOld = ({ start, allocation }: typeof first) => this.base.blockAt(start)?.allocation === allocation;
    if (pointers[0] - first.start !== pointers[1] - second.start || (isOld(first) && isOld(second))) return false;
    if (this.partners.has(first.start) || this.taken.has(second.start))
      return this.partners.get(first.start) === second.start;
    const { type, size } = first.allocation;
    if (type !== second.allocation.type || size !== second.allocation.size) return false;
    this.partners.set(first.start, second.start);
    this.taken.add(second.start);
    const starts = [first.start, second.start] as const;
    this.pending.push(() => {
      if (!type || type.size === 0) this.compareRaw(starts, size, { origin: route.origin, role: RAW });
      else this.compareElements(type, Math.floor(size / type.size), starts, route);
    });
    return true;
  }

  private dangles(pointer: number, block: object | undefined): boolean {
    return !block && this.base.machine.space.regionAt(pointer)?.owner.kind === "heap";
  }

  /** Linked structures are walked from a list, since they can be longer than the stack is deep. */
  private drain(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) next();
  }

  private report(
    kind: DataDifference["kind"],
    addresses: Both<number>,
    size: number,
    { origin, role, inText: isText = false }: Route,
    values: Both<number | bigint>,
  ): void {
    if (this.reported.has(addresses[0])) return;
    this.reported.add(addresses[0]);
    const element = role === undefined ? undefined : { role, values: [String(values[0]), String(values[1])] as const };
    if (this.differences.push({ kind, addresses, size, origin, isText, element }) >= MOST_DIFFERENCES)
      this.complete = false;
  }
}

const RAW = Symbol("raw");

/** Relative to the larger value, how far two orders of one sum may drift apart. */
const ROUNDING: Partial<Record<Scalar, number>> = { f32: 1e-4, f64: 1e-9 };

export function isRounding(scalar: Scalar, values: Both<ScalarValue>): boolean {
  const [a, b] = [Number(values[0]), Number(values[1])];
  return Math.abs(a - b) < (ROUNDING[scalar] ?? 0) * Math.max(Math.abs(a), Math.abs(b));
}

function holdsPointers(type: DataType): boolean {
  const element = type.kind === "record" && hasTag(type, "container") ? type.typeArguments()[0] : undefined;
  return element?.kind === "pointer" || hasTag(element, "smart_pointer");
}

const isCharacter = (type: DataType): boolean => type.name === "char";

const isRaw = (type: DataType): boolean =>
  type.kind === "record"
    ? type.isUnion
    : type.kind === "opaque" || (type.kind === "scalar" && type.name.endsWith("char"));

function roleOf(root: Root, parts: readonly Part[]): unknown {
  const leaf = parts.at(-1);
  if (!leaf) return RAW;
  const outer = parts[0]!.type;
  const isNode = root.kind === "heap" && (outer.kind !== "record" || outer.library);
  return isNode || parts.some(({ index }) => index !== undefined) ? (leaf.member?.field ?? leaf.type) : undefined;
}

/** Ascending. */
function* differingBytes(a: Snapshot, b: Snapshot): Generator<number> {
  const lines = [...a.lines.keys()];
  for (const line of b.lines.keys()) if (!a.lines.has(line)) lines.push(line);
  for (const line of Int32Array.from(lines).sort()) {
    for (let address = line; address < line + LINE_BYTES; address += 4) {
      for (let bits = a.word(address) ^ b.word(address), at = address; bits !== 0; bits >>>= 8, at++) {
        if ((bits & 0xff) !== 0) yield at;
      }
    }
  }
}

/** Whether the differences only rearrange the elements of arrays and containers. */
export function isPermutation(differences: readonly DataDifference[]): boolean {
  const balance = new Map<unknown, Map<string, number>>();
  for (const { element } of differences) {
    if (!element) return false;
    let counts = balance.get(element.role);
    if (!counts) balance.set(element.role, (counts = new Map<string, number>()));
    counts.set(element.values[0], (counts.get(element.values[0]) ?? 0) + 1);
    counts.set(element.values[1], (counts.get(element.values[1]) ?? 0) - 1);
  }
  return [...balance.values()].every((counts) => [...counts.values()].every((count) => count === 0));
}
