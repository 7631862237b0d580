// What runs cannot show of a delay, since they take only the paths that the test bench leads to.
import type { DataField } from "../../ir/data-type";
import type { Subject } from "./verification";
import type { Design } from "../../kernel/elaboration/design";
import type { Site } from "../../ir/ir";
import { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Effect } from "../../analysis/pairs/model";
import type { AnalysedSegment } from "../../analysis/pairs/processes";
import { OverBudget } from "../../analysis/effects/budget";
import { sitesOf } from "../../analysis/effects/stretches";
import { spanOf } from "../../frontend/syntax/ast";
import { isWokenBy } from "../../analysis/verify/reduction";
import type { Goal, Obstacle } from "./candidate";
import type { Patch } from "./patch";

/** `slots` of `slots[2]`: another element of the same array is the same race. */
export const stemOf = (variable: string): string => variable.split("[", 1)[0]!;

/** The start of a thread that runs at initialisation waits for nothing. */
const canBeWoken = ({ process: { kind, view }, stretch }: AnalysedSegment): boolean =>
  stretch.from !== undefined || kind === "method" || view?.initialises === false;

class Paths {
  private readonly segments: readonly AnalysedSegment[];

  constructor(
    private readonly pairs: DesignPairs,
    private readonly patch: Patch,
  ) {
    this.segments = pairs.analysed.all.flatMap(({ segments }) => segments);
  }

  /** Those behind a new wait, the `methods` that put themselves off, and all that any of them or a new delta notification wakes. */
  lateSegments(methods: ReadonlySet<string>): Set<AnalysedSegment> {
    const isDelayed = ({ process, waitSites }: AnalysedSegment) =>
      process.kind === "method" ? methods.has(process.name) : this.isNew(waitSites[0]);
    const late = new Set(this.segments.filter(isDelayed));
    const wake = (notifications: readonly Effect[]) => {
      if (notifications.length === 0) return;
      for (const segment of this.segments)
        if (canBeWoken(segment) && isWokenBy(notifications, segment)) late.add(segment);
    };
    for (const { effects } of this.segments)
      wake(effects.filter(({ kind, site }) => kind === "schedule" && site && this.patch.touches(spanOf(site.node))));
    for (const { effects } of late) wake(effects.filter(({ kind }) => kind === "notify"));
    return late;
  }

  /** A signal or an event that late code looks at, and that may have changed by then. */
  lateRead(late: ReadonlySet<AnalysedSegment>): string | undefined {
    const { design } = this.pairs.analysed;
    const isOnlyWrittenLate = (address: number) => {
      const signal = design.signalAt(address);
      const writers = this.segments.filter(({ effects }) =>
        effects.some(({ kind, start }) => kind === "signal-write" && design.signalAt(start) === signal),
      );
      return writers.length > 0 && writers.every((writer) => late.has(writer));
    };
    for (const { effects, process } of late) {
      const read = effects.find(
        ({ kind, start, site }) =>
          !this.isNew(site) && (kind === "poll" || (kind === "signal-read" && !isOnlyWrittenLate(start))),
      );
      if (read) return read.site?.name || (this.pairs.nameOf(read.start, process) ?? "a signal");
    }
    return undefined;
  }

  /** Whether the second process can get at the contested variables before it comes to a new wait, or instead. */
  bypassesDelay({ first, second, race }: Goal, late: ReadonlySet<AnalysedSegment>): boolean {
    const contested = new Set(race.variables.map(stemOf));
    const of = (name: string) => this.segments.filter(({ process }) => process.name === name);
    const before = of(second.name).filter(
      (segment) => !late.has(segment) && segment.stretch.to.some((wait) => this.isNew(sitesOf(wait)[0])),
    );
    return before.some((segment) =>
      of(first.name).some((rival) => {
        const pair = late.has(rival) ? undefined : this.pairs.between(segment, rival);
        return (
          pair?.apartBecause === undefined && pair?.conflicts.some(({ variable }) => contested.has(stemOf(variable)))
        );
      }),
    );
  }

  private isNew(site: Site | undefined): boolean {
    return site !== undefined && this.patch.begins(spanOf(site.node));
  }
}

/** Its reason goes on from the candidate's `action`. */
export interface Flaw extends Obstacle {
  /** A delay in more places may mend it, and the search for races can say where. */
  readonly leavesRace?: boolean;
}

/** Of the patched design, in any state. */
export function flawOnSomePath(
  { goal, candidate: { reliesOn }, patch, budget: { poll } }: Subject,
  design: Design,
  delayed: ReadonlySet<string>,
): Flaw | undefined {
  // The patched design has fields of its own.
  const isSettled = reliesOn && (({ name }: DataField) => name === reliesOn.name);
  try {
    const paths = new Paths(new DesignPairs(design, { anyState: true, isSettled, poll }), patch);
    const late = paths.lateSegments(delayed);
    const read = paths.lateRead(late);
    if (read !== undefined) return { why: `could let '${read}' change before it is read` };
    if (!paths.bypassesDelay(goal, late)) return undefined;
    return { why: "would leave the race on a path that the runs do not take", leavesRace: true };
  } catch (error) {
    if (error instanceof OverBudget)
      return { why: "could not be checked on every path, since the design is too large" };
    throw error;
  }
}
