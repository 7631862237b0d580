// Runs a long simulation on the fast path, where the model's code and the scheduler's ordinary work are both
// WebAssembly. It leaves that path at anything else, and the whole scheduler goes on from that very point.
import type { WasmModule } from "../../execution/wasm/module";
import type { Ending } from "../ending";
import { runMain } from "../main-thread";
import { Status } from "../protocol";
import type { Simulation } from "../simulation";
import { type Compilation, compileFastPath } from "./compilation";
import { Handover } from "./handover";
import { Loans } from "./loans";
import { Scratch } from "./scratch";
import { resumeStage } from "./stages";
import type { StepObserver } from "./observer";
import { type Structs, structsOf } from "./structs";

/** `Place` in library/systemc/fast-path/host.h. */
const Place = {
  betweenProcesses: 0,
  inProcess: 1,
  inUpdate: 2,
  afterNotifications: 3,
  sliceEnded: 4,
  inMain: 5,
  inStage: 6,
} as const;

/** Costs are in steps. These are what JavaScript takes for an activation, and to hand over an event or a process. */
const ACTIVATION_COST = 4;
const HANDOVER_COST = 12;
/** About what compiling a small design takes. */
const COMPILING_COST = 30_000;
/** In handovers. Trying again after so long costs little, however often it fails. */
const LONGEST_PAUSE = 64;

export interface Pace {
  /** The work in JavaScript after which the model is first compiled. */
  readonly warmUp: number;
  /** Whether to pause after a stay on the fast path that cost more than it saved. */
  readonly isThrifty: boolean;
}

const USUAL_PACE: Pace = { warmUp: COMPILING_COST, isThrifty: true };

export class FastPath {
  /** How many processes have run on the fast path. */
  activations = 0;
  /** How often it has been entered. */
  stays = 0;
  /** Why the fast path is closed, which makes the run slower and no different. */
  obstacle: unknown;
  /** Whether the observer is taking a sample on the fast path. */
  isShowing = false;
  private compiled: Compilation | undefined;
  private structs: Structs | undefined;
  private scratch: Scratch;
  private loans: Loans | undefined;
  private handover: Handover | undefined;
  private isAbandoned = false;
  /** Whether the module tests the present observer's atoms. */
  private testsAtoms = false;
  /** What has been done off the fast path, apart from the machine's own steps. */
  private overhead: number;
  private compileAt: number;
  /** The work in JavaScript that followed the latest stay, and the work at which it ends. */
  private pause = 0;
  private resumeAt = 0;
  /** How many of the next activations only JavaScript can run. */
  private wait = 0;

  /** With an observer, the simulation is the first of a series. */
  constructor(
    private simulation: Simulation,
    private readonly pace = USUAL_PACE,
    private observer?: StepObserver,
  ) {
    this.scratch = new Scratch(simulation.machine);
    this.overhead = -simulation.machine.steps;
    this.compileAt = pace.warmUp;
    simulation.machine.define({ __dl_call_observer: this.callObserver });
  }

  /** Goes on to the next run of a series, whose machine has taken over the memory. The compiled code serves again. */
  moveTo(simulation: Simulation, observer: StepObserver): void {
    const [last, { machine }] = [this.simulation.machine, simulation];
    this.overhead += last.steps - machine.steps;
    this.simulation = simulation;
    this.observer = observer;
    this.isAbandoned = false;
    this.scratch = new Scratch(machine);
    this.loans = undefined;
    // A thread starts in JavaScript.
    this.wait = Math.max(this.wait, simulation.processes.length);
    simulation.machine.define({ __dl_call_observer: this.callObserver });
    if (!this.compiled) return;
    this.locateState();
    machine.linker.inherit(last.linker);
    this.compiled.module.moveTo(machine);
  }

  runToEnd(): Ending {
    const { simulation } = this;
    while (simulation.advance()) if (!this.tryRun()) simulation.step(simulation.next());
    return simulation.ending!;
  }

  /** Where a process is runnable: takes the fast path if that is worth it, and says so. If not, the caller runs the process. */
  tryRun(): boolean {
    const isDue = this.compiled !== undefined || this.work >= this.compileAt;
    if (this.wait-- > 0 || !isDue || this.work < this.resumeAt || !this.isOrdinary) {
      this.noteActivations(1);
      return false;
    }
    this.enter();
    this.resumeAt = this.work + this.pause;
    return true;
  }

  /** Counts those that have run off the fast path. */
  noteActivations(count: number): void {
    this.overhead += ACTIVATION_COST * count;
  }

  /** All that has been done off the fast path. */
  private get work(): number {
    return this.overhead + this.simulation.machine.steps;
  }

  /** Whether nobody else needs to hear of the phases, and `sc_start` is not about to return. */
  private get isOrdinary(): boolean {
    const { machine, lifecycle, phases, listener, suspension } = this.simulation;
    const isEnding = phases.pauseRequested || lifecycle.stopRequested;
    const isHeard = (this.observer ? lifecycle.isWatched : !!listener) || suspension.isDue;
    return !!machine.wasmMemory && !this.obstacle && !isHeard && !isEnding;
  }

  private readonly callObserver = (): boolean => {
    const observer = this.observer!;
    this.handover!.show(observer.events);
    this.isShowing = true;
    try {
      this.isAbandoned = !observer.goesOnAfterSample();
    } finally {
      this.isShowing = false;
    }
    if (this.testsAtoms) this.handover!.skipSamplesUntil(observer.steadyUntil);
    return !this.isAbandoned;
  };

  /** Each machine of a series has it at the same address. */
  private locateState(): number {
    const { machine, library } = this.simulation;
    return machine.space.inFront(() => library.call("fast::locate"));
  }

  private enter(): void {
    const { machine, lifecycle } = this.simulation;
    try {
      const structs = (this.structs ??= structsOf(machine, this.locateState()));
      const { work } = this;
      if (work >= this.compileAt || (lifecycle.isWatched && !this.compiled!.callsWatchers)) {
        // What has run since the last time comes in, at a cost that stays a small share of the whole.
        this.compileAt = 4 * work;
        this.compiled = compileFastPath(this.simulation, structs, () => this.handover!, this.observer);
      }
      this.testsAtoms = this.compiled!.tests(this.observer?.atoms);
      this.loans ??= new Loans(machine, structs, this.observer !== undefined);
      this.handover = new Handover(this.simulation, structs, this.scratch, this.compiled!.module, this.loans);
      this.handover.copyIn(this.observer);
    } catch (error) {
      this.obstacle = error;
      return;
    }
    this.run(this.compiled!.module, this.structs, this.handover);
  }

  private run(module: WasmModule, structs: Structs, handover: Handover): void {
    const { address, state, cells } = structs;
    const { simulation } = this;
    const { machine, activations, phases, library } = simulation;
    let place: ReturnType<WasmModule["run"]>;
    let done = 0;
    // The model's clock advances with the steps.
    const stepsTaken = () => {
      const earlier = done;
      done = state.get(address, "activations");
      return ACTIVATION_COST * (done - earlier);
    };
    const before = machine.steps;
    const { misses } = module;
    const workLeft = this.compileAt - this.work;
    do place = module.run(stepsTaken);
    while (place === Place.sliceEnded && module.misses - misses < workLeft);
    done = state.get(address, "activations");
    this.overhead += module.misses - misses - (machine.steps - before);
    this.activations += done;
    this.stays++;
    this.account(done, handover.size);
    if (this.isAbandoned) return;
    if (place === Place.betweenProcesses) this.wait = 1;

    const { current, records, loans } = handover;
    loans.recall();
    if (typeof place !== "number") {
      state.copyOut(address, simulation, ["now", "deltaCount"]);
      return simulation.fail(place, current);
    }
    const value = handover.copyOut();
    const top = cells.get(state.at(address, "cells"), "top");
    const finish = () => library.conclude(module.finish(library.thread, records, top));
    if (place === Place.inProcess) {
      const { thread } = current!;
      activations.run(current!, () =>
        thread.transient ? module.finish(thread, records, top) : machine.run(thread, value),
      );
    } else if (place === Place.inUpdate) phases.resumeUpdate(finish);
    else if (place === Place.inStage) resumeStage(simulation, structs, finish);
    else if (place === Place.afterNotifications) phases.afterNotifications();
    else if (place === Place.inMain) {
      simulation.lifecycle.status = Status.paused;
      phases.state = "main";
      runMain(simulation, value);
    }
  }

  private account(activations: number, handedOver: number): void {
    const cost = HANDOVER_COST * handedOver;
    const hasPaid = ACTIVATION_COST * activations >= cost || !this.pace.isThrifty;
    this.overhead += this.pace.isThrifty ? cost : 0;
    this.pause = hasPaid ? 0 : Math.min(Math.max(2 * this.pause, cost), LONGEST_PAUSE * cost);
  }
}
