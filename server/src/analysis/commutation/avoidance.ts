// Runs each of two segments alone, and notes what it does that the other's order could bear on.
//
// Where no two such things meet, they commute. That says less than comparing both orders, and costs far less.
// A quick run ends at the first of them. A close look goes on, and tells the elements of an array apart.
import { TooComplex, TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import type { Obstacle, Reply, Request } from "../../execution/symbolic/environment";
import type { Outcome } from "../../execution/symbolic/outcome";
import { equal } from "../../execution/symbolic/terms/comparison";
import { waitsAt, type Frame } from "../../execution/symbolic/frames";
import { Stuck, type Leaf, type State } from "../../execution/symbolic/state";
import { and, or } from "../../execution/symbolic/terms/logic";
import type { Term } from "../../execution/symbolic/terms/term";
import type { Extent } from "../../ir/layout";
import type { Step } from "../../ir/visitors";
import { entryOf } from "../../model/intrinsics";
import type { Effect } from "../effects/effect";
import { isMadeUp } from "../effects/objects";
import { clash } from "../pairs/candidates";
import type { AnalysedSegment } from "../pairs/processes";
import { Footprint } from "./footprint";
import { LoopExits } from "./loop-exits";
import { Orders } from "./orders";

/** For each segment, in instructions, terms and steps on diagrams. */
const BUDGET = 3000;
const BUDGET_OF_A_CLOSE_LOOK = 10_000;
const SHARED = "it uses what they share";

/** Whether they conflict in what the kernel does for one on any path: it waits, it ends, and it runs unless it was stopped. */
export function clashesOnEveryPath(segment: AnalysedSegment, other: AnalysedSegment, withOwnWaits = true): boolean {
  const { view } = segment.process;
  const own = [view?.process.ownEvents, view?.address];
  const waits = ({ kind, start }: Effect) => kind === "wait" && (withOwnWaits || view?.sensitivity.includes(start));
  const implicit = segment.effects.filter((effect) => waits(effect) || own.includes(effect.start));
  return implicit.some((effect) => other.effects.some((each) => clash(effect, each)));
}

export class Avoidance extends Orders {
  /** When either has made a signed number overflow. */
  overflowed = this.table.false;
  /** When a thread leaves its loop for good, fails or copies no bytes, which a condition need not mention. */
  isIdle = this.table.false;
  readonly footprints = [new Footprint(this.diagrams), new Footprint(this.diagrams)] as const;
  private side: 0 | 1 = 0;
  private limit = 0;
  private sharesNothing: boolean | undefined;
  /** While the operands of a `memcpy` are looked at: how many bytes it reaches through each. */
  private copy: { readonly length: Term; readonly writes: boolean } | undefined;
  /** A step whose accesses have been noted as runs of bytes. */
  private explained: Step | undefined;

  /** When both may do something to what they share, and when the order of those things may matter. */
  compare(): { readonly involved: Term; readonly meet: Term } {
    const lost = [this.runAlone(0), this.runAlone(1)] as const;
    const [a, b] = this.footprints;
    const involved = [or(lost[0], a.whenAny()), or(lost[1], b.whenAny())] as const;
    const both = this.avoidsEnding ? or(...involved) : and(...involved);
    if (!this.look) return { involved: both, meet: both };
    return { involved: both, meet: or(and(lost[0], involved[1]), and(involved[0], lost[1]), a.whenOverlapping(b)) };
  }

  /** Gives the paths on which it may do anything. */
  private runAlone(side: 0 | 1): Term {
    const { table, look } = this;
    const segment = this.segments[side];
    const callees = look?.callees[side];
    if (!look?.isPartial && clashesOnEveryPath(segment, this.segments[1 - side]!, !look)) return table.true;
    this.side = side;
    this.limit = this.work + (look ? BUDGET_OF_A_CLOSE_LOOK : BUDGET);
    if (look) this.diagrams.budget = this.diagrams.steps + BUDGET_OF_A_CLOSE_LOOK;
    try {
      const lost = (callees ?? [undefined]).map((callee) => {
        const { stuck, failed, overflows, outcome } = this.runInTurn([side], [callee, callee]);
        this.overflowed = or(this.overflowed, overflows);
        if (look && !callee && outcome) this.noteExits(new LoopExits(segment), outcome);
        // That an assertion fails in both orders is true, and no condition that anyone wants to keep.
        if (look) this.isIdle = or(this.isIdle, failed);
        return or(stuck, look || this.avoidsEnding ? table.false : failed);
      });
      return or(table.false, ...lost);
    } catch (error) {
      if (error instanceof TooComplex) return table.true;
      throw error;
    } finally {
      if (look) this.diagrams.budget = this.diagrams.steps + BUDGET_OF_A_CLOSE_LOOK;
    }
  }

  private noteExits(exits: LoopExits, { returned, suspended }: Outcome): void {
    if (!exits.exist) return;
    const { owner } = this.parties[this.side]!;
    const positionIn = ({ facts }: State) => this.executor.frames.position(Number(facts.get(waitsAt(owner))!.value));
    const states = [
      ...suspended.filter((state) => exits.include(positionIn(state))),
      ...(returned ? [returned.state] : []),
    ];
    this.isIdle = or(this.isIdle, this.diagrams.toTerm(this.diagrams.any(states.map(({ guard }) => guard))));
  }

  override poll(): void {
    this.checkCancelled?.();
    this.allowance?.check(this.executor.running);
    if (this.work + this.executor.steps <= this.limit) return;
    throw this.look ? new Stuck("it is too long") : new TooComplex("it is too long");
  }

  override accessed(leaf: Leaf, writes: boolean, state: State, within: Diagram): void {
    this.heap.noteAccess(leaf);
    const { start, dimensions } = leaf.family;
    if (this.copy && !isMadeUp(start) && dimensions.at(-1)?.stride !== 1)
      throw new Stuck("bytes are copied across variables");
    const kind = (this.copy?.writes ?? writes) ? "write" : "read";
    const frame = this.executor.running!;
    const effects = this.extentsOf(leaf).map((extent): Effect => ({ ...extent, kind, site: undefined }));
    if (!effects.some((effect) => this.isContested(frame, effect))) return;
    if (!this.look && within === TRUE) throw new Stuck(SHARED);
    const when = this.diagrams.and(state.guard, within);
    const footprint = this.footprints[this.side];
    if (isMadeUp(start)) footprint.add(when, effects);
    else footprint.addElements(when, effects[0]!, leaf, this.copy?.length);
  }

  override call(request: Request): Reply | undefined {
    const { target, caller, call, state } = request;
    if (target.intrinsic !== undefined) {
      if (entryOf(target.intrinsic).control === "exits") throw new Stuck(SHARED);
      const effects = this.approximation.contextsOf(caller).flatMap(({ steps }) => steps.get(call)?.effects ?? []);
      const contested = effects.filter((effect) => this.isContested(caller, effect));
      if (contested.length > 0 && !this.look) throw new Stuck(SHARED);
      if (contested.length > 0 && this.noteRuns(request, contested)) throw new Stuck("a run of bytes is copied");
      this.footprints[this.side].add(
        state.guard,
        contested.filter(({ kind }) => kind !== "read" && kind !== "write"),
      );
    }
    return super.call(request);
  }

  /** Of a copy to or from an array of bytes. False for any other call. */
  private noteRuns({ target, args, state, call, caller }: Request, contested: readonly Effect[]): boolean {
    const [to, from, length] = args as [Term, Term, Term];
    if (!["memcpy", "memmove", "memset"].includes(target.intrinsic!) || caller.target.library) return false;
    try {
      for (const kind of new Set(contested.map((effect) => effect.kind))) {
        this.copy = { length, writes: kind === "write" };
        this.executor.memory.load(state, kind === "write" ? to : from, 1);
      }
    } finally {
      this.copy = undefined;
    }
    this.isIdle = or(this.isIdle, equal(length, this.table.constant(0, length.width)));
    this.explained = call;
    return true;
  }

  override approximate(obstacle: Obstacle): Term | undefined {
    const { frame, step, state } = obstacle;
    const isExplained = step === this.explained;
    this.explained = undefined;
    const summary = this.work > this.limit ? undefined : this.approximation.summarise(frame, step);
    if (!summary || (this.avoidsEnding && summary.ends)) return undefined;
    const contested = isExplained ? [] : summary.effects.filter((effect) => this.isContested(frame, effect));
    // Inside a function of the user's, the paths that were followed say more than its summary does.
    if (contested.length > 0 && (!this.look || !this.approximation.isLibrarys(frame, step))) return undefined;
    this.footprints[this.side].add(state.guard, contested);
    return this.standInFor(obstacle);
  }

  protected override mayBeCut(frame: Frame, step: Step): boolean {
    const summary = this.approximation.summarise(frame, step);
    return super.mayBeCut(frame, step) || summary?.effects.every((each) => !this.isContested(frame, each)) === true;
  }

  /** Two that share nothing can still race for the end of the program. */
  get avoidsEnding(): boolean {
    const [a, b] = this.segments;
    this.sharesNothing ??= !this.look && !a.effects.some((effect) => b.effects.some((other) => clash(effect, other)));
    return this.sharesNothing;
  }

  /** Where the static pass has a leaf. */
  private extentsOf({ family, address }: Leaf): Extent[] {
    const { start, end, object, place } = family;
    if (!isMadeUp(start))
      return [address === undefined || this.copy ? { start, end } : { start: address, end: address + place.size }];
    const holder = this.heap.at(start)?.holder;
    const starts = holder ? [...holder.owned] : (this.approximation.staticAddresses(object) ?? []);
    const objects = starts.flatMap((at) => this.processes.analysis.objects.at(at) ?? []);
    const extents = objects.map((each) => ({ start: each.start, end: each.start + each.size }));
    return holder?.header ? [...extents, holder.header] : extents;
  }
}
