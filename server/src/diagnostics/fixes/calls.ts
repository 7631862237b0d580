// The direct calls among a program's functions.
import type { IrFunction } from "../../ir/ir";
import { callsIn } from "../../ir/visitors";

export const calleesOf = (fn: IrFunction): IrFunction[] =>
  callsIn(fn.body().blocks).flatMap(({ callee }) => (callee.kind === "direct" ? callee.target : []));

/** These functions of the user's, and those that they call directly or through others of the user's. */
export function reachedFrom(roots: readonly IrFunction[]): Set<IrFunction> {
  const reached = new Set(roots);
  for (const fn of reached) for (const callee of calleesOf(fn)) if (!callee.library) reached.add(callee);
  return reached;
}
