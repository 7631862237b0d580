// What the last search of a whole design showed, and whether it still holds after an edit.
//
// The clusters that the edit touched are replayed, and then those whose inputs have come out differently. Where all of that
// is uneventful, a search of the whole design would show nothing new. Anything else is left to such a search.
import type { Coverage } from "../../execution/linker";
import type { IrFunction } from "../../ir/ir";
import type { Design } from "../../kernel/elaboration/design";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import { compareMoments } from "../../kernel/playback";
import type { DesignView } from "../effects/design-view";
import { BRANCH_SHARE, REPEAT_SHARE } from "../explore/budgets";
import type { DefaultRun, Outcomes } from "../explore/outcomes";
import type { Race } from "../explore/race";
import { type Activity, type Change, type Recording, sameChanges, sameTiming } from "../explore/recording";
import { processesOfBreach } from "../monitors/breach";
import { reachableCode, unrunCode } from "../pairs/unrun-code";
import { type Cluster, clustersOf } from "./clusters";
import { isProvedSafe } from "./component";
import { overlapping, type Owned, writersOf } from "./footprint";
import type { Part } from "./part";
import { type Replayed, Replayer } from "./replay";

/** Beyond this share of the processes, a run of the whole design costs little more. */
const LARGEST_SHARE = 1 / 2;
/** Steps for looking again into meetings of one kind. They show most races, and are all that is needed beside a proof. */
const FEW_REPEATS = 2000;
const IDLE: Activity = { digest: 0, cost: 0, hasConflicts: false };
const MAIN_ALONE: Cluster = { parts: [], inputs: [], outputs: [] };

export interface Baseline {
  readonly design: Design;
  readonly parts: readonly Part[];
  readonly outcomes: Outcomes;
  readonly run: DefaultRun;
  readonly recording: Recording;
  /** The signals that `sc_main` has been seen to read. */
  readonly inputsOfMain: Set<string>;
}

/** What the replays have shown, where the whole design must be searched. */
export interface Foresight {
  readonly race: Race | undefined;
  /** The processes that have run to the end, with no order making a difference. */
  readonly cleared: readonly string[];
}

export interface UpdateOptions {
  readonly design: Design;
  readonly view: DesignView;
  readonly parts: readonly Part[];
  readonly checkCancelled: () => void;
  readonly onReplayed: (processes: readonly string[]) => void;
}

/** Undefined where the parts depend on each other through more than signals, or the run met anything that we lack. */
export function baselineOf(design: Design, parts: readonly Part[], outcomes: Outcomes) {
  const { simulation, machine } = design;
  const run = outcomes.defaultRun;
  if (!run?.recording || run.isExtended || run.recording.seesAll || !mainOnlyDrivesSignals(parts)) return undefined;
  const { ending, loop } = run.result;
  const isPlain =
    outcomes.obstacles.length === 0 &&
    !sharesReports(design, parts) &&
    machine.unknown.calls.size === 0 &&
    simulation.lifecycle.watchers.length === 0 &&
    outsideStateOf(simulation).discoveries === 0;
  if (!isPlain || loop || (ending && ending.kind !== "finished")) return undefined;
  return { design, parts, outcomes, run, recording: run.recording, inputsOfMain: new Set() } satisfies Baseline;
}

/** A process that touches anything else which `sc_main` writes between its starts is in one part with it. */
const mainOnlyDrivesSignals = (parts: readonly Part[]): boolean =>
  parts.some(({ isMain, processes }) => isMain && processes.length === 0);

/** Whoever counts reports, or changes on the way what they do, is tied to all who make any. A replay leaves most of those out. */
function sharesReports({ machine }: Design, parts: readonly Part[]): boolean {
  const counts = ({ tags }: IrFunction) => tags.includes("counts_reports") || tags.includes("heeds_reports");
  return (
    parts.some(({ prints }) => prints) &&
    (parts.some(({ isMain, steersReports }) => steersReports && !isMain) || machine.linker.functionsRun().some(counts))
  );
}

export function withoutCoverageOf(baseline: Baseline, edited: readonly IrFunction[]): Baseline {
  const coverage = new Map(baseline.outcomes.coverage);
  for (const fn of edited) coverage.delete(fn);
  return { ...baseline, outcomes: { ...baseline.outcomes, coverage } };
}

const processesOf = (parts: readonly Part[]): string[] => parts.flatMap(({ processes }) => processes);

/** What only the replayed parts reach has run as it did in the replays. All else may have run elsewhere too. */
function joinedCoverage(
  earlier: Coverage,
  later: Coverage,
  parts: readonly Part[],
  replayed: readonly Part[],
): Coverage {
  const joined = new Map(earlier);
  const others = parts.filter((part) => !replayed.includes(part));
  for (const [fn, blocks] of later) {
    if (!blocks.includes(1) && !replayed.some(({ functions }) => functions.has(fn))) continue;
    const before = earlier.get(fn);
    const hasLost = before?.some((hasRun, block) => hasRun > blocks[block]!);
    const isShared =
      hasLost &&
      (others.some(({ functions }) => functions.has(fn)) || !replayed.some(({ functions }) => functions.has(fn)));
    joined.set(fn, isShared ? blocks.map((hasRun, block) => hasRun | before![block]!) : blocks);
  }
  return joined;
}

/** One attempt to bring a baseline up to date. */
export class BaselineUpdate {
  private readonly replayer: Replayer;
  private readonly changes: Map<string, readonly Change[]>;
  private readonly activity: Map<string, Activity>;
  private readonly drivers = new Map<string, Part>();
  /** The processes whose order made a difference in the baseline. */
  private readonly disputed: ReadonlySet<string>;
  private readonly replayed: Part[] = [];
  private readonly cleared: string[] = [];
  private race: Replayed["race"];
  private writers: Owned<Part>[] | undefined;
  /** Every budget of a search would be spent as it was: the replayed processes ran at the same times and costs. */
  private spendsAlike = true;
  private hasConflicts = false;
  private extraCost = 0;

  constructor(
    private readonly baseline: Baseline,
    private readonly options: UpdateOptions,
  ) {
    const { outcomes, recording } = baseline;
    this.replayer = new Replayer(options.design, options.view, options.checkCancelled);
    this.changes = new Map(recording.changes);
    this.activity = new Map(recording.activity);
    this.disputed = new Set([
      ...outcomes.differing,
      ...outcomes.races.flatMap(({ sides }) => sides.map(({ process }) => process)),
    ]);
    for (const part of options.parts)
      for (const signal of part.isMain ? [] : part.wiring.outputs) this.drivers.set(signal, part);
  }

  /** Undefined where the whole design must be searched; `foresight` then says what is known already. */
  run(): Baseline | undefined {
    const { baseline, options } = this;
    const { design, parts } = options;
    if (!mainOnlyDrivesSignals(parts) || !this.keepsAllInfluence()) return undefined;
    design.machine.linker.clearCoverage();
    design.machine.sanitizer?.sighted.clear();
    const outcomes = this.replayer.isolating(() => this.replayAffected()) ? this.outcomes() : undefined;
    if (!outcomes || sharesReports(design, parts)) return undefined;
    const { changes, activity } = this;
    const { result } = baseline.run;
    const run = { ...baseline.run, result: { ...result, cost: result.cost + this.extraCost } };
    return { ...baseline, design, parts, outcomes, run, recording: { ...baseline.recording, changes, activity } };
  }

  foresight(): Foresight {
    return { race: this.race && this.replayer.inWholeDesign(this.race), cleared: this.cleared };
  }

  /** Where a process has gone, or a write or a call of `sc_stop`, others are affected, and nothing leads to them. */
  private keepsAllInfluence(): boolean {
    const now = new Set(this.options.parts);
    const gone = this.baseline.parts.filter((part) => !now.has(part) && !part.isMain);
    const { hierarchy } = this.options.design.simulation;
    return gone.every(
      ({ processes, wiring, runsAlone }) =>
        runsAlone &&
        processes.every((name) => hierarchy.find(name)) &&
        [...wiring.outputs].every((name) => this.drivers.has(name)),
    );
  }

  private replayAffected(): boolean {
    const { parts, view } = this.options;
    const known = new Set(this.baseline.parts);
    const changed = new Set<string>();
    /** The signals that may take other values under other orders. */
    const uncertain = new Set<string>();
    let processes = 0;
    let hasRunToEnd = false;
    for (const cluster of clustersOf(
      parts.filter(({ isMain }) => !isMain),
      view,
    )) {
      const { inputs, outputs } = cluster;
      const followsDispute = inputs.some((signal) => uncertain.has(signal));
      if (cluster.parts.every((part) => known.has(part)) && !inputs.some((signal) => changed.has(signal))) {
        if (followsDispute || processesOf(cluster.parts).some((name) => this.disputed.has(name)))
          for (const signal of outputs) uncertain.add(signal);
        continue;
      }
      processes += processesOf(cluster.parts).length;
      if (processes > view.processes.length * LARGEST_SHARE || !cluster.parts.every(({ runsAlone }) => runsAlone))
        return false;
      this.options.onReplayed(processesOf(cluster.parts));
      const recording = this.replay(cluster);
      if (!recording || followsDispute) return false;
      hasRunToEnd = this.runsToEnd(cluster);
      this.replayed.push(...cluster.parts);
      this.takeActivity(cluster, recording);
      for (const signal of outputs) if (this.takeChanges(signal, recording)) changed.add(signal);
    }
    return hasRunToEnd || this.replay(MAIN_ALONE) !== undefined;
  }

  /** What follows the last `sc_start` costs as much as the design is large, so it is run with a cluster only if it may meet that. */
  private runsToEnd(cluster: Cluster): boolean {
    return (
      cluster === MAIN_ALONE ||
      this.baseline.run.result.destroyedModules ||
      cluster.parts.some(({ deletes }) => deletes)
    );
  }

  /** Undefined unless the run was uneventful, and `sc_main` did in it what it does in the whole design. */
  private replay(cluster: Cluster, isThorough = false): Recording | undefined {
    const { recording, run, outcomes, inputsOfMain } = this.baseline;
    const processes = processesOf(cluster.parts);
    const played = [...cluster.inputs, ...inputsOfMain].filter((signal) => this.isDrivenElsewhere(signal, cluster));
    const replayed = this.replayer.replay({
      processes,
      inputs: new Map(played.map((signal) => [signal, this.changes.get(signal) ?? []])),
      stop: recording.stop,
      lastStart: this.runsToEnd(cluster) || outcomes.isCut ? undefined : recording.pauses.length - 1,
      last: outcomes.isCut ? recording.last : undefined,
      budgets: {
        run: run.budget,
        repeats: isThorough ? run.budget * REPEAT_SHARE : FEW_REPEATS,
        branch: run.budget * BRANCH_SHARE,
      },
    });
    this.race = replayed.race;
    if (replayed.sawDifference) return undefined;

    const missed = this.missedByMain(replayed, cluster, played);
    if (!missed) return undefined;
    for (const signal of missed) inputsOfMain.add(signal);
    if (missed.length > 0) return this.replay(cluster, isThorough);
    if (!this.endsAlike(replayed)) return undefined;
    if (!replayed.isExhaustive && !cluster.parts.every((part) => part.get(isProvedSafe)))
      return isThorough ? undefined : this.replay(cluster, true);
    this.cleared.push(...processes);
    return replayed.recording;
  }

  private isDrivenElsewhere(signal: string, { parts }: Cluster): boolean {
    const driver = this.drivers.get(signal);
    return driver !== undefined && !parts.includes(driver);
  }

  /** The signals that `sc_main` read, and that were not played back. Undefined where it read what cannot be. */
  private missedByMain({ readByMain }: Replayed, cluster: Cluster, played: readonly string[]): string[] | undefined {
    const { view, parts } = this.options;
    const missed: string[] = [];
    for (const range of readByMain) {
      const signal = view.signalAt(range.start);
      if (!signal) {
        this.writers ??= writersOf(parts, ({ footprint }) => footprint.writes);
        const writers = overlapping(this.writers, range).flatMap(({ owners }) => owners);
        if (writers.some((part) => !part.isMain && !cluster.parts.includes(part))) return undefined;
      } else if (this.isDrivenElsewhere(signal.name, cluster) && !played.includes(signal.name)) {
        if (!signal.isPlayable) return undefined;
        missed.push(signal.name);
      }
    }
    return missed;
  }

  private endsAlike({ result, recording }: Replayed): boolean {
    const { outcomes, recording: before, design } = this.baseline;
    const { ending, loop, obstacles, standstill } = result;
    const isEventful =
      loop ?? standstill ?? obstacles[0] ?? result.breaches[0] ?? (ending && ending.kind !== "finished");
    if (this.meetsMisuse()) return false;
    if (isEventful || recording.seesAll || outsideStateOf(this.options.design.simulation).discoveries > 0) return false;
    if (outcomes.standstills.length > 0 && design !== this.options.design) return false;
    if (!outcomes.isCut && (!ending || recording.pauses.length !== before.pauses.length)) return false;
    const drivenByMain = [...new Set([...before.changes.keys(), ...recording.changes.keys()])].filter(
      (signal) => !this.drivers.has(signal),
    );
    // Those that were replayed without the end of `sc_main` would now be part of it.
    if (result.destroyedModules && !this.baseline.run.result.destroyedModules) return false;
    return (
      before.pauses.every((time, index) => time === recording.pauses[index]) &&
      drivenByMain.every((signal) => sameChanges(before.changes.get(signal) ?? [], this.changesIn(recording, signal)))
    );
  }

  /** Whether those that were found lie in other processes and in code that is as it was, and a new elaboration has none. */
  private keepsMisuses(replayed: ReadonlySet<string>): boolean {
    const { baseline, options } = this;
    const { misuses } = baseline.outcomes;
    if (baseline.design !== options.design)
      return misuses.length === 0 && !options.design.machine.sanitizer?.misuses.length;
    return misuses.every(({ misuse: { used } }) => used.process !== undefined && !replayed.has(used.process));
  }

  /** In a replay, or in any order that its search has tried. */
  private meetsMisuse(): boolean {
    return (this.options.design.machine.sanitizer?.sighted.size ?? 0) > 0;
  }

  /** A run that the budget cut has had no update phase after its last evaluation. */
  private changesIn({ changes }: Recording, signal: string): readonly Change[] {
    const { outcomes, recording } = this.baseline;
    const all = changes.get(signal) ?? [];
    return outcomes.isCut ? all.filter(({ moment }) => compareMoments(moment, recording.last) < 0) : all;
  }

  /** Says whether they differ from before. */
  private takeChanges(signal: string, recording: Recording): boolean {
    const [before, after] = [this.changes.get(signal) ?? [], this.changesIn(recording, signal)];
    this.changes.set(signal, after);
    this.spendsAlike &&= sameTiming(before, after);
    return !sameChanges(before, after);
  }

  private takeActivity({ parts }: Cluster, { activity }: Recording): void {
    for (const name of processesOf(parts)) {
      const [before, after] = [this.activity.get(name) ?? IDLE, activity.get(name) ?? IDLE];
      this.activity.set(name, after);
      this.spendsAlike &&= before.digest === after.digest;
      this.hasConflicts ||= before.hasConflicts || after.hasConflicts;
      this.extraCost += after.cost - before.cost;
    }
  }

  /** Undefined where a search of the whole design might spend its budgets otherwise, and so come to something else. */
  private outcomes(): Outcomes | undefined {
    const { baseline, options, disputed, replayed, spendsAlike } = this;
    const { outcomes, run } = baseline;
    const names = new Set(processesOf(replayed));
    const waited = outcomes.standstills.some(({ waiters }) => waiters.some(({ process }) => names.has(process)));
    const settled = [...disputed].filter((name) => names.has(name)).length;
    const isAllProved = () => options.parts.every((part) => part.get(isProvedSafe));
    const isBreached = outcomes.breaches.some(
      (breach) => baseline.design !== options.design || processesOfBreach(breach).some((name) => names.has(name)),
    );
    if (waited || isBreached || !this.keepsMisuses(names)) return undefined;

    let updated = outcomes;
    if (settled < disputed.size) {
      if (settled > 0 || !spendsAlike || baseline.design !== options.design) return undefined;
    } else if (settled > 0) {
      if (!isAllProved()) return undefined;
      const standstills = outcomes.standstills.filter(({ isDefault }) => isDefault);
      const breaches = outcomes.breaches.filter(({ isDefault }) => isDefault);
      updated = { ...outcomes, races: [], failures: [], loops: [], standstills, breaches, differing: new Set() };
    } else if (!spendsAlike && this.hasConflicts && !isAllProved()) return undefined;

    const coverage = joinedCoverage(
      outcomes.coverage,
      options.design.machine.linker.coverage(),
      options.parts,
      replayed,
    );
    updated = { ...updated, coverage };
    // The updates that go with more activity are not counted in it, hence the margin.
    if (!outcomes.isCut) return spendsAlike || run.result.cost + 2 * this.extraCost < run.budget ? updated : undefined;
    const isCovered = (part: Part) =>
      !unrunCode(part.get(reachableCode), coverage).some(({ isReachable }) => isReachable);
    // A suspect, or code that has not run, may have the run go on beyond its budget.
    const isPlain = replayed.every((part) => part.get(isProvedSafe) && isCovered(part));
    return spendsAlike && isPlain ? updated : undefined;
  }
}
