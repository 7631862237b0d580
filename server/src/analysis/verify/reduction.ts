// Finds a runnable process that may as well run first, since nothing else in this evaluation phase can tell.
import type { Process } from "../../kernel/model";
import type { DesignPairs } from "../pairs/design-pairs";
import type { Effect, Segment } from "../pairs/model";
import type { AnalysedSegment } from "../pairs/processes";
import { callAt as staticCallAt, chainOf } from "../effects/stretches";
import { callAt, stackOf, type Position } from "../../execution/symbolic/frames";
import type { HiddenSharing } from "./hidden-sharing";
import { isBeingReset } from "./scheduler";

/** Whether one of the notifications may start a segment. */
export function isWokenBy(
  notified: readonly Effect[],
  { process, stretch: { from }, effects }: AnalysedSegment,
): boolean {
  const isNotified = ({ start, end }: { start: number; end: number }): boolean =>
    notified.some((each) => each.start < end && start < each.end);
  const isStatic = process.view?.sensitivity.some((event) => isNotified({ start: event, end: event + 1 })) ?? true;
  if (from) return from.wait.isStatic ? isStatic : from.events.some(isNotified);
  // A reset makes any wait of a thread lead to its start.
  return (
    isStatic ||
    process.view!.hasReset ||
    effects.some((effect) => process.kind === "method" && effect.kind === "wait" && isNotified(effect))
  );
}

export class Reduction {
  private readonly atPosition = new Map<Position, readonly AnalysedSegment[]>();
  private readonly woken = new Map<Segment, readonly AnalysedSegment[]>();

  constructor(
    private readonly pairs: DesignPairs,
    private readonly sharing: HiddenSharing,
    /** `sc_stop` then takes their turn from all that are runnable. */
    private readonly stopsImmediately: boolean,
  ) {}

  /** The segments of which a process runs one next; undefined where we cannot tell. */
  segmentsOf(process: Process, position: Position | undefined): readonly AnalysedSegment[] | undefined {
    if (process.isClock) return [];
    const summary = this.pairs.summaryOf(process);
    const segments = summary?.segments as readonly AnalysedSegment[] | undefined;
    if (!segments || summary!.gaps.length > 0) return undefined;
    if (!position || isBeingReset(process)) return segments.slice(0, 1);
    let found = this.atPosition.get(position);
    if (!found) {
      const calls = stackOf(position).map(callAt);
      found = segments.filter(({ stretch }) => {
        const chain = chainOf(stretch.from);
        return chain.length === calls.length && chain.every((point, i) => staticCallAt(point) === calls[i]);
      });
      this.atPosition.set(position, found);
    }
    return found.length > 0 ? found : undefined;
  }

  /** It wakes no other process, so no cycle of such steps can keep the others from ever running. */
  loner(runnable: ReadonlyMap<Process, readonly AnalysedSegment[] | undefined>): Process | undefined {
    const clock = [...runnable.keys()].find(({ isClock }) => isClock);
    if (clock || this.sharing.updatesClash || [...runnable.values()].includes(undefined)) return clock;
    const isPlain = (segment: AnalysedSegment): boolean =>
      !segment.stretch.summary.schedules && segment.process.gaps.length === 0;
    for (const [process, own] of runnable) {
      if (!own!.every((segment) => isPlain(segment) && this.wokenBy(segment).length === 0)) continue;
      const others = new Set([...runnable].flatMap(([other, segments]) => (other === process ? [] : segments!)));
      for (const segment of others)
        for (const next of this.wokenBy(segment)) if (next.process !== own![0]!.process) others.add(next);
      const isIndependent = (other: AnalysedSegment): boolean =>
        other.process.gaps.length === 0 &&
        !(this.stopsImmediately && other.stretch.summary.schedules) &&
        own!.every((segment) => !this.pairs.between(segment, other) && this.sharing.areApart(segment, other));
      if ([...others].every(isIndependent)) return process;
    }
    return undefined;
  }

  /** The segments that an immediate notification of this one's may start. */
  private wokenBy(segment: AnalysedSegment): readonly AnalysedSegment[] {
    let found = this.woken.get(segment);
    if (found) return found;
    const notified = segment.effects.filter(({ kind }) => kind === "notify");
    const segments = notified.length === 0 ? [] : this.pairs.analysed.all.flatMap((process) => process.segments);
    found = segments.filter((each) => isWokenBy(notified, each));
    this.woken.set(segment, found);
    return found;
  }
}
