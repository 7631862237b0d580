// Runs the static pass on a design, and turns what it finds into processes and their segments.
import { isSiteless, type Site } from "../../ir/ir";
import type { DesignView, ObjectView, ProcessView } from "../effects/design-view";
import type { Effect, Gap, ProcessSummary, Segment } from "./model";
import { Analysis } from "../effects/analysis";
import type { Budget } from "../effects/budget";
import type { Context } from "../effects/context";
import { followMain } from "../effects/main";
import { isMadeUp } from "../effects/objects";
import { COARSE, FINE, TooFine, type Precision } from "../effects/precision";
import { sitesOf, stretchesOf, type Stretch } from "../effects/stretches";
import { Summaries, Summary } from "../effects/summaries";
import { exactOf, spreadsOf } from "../effects/values";

export interface AnalysedProcess extends ProcessSummary {
  readonly segments: readonly AnalysedSegment[];
  readonly entry: Context;
  readonly module: ObjectView | undefined;
  /** Undefined for one that is spawned during simulation. */
  readonly view: ProcessView | undefined;
}

export interface AnalysedSegment extends Segment {
  readonly process: AnalysedProcess;
  readonly stretch: Stretch;
}

/** What is analysed: all of a design's processes and its `sc_main`, or some of these as if there were no others. */
export interface Scope {
  readonly view: DesignView;
  readonly processes: readonly ProcessView[];
  /** These only bring about states: a queue that they fill is not empty for ever. */
  readonly callers?: readonly ProcessView[];
  /** With what `sc_main` does between its calls of `sc_start`, and the updates that it has asked for. */
  readonly hasMain: boolean;
}

function analyse(scope: Scope, precision: Precision, budget: Budget): { analysis: Analysis; entries: Context[] } {
  try {
    const analysis = new Analysis(scope.view, precision, budget);
    const entries = scope.processes.map(({ entry, self }) => analysis.root(entry, [self]));
    for (const { entry, self } of scope.callers ?? []) analysis.root(entry, [self]);
    if (scope.hasMain) {
      for (const channel of scope.view.requestedUpdates()) analysis.rootUpdate(channel);
      followMain(analysis);
    }
    analysis.settle();
    return { analysis, entries };
  } catch (error) {
    if (error instanceof TooFine) return analyse(scope, COARSE, budget);
    throw error;
  }
}

export class Processes {
  readonly design: DesignView;
  readonly analysis: Analysis;
  readonly all: AnalysedProcess[] = [];
  /** With the effects on what only one process can reach. */
  readonly wholeSummaries: Summaries;
  private readonly summaries: Summaries;
  /** The made-up objects that more than one process may be able to reach, by their starts. */
  private readonly escaped = new Set<number>();

  constructor(
    scope: Scope,
    readonly budget: Budget,
  ) {
    this.design = scope.view;
    const { analysis, entries } = analyse(scope, FINE, budget);
    this.wholeSummaries = new Summaries(budget, () => true);
    this.summaries = new Summaries(
      budget,
      ({ kind, start, end }) =>
        this.isShared(start) && (kind !== "read" || isMadeUp(start) || analysis.store.isWritten(start, end)),
    );
    this.analysis = analysis;
    this.findEscaped();
    scope.processes.forEach((view, i) => this.add(view.name, view.kind, entries[i]!, view.module, view));

    const spawned = new Set<Context>();
    for (const parent of this.all) {
      for (const [entry, { isMethod, site }] of parent.segments.flatMap(({ stretch }) => [...stretch.summary.spawns])) {
        if (spawned.has(entry)) continue;
        spawned.add(entry);
        const name = `${parent.name}.${site?.name || "spawned"}_${spawned.size - 1}`;
        this.add(name, isMethod ? "method" : "thread", entry, parent.module, undefined);
      }
    }
    // A process is not analysed unless all that it spawns is. Parents come before their children.
    for (const parent of this.all.toReversed()) {
      const bodies = new Set(parent.segments.flatMap(({ stretch }) => [...stretch.summary.spawns.keys()]));
      const children = bodies.size === 0 ? [] : this.all.filter((child) => child !== parent && bodies.has(child.entry));
      (parent.gaps as Gap[]).push(...children.flatMap(({ gaps }) => gaps.filter((gap) => !parent.gaps.includes(gap))));
    }
  }

  /** Whether another process may see what lies at an address. */
  isShared(address: number): boolean {
    return !isMadeUp(address) || this.escaped.has(this.analysis.objects.madeUpAt(address)!.start);
  }

  private add(
    name: string,
    kind: ProcessSummary["kind"],
    entry: Context,
    module: ObjectView | undefined,
    view: ProcessView | undefined,
  ): void {
    const stretches = stretchesOf(entry, kind === "method", this.summaries, this.analysis.precision);
    const updates = new Summary(this.summaries);
    for (const [update, site] of stretches.flatMap(({ summary }) => [...summary.deferred]))
      updates.addContext(update, site, false);
    const found = new Map([updates, ...stretches.map(({ summary }) => summary)].flatMap(({ gaps }) => [...gaps]));
    const home = usersEntry(entry)?.target.declaration;
    const gaps = [...found.values()].map((gap) => ({ ...gap, node: gap.node ?? home }));
    const waits = [...new Set(stretches.flatMap(({ summary }) => [...summary.waits]))].filter(
      (site) => site !== undefined,
    );
    const segments: AnalysedSegment[] = [];
    const process = {
      name,
      kind,
      isStatic: view !== undefined,
      definition: home,
      waits,
      segments,
      gaps,
      entry,
      module,
      view,
    };
    for (const stretch of stretches) {
      const waitSites = sitesOf(stretch.from);
      segments.push({
        process,
        stretch,
        waitSites,
        start: waitSites[0]?.node ?? home,
        effects: this.effectsOf(stretch, process),
      });
    }
    this.all.push(process);
  }

  private effectsOf({ summary, to, ends }: Stretch, { kind, view }: AnalysedProcess): Effect[] {
    const { intrinsics } = this.analysis;
    const effects: Effect[] = [];
    for (const effect of summary.effects) {
      const { start } = effect;
      const isAccess = effect.kind === "read" || effect.kind === "write";

      const signal = isAccess ? this.design.signalAt(start) : undefined;
      if (signal && effect.kind === "write") effects.push({ ...effect, kind: "signal-write" });
      else effects.push(signal && start < signal.next ? { ...effect, kind: "signal-read" } : effect);
    }
    if (!view) return effects;
    const onByte = (as: Effect["kind"], start: number, site: Site | undefined): void => {
      effects.push({ kind: as, start, end: start + 1, site });
    };
    const staticWaits =
      kind === "method" ? [undefined] : to.filter(({ wait }) => wait.isStatic).map((point) => sitesOf(point)[0]);
    for (const site of staticWaits) for (const event of view.sensitivity) onByte("wait", event, site);
    if (ends && kind !== "method") onByte("notify", view.process.ownEvents, undefined);
    if (intrinsics.controlsProcesses) onByte("read", view.address, undefined);
    return effects;
  }

  private findEscaped(): void {
    const { store, objects, intrinsics } = this.analysis;
    const MACHINE = 0;
    const pointees = new Map<number, number[]>();
    for (const [address, value] of store.pointers()) {
      const holder = address === intrinsics.spawned ? MACHINE : (objects.madeUpAt(address)?.start ?? MACHINE);
      const targets = [...exactOf(value), ...spreadsOf(value).map(({ start }) => start)].filter((target) =>
        objects.madeUpAt(target),
      );
      if (targets.length === 0) continue;
      if (!pointees.has(holder)) pointees.set(holder, []);
      pointees.get(holder)!.push(...targets.map((target) => objects.madeUpAt(target)!.start));
    }
    this.escaped.add(MACHINE);
    for (const holder of this.escaped) for (const target of pointees.get(holder) ?? []) this.escaped.add(target);
  }
}

/** The first function of the user's that a process runs, behind any thunk or wrapper of the library's. */
function usersEntry(entry: Context): Context | undefined {
  const reached = new Set([entry]);
  for (const context of reached) {
    if (!isSiteless(context.target) && context.target.declaration) return context;
    for (const facts of context.steps.values()) for (const callee of facts.callees) reached.add(callee);
  }
  return undefined;
}
