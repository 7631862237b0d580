// One who looks at a simulation at the end of each time step, also on the fast path.
import type { IrFunction } from "../../ir/ir";
import { type IntrinsicName, isControlling } from "../../model/intrinsics";
import type { Machine } from "../../execution/machine";
import type { SimEvent } from "../model";

/** On the fast path only the model's memory, the time, the delta count and the stamps of `events` are up to date. */
export interface StepObserver {
  readonly events: readonly SimEvent[];
  /** The predicates on which its samples depend; undefined where they depend on more. */
  readonly atoms: readonly IrFunction[] | undefined;
  /** Before this time it needs no sample in which the atoms are as in its last. */
  readonly steadyUntil: number;
  /** Where it says no, the simulation is left unusable. */
  goesOnAfterSample(): boolean;
}

/** An observer has asked for what is out of date, which leaves the simulation unusable. */
export class SchedulerNeeded extends Error {}

const UP_TO_DATE = new Set<IntrinsicName>(["__dl_now", "__dl_delta_count", "__dl_time_ticks"]);

/** Before any code runs: makes the scheduler's other intrinsics throw while an observer is looking. */
export function guardScheduler({ linker: { intrinsics } }: Machine, isLooking: () => boolean): void {
  for (const [name, intrinsic] of intrinsics) {
    if (!isControlling(name) || UP_TO_DATE.has(name)) continue;
    intrinsics.set(name, (...args) => {
      if (isLooking()) throw new SchedulerNeeded();
      return intrinsic(...args);
    });
  }
}
