// Reads a pointer to a member function, which is how the library hands over the body of a process.
import type { VirtualMethod } from "../ir/data-type";
import type { IrFunction } from "../ir/ir";
import type { Machine } from "../execution/machine";
import { QUIET } from "../execution/memory";

/** Runs as `entry(argument)`. */
export interface BoundFunction {
  readonly entry: IrFunction;
  readonly argument: number;
}

/** What `(host->*pointer)()` calls. The pointer holds a function's id, and in its upper half what to add to `this`. */
export function memberFunction(machine: Machine, pointer: number, host: number): BoundFunction {
  const { memory, program } = machine;
  const entry = program.functionById(Number(memory.load("i32", pointer, QUIET)));
  if (!entry) return machine.fault("null-pointer", "a process has a null pointer for its function");
  return { entry, argument: host + Number(memory.load("i32", pointer + 4, QUIET)) };
}

/** The user's overrider, for a virtual function. A base's constructor may declare the process, so ask this late. */
export function devirtualised({ memory, program }: Machine, { entry, argument }: BoundFunction): BoundFunction {
  const method = entry.tags.includes("virtual-thunk") ? dispatchedMethod(entry) : undefined;
  const overrider = method && program.tableById(memory.pointer(argument, QUIET))?.dispatch(method);
  return overrider
    ? { entry: program.functionById(overrider.target)!, argument: argument + overrider.adjust }
    : { entry, argument };
}

function dispatchedMethod(thunk: IrFunction): VirtualMethod | undefined {
  for (const { instructions } of thunk.body().blocks) {
    for (const step of instructions)
      if (step.op === "call" && step.callee.kind === "virtual") return step.callee.method;
  }
  return undefined;
}
