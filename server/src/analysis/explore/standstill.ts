// The processes that wait, at the end of a run, for events that nothing has yet set on their way.
import type { Site } from "../../ir/ir";
import { Channel, Process, type SimEvent } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { framePlanOf } from "../../ir/frame-plan";
import { placeAt } from "../../execution/inspect/places";
import { hasTag, memberTagged } from "../../ir/layout";
import { MachineState } from "../../execution/inspect/state";
import { NOT_STARTED } from "../../execution/thread";
import { isClock } from "./clocks";
import { canReturn } from "./loops";
import { variableOfEvent } from "./variables";

export interface Awaited {
  readonly event: SimEvent;
  readonly name: string;
  /** The bytes of the mutex, semaphore or FIFO whose event it is. */
  readonly channel:
    { readonly kind: "mutex" | "semaphore" | "FIFO"; readonly start: number; readonly end: number } | undefined;
  /** The owner of a mutex, or the process whose end the event is. */
  readonly dependsOn: string | undefined;
}

export interface Waiter {
  readonly process: string;
  readonly isThread: boolean;
  /** The user's calls that led to the wait, innermost first. */
  readonly sites: readonly Site[];
  readonly awaited: readonly Awaited[];
  /** Its function has an end that it has not come to, as a server's has not. */
  readonly hasWorkLeft: boolean;
  /** It has waited here before, and was woken. */
  readonly hasPassed: boolean;
}

export interface Standstill {
  readonly waiters: readonly Waiter[];
  readonly ended: ReadonlySet<string>;
}

const isComing = (event: SimEvent): boolean =>
  event.pending || (event.parent instanceof Channel && event.parent.updateRequested);

/** Call it between evaluation phases. Undefined where no thread waits so. */
export function standstillOf(simulation: Simulation, hasPassed: (process: Process) => boolean): Standstill | undefined {
  const { machine } = simulation;
  const { processes } = simulation.phases.playback ?? simulation;
  const isClockEdge = ({ parent }: SimEvent) => parent instanceof Channel && isClock(simulation, parent);
  const waiting = processes.filter(
    (process) =>
      !process.terminated &&
      !process.isStandIn &&
      !process.queued &&
      !process.failure &&
      !process.timeout.pending &&
      process.resets.length === 0 &&
      process.waitsFor.length > 0 &&
      !process.waitsFor.some((event) => isComing(event) || isClockEdge(event)),
  );
  if (!waiting.some(({ kind }) => kind === "thread")) return undefined;
  const waiters = waiting.map((process): Waiter => {
    const frames = [...process.thread.frames()].filter(
      ({ routine, point }) => !routine.target.library && point !== NOT_STARTED,
    );
    const outermost = frames.at(-1);
    const body = outermost?.routine.body;
    return {
      process: process.name,
      isThread: process.kind !== "method",
      sites: frames.flatMap(({ site }) => machine.program.siteById(site) ?? []),
      awaited: process.waitsFor.map((event) => describe(simulation, event)),
      hasWorkLeft: body !== undefined && canReturn(body.blocks, framePlanOf(body).callAt(outermost!.point).block),
      hasPassed: hasPassed(process),
    };
  });
  return { waiters, ended: new Set(processes.filter(({ terminated }) => terminated).map(({ name }) => name)) };
}

function describe(simulation: Simulation, event: SimEvent): Awaited {
  const state = new MachineState(simulation.machine);
  const { name } = variableOfEvent(simulation, event);
  const part = placeAt(state, event.address)?.parts.find(({ type }) => hasTag(type, "arbitrated"));
  if (part?.type.kind !== "record") {
    const ending =
      event.origin === "process"
        ? simulation.processes.find(({ ownEvents }) => ownEvents === event.address)
        : undefined;
    return { event, name: ending?.name ?? name, channel: undefined, dependsOn: ending?.name };
  }
  const { type, start } = part;
  const kind = hasTag(type, "mutex") ? "mutex" : hasTag(type, "semaphore") ? "semaphore" : "FIFO";
  const owner =
    kind === "mutex" ? simulation.hierarchy.at(state.pointer(start + memberTagged(type, "holder")!.offset)) : undefined;
  return {
    event,
    name,
    channel: { kind, start, end: start + type.size },
    dependsOn: owner instanceof Process ? owner.name : undefined,
  };
}
