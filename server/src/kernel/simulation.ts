// One run of a SystemC program, which its caller drives an activation at a time and can roll back.
import type { Site } from "../ir/ir";
import type { Journal } from "../execution/journal";
import type { Machine } from "../execution/machine";
import type { Failure } from "../execution/outcome";
import type { Thread } from "../execution/thread";
import { Activations } from "./activations";
import { Bindings } from "./binding";
import { ProcessControl } from "./control";
import { type Ending, endingOf } from "./ending";
import { Events } from "./events";
import { Hierarchy } from "./hierarchy";
import { kernelIntrinsics } from "./intrinsics";
import { Library } from "./library";
import { Lifecycle } from "./lifecycle";
import type { KernelListener, KernelMonitor } from "./listener";
import { runMain } from "./main-thread";
import type { Process } from "./model";
import { Phases } from "./phases";
import { RunQueue } from "./run-queue";
import { Signals } from "./signals";
import { Suspension } from "./suspension";
import { type Ticks, TimeScale } from "./time";

/**
 * All of its state changes through the machine's journal: between two calls, `machine.journal.mark()` and `rollback`
 * save and restore it. To run in the default order:
 *
 *     while (simulation.advance()) simulation.step(simulation.next());
 *
 * Budgets are the machine's: set `machine.stepLimit` before a call. In an observed machine a process that overruns, or
 * that reaches code which we cannot model, gets a `failure` and never runs again, while the others go on.
 */
export class Simulation {
  now: Ticks = 0;
  /** What `sc_delta_count()` says. */
  deltaCount = 0;
  /** Undefined while the program can go on. */
  ending: Ending | undefined = undefined;
  listener: KernelListener | undefined;
  monitor: KernelMonitor | undefined;
  /** Set by an engine that runs the model's code itself, and uses only the scheduler. */
  standIn: { resumeMain(): void; update(): void } | undefined;
  /** The process whose code is running. */
  current: Process | undefined = undefined;
  /** Whether an immediate notification is legal. */
  evaluating = false;
  /** The address of the `sc_report` that `sc_start` is to throw; 0 while nothing has failed. */
  failureReport = 0;
  /** The program's `argv`. */
  arguments: readonly string[] = ["model"];

  /** By id, in the order of creation. */
  readonly processes: Process[] = [];
  /** The thread of `sc_main`. */
  readonly main: Thread;
  readonly timeScale: TimeScale;
  readonly queue: RunQueue;
  readonly library: Library;
  readonly lifecycle: Lifecycle;
  readonly hierarchy: Hierarchy;
  readonly events: Events;
  readonly signals: Signals;
  readonly bindings: Bindings;
  readonly activations: Activations;
  readonly control: ProcessControl;
  readonly phases: Phases;
  readonly suspension: Suspension;
  private readonly journal: Journal;

  /** Installs the scheduler's intrinsics in a fresh machine. */
  constructor(readonly machine: Machine) {
    this.journal = machine.journal;
    this.main = machine.createThread();
    this.timeScale = new TimeScale(this.journal);
    this.queue = new RunQueue(this.journal);
    this.library = new Library(this, machine.createThread({ transient: true }));
    this.lifecycle = new Lifecycle(this);
    this.hierarchy = new Hierarchy(this);
    this.events = new Events(this);
    this.signals = new Signals(this);
    this.bindings = new Bindings(this);
    this.activations = new Activations(this);
    this.control = new ProcessControl(this);
    this.phases = new Phases(this);
    this.suspension = new Suspension(this);
    machine.define(kernelIntrinsics(this));
  }

  /**
   * Where no process is runnable, finishes the evaluation phase and goes on (through updates, notifications, time and
   * `sc_main`) until one is. False once the program has ended.
   */
  advance(): boolean {
    while (!this.ending && !this.hasRunnable) this.phases.proceed();
    return !this.ending;
  }

  /** False when the evaluation phase is over. */
  get hasRunnable(): boolean {
    return this.queue.size > 0 && this.phases.state === "evaluating" && !this.failing && !this.lifecycle.halted;
  }

  /** In the default order. */
  runnable(): readonly Process[] {
    return this.hasRunnable ? this.queue.inOrder() : [];
  }

  /** The first of `runnable()`, which must not be empty. */
  next(): Process {
    return this.queue.first();
  }

  /** Runs any runnable process until it waits or returns. */
  step(process: Process): void {
    this.queue.remove(process);
    this.phases.noteActivity();
    this.monitor?.activating(process);
    try {
      this.activations.run(process);
    } finally {
      this.monitor?.activated();
    }
  }

  /** As SystemC prints it. */
  get timeText(): string {
    return this.timeScale.format(this.now);
  }

  /** The user's `wait` or `next_trigger` at which a process stands. */
  waitSite(process: Process): Site | undefined {
    return process.waitSiteId === 0 ? undefined : this.machine.program.siteById(process.waitSiteId);
  }

  /** Whether the run has ended, or an exception is on its way out of `sc_start`. */
  get failing(): boolean {
    return this.ending !== undefined || (this.failureReport !== 0 && this.phases.state !== "main");
  }

  resumeMain(): void {
    if (this.standIn) this.standIn.resumeMain();
    else runMain(this);
  }

  /** Ends the run. */
  fail(failure: Failure, process: Process | undefined): void {
    if (!this.ending) this.journal.set(this, "ending", endingOf(failure, process, this.library));
  }
}
