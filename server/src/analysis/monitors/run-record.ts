// What the monitors of one simulation share: its breaches so far, and the way in which their own state changes.
import { MachineState } from "../../execution/inspect/state";
import type { Machine } from "../../execution/machine";
import type { Simulation } from "../../kernel/simulation";
import { spoilsRun } from "../explore/misuses";
import { type Breach, type Deed, identityOfBreach, type Note, type Place, type Problems } from "./breach";

/** An object that most often lives and dies within one activation. */
export interface ShortLived {
  /** The record's `epoch` when it was made. */
  readonly born: number;
}

export class RunRecord {
  readonly machine: Machine;
  /** Reads the model's memory, of which no observer hears. */
  readonly state: MachineState;
  readonly breaches: Breach[] = [];
  private readonly known = new Map<string, true>();

  constructor(readonly simulation: Simulation) {
    this.machine = simulation.machine;
    this.state = new MachineState(this.machine);
  }

  /** Moves on with each mark and each rollback. */
  get epoch(): number {
    return this.machine.memory.lines.epoch;
  }

  /** No rollback leads back to an object that is younger than the latest mark, so the undo log need not keep it alive. */
  change<T extends ShortLived, K extends keyof T>(target: T, key: K, value: T[K]): void {
    if (target.born === this.epoch) target[key] = value;
    else this.machine.journal.set(target, key, value);
  }

  /** What is being done now. */
  deed(): Deed {
    return this.deedAt(this.machine.site);
  }

  deedAt(place: Place | undefined): Deed {
    const { current, now } = this.simulation;
    return { place, process: current?.name, time: now };
  }

  /** The library and the stand-ins have no place, and so are never blamed. */
  report<Rule extends keyof Problems>(
    rule: Rule,
    problem: Problems[Rule],
    party: string | undefined,
    deed: Deed | undefined,
    notes: readonly Note[] = [],
  ): void {
    if (!deed?.place) return;
    // Anything may follow from a misuse of memory. A region that was freed after its invalidation explains one.
    if (problem.kind !== "used after invalidation" && this.machine.sanitizer?.misuses.some(spoilsRun)) return;
    const { ticks } = this.simulation.phases;
    const breach = { rule, problem, party, ticks, culprit: { ...deed, place: deed.place }, notes };
    const identity = identityOfBreach(breach);
    if (this.known.has(identity)) return;
    this.machine.journal.mapSet(this.known, identity, true);
    this.machine.journal.push(this.breaches, breach);
  }
}
