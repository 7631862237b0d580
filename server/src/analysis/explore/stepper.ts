// Drives a simulation under analysis, where no activation may run without end.
import type { Process } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import type { Machine } from "../../execution/machine";
import { runnableNamed } from "./schedule";

/** Enough to fill a memory of a few megabytes; a loop that never waits then costs about a tenth of a second. */
export const ACTIVATION_STEPS = 5_000_000;
/** What the scheduler's own work for one activation is worth, in steps of the model's. */
const SCHEDULING_STEPS = 20;

export class Stepper {
  readonly machine: Machine;
  private overhead = 0;

  constructor(readonly simulation: Simulation) {
    this.machine = simulation.machine;
  }

  /** Grows with all work, kept or rolled back. Budgets are differences of it. */
  get cost(): number {
    return this.machine.steps + this.overhead;
  }

  /** Counts the analysis's own work. */
  spend(steps: number): void {
    this.overhead += steps;
  }

  advance(): boolean {
    const { machine } = this;
    machine.stepLimit = machine.steps + ACTIVATION_STEPS;
    const { ticks } = this.simulation.phases;
    const goesOn = this.simulation.advance();
    this.overhead += (this.simulation.phases.ticks - ticks) * SCHEDULING_STEPS;
    machine.stepLimit = Infinity;
    return goesOn;
  }

  /** For a module alone. Says whether a process is runnable, and stops short of that once its inputs have had so many ticks. */
  advanceUntilTick(last: number): boolean {
    const { machine, simulation } = this;
    machine.stepLimit = machine.steps + ACTIVATION_STEPS;
    while (!simulation.ending && !simulation.hasRunnable && simulation.phases.ticks <= last) {
      this.overhead += SCHEDULING_STEPS;
      simulation.phases.proceed();
    }
    machine.stepLimit = Infinity;
    return simulation.hasRunnable;
  }

  step(process: Process, steps = ACTIVATION_STEPS): void {
    const { machine } = this;
    machine.stepLimit = machine.steps + steps;
    this.overhead += SCHEDULING_STEPS;
    this.simulation.step(process);
    machine.stepLimit = Infinity;
  }

  /** Runs again what has been run from this state before, leaving out what is not runnable. */
  repeat(order: readonly string[]): void {
    const { simulation } = this;
    for (const name of order) {
      const process = simulation.hasRunnable ? runnableNamed(simulation, name) : undefined;
      if (!process) continue;
      // Asking for the default order moves the run queue on to its next batch, as it did the first time.
      simulation.next();
      this.step(process);
    }
  }
}
