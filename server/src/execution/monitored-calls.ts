// Tells a monitor of the calls that observed code makes to the library's functions with a monitored role.
import { framePlanOf } from "../ir/frame-plan";
import type { Call, IrFunction } from "../ir/ir";
import type { ScalarValue } from "../ir/scalars";
import { type Attribute, isSocketCall, type MonitoredRole, monitoredRoleAmong, type Use } from "../model/monitored";
import type { Routine } from "./linker";
import { type Frame, NOT_STARTED } from "./thread";

/** It must leave the model's memory as it is, and tell no observer of what it reads there. */
export interface CallMonitor {
  /** `target` is what is about to run: of a virtual call, the overrider. */
  calling(role: Exclude<MonitoredRole, Use>, target: IrFunction, args: readonly ScalarValue[]): void;
  using(use: Use, attribute: Attribute | undefined, object: number): void;
  /** The running thread's innermost call through a socket has returned. */
  returned(result: ScalarValue): void;
  /** An exception has left that call. */
  abandoned(): void;
  /** While `awaitsEntry`: a function outside the library starts. */
  entered(target: IrFunction): void;
}

/** What a monitored function of the library calls is part of its own call. */
export function monitoredRoleOf(caller: IrFunction, { callee }: Call): MonitoredRole | undefined {
  if (callee.kind === "indirect") return undefined;
  const role = monitoredRoleAmong(callee.kind === "direct" ? callee.target.tags : callee.method.tags);
  return role && !monitoredRoleAmong(caller.tags) ? role : undefined;
}

export class MonitoredCalls {
  monitor: CallMonitor | undefined = undefined;
  awaitsEntry = false;

  /** Gives the object back, so that it can stand in the call as its first argument. */
  use(use: Use, attribute: Attribute | undefined, object: number): number {
    this.monitor?.using(use, attribute, object);
    return object;
  }

  run(
    role: Exclude<MonitoredRole, Use>,
    routine: Pick<Routine, "target" | "run">,
    ...args: ScalarValue[]
  ): ScalarValue {
    this.monitor?.calling(role, routine.target, args);
    return routine.run(...args);
  }

  /** An exception comes out of the call at which a frame stands. */
  unwinding({ routine: { target, body }, point }: Frame): void {
    if (!this.monitor || !body || point === NOT_STARTED) return;
    if (isSocketCall(monitoredRoleOf(target, framePlanOf(body).callAt(point).call))) this.monitor.abandoned();
  }
}
