// Compiles a function anew once a plain machine has run it often.
import type { Body, IrFunction } from "../ir/ir";
import { framePlanOf } from "./compile/frame-plan";
import { type Inlined, inlined } from "./compile/inliner";
import type { Routine } from "./linker";
import { coerce } from "./scalars";

const bodies = { direct: new WeakMap<Body, Inlined>(), resumable: new WeakMap<Body, Inlined>() };

/** Only callees that have run are copied in, so that no cold code is typed or compiled for it. */
function inlinedFor({ body, linker }: Routine, variant: keyof typeof bodies): Inlined {
  const bodyOf = (callee: IrFunction) => {
    const known = callee.library && linker.hasRun(callee) ? callee.body() : undefined;
    // A frame that exists has no room for more slots.
    return variant === "resumable" && known?.frameSize ? undefined : known;
  };
  let result = bodies[variant].get(body!);
  if (!result) bodies[variant].set(body!, (result = inlined(body!, bodyOf)));
  return result;
}

/** Calls from now on run the new code. */
export function heatCalls(routine: Routine): void {
  const hot = routine.hotTwin(inlinedFor(routine, "direct").body);
  routine.run = hot.linker.link(hot, "direct") as Routine["run"];
}

/** Frames that stopped in the old code move over to the new as they resume: a thread's loop is never called again. */
export function heatResumptions(routine: Routine): void {
  const { body, after } = inlinedFor(routine, "resumable");
  const [hot, cold] = [routine.hotTwin(body), routine.resume];
  const [from, to] = [framePlanOf(routine.body!), framePlanOf(body)];
  const positions = to.saved.map((register) => from.saved.indexOf(register));
  routine.resume = (point, base, registers, result) => {
    if (point < routine.body!.blocks.length) return cold(point, base, registers, result);
    const { call } = from.callAt(point);
    const values = to.saved.map((register, index) =>
      register === call.result ? coerce(body.registers[register]!.type, result) : (registers[positions[index]!] ?? 0),
    );
    return hot.resume(after.get(call)!, base, values, 0);
  };
}
