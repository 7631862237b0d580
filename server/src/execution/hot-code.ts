// Compiles a function anew once a plain machine has run it often.
import type { Body, IrFunction } from "../ir/ir";
import { framePlanOf } from "../ir/frame-plan";
import { type Inlined, inlined } from "../ir/inliner";
import type { Routine } from "./linker";
import { coerce } from "../ir/scalars";

const bodies = new WeakMap<Body, { readonly result: Inlined; readonly copied: ReadonlyMap<IrFunction, Body> }>();

/** Only callees that have run are copied in, so that no cold code is typed or compiled for it. */
export function inlinedBodyOf({ body, linker }: Routine): Inlined {
  const known = bodies.get(body!);
  if (known && [...known.copied].every(([callee, copy]) => callee.body() === copy)) return known.result;
  const copied = new Map<IrFunction, Body>();
  const bodyOf = (callee: IrFunction): Body | undefined => {
    if (callee.library && linker.hasRun(callee)) copied.set(callee, callee.body());
    return copied.get(callee);
  };
  const result = inlined(body!, { bodyOf, overridersOf: (method) => linker.overridersOf(method) });
  bodies.set(body!, { result, copied });
  return result;
}

/** Calls from now on run the new code. */
export function heatCalls(routine: Routine): void {
  const hot = routine.optimised();
  routine.run = (...args) => (routine.run = hot.run = hot.linker.link(hot, "direct") as Routine["run"])(...args);
}

/** Frames that stopped in the old code move over to the new as they resume: a thread's loop is never called again. */
export function heatResumptions(routine: Routine): void {
  const { linker, body: old } = routine;
  const { body, after } = inlinedBodyOf(routine);
  const hot = routine.optimised();
  let cold: Routine["resume"] | undefined;
  const [from, to] = [framePlanOf(old!), framePlanOf(body)];
  const positions = to.saved.map((register) => from.saved.indexOf(register));
  routine.resume = (point, base, registers, result) => {
    const grown = point < old!.blocks.length ? undefined : linker.machine.processor.grow(base, body.frameSize);
    if (grown === undefined) {
      cold ??= linker.link(routine, "resumable") as Routine["resume"];
      return cold(point, base, registers, result);
    }
    const { call } = from.callAt(point);
    const values = to.saved.map((register, index) =>
      register === call.result ? coerce(body.registers[register]!.type, result) : (registers[positions[index]!] ?? 0),
    );
    return hot.resume(after.get(call)!, grown, values, 0);
  };
}
