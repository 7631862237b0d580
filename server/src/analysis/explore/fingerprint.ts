// A short text that is equal for two states of one design just when they are the same, but for a chance of 2^-64.
import { createHash } from "node:crypto";
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import type { Simulation } from "../../kernel/simulation";
import { describeScheduler } from "../../kernel/state";
import { framePlanOf } from "../../ir/frame-plan";
import type { Mark } from "../../execution/journal";
import type { Digest } from "../../execution/lines";
import { type Frame, NOT_STARTED, type Thread } from "../../execution/thread";

/** The digest of memory now, given that at a mark. It costs only what has been written since. */
export const digestNow = ({ machine }: Simulation, mark: Mark, atMark: Digest): Digest =>
  machine.memory.lines.digestSince(mark.lines, atMark);

function describeFrame({ routine, point, base, registers }: Frame): string {
  const plan = point === NOT_STARTED ? undefined : framePlanOf(routine.body!);
  const live = plan ? registers.filter((_, position) => plan.liveAt(point).has(plan.saved[position]!)) : registers;
  return `${routine.target.id}:${point}:${base}:${live.join()}`;
}

function describeThread(thread: Thread): string {
  const exceptions = [...thread.thrown, ...thread.caught].map(({ object }) => object);
  return `${[...thread.frames()].map(describeFrame).join(" ")} ${exceptions.join()} ${thread.draws} ${thread.output.length} ${thread.output}`;
}

/** Call it between activations. What the threads have printed is part of the state. */
export function fingerprint(simulation: Simulation, memory: Digest, history: string): string {
  const { machine, now, deltaCount, phases, processes, signals } = simulation;
  const parts = [
    ...memory,
    history,
    now,
    deltaCount,
    phases.start?.until,
    describeScheduler(simulation),
    outsideStateOf(simulation).updateOrder,
    processes.map(({ timedOut }) => Number(timedOut)).join(""),
    signals.all.map(({ writer, policy }) => (policy === "one" && writer?.name) || "").join(),
    ...machine.threads.map(describeThread),
  ];
  return createHash("sha1").update(parts.join("\n")).digest("base64");
}
