// Finds, as the search runs, the segments that share state which the static pass leaves out: the library's and the kernel's.
//
// The reduction takes two segments for independent unless they are a static pair. Were that wrong, both would still run in
// the search, and be seen here to touch one thing. So a search that ends without news from here has lost no order.
import type { Channel } from "../../kernel/model";
import type { Segment } from "../pairs/model";
import { stackOf, type Frame } from "../../execution/symbolic/frames";
import type { Family, Leaf } from "../../execution/symbolic/state";
import type { MachineObject } from "../../execution/symbolic/machine-objects";

/** Thrown where the model turns out to depend on more than the search has kept apart. */
export class NewDependency extends Error {}

/** A segment of a process, or the update of a channel. */
type Actor = Segment | Channel;

/** How something has been touched, as bits. Two actors that each touch only a `PART` of it may touch different parts. */
const WRITES = 1;
const HIDDEN = 2;
const PART = 4;

const clash = (a: number, b: number): boolean => ((a | b) & WRITES) !== 0 && (a & b & PART) === 0;
const isSegment = (actor: Actor): actor is Segment => "effects" in actor;

class SegmentPairs {
  readonly partners = new Map<Segment, Set<Segment>>();

  has(a: Segment, b: Segment): boolean {
    return this.partners.get(a)?.has(b) ?? false;
  }

  add(a: Segment, b: Segment): void {
    this.partners.set(a, (this.partners.get(a) ?? new Set<Segment>()).add(b));
    this.partners.set(b, (this.partners.get(b) ?? new Set<Segment>()).add(a));
  }
}

export class HiddenSharing {
  /** Those of which one is running. */
  actors: readonly Actor[] = [];
  /** The updates of two channels share state, so the order in which processes asked for them is state too. */
  updatesClash = false;
  private readonly sharing = new SegmentPairs();
  private readonly reliedOn = new SegmentPairs();
  /** By what was touched: an address, an array, an object, or the name of something of the kernel's. */
  private readonly touches = new Map<unknown, Map<Actor, Set<number>>>();
  private readonly tags = new WeakMap<Family | Frame, readonly string[]>();

  /** What the search itself reads and writes afterwards is no actor's doing. */
  watching<T>(run: () => T): T {
    try {
      return run();
    } finally {
      this.actors = [];
    }
  }

  /** Whether the two share nothing that has been seen here. If they turn out to, `NewDependency` is thrown. */
  areApart(a: Segment, b: Segment): boolean {
    if (this.sharing.has(a, b)) return false;
    if (!this.reliedOn.has(a, b)) this.reliedOn.add(a, b);
    return true;
  }

  /** Each two segments that have been seen to share something. */
  *pairs(): Generator<readonly [Segment, Segment]> {
    for (const [a, partners] of this.sharing.partners)
      for (const b of partners) if (a.process.name < b.process.name) yield [a, b];
  }

  access({ family, address }: Leaf, writes: boolean, frame: Frame | undefined): void {
    if (this.actors.length === 0) return;
    const [ofPlace, ofCode] = [this.tagsOfPlace(family), frame ? this.tagsOfCode(frame) : []];
    if (ofPlace.includes("unobservable") || ofCode.includes("unobservable")) return;
    const how = (writes ? WRITES : 0) | (ofPlace.includes("quiet") || ofCode.includes("quiet") ? HIDDEN : 0);
    if (address !== undefined) this.touch(address, how);
    if (family.dimensions.length > 0) this.touch(`elements ${family.start}`, address === undefined ? how : how | PART);
    this.touch(`object ${family.object.start}`, PART);
  }

  /** The static pass takes no note of the end of an object's life. */
  free(start: number): void {
    this.touch(`object ${start}`, WRITES | HIDDEN);
  }

  /** Of something that lies in the kernel, by any name that is its own. */
  kernelState(name: string, writes: boolean): void {
    this.touch(name, (writes ? WRITES : 0) | HIDDEN);
  }

  private touch(thing: unknown, how: number): void {
    let touches = this.touches.get(thing);
    if (!touches) this.touches.set(thing, (touches = new Map<Actor, Set<number>>()));
    let isNews = false;
    for (const actor of this.actors) {
      if (touches.get(actor)?.has(how)) continue;
      touches.set(actor, (touches.get(actor) ?? new Set<number>()).add(how));
      for (const [other, ways] of touches)
        for (const way of ways) if (clash(how, way) && this.meet(actor, other, how | way)) isNews = true;
    }
    if (isNews) throw new NewDependency();
  }

  /** Says whether the search has counted on the two sharing nothing. */
  private meet(a: Actor, b: Actor, ways: number): boolean {
    if (isSegment(a) && isSegment(b)) {
      if (a.process === b.process || (ways & HIDDEN) === 0 || this.sharing.has(a, b)) return false;
      this.sharing.add(a, b);
      return this.reliedOn.has(a, b);
    }
    if (isSegment(a) || isSegment(b) || a === b || this.updatesClash) return false;
    return (this.updatesClash = true);
  }

  private tagsOfPlace(family: Family): readonly string[] {
    let tags = this.tags.get(family);
    if (!tags) {
      const { global }: MachineObject = family.object;
      const ofFields = family.place.path.flatMap((step) => (step.kind === "field" ? step.field.tags : []));
      // The static pass leaves out all globals of the library's.
      this.tags.set(family, (tags = [...ofFields, ...(global?.library ? ["quiet", ...global.tags] : [])]));
    }
    return tags;
  }

  /** It also leaves out all that a quiet function calls. What is unobservable is so only in the function itself. */
  private tagsOfCode(frame: Frame): readonly string[] {
    let tags = this.tags.get(frame);
    if (!tags) {
      const isInQuiet = stackOf(frame.caller).some(({ frame: { target } }) => target.tags.includes("quiet"));
      this.tags.set(frame, (tags = [...frame.target.tags, ...(isInQuiet ? ["quiet"] : [])]));
    }
    return tags;
  }
}
