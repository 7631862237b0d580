// Evaluates `constexpr` calls for the front end.
import type { ConstantRunner, Program } from "../ir/ir";
import { pureIntrinsics } from "./libc";
import { Machine } from "./machine";
import { isWide } from "../ir/scalars";

const MEMORY_BYTES = 16 << 20;
/** Far more than any constant in real code takes, yet an endless one fails within a keystroke or two. */
const STEPS = 5_000_000;

const machines = new WeakMap<Program, { readonly machine: Machine; readonly revision: number }>();

/** A machine holds code and the values of globals, so it serves one revision. */
function machineFor(program: Program): Machine {
  const known = machines.get(program);
  const revision = program.revision();
  if (known?.revision === revision) return known.machine;
  const machine = new Machine(program, { mode: "plain", memoryBytes: MEMORY_BYTES });
  machine.define(pureIntrinsics(machine));
  machines.set(program, { machine, revision });
  return machine;
}

/** Throws an `Error` that says why, where the function gives no value. */
export const runConstant: ConstantRunner = (program, entry) => {
  const machine = machineFor(program);
  machine.stepLimit = machine.steps + STEPS;
  const outcome = machine.evaluate(entry);
  switch (outcome.kind) {
    case "returned":
      return entry.returns !== undefined && isWide(entry.returns) ? BigInt(outcome.value) : outcome.value;
    case "fault":
      throw new Error(`in a constant expression, ${outcome.message}`);
    case "unmodelled":
      throw new Error(outcome.reason);
    case "budget":
      throw new Error(`a constant expression takes more than ${STEPS} steps`);
    default:
      throw new Error("a constant expression does not return");
  }
};
