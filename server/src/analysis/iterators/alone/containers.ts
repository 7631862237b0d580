// The operational model of a container: a size, a promised capacity, and the changes that it has been through.
//
// An iterator or a reference is a position at some point of that history. It is valid while no later change hits it.
import type { RecordType } from "../../../ir/data-type";
import type { ClassRole } from "../../../model/roles";
import { add, subtract } from "../../../execution/symbolic/terms/arithmetic";
import { equal } from "../../../execution/symbolic/terms/comparison";
import { not } from "../../../execution/symbolic/terms/logic";
import type { Term } from "../../../execution/symbolic/terms/term";
import { DESTRUCTOR, type Cause, type Moment } from "../violation";
import type { Path } from "./path";

export type Family = "vector" | "deque" | "string" | "list" | "ordered" | "hashed";

export function familyOf(type: RecordType | undefined): Family | undefined {
  if (!type?.library) return undefined;
  const is = (role: ClassRole) => type.tags.includes(role);
  if (is("ordered")) return "ordered";
  if (is("hashed")) return "hashed";
  if (!is("container")) return undefined;
  if (!is("sequence")) return familyOf(type.bases()[0]?.type);
  if (is("contiguous")) return is("string") ? "string" : "vector";
  return is("boxed") ? "deque" : "list";
}

export const isKeyed = (family: Family | undefined): boolean => family === "ordered" || family === "hashed";

/** An iterator, or a reference or pointer to an element. */
export interface Handle {
  readonly container: Container;
  /** How many of the container's changes came before it had this position. */
  readonly since: number;
  readonly position: Term;
  readonly made: Moment;
  readonly isReference: boolean;
  /** The path's `waits` when it was made. */
  readonly waits: number;
}

export interface Change {
  readonly cause: Cause;
  readonly sizeBefore: Term;
  /** How many decisions the path had taken by then. */
  readonly decisions: number;
  /** Whether it surely invalidates a handle at this position. */
  readonly hits?: ((position: Term, isReference: boolean) => boolean) | undefined;
  /** Where a handle that survives is afterwards; undefined where it may have left for another container. */
  readonly moves?: ((position: Term) => Term | undefined) | undefined;
}

export class Container {
  readonly changes: Change[] = [];
  /** Up to which size the standard promises no reallocation or rehash. Undefined where we take that for granted. */
  promised: Term | undefined;
  /** It was filled from a list of values, so that whether a key is new is no matter of chance. */
  isListed = false;
  /** A `blur` is due before it is next looked at. Most containers never are, so it is put off. */
  isStale = false;
  /** Other code can reach it. */
  isShared = false;
  /** For the made-up container of an iterator from elsewhere: the one that it has turned out to belong to. */
  turnedOutToBe: { readonly container: Container; readonly since: number } | undefined;

  constructor(
    private readonly path: Path,
    readonly id: number,
    /** Undefined for a made-up one. */
    readonly family: Family | undefined,
    public size: Term,
    /** Code that we do not follow may have reserved room in it. */
    public isRoomy: boolean,
    /** It is surely not the same object as any other of which this holds. */
    public isDistinct: boolean,
  ) {
    this.promised = isRoomy ? undefined : size;
  }

  get hasNodes(): boolean {
    return this.family === "list" || this.family === "ordered" || this.family === "hashed";
  }

  handleAt(position: Term, isReference = false): Handle {
    const { site, waits } = this.path;
    return { container: this, since: this.changes.length, position, made: { site }, isReference, waits };
  }

  /** A position up to the end that depends only on the arguments, while nothing changes. */
  positionOf(what: string, ...args: Term[]): Term {
    const { path } = this;
    const position = path.table.opaque(`${what} ${this.id} ${this.changes.length}`, 64, args);
    path.assume(path.atMost(path.number(0), position));
    path.assume(path.atMost(position, this.size));
    return position;
  }

  /** Puts `count` elements before the position `at`. */
  insert(operation: string, at: Term, count: Term): void {
    const { path, size: oldSize, family } = this;
    const size = add(oldSize, count);
    const shifts = this.shifter(oldSize, size, at, at, count);
    if (path.implies(equal(count, path.number(0)))) return;
    const adds = path.implies(path.below(path.number(0), count));
    if (family === "string") this.record(operation, size, () => true);
    else if (family === "vector") {
      const reallocates = this.outgrows(size);
      this.record(operation, size, (position) => reallocates || (adds && path.implies(path.atMost(at, position))));
    } else if (family === "deque") {
      const inMiddle = this.isInside(at, at);
      this.record(operation, size, (_, isReference) => adds && (inMiddle || !isReference), shifts);
    } else {
      const rehashes = family === "hashed" && this.outgrows(size);
      this.record(operation, size, (_, isReference) => rehashes && !isReference, shifts);
    }
  }

  /** Removes the elements in [first, last). */
  erase(operation: string, first: Term, last: Term): void {
    const { path, size: oldSize, family } = this;
    const size = subtract(oldSize, subtract(last, first));
    const shifts = this.shifter(oldSize, size, first, last, subtract(first, last));
    const from = (position: Term) => path.implies(path.atMost(first, position));
    const erased = (position: Term) => from(position) && path.implies(path.below(position, last));
    if (path.implies(equal(first, last)) && family !== "string") return;
    const removes = path.implies(path.below(first, last));
    if (family === "string") this.record(operation, size, () => true);
    else if (family === "vector")
      this.record(operation, size, (position) => erased(position) || (removes && from(position)));
    else if (family === "deque") {
      const [inMiddle, atBack] = [this.isInside(first, last), path.implies(equal(last, oldSize))];
      const hits = (position: Term) => erased(position) || (removes && (inMiddle || (atBack && from(position))));
      this.record(operation, size, hits, shifts);
    } else this.record(operation, size, erased, shifts);
  }

  /** Every element goes, and `size` new ones come. */
  replace(operation: string, size: Term): void {
    const { path, size: oldSize } = this;
    const keepsEnd = this.hasNodes && operation !== DESTRUCTOR;
    const hits = (position: Term) => !keepsEnd || path.implies(path.below(position, oldSize));
    this.record(operation, size, hits, this.shifter(oldSize, size));
    if (this.promised && !path.implies(path.atMost(size, this.promised))) this.promised = size;
  }

  /** Of a vector or an unordered container. */
  reserve(operation: string, count: Term): void {
    const { path } = this;
    const isKnown = !path.isVague(count);
    if (this.family === "hashed") {
      this.record(operation, this.size, (_, isReference) => !isReference, this.shifter(this.size, this.size));
      this.promised = isKnown ? count : undefined;
    } else if (!isKnown) this.promised = undefined;
    else if (this.outgrows(count)) this.record(operation, this.size, () => true);
    this.isRoomy = true;
  }

  /** Code that we do not follow may have changed it in any legal way. */
  blur(): void {
    this.isStale = false;
    const size = this.path.bounded(this.path.vague(64));
    const keepsPositions = this.family === "vector" || this.family === "string";
    this.record("", size, undefined, keepsPositions ? undefined : this.shifter(this.size, size));
    this.promised = this.isRoomy ? undefined : size;
  }

  /** Its nodes may have gone to another list, and their iterators with them. */
  scatter(): void {
    this.record("", this.path.bounded(this.path.vague(64)), undefined, () => undefined);
  }

  record(operation: string, size: Term, hits?: Change["hits"], moves?: Change["moves"]): void {
    const { site, decisions } = this.path;
    this.changes.push({ cause: { site, operation }, sizeBefore: this.size, decisions: decisions.length, hits, moves });
    this.size = size;
  }

  /** Whether the range touches neither end. */
  private isInside(first: Term, last: Term): boolean {
    const { path } = this;
    return path.implies(path.below(path.number(0), first)) && path.implies(path.below(last, this.size));
  }

  private outgrows(size: Term): boolean {
    const { path, promised } = this;
    if (!promised) return false;
    const exceeds = path.below(promised, size);
    if (!path.implies(exceeds) && !path.implies(not(exceeds)) && path.isVague(exceeds)) {
      this.promised = undefined;
      return false;
    }
    if (!path.decide(exceeds, path.site ?? this)) return false;
    this.promised = size;
    return true;
  }

  /** Positions before `first` stay, those from `last` on move `by` so much, and the end stays the end. */
  private shifter(oldSize: Term, size: Term, first?: Term, last?: Term, by?: Term): (position: Term) => Term {
    const { path, id, changes } = this;
    const name = `moved ${id} ${changes.length}`;
    return (position) => {
      if (path.implies(equal(position, oldSize))) return size;
      if (first && path.implies(path.below(position, first))) return position;
      if (last && path.implies(path.atMost(last, position))) return add(position, by!);
      const moved = path.table.opaque(name, 64, [position]);
      path.assume(path.atMost(path.number(0), moved));
      path.assume(path.implies(path.below(position, oldSize)) ? path.below(moved, size) : path.atMost(moved, size));
      return moved;
    };
  }
}
