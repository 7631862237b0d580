// Proves of some pairs of segments that they are never runnable in one evaluation phase.
import type { Effect } from "./model";
import type { AnalysedSegment, Processes } from "./processes";

/** What can begin the evaluation phase in which a segment runs: the kernel's start, a time, or an event. */
type Origin = "initialisation" | "time" | number;

/** Undefined where it could be anything. */
type Origins = Set<Origin> | undefined;

const eventsOf = (effects: Iterable<Effect>): number[] =>
  [...effects].flatMap(({ kind, start, end, comb }) => {
    const stride = comb?.stride ?? 1;
    return kind === "wait" || kind === "notify"
      ? Array.from({ length: Math.ceil((end - start) / stride) }, (_, i) => start + i * stride)
      : [];
  });

export class Meetings {
  private readonly notifiers = new Map<number, AnalysedSegment[]>();
  private readonly origins = new Map<AnalysedSegment, Origins>();
  /** A process that another resumes or resets runs at once, whatever it waited for. */
  private readonly isUnpredictable: boolean;

  constructor(private readonly processes: Processes) {
    this.isUnpredictable = processes.analysis.intrinsics.controlsProcesses;
    for (const segment of processes.all.flatMap(({ segments }) => segments)) {
      for (const event of eventsOf(segment.effects.filter(({ kind }) => kind === "notify"))) {
        if (!this.notifiers.has(event)) this.notifiers.set(event, []);
        this.notifiers.get(event)!.push(segment);
      }
    }
  }

  whyApart(a: AnalysedSegment, b: AnalysedSegment): string | undefined {
    const [first, second] = [this.originsOf(a), this.originsOf(b)];
    if (!first || !second) return undefined;
    if (first.size === 0 || second.size === 0) return `nothing triggers ${(first.size === 0 ? a : b).process.name}`;
    const reasons = new Set<string | undefined>();
    for (const x of first)
      for (const y of second) if (reasons.add(this.exclusion(x, y)).has(undefined)) return undefined;
    return [...reasons].join(", and ");
  }

  private exclusion(a: Origin, b: Origin): string | undefined {
    if (a === b) return undefined;
    if (a === "initialisation" || b === "initialisation") return "only one of them runs during initialisation";
    if (a === "time" || b === "time") return undefined;
    const signal = this.processes.design.signalAt(a);
    const areEdges = signal && Math.min(a, b) === signal.events + 1 && Math.max(a, b) === signal.events + 2;
    return areEdges ? `they run on opposite edges of ${signal.name}` : undefined;
  }

  /** A segment that an immediate notification wakes runs in the phase of whoever notifies. */
  private originsOf(segment: AnalysedSegment): Origins {
    if (this.origins.has(segment)) return this.origins.get(segment);
    let origins: Origins = this.isUnpredictable ? undefined : new Set();
    const reached = new Set([segment]);
    for (const each of reached) {
      const own = origins && this.triggersOf(each);
      if (!own) origins = undefined;
      for (const origin of own ?? []) {
        origins?.add(origin);
        for (const notifier of (typeof origin === "number" && this.notifiers.get(origin)) || []) reached.add(notifier);
      }
    }
    this.origins.set(segment, origins);
    return origins;
  }

  private triggersOf({ process, stretch }: AnalysedSegment): Origin[] | undefined {
    const { view } = process;
    const { from, summary } = stretch;
    if (!view) return undefined;
    if (from)
      return [
        ...(from.wait.isStatic ? view.sensitivity : eventsOf(from.events)),
        ...(from.wait.isTimed ? (["time"] as const) : []),
      ];
    if (view.hasReset || process.gaps.length > 0) return undefined;
    if (process.kind !== "method" && view.initialises) return ["initialisation"];
    const { design } = this.processes;
    // An event that was notified during elaboration wakes its processes in the first phase. No clock's edge is.
    const mayComeFirst = (event: number): boolean => {
      const signal = design.signalAt(event);
      return !signal || !(signal.isClock || design.isOpen);
    };
    const dynamic =
      summary.triggers.length === 0 ? [] : eventsOf(summary.effects.filter(({ kind }) => kind === "wait"));
    return [
      ...view.sensitivity,
      ...dynamic,
      ...(summary.triggers.some(({ isTimed }) => isTimed) ? (["time"] as const) : []),
      ...(view.initialises || view.sensitivity.some(mayComeFirst) ? (["initialisation"] as const) : []),
    ];
  }
}
