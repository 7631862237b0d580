// Lets timed waits end late, and so in any order. Clocks and timed notifications keep their times.
import type { Process, SimEvent } from "./model";
import type { Simulation } from "./simulation";
import type { Ticks } from "./time";

/** One way to go on once nothing is runnable. A wait that was due and has not ended is overdue. */
export interface TimeStep {
  /** To the next time at which something is due. Otherwise time stands, and overdue waits end. */
  readonly advances: boolean;
  /** The processes whose waits are due by then, and do not end yet. */
  readonly late: readonly string[];
}

const waiterOf = ({ origin, parent }: SimEvent): Process | undefined =>
  origin === "timeout" && !(parent as Process).isClock ? (parent as Process) : undefined;

export class LooseTiming {
  /** How many have been taken. */
  steps = 0;

  /** `choose` serves a simulation that runs by itself; it is given the count of earlier steps. */
  constructor(
    private readonly simulation: Simulation,
    private readonly choose?: (step: number) => TimeStep | undefined,
  ) {}

  /** The step that leaves no wait late. */
  get punctual(): TimeStep {
    return { advances: this.dueBy(this.simulation.now).length === 0, late: [] };
  }

  next(): TimeStep {
    return this.choose?.(this.steps) ?? this.punctual;
  }

  countStep(): void {
    this.simulation.machine.journal.set(this, "steps", this.steps + 1);
  }

  /** Undefined where no such step can be taken. `sc_start` does not run to its limit past an overdue wait. */
  timeAfter(advances: boolean): Ticks | undefined {
    const { now, events, phases } = this.simulation;
    const isOverdue = this.dueBy(now).length > 0;
    if (!advances) return isOverdue ? now : undefined;
    let next: Ticks | undefined;
    for (const { time } of events.timed.live()) if (time > now && (next === undefined || time < next)) next = time;
    const { until } = phases.start!;
    return next !== undefined && (isOverdue ? next < until : next <= until) ? next : undefined;
  }

  dueBy(limit: Ticks): Process[] {
    return this.simulation.events.timed.live().flatMap(({ time, event }) => (time <= limit && waiterOf(event)) || []);
  }

  /** Triggers all that is due by now, but for the `late` waits. */
  trigger(late: readonly string[]): void {
    const { events, machine, now } = this.simulation;
    const held = this.dueBy(now).filter(({ name }) => late.includes(name));
    for (const { timeout } of held) machine.journal.set(timeout, "timed", undefined);
    for (let next = events.timed.earliest(); next && next.time <= now; next = events.timed.earliest())
      events.triggerTimed(next.time);
    // An event may have ended such a wait just now. The others count as due now, however late they are.
    for (const { timeout: event } of held.filter(({ waitsDynamically }) => waitsDynamically)) {
      const notification = { time: now, event };
      machine.journal.set(event, "timed", notification);
      events.timed.insert(notification);
    }
  }
}
