// Has the sanitizer watch the start of a run of `sim`, and no more of it, since it makes code many times slower.
import type { Machine } from "../../execution/machine";
import type { SanitizerOptions } from "../../execution/sanitizer/sanitizer";
import { type Chooser, chosen } from "../run";
import type { Simulation } from "../simulation";

/** In steps and activations. About the work that precedes the fast path in any case. */
const OF_SIMULATION = 30_000;
/** Enough for the constructors of a large design, but not to fill its memories. */
const OF_ELABORATION = 100_000;

export function sanitize(
  machine: Machine,
  simulation: Simulation | undefined,
  onMisuse?: SanitizerOptions["onMisuse"],
) {
  const clock = () => ({ process: simulation?.current?.name, time: simulation?.now });
  return machine.sanitize({ clock, onMisuse });
}

export class CheckedStart {
  private machine: Machine | undefined;
  private limit: number;

  /** With `isWhole` it never ends. */
  constructor(
    private readonly onMisuse: SanitizerOptions["onMisuse"],
    private readonly isWhole: boolean,
  ) {
    this.limit = isWhole ? Infinity : OF_ELABORATION;
  }

  prepare(machine: Machine, simulation: Simulation): void {
    this.machine = machine;
    sanitize(machine, simulation, this.onMisuse);
  }

  readonly poll = (): void => {
    if (this.machine && this.machine.steps > this.limit) this.machine.stopSanitizing();
  };

  /** From the end of elaboration. Returns how many activations it ran. */
  run(simulation: Simulation, choose: Chooser | undefined): number {
    const { machine } = simulation;
    if (!this.isWhole) this.limit = machine.steps + OF_SIMULATION;
    let activations = 0;
    for (; machine.sanitizer && simulation.advance(); this.poll()) {
      simulation.step(chosen(simulation, choose));
      this.limit--;
      activations++;
    }
    return activations;
  }
}
