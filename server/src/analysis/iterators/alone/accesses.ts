// The executor's accesses to memory on one path. Each first checks the reference through which it goes.
import type { Access, Slot, Terminator } from "../../../ir/ir";
import { type Diagram, TRUE } from "../../../execution/symbolic/conditions/diagram";
import type { Copy, Memory } from "../../../execution/symbolic/environment";
import type { Frame } from "../../../execution/symbolic/frames";
import type { State } from "../../../execution/symbolic/state";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { PathState } from "./library-call";

/** How often one call has come to a terminator, and has had to guess there. */
interface Counts {
  visits: number;
  decisions: number;
}

/** All of it lies in the path's own memory, and nothing in the executor's states. */
export class Accesses implements Memory {
  /** Of the calls under way, outermost first. Each local is an object of its own, so that it escapes alone. */
  private readonly calls: { readonly slots: Map<Slot, Term>; readonly counts: Map<Terminator, Counts> }[] = [];

  constructor(private readonly on: PathState) {}

  enterFrame(): void {
    const { path } = this.on;
    path.callers.push(path.site);
    this.calls.push({ slots: new Map(), counts: new Map() });
  }

  leaveFrame(): void {
    const { path } = this.on;
    path.site = path.callers.pop();
    this.calls.pop();
  }

  /** Leaves the frames in which the executor got stuck. */
  returnTo({ depth }: Frame): void {
    while (this.calls.length > depth + 1) this.leaveFrame();
  }

  countsAt(terminator: Terminator): Counts {
    const { counts } = this.calls.at(-1)!;
    if (!counts.has(terminator)) counts.set(terminator, { visits: 0, decisions: 0 });
    return counts.get(terminator)!;
  }

  slotAddress({ depth }: Frame, slot: Slot): Term {
    const { slots } = this.calls[depth]!;
    if (!slots.has(slot)) slots.set(slot, this.on.memory.allocate(true));
    return slots.get(slot)!;
  }

  load(_: State, address: Term, size: number, _within?: Diagram, access?: Access): Term {
    this.on.path.arriveAt(access?.site);
    return this.on.handles.load(address, 8 * size);
  }

  store(_: State, address: Term, value: Term, access?: Access): void {
    this.on.memory.store(this.followed(address, access?.site), value);
  }

  copy(_: State, to: Term, from: Term, { site, fromSite, type }: Copy): void {
    const source = this.followed(from, fromSite);
    this.on.memory.copy(this.followed(to, site), source, type);
  }

  zero(_: State, address: Term, size: number, { site }: Access): void {
    this.on.memory.clear(this.followed(address, site), size);
  }

  /** On one path no value is a choice. */
  alternatives(_: State, term: Term) {
    return [{ term, when: TRUE }];
  }

  private followed(pointer: Term, site: Access["site"]): Term {
    this.on.path.arriveAt(site);
    return this.on.handles.follow(pointer);
  }
}
