// Runs and searches one cluster alone, against the recorded changes of its inputs.
import { CALLER, type MemoryObserver, QUIET } from "../../execution/memory";
import { callsIn } from "../../ir/visitors";
import type { Design } from "../../kernel/elaboration/design";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import { Channel, NONE, Process, type Signal } from "../../kernel/model";
import { compareMoments, type Cue, type Moment, Playback } from "../../kernel/playback";
import type { DesignView } from "../effects/design-view";
import { Meetings } from "../explore/meetings";
import { PhaseRecorder } from "../explore/phase-recorder";
import type { Race } from "../explore/race";
import { RaceSearch } from "../explore/race-search";
import { type Change, Recorder, type Recording } from "../explore/recording";
import { defaultOrder, deltaInTime, OrderChooser } from "../explore/schedule";
import { Stepper } from "../explore/stepper";
import { Sweep, type SweepResult } from "../explore/sweep";
import { WITNESS_VERSION } from "../explore/witness";
import type { Range } from "./footprint";

export interface ReplayPlan {
  readonly processes: readonly string[];
  /** The changes of each signal that other processes drive. */
  readonly inputs: ReadonlyMap<string, readonly Change[]>;
  readonly stop: Moment | undefined;
  /** The last phase to run, where the program is not to be run to its end. */
  readonly last: Moment | undefined;
  /** The call of `sc_start` after which the rest of `sc_main` is left out. */
  readonly lastStart: number | undefined;
  /** In steps: for the run, for looking again into meetings of one kind, and for following a difference. */
  readonly budgets: { readonly run: number; readonly repeats: number; readonly branch: number };
}

export interface Replayed {
  readonly result: SweepResult;
  readonly recording: Recording;
  /** What `sc_main` read on the way, but for destroying objects. */
  readonly readByMain: readonly Range[];
  /** Two orders left different states. The run ends with that phase. */
  readonly sawDifference: boolean;
  /** Every order of every phase was tried. */
  readonly isExhaustive: boolean;
  /** The race that the difference is, if it reached a signal or the output of a process. */
  readonly race: { readonly found: Race; readonly moment: Moment } | undefined;
}

class MainsReads implements MemoryObserver {
  readonly ranges = new Map<number, Range>();
  /** It has looked at the kernel, the files or a variable of the library's, which any process may have changed. */
  seesAll = false;
  /** What runs after `sc_main` counts as its end. */
  isExiting = false;
  private readonly destructions = new Map<number, boolean>();

  constructor(
    private readonly design: Design,
    private readonly view: DesignView,
  ) {}

  read(start: number, size: number, site: number): void {
    const { machine, simulation } = this.design;
    if (!this.isExiting && (machine.thread !== simulation.main || (site === CALLER && this.isDestroying()))) return;
    if (site !== CALLER && this.view.objects.at(start)?.global?.library) this.seesAll = true;
    if (start + size > (this.ranges.get(start)?.end ?? 0)) this.ranges.set(start, { start, end: start + size });
  }

  write(): void {}

  quiet(address: number): void {
    const thing = outsideStateOf(this.design.simulation).thingAt(address);
    this.seesAll ||= thing !== undefined && thing !== "exit()";
  }

  /** The library destroys its containers alike whatever they hold. */
  private isDestroying(): boolean {
    const { site } = this.design.machine;
    if (!site) return false;
    if (!this.destructions.has(site.id))
      this.destructions.set(
        site.id,
        callsIn(site.owner.body().blocks).some((call) => call.site === site && call.destroys),
      );
    return this.destructions.get(site.id)!;
  }
}

/** Make and use it while the design stands at its start. */
export class Replayer {
  private readonly stepper: Stepper;
  private readonly phases: PhaseRecorder;
  private readonly clocks: readonly Process[];

  constructor(
    private readonly design: Design,
    private readonly view: DesignView,
    private readonly checkCancelled: () => void,
  ) {
    this.stepper = new Stepper(design.simulation);
    this.phases = new PhaseRecorder(this.stepper);
    this.clocks = design.simulation.processes.filter(({ isClock }) => isClock);
  }

  /** Calls `work`, during which nothing wakes any process but those that `replay` runs. */
  isolating<T>(work: () => T): T {
    const { journal } = this.design.machine;
    const { processes } = this.design.simulation;
    return journal.attempt(() => {
      for (const { staticEvents, resets } of processes) {
        for (const event of staticEvents) {
          journal.set(event, "staticMethods", NONE);
          journal.set(event, "staticThreads", NONE);
        }
        for (const { signal } of resets) if (signal) journal.set(signal, "resets", NONE);
      }
      return work();
    });
  }

  replay(plan: ReplayPlan): Replayed {
    const { simulation, machine } = this.design;
    const own = plan.processes.map((name) => simulation.hierarchy.find(name)).filter((each) => each instanceof Process);
    const processes = [...this.clocks, ...own].sort((a, b) => a.id - b.id);
    return machine.journal.attempt(() => {
      for (const process of processes) this.connect(process);
      return this.search(plan, new Playback(simulation, processes, this.cuesOf(plan), plan.lastStart));
    });
  }

  /** The race as the whole design comes to it. Delta cycles are counted by those in which any process runs. */
  inWholeDesign({ found, moment }: NonNullable<Replayed["race"]>): Race | undefined {
    const { simulation, machine } = this.design;
    const playback = new Playback(simulation);
    return machine.journal.attempt(() => {
      machine.journal.set(simulation.phases, "playback", playback);
      while (this.stepper.advance() && compareMoments(playback.moment, moment) < 0) {
        this.checkCancelled();
        this.stepper.step(simulation.next());
      }
      if (simulation.ending || compareMoments(playback.moment, moment) !== 0) return undefined;
      const { deltaCount } = simulation;
      const [schedule, against] = [found.witness.schedule, found.witness.against!].map(({ phases }) => ({
        phases: phases.map(({ order }) => ({ delta: deltaCount, order })),
      }));
      const witness = { ...found.witness, schedule: schedule!, against };
      return { ...found, deltaCount, delta: deltaInTime(simulation), witness };
    });
  }

  private connect(process: Process): void {
    const { journal } = this.design.machine;
    const list = process.kind === "method" ? "staticMethods" : "staticThreads";
    for (const event of process.staticEvents) journal.set(event, list, [...event[list], process]);
    for (const reset of process.resets)
      if (reset.signal) journal.set(reset.signal, "resets", [...reset.signal.resets, reset]);
  }

  private cuesOf({ inputs, stop }: ReplayPlan): Cue[] {
    const { simulation, machine } = this.design;
    const write = (signal: Signal, value: string) => {
      machine.memory.setText(signal.next, value, QUIET);
      machine.journal.set(signal, "writerStamp", simulation.events.stamp);
      simulation.signals.requestUpdate(signal.channel);
    };
    const cues = [...inputs].flatMap(([name, changes]) => {
      const channel = simulation.hierarchy.at(this.view.signalNamed(name)!.address);
      const signal = channel instanceof Channel ? channel.signal : undefined;
      return signal ? changes.map(({ moment, value }) => ({ moment, apply: () => write(signal, value) })) : [];
    });
    if (stop) cues.push({ moment: stop, apply: () => simulation.lifecycle.requestStop() });
    return cues.sort((a, b) => compareMoments(a.moment, b.moment));
  }

  private search({ processes, last, budgets }: ReplayPlan, playback: Playback): Replayed {
    const { design, stepper, phases, checkCancelled } = this;
    const meetings = new Meetings(design.program, budgets.repeats);
    const search = new RaceSearch(stepper, phases, meetings, budgets.branch, (branches) => {
      // The whole design may take another order by default, so both are written out.
      const [schedule, against] = branches.map(({ chooser }) => ({
        phases: [{ delta: 0, order: chooser.firstOrder }],
      }));
      return { witness: { version: WITNESS_VERSION, schedule: schedule!, against } };
    });
    const recorder = new Recorder(design.simulation, playback);
    const observer = new MainsReads(design, this.view);
    const sweep = new Sweep(stepper, phases, search, {
      chooser: new OrderChooser(design.simulation, defaultOrder),
      cost: budgets.run,
      isOver: () => search.differing.size > 0 || (last !== undefined && compareMoments(playback.moment, last) > 0),
      checkCancelled,
      recorder,
      observer,
      onExit: () => (observer.isExiting = true),
    });
    let race: Replayed["race"];
    for (const found of sweep.races()) {
      const { harm } = found;
      // What `sc_main` makes of a difference may depend on processes that do not run.
      const isOwn = harm.kind === "signal" || (harm.kind === "output" && processes.includes(harm.process));
      if (isOwn && !found.arbitrated) race = { found, moment: playback.moment };
      break;
    }
    return {
      result: sweep.result,
      recording: observer.seesAll ? { ...recorder.recording, seesAll: true } : recorder.recording,
      readByMain: [...observer.ranges.values()],
      sawDifference: search.differing.size > 0,
      isExhaustive: !search.leftOpen,
      race,
    };
  }
}
