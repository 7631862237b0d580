// The orders of one evaluation phase that an exhaustive search must follow, under each reduction.
import { addNew } from "../../base/sets";
import type { Mark } from "../../execution/journal";
import type { PhaseRecorder } from "./phase-recorder";
import { runOrder, type Tried, variations } from "./phase-search";
import type { Stepper } from "./stepper";

/**
 * - `none`: every order.
 * - `static`: one of the orders that differ only in activations which touch nothing in common.
 * - `predicates`: also only one of those that commute in the present state; and a state that was seen is not left again.
 */
export type Reduction = "none" | "static" | "predicates";

/** Each item costs one run of the phase, from its start and back. It is undefined where that order need not be followed. */
export type Orders = Generator<readonly string[] | undefined, void>;

/** Counts through the choices like an odometer. */
export function* everyOrder(stepper: Stepper, recorder: PhaseRecorder): Orders {
  const { simulation, machine } = stepper;
  const choices: { taken: number; of: number }[] = [];
  do {
    let depth = 0;
    yield machine.journal.attempt(() =>
      recorder.run(() => {
        const runnable = simulation.runnable();
        return runnable[(choices[depth++] ??= { taken: 0, of: runnable.length }).taken];
      }),
    ).order;
    while (choices.length > 0 && ++choices.at(-1)!.taken === choices.at(-1)!.of) choices.pop();
  } while (choices.length > 0);
}

/** With `stateAfter`, orders that leave one state count as one. */
export function* distinctOrders(
  stepper: Stepper,
  recorder: PhaseRecorder,
  stateAfter?: (mark: Mark) => string,
): Orders {
  const attempt = (order: readonly string[]): Tried<string | undefined> =>
    stepper.machine.journal.attempt((mark) => ({
      run: runOrder(stepper, recorder, order, true),
      result: stateAfter?.(mark),
    }));
  const first = attempt([]);
  const states = new Set([first.result]);
  yield first.run.order;
  for (const { run, result, isNew } of variations(first, attempt, () => true)) {
    yield isNew && (result === undefined || addNew(states, result)) ? run.order : undefined;
  }
}
