// What the update of a channel runs, found ahead of any run.
import type { Scalar } from "../ir/data-type";
import type { IrFunction } from "../ir/ir";
import { callsIn } from "../ir/visitors";
import { QUIET } from "../execution/memory";
import type { BoundFunction } from "./member-function";
import type { Channel, Signal } from "./model";
import type { Simulation } from "./simulation";

function methodCalledBy(caller: IrFunction) {
  for (const { callee } of callsIn(caller.body().blocks)) if (callee.kind === "virtual") return callee.method;
  throw new Error(`${caller.name} makes no virtual call.`);
}

/** The channel's own `update()`. */
export function updateOf({ machine: { program, memory }, library }: Simulation, { address }: Channel): BoundFunction {
  const method = methodCalledBy(library.function("run_updates"));
  const { target, adjust } = program.tableById(memory.pointer(address, QUIET))!.dispatch(method)!;
  return { entry: program.functionById(target)!, argument: address + adjust };
}

/** The update of a plain signal only compares and copies one scalar, at the start of its value, and announces a change. */
export function plainScalarOf(simulation: Simulation, { channel, resets, type }: Signal): Scalar | undefined {
  const isSmallInteger = type.kind === "record" && type.tags.includes("integer");
  const scalar = type.kind === "scalar" ? type.scalar : isSmallInteger ? "u64" : undefined;
  if (!scalar || resets.length > 0) return undefined;
  const update = updateOf(simulation, channel).entry;
  if (!update.library || !update.owner?.tags.includes("signal")) return undefined;
  // The model may bring its own `==`.
  const isLibrarys = callsIn(update.body().blocks).every(
    ({ callee }) => callee.kind === "direct" && callee.target.library,
  );
  return isLibrarys ? scalar : undefined;
}
