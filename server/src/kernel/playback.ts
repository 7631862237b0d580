// Runs some of a design's processes, and plays back what the others did to them in an earlier run.
import type { Journal } from "../execution/journal";
import { type Process, SimEvent } from "./model";
import type { Simulation } from "./simulation";
import { subtractTicks, type Ticks } from "./time";

/** An evaluation phase with its update phase. Unlike the count of delta cycles, it does not depend on who else runs. */
export interface Moment {
  /** Which call of `sc_start`, from 0. */
  readonly start: number;
  readonly time: Ticks;
  /** How many update phases have come before, at this time and in this call. */
  readonly updates: number;
}

export function compareMoments(a: Moment, b: Moment): number {
  if (a.start !== b.start) return a.start - b.start;
  if (a.time !== b.time) return a.time < b.time ? -1 : 1;
  return a.updates - b.updates;
}

/** Something to do just before an update phase. */
export interface Cue {
  readonly moment: Moment;
  apply(): void;
}

/** Set it as `Phases.playback` at the end of elaboration. It rolls back with the simulation. */
export class Playback {
  moment: Moment;
  next = 0;
  private readonly alarm = new SimEvent("process", {
    address: 0,
    name: "",
    basename: "",
    parent: undefined,
    site: undefined,
  });
  private readonly journal: Journal;

  /** Only `processes` are initialised. `cues` are in order. The program ends as the call `lastStart` returns. */
  constructor(
    private readonly simulation: Simulation,
    readonly processes: readonly Process[] = simulation.processes,
    private readonly cues: readonly Cue[] = [],
    private readonly lastStart = Infinity,
  ) {
    this.journal = simulation.machine.journal;
    this.moment = { start: 0, time: simulation.now, updates: 0 };
  }

  /** Whether a process that does not run would have kept this time step going. */
  get isDue(): boolean {
    const cue = this.cues[this.next]?.moment;
    return cue?.time === this.moment.time && cue.start === this.moment.start;
  }

  get isLastStart(): boolean {
    return this.moment.start === this.lastStart;
  }

  started(): void {
    this.moveTo({ start: this.moment.start + 1, time: this.simulation.now, updates: 0 });
  }

  timeMoved(): void {
    this.moveTo({ start: this.moment.start, time: this.simulation.now, updates: 0 });
  }

  updating(): void {
    const { cues, simulation } = this;
    let { next } = this;
    while (next < cues.length && compareMoments(cues[next]!.moment, this.moment) <= 0) cues[next++]!.apply();
    this.next = this.journal.noted(this, "next", next);
    const time = cues[next]?.moment.time ?? 0;
    if (time > simulation.now) simulation.events.schedule(this.alarm, subtractTicks(time, simulation.now));
  }

  updated(): void {
    const { start, time, updates } = this.moment;
    this.moveTo({ start, time, updates: updates + 1 });
  }

  private moveTo(moment: Moment): void {
    this.moment = this.journal.noted(this, "moment", moment);
  }
}
