// Works out which routines can throw or wait, and which of those need a frame.
import type { Body, Call } from "../../ir/ir";
import { has, mayThrow as intrinsicMayThrow } from "../../model/intrinsics";
import { nativeName } from "./intrinsics";
import { Routine, targetOf } from "./routine";

export function mayThrow(call: Call): boolean {
  const target = targetOf(call);
  if (target instanceof Routine) return target.throws;
  return intrinsicMayThrow(target.intrinsic!) && nativeName(target.intrinsic!) !== undefined;
}

export function mayWait(call: Call): boolean {
  const target = targetOf(call);
  return target instanceof Routine ? target.waits : has(target.intrinsic!, "control", "suspends");
}

export function entersFrame(call: Call): boolean {
  const target = targetOf(call);
  return target instanceof Routine && target.hasFrame;
}

/** The calls after which the function only returns. Most waits are such, in the library's small wrappers. */
function lastCalls({ blocks }: Body): Set<Call> {
  const onlyReturns = (index: number, steps = 0): boolean => {
    const { terminator } = blocks[index]!;
    if (terminator.op === "return") return !terminator.value;
    const next = terminator.op === "jump" && steps < blocks.length ? terminator.target : undefined;
    return next !== undefined && blocks[next]!.instructions.length === 0 && onlyReturns(next, steps + 1);
  };
  return new Set(
    blocks.flatMap(({ instructions }, index) => {
      const last = instructions.at(-1);
      return last?.op === "call" && last.unwind === undefined && onlyReturns(index) ? [last] : [];
    }),
  );
}

export function deriveEffects(routines: readonly Routine[]): void {
  const facts = routines.map((routine) => ({ routine, calls: [...routine.calls()], last: lastCalls(routine.body()) }));
  const count = ({ throws, waits, hasFrame }: Routine) => Number(throws) + Number(waits) + Number(hasFrame);
  for (let changed = true; changed;) {
    changed = false;
    for (const { routine, calls, last } of facts.toReversed()) {
      const before = count(routine);
      routine.throws = calls.some(mayThrow);
      routine.waits = calls.some(mayWait);
      routine.hasFrame = calls.some((call) => entersFrame(call) || (mayWait(call) && !last.has(call)));
      changed ||= count(routine) !== before;
    }
  }
}
