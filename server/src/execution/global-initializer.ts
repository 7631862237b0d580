// Gives a global its first value, when something first uses its address.
import type { IrFunction } from "../ir/ir";
import type { Machine } from "./machine";

/** Enough to fill a large table. */
const INITIALIZER_STEPS = 5_000_000;

/** Nothing observes the run, and no rollback undoes it. */
export function runInitializer(machine: Machine, initializer: IrFunction): void {
  const { memory, initializing, stepLimit } = machine;
  const { observer } = memory;
  memory.observer = undefined;
  machine.initializing = true;
  // Half a value must not stay behind because some activation's budget was nearly spent.
  machine.stepLimit = Math.max(stepLimit, machine.steps + INITIALIZER_STEPS);
  try {
    const outcome = machine.journal.permanently(() => machine.evaluate(initializer));
    if (outcome.kind === "returned") return;
    if (outcome.kind === "unmodelled") machine.unsupported(outcome.reason, machine.site ? undefined : outcome.node);
    if (outcome.kind === "fault") machine.fault(outcome.fault, outcome.message);
    machine.unsupported(`the initialiser ${initializer.name} does not return`);
  } finally {
    memory.observer = observer;
    machine.initializing = initializing;
    machine.stepLimit = stepLimit;
  }
}
