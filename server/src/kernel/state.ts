// The scheduler's state as texts, which are equal where two states behave alike. Times count from now.
import type { Process, SimEvent } from "./model";
import type { Simulation } from "./simulation";
import { subtractTicks } from "./time";

/** Its pending notification; empty where it has none. */
export function describeEvent(simulation: Simulation, event: SimEvent): string {
  if (event.deltaIndex >= 0) return "delta";
  return event.timed ? `after ${subtractTicks(event.timed.time, simulation.now)}` : "";
}

/** What it waits for and how it is controlled. Where its code stands is in the frames of its thread. */
export function describeProcess(simulation: Simulation, process: Process): string {
  if (process.terminated) return "terminated";
  if (process.failure) return "failed";
  let text = process.queued ? "runnable" : process.waitsDynamically ? "waits" : "static";
  if (process.waitsDynamically) {
    const addresses = process.awaited.map((event) => event.address).sort((a, b) => a - b);
    text += ` ${addresses.join(process.awaitsAll ? "&" : "|")} ${describeEvent(simulation, process.timeout)}`;
  }
  if (process.skips > 0) text += ` skips ${process.skips}`;
  if (process.disabled) text += " disabled";
  if (process.suspended) text += process.wakeOnResume ? " suspended and triggered" : " suspended";
  if (process.activeResets > 0 || process.interruption !== undefined) text += " in reset";
  return text;
}

/** The whole scheduler but for the order of its queues, the time itself and the count of delta cycles. */
export function describeScheduler(simulation: Simulation): string {
  const { events, lifecycle, phases, processes, signals, suspension } = simulation;
  const pending = [...events.deltas, ...events.timed.live().map(({ event }) => event)]
    .filter((event) => event.origin !== "timeout")
    .map((event) => `${event.address} ${describeEvent(simulation, event)}`);
  const changed = signals.all.filter((signal) => signal.changed.stamp === events.stamp);
  return [
    processes.map((process) => describeProcess(simulation, process)),
    pending.sort(),
    signals.requests.map((channel) => channel.address).sort((a, b) => a - b),
    changed.map((signal) => signal.current),
    [phases.state, phases.pauseRequested, lifecycle.stopRequested],
    [suspension.members.holdsTime.toSorted(), "/", suspension.members.needsTime.toSorted()],
  ]
    .map((part) => part.join(","))
    .join(";");
}
