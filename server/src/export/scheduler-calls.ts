// What the scheduler calls in a design, found ahead of any run.
import type { Design } from "../kernel/elaboration/design";
import type { IrFunction } from "../ir/ir";
import type { Channel } from "../kernel/model";
import type { BoundFunction } from "../kernel/member-function";
import { QUIET } from "../execution/memory";

function methodCalledBy(caller: IrFunction) {
  for (const { instructions } of caller.body().blocks) {
    for (const step of instructions)
      if (step.op === "call" && step.callee.kind === "virtual") return step.callee.method;
  }
  throw new Error(`${caller.name} makes no virtual call.`);
}

/** The channel's own `update()`. */
export function updateOf({ program, machine, simulation }: Design, { address }: Channel): BoundFunction {
  const method = methodCalledBy(simulation.library.function("run_updates"));
  const { target, adjust } = program.tableById(machine.memory.pointer(address, QUIET))!.dispatch(method)!;
  return { entry: program.functionById(target)!, argument: address + adjust };
}
