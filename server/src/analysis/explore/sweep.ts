// Runs a design from its start under one policy, and searches each evaluation phase on the way.
import type { Ending } from "../../kernel/ending";
import type { Process } from "../../kernel/model";
import { END_OF_TIME } from "../../kernel/time";
import type { Mark } from "../../execution/journal";
import type { MemoryObserver } from "../../execution/memory";
import type { Misuse } from "../../execution/sanitizer/faults";
import { lackedInput } from "../../execution/libc/files";
import type { Breach } from "../monitors/breach";
import { Inspection } from "../monitors/inspection";
import { endlessActivation, endlessCycle, type EndlessLoop } from "./endless";
import { isModelFailure } from "./failures";
import { type Obstacle, obstacleOf, obstaclesIn } from "./obstacles";
import type { PhaseRecorder, PhaseRun } from "./phase-recorder";
import type { Race } from "./race";
import type { RaceSearch } from "./race-search";
import type { Recorder } from "./recording";
import { deltaInTime, type OrderChooser } from "./schedule";
import { endingAfterExit } from "./side-outputs";
import { type Standstill, standstillOf } from "./standstill";
import type { Stepper } from "./stepper";
import type { Windows } from "./windows";
import { EndState } from "./end-state";

export interface SweepResult {
  /** Undefined where the budget or an endless loop stopped it. */
  ending: Ending | undefined;
  loop: EndlessLoop | undefined;
  standstill: Standstill | undefined;
  readonly obstacles: Obstacle[];
  breaches: readonly Breach[];
  misuses: readonly Misuse[];
  /** As SystemC prints it. */
  time: string;
  /** How many ticks of inputs an open module has had. */
  ticks: number;
  drew: boolean;
  /** Two processes have drawn random numbers. */
  drewInTurns: boolean;
  /** A file or standard input that the model has asked for in vain. */
  lacked: string | undefined;
  deltaCount: number;
  /** Of its own run, without the searches. */
  cost: number;
  /** How much of its latest `sc_start` it has covered, from 0 to 1; 0 where that has no limit. */
  progress: number;
  destroyedModules: boolean;
  /** What all its threads have printed. */
  outputs: string;
}

export interface SweepPlan {
  readonly chooser: OrderChooser;
  /** For its own run, without the searches. */
  readonly cost: number;
  /** Says whether to search the phase with this delta count. By default each is. */
  readonly searches?: ((delta: number) => boolean) | undefined;
  checkCancelled(): void;
  readonly recorder?: Recorder | undefined;
  /** Hears of the accesses between evaluation phases. */
  readonly observer?: MemoryObserver | undefined;
  /** `sc_main` has returned, and the static objects are about to be destroyed. */
  readonly onExit?: () => void;
  /** For a run in the default order that is observed only here and there. */
  readonly windows?: Windows | undefined;
  /** Ends the run before an evaluation phase. */
  readonly isOver?: (() => boolean) | undefined;
}

/** Real designs settle within far fewer delta cycles. Suspicion returns at each tenfold. */
const SUSPICIOUS_DELTAS = 500;

export class Sweep {
  readonly result: SweepResult = {
    ending: undefined,
    loop: undefined,
    standstill: undefined,
    obstacles: [],
    breaches: [],
    misuses: [],
    time: "",
    ticks: 0,
    drew: false,
    drewInTurns: false,
    lacked: undefined,
    deltaCount: 0,
    cost: 0,
    progress: 0,
    destroyedModules: false,
    outputs: "",
  };
  /** For each thread, the waits that it has been woken from. */
  private readonly passed = new Map<string, Set<number>>();
  private readonly inspection: Inspection;
  private readonly choose = () => (this.plan.checkCancelled(), this.plan.chooser.next());

  constructor(
    private readonly stepper: Stepper,
    private readonly recorder: PhaseRecorder,
    private readonly search: RaceSearch,
    private readonly plan: SweepPlan,
  ) {
    this.inspection = new Inspection(stepper);
  }

  /** Leaves the design at its start. */
  *races(): Generator<Race> {
    const { simulation, machine } = this.stepper;
    const { journal } = machine;
    const start = journal.mark();
    const condense = journal.condenser(start);
    try {
      if (this.plan.recorder) journal.set(simulation.phases, "playback", this.plan.recorder.playback);
      for (let goesOn = this.advance(); goesOn && !this.plan.isOver?.();) {
        this.plan.checkCancelled();
        this.inspection.probe();
        const { windows } = this.plan;
        if (windows && !windows.isOpen && this.result.cost <= this.plan.cost)
          this.result.cost += this.inspection.resting(() => windows.skip());
        else {
          const mark = journal.mark();
          goesOn = yield* this.phase(mark);
          journal.release(mark);
        }
        condense();
      }
      this.result.ending ??= simulation.ending;
      this.takeStock();
      this.result.breaches = this.inspection.breaches();
    } finally {
      simulation.listener = machine.memory.observer = undefined;
      journal.rollback(start);
      journal.release(start);
    }
  }

  /** Runs one evaluation phase and on to the start of the next. Says whether there is more to do. */
  private *phase(mark: Mark): Generator<Race, boolean> {
    const { stepper, search, plan, result } = this;
    const { simulation, machine } = stepper;
    let { cost } = stepper;
    const run = this.recorder.run(this.choose);
    const isNovel = this.recorder.sawNewCode();
    result.cost += stepper.cost - cost;
    const rewind = (activations = run.order.length) => {
      machine.journal.rollback(mark);
      stepper.repeat(run.order.slice(0, activations));
    };
    this.notePassed(run);
    plan.recorder?.evaluated(run);

    const overrun = run.activations.find(({ process }) => process.failure?.kind === "budget")?.process;
    if (overrun) {
      const { name, failure } = overrun;
      rewind(run.order.lastIndexOf(name));
      result.loop = endlessActivation(stepper, name);
      if (!result.loop) result.obstacles.push(...obstacleOf(name, failure));
      return false;
    }

    const tasks =
      run.conflicts.length > 0 && run.finished && (plan.searches?.(simulation.deltaCount) ?? true)
        ? search.assign(run, isNovel)
        : [];
    if (tasks.length > 0) {
      const whole = tasks[0]!.order ? undefined : { run, result: new EndState(simulation, mark) };
      machine.journal.rollback(mark);
      for (const task of tasks) {
        plan.checkCancelled();
        yield* search.search(task, whole);
      }
      stepper.repeat(run.order);
    }

    ({ cost } = stepper);
    search.leftOpen ||= !run.finished;
    const isOver = result.cost > plan.cost;
    if (isOver || !this.advance()) {
      // By the end of the program `sc_main` has taken the design apart.
      result.ending ??= simulation.ending;
      if (!isOver) this.takeStock();
      this.inspection.collect();
      rewind();
      this.inspection.conclude(!isOver);
      // Between windows nobody has noted which waits were passed.
      if (!simulation.failing && !plan.windows)
        result.standstill = standstillOf(simulation, (process) => this.hasPassed(process));
      return false;
    }
    result.cost += stepper.cost - cost;
    if (!run.finished || isSuspicious(deltaInTime(simulation))) result.loop = endlessCycle(stepper);
    return !result.loop;
  }

  private advance(): boolean {
    const { simulation, machine } = this.stepper;
    simulation.listener = this.plan.recorder;
    machine.memory.observer = this.plan.observer;
    const goesOn = this.stepper.advance();
    if (simulation.ending?.kind === "finished") {
      this.plan.onExit?.();
      const ending = endingAfterExit(simulation);
      if (isModelFailure(ending) && machine.unknown.calls.size === 0) this.result.ending = ending;
    }
    simulation.listener = machine.memory.observer = undefined;
    return goesOn;
  }

  private notePassed({ activations }: PhaseRun): void {
    for (const { process, from } of activations) {
      if (process.kind !== "thread" || from === 0) continue;
      const known = this.passed.get(process.name);
      if (known) known.add(from);
      else this.passed.set(process.name, new Set([from]));
    }
  }

  private hasPassed({ name, waitSiteId }: Process): boolean {
    return this.passed.get(name)?.has(waitSiteId) ?? false;
  }

  /** Notes how far the run has come, unless that has been done at a later point. */
  private takeStock(): void {
    const { simulation, machine } = this.stepper;
    const { result } = this;
    if (result.time !== "") return;
    result.time = simulation.timeText;
    result.deltaCount = simulation.deltaCount;
    const { until = END_OF_TIME } = simulation.phases.start ?? {};
    result.progress = until === END_OF_TIME ? 0 : Number(simulation.now) / Number(until);
    result.ticks = simulation.phases.ticks;
    result.drew = machine.threads.some(({ draws }) => draws > 0);
    result.drewInTurns = simulation.processes.filter(({ thread }) => thread.draws > 0).length > 1;
    result.destroyedModules = simulation.hierarchy.modules.some(({ destroyed }) => destroyed);
    result.misuses = [...(machine.sanitizer?.misuses ?? [])];
    result.lacked = lackedInput(machine);
    result.obstacles.push(...obstaclesIn(simulation));
    result.outputs = machine.threads.map(({ output }) => output).join("\0");
  }
}

const isSuspicious = (deltas: number): boolean =>
  deltas >= SUSPICIOUS_DELTAS && Number.isInteger(Math.log10(deltas / SUSPICIOUS_DELTAS));
