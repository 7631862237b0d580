// Runs a design on beyond the end of its run, to see what would still happen, and takes that back.
import { MachineState } from "../../execution/inspect/state";
import { CALLER, type MemoryObserver } from "../../execution/memory";
import type { Process } from "../../kernel/model";
import { END_OF_TIME } from "../../kernel/time";
import type { Stepper } from "../explore/stepper";

const STEPS_OF_A_TRIAL = 100_000;
/** Of one write. */
const MOST_BYTES = 64;

export interface Change {
  /** It has taken one from a small positive number. */
  readonly countsDown: boolean;
}

export class Trial implements MemoryObserver {
  private readonly limit: number;
  private readonly state: MachineState;
  /** For each byte that a watched process has written: what it held, and who wrote it first. */
  private readonly written = new Map<number, { readonly old: number; readonly site: number }>();

  private constructor(private readonly stepper: Stepper) {
    this.limit = stepper.cost + STEPS_OF_A_TRIAL;
    this.state = new MachineState(stepper.machine);
  }

  /** Call it after an evaluation phase. */
  static run<T>(stepper: Stepper, work: (trial: Trial) => T): T {
    const { phases, lifecycle } = stepper.simulation;
    const { journal } = stepper.machine;
    return journal.attempt(() => {
      journal.set(phases, "start", phases.start && { ...phases.start, until: END_OF_TIME });
      journal.set(phases, "pauseRequested", false);
      journal.set(lifecycle, "stopRequested", false);
      return work(new Trial(stepper));
    });
  }

  /** How much of its budget is spent, from 0 to 1. */
  get progress(): number {
    return 1 - (this.limit - this.stepper.cost) / STEPS_OF_A_TRIAL;
  }

  /** Runs the next process and returns it; nothing where there is none, or the budget is spent. */
  runNext(isWatched: (process: Process) => boolean): Process | undefined {
    const { stepper } = this;
    const { simulation, machine } = stepper;
    if (stepper.cost > this.limit || !stepper.advance()) return undefined;
    const process = simulation.next();
    machine.memory.observer = isWatched(process) ? this : undefined;
    stepper.step(process, STEPS_OF_A_TRIAL);
    machine.memory.observer = undefined;
    return process;
  }

  /** The sites whose writes have left a difference since it was last asked. A thread's own locals do not count. */
  takeChanges(): Map<number, Change> {
    const changes = new Map<number, Change>();
    for (const [address, { old, site }] of this.written) {
      const value = this.state.byte(address);
      if (value !== old) changes.set(site, { countsDown: !changes.has(site) && value === old - 1 });
    }
    this.written.clear();
    return changes;
  }

  read(): void {}

  write(address: number, size: number, given: number): void {
    const { space, thread, siteId } = this.stepper.machine;
    const owner = space.regionAt(address)?.owner;
    if (owner?.kind === "stack" && owner.threadId === thread.id) return;
    const site = given === CALLER ? siteId : given;
    for (let at = address; at < address + Math.min(size, MOST_BYTES); at++)
      if (!this.written.has(at)) this.written.set(at, { old: this.state.byte(at), site });
  }
}
