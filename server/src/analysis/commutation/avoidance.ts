// Runs each of two segments alone, up to the first thing that it does which the other's order could bear on.
//
// Where one of them does no such thing, they commute. That says less than comparing both orders, and costs far less.
import { FALSE, TooComplex, TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import type { Obstacle, Reply, Request } from "../../execution/symbolic/environment";
import { Stuck, type Leaf, type State } from "../../execution/symbolic/state";
import { or } from "../../execution/symbolic/terms/logic";
import type { Term } from "../../execution/symbolic/terms/term";
import type { Extent } from "../../ir/layout";
import { entryOf } from "../../model/intrinsics";
import { isMadeUp } from "../effects/objects";
import { clash } from "../pairs/candidates";
import { Orders } from "./orders";

/** For each segment, in instructions, terms and steps on diagrams. */
const BUDGET = 3000;
const SHARED = "it uses what they share";

export class Avoidance extends Orders {
  /** When either has made a signed number overflow. */
  overflowed = this.table.false;
  private reached = FALSE;
  private limit = 0;
  private sharesNothing: boolean | undefined;

  /** When a segment may come to such a thing. */
  whenInvolved(side: 0 | 1): Term {
    const { process, effects } = this.segments[side];
    const others = this.segments[1 - side]!.effects;
    // The kernel does these for it on any path: it waits, it ends, and it runs only unless another has stopped it.
    const own = [process.view?.process.ownEvents, process.view?.address];
    const implicit = effects.filter(({ kind, start }) => kind === "wait" || own.includes(start));
    if (implicit.some((effect) => others.some((other) => clash(effect, other)))) return this.table.true;
    this.reached = FALSE;
    this.limit = this.diagrams.steps + this.table.size + BUDGET;
    try {
      const { stuck, failed, overflows } = this.runInTurn([side]);
      this.overflowed = or(this.overflowed, overflows);
      // That an assertion fails in both orders is true, and no condition that anyone wants to keep.
      return or(stuck, this.avoidsEnding ? this.table.false : failed, this.diagrams.toTerm(this.reached));
    } catch (error) {
      if (error instanceof TooComplex) return this.table.true;
      throw error;
    }
  }

  override poll(): void {
    this.checkCancelled?.();
    if (this.diagrams.steps + this.table.size + this.executor.steps > this.limit)
      throw new TooComplex("it is too long");
  }

  override accessed(leaf: Leaf, writes: boolean, state: State, within: Diagram): void {
    this.heap.noteAccess(leaf);
    const kind = writes ? "write" : "read";
    const frame = this.executor.running!;
    if (!this.extentsOf(leaf).some((extent) => this.isContested(frame, { ...extent, kind, site: undefined }))) return;
    if (within === TRUE) throw new Stuck(SHARED);
    this.reached = this.diagrams.or(this.reached, this.diagrams.and(state.guard, within));
  }

  override call(request: Request): Reply | undefined {
    const { target, caller, call } = request;
    if (target.intrinsic !== undefined) {
      const effects = this.approximation.contextsOf(caller).flatMap(({ steps }) => steps.get(call)?.effects ?? []);
      const exits = entryOf(target.intrinsic).control === "exits";
      if (exits || effects.some((effect) => this.isContested(caller, effect))) throw new Stuck(SHARED);
    }
    return super.call(request);
  }

  override approximate(obstacle: Obstacle): Term | undefined {
    const summary = this.approximation.summarise(obstacle.frame, obstacle.step);
    if (!summary || summary.effects.some((effect) => this.isContested(obstacle.frame, effect))) return undefined;
    return this.avoidsEnding && summary.ends ? undefined : this.approximation.apply(obstacle);
  }

  /** Two that share nothing can still race for the end of the program. */
  get avoidsEnding(): boolean {
    const [a, b] = this.segments;
    return (this.sharesNothing ??= !a.effects.some((effect) => b.effects.some((other) => clash(effect, other))));
  }

  /** Where the static pass has a leaf. */
  private extentsOf({ family, address }: Leaf): Extent[] {
    const { start, end, object, place } = family;
    if (!isMadeUp(start))
      return [address === undefined ? { start, end } : { start: address, end: address + place.size }];
    const holder = this.heap.at(start)?.holder;
    const starts = holder ? [...holder.owned] : (this.approximation.staticAddresses(object) ?? []);
    const objects = starts.flatMap((at) => this.processes.analysis.objects.at(at) ?? []);
    const extents = objects.map((each) => ({ start: each.start, end: each.start + each.size }));
    return holder?.header ? [...extents, holder.header] : extents;
  }
}
