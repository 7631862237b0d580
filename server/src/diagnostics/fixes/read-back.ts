// Whether a process can read a signal that it has written, before it waits. It would get the old value.
import type { Call, IrFunction } from "../../ir/ir";
import { successorsOf } from "../../ir/visitors";

function rolesOf({ callee }: Call): IrFunction["tags"] {
  if (callee.kind === "indirect") return [];
  return callee.kind === "direct" ? callee.target.tags : callee.method.tags;
}

/** On any path from `entry`, through the user's functions. The signal's name must be its own in the whole program. */
export function readsBack(entry: IrFunction, signal: string): boolean {
  let found = false;
  const results = new Map<string, boolean>();

  /** Each of these says whether a write may be pending afterwards. */
  const afterCall = (call: Call, isPending: boolean): boolean => {
    const { callee, site } = call;
    const roles = rolesOf(call);
    if (callee.kind === "direct" && !callee.target.library) return afterFunction(callee.target, isPending);
    if (site?.name === signal) found ||= isPending && roles.includes("reads_signal");
    if (site?.name === signal && roles.includes("writes_signal")) return true;
    return isPending && !roles.includes("waits");
  };
  const afterFunction = (fn: IrFunction, isPending: boolean): boolean => {
    const key = `${fn.id} ${isPending}`;
    if (results.has(key)) return results.get(key)!;
    results.set(key, true);
    const { blocks } = fn.body();
    const atStart = new Map([[0, isPending]]);
    let atEnd = false;
    for (const work = [0]; work.length > 0;) {
      const block = work.pop()!;
      const { instructions, terminator } = blocks[block]!;
      const pending = instructions.reduce(
        (soFar, step) => (step.op === "call" ? afterCall(step, soFar) : soFar),
        atStart.get(block)!,
      );
      atEnd ||= pending && terminator.op === "return";
      for (const next of successorsOf(terminator)) {
        if (atStart.get(next) === true || atStart.get(next) === pending) continue;
        atStart.set(next, pending);
        work.push(next);
      }
    }
    results.set(key, atEnd);
    return atEnd;
  };
  afterFunction(entry, false);
  return found;
}
