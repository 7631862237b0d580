// What a run in the default order did, by name and with no address, so that a part of the design can be run against it later.
import { addTo } from "../../base/groups";
import { decodeText } from "../../execution/host";
import { QUIET } from "../../execution/memory";
import type { KernelListener } from "../../kernel/listener";
import type { Channel, Process, Signal } from "../../kernel/model";
import { compareMoments, type Moment, type Playback } from "../../kernel/playback";
import type { Simulation } from "../../kernel/simulation";
import type { Ticks } from "../../kernel/time";
import { isClock } from "./clocks";
import { scramble } from "./scramble";
import type { PhaseRun } from "./phase-recorder";

export interface Change {
  readonly moment: Moment;
  /** The bytes of the signal's new value. */
  readonly value: string;
}

/** All that the budgets of a search see of one process. */
export interface Activity {
  /** Of when it ran, at what cost, and how often in conflict. */
  digest: number;
  cost: number;
  hasConflicts: boolean;
}

export interface Recording {
  /** By signal. Clocks are left out. */
  readonly changes: ReadonlyMap<string, readonly Change[]>;
  /** By process. */
  readonly activity: ReadonlyMap<string, Activity>;
  /** The times at which `sc_start` returned. */
  readonly pauses: readonly Ticks[];
  /** When a process called `sc_stop`. */
  readonly stop: Moment | undefined;
  /** Its latest evaluation phase. */
  readonly last: Moment;
  /** Some process depended on all the others, as one that asks what is pending does. */
  readonly seesAll: boolean;
}

export const sameTiming = (a: readonly Change[], b: readonly Change[]): boolean =>
  a.length === b.length && a.every(({ moment }, index) => compareMoments(moment, b[index]!.moment) === 0);

export const sameChanges = (a: readonly Change[], b: readonly Change[]): boolean =>
  sameTiming(a, b) && a.every(({ value }, index) => value === b[index]!.value);

/** Listens between evaluation phases, and is told of each. */
export class Recorder implements KernelListener {
  private readonly changes = new Map<Channel, Change[]>();
  private readonly activity = new Map<Process, Activity>();
  private readonly pauses: Ticks[] = [];
  private stop: Moment | undefined;
  private last: Moment;
  private seesAll = false;

  constructor(
    private readonly simulation: Simulation,
    readonly playback: Playback,
  ) {
    this.last = playback.moment;
  }

  get recording(): Recording {
    const { pauses, stop, last, seesAll } = this;
    const changes = new Map([...this.changes].map(([{ name }, each]) => [decodeText(name), each]));
    const activity = new Map([...this.activity].map(([{ name }, each]) => [name, each]));
    return { changes, activity, pauses, stop, last, seesAll };
  }

  evaluated({ activations, conflicts, seesAll }: PhaseRun): void {
    this.seesAll ||= seesAll;
    const { start, time, updates } = (this.last = this.playback.moment);
    const when = scramble(start, Number(time) % 2 ** 32, Number(time) / 2 ** 32, updates);
    for (const { process, cost } of activations) {
      const activity = this.activityOf(process);
      activity.digest = (Math.imul(activity.digest, 0x01000193) + when + cost) | 0;
      activity.cost += cost;
    }
    for (const { earlier, later } of conflicts) {
      for (const index of [earlier, later]) {
        const activity = this.activityOf(activations[index]!.process);
        activity.digest = (activity.digest + 1) | 0;
        activity.hasConflicts = true;
      }
    }
    if (this.simulation.lifecycle.stopRequested) this.stop ??= this.last;
  }

  changed({ channel, current, type }: Signal): void {
    if (isClock(this.simulation, channel)) return;
    const value = this.simulation.machine.memory.text(current, type.size, QUIET);
    addTo(this.changes, channel, { moment: this.playback.moment, value });
  }

  /** Between phases only `sc_main` asks about an event or a process, which may be any. */
  tested(): void {
    this.seesAll = true;
  }

  controlled(): void {
    this.seesAll = true;
  }

  paused(): void {
    this.pauses.push(this.simulation.now);
  }

  private activityOf(process: Process): Activity {
    let activity = this.activity.get(process);
    if (!activity) this.activity.set(process, (activity = { digest: 0, cost: 0, hasConflicts: false }));
    return activity;
  }
}
