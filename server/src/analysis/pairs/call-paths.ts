// Finds a way by which the static pass has come from a process's function to another.
import type { IrFunction, Site } from "../../ir/ir";
import type { Context } from "../effects/context";

/** The user's calls on a shortest way, innermost first. */
export function callsTo(entry: Context, target: IrFunction): readonly Site[] {
  const ways = new Map<Context, readonly Site[]>([[entry, []]]);
  for (const [context, way] of ways) {
    if (context.target === target) return way;
    for (const [step, { callees }] of context.steps) {
      const site = step.op === "call" ? step.site : undefined;
      for (const callee of callees) if (!ways.has(callee)) ways.set(callee, site ? [site, ...way] : way);
    }
  }
  return [];
}
