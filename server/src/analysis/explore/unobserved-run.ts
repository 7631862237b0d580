// Runs a design in the default order without looking for races, which takes a third of the time.
import type { Ending } from "../../kernel/ending";
import { obstaclesIn } from "./obstacles";
import type { Stepper } from "./stepper";

export interface UnobservedEnd {
  readonly ending: Ending;
  /** As SystemC prints it. */
  readonly time: string;
}

/** Leaves the design at its start. Undefined where the budget or code that we cannot model stops it. */
export function runUnobserved(stepper: Stepper, cost: number, checkCancelled: () => void): UnobservedEnd | undefined {
  const { simulation, machine } = stepper;
  const limit = stepper.cost + cost;
  return machine.journal.attempt((start) => {
    const condense = machine.journal.condenser(start);
    while (stepper.cost < limit && stepper.advance()) {
      checkCancelled();
      while (stepper.cost < limit && simulation.hasRunnable) stepper.step(simulation.next());
      condense();
    }
    const { ending, timeText: time } = simulation;
    return ending && obstaclesIn(simulation).length === 0 ? { ending, time } : undefined;
  });
}
