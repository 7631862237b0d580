// SystemC's scheduler as variables and statements. Time is kept as delays from now, so that the state stays finite.
import type { Design } from "../../kernel/elaboration/design";
import type { Channel, Process, SimEvent } from "../../kernel/model";
import { END_OF_TIME, type Ticks } from "../../kernel/time";
import { AddressNames } from "../address-names";
import { Refusal } from "../refusal";
import {
  anyOf,
  assign,
  binary,
  both,
  compare,
  converted,
  FALSE,
  not,
  reference,
  scalarVariable,
  when,
  type Expression,
  type Reference,
  type Statement,
  type Variable,
} from "./model";
import { greatestDivisor } from "./store";

/** A process's status; each dynamic wait has a further one. */
const RUNNABLE = 0;
const ACTIVE_OR_ENDED = 1;
const WAITS_STATICALLY = 2;
/** An event's delay; otherwise 0 for the next delta cycle, or a count of time units. */
const NOT_PENDING = -1;
const LONGEST_DELAY = 2 ** 31 - 1;

interface ProcessState {
  readonly status: Reference;
  /** The events of each dynamic wait, by its status less the first. */
  readonly waits: (readonly SimEvent[])[];
  skips?: Reference;
}

export class Scheduler {
  /** Whether it has learnt of a further wait, delay or question since this was last cleared. */
  changed = false;
  readonly finished: Reference;
  /** The channels whose update may be requested. */
  readonly requested = new Map<Channel, Reference>();
  private unit = 0;
  private readonly processes = new Map<Process, ProcessState>();
  /** Of the events that something waits for or asks about. The others need no state. */
  private readonly delays = new Map<SimEvent, Reference>();
  private readonly fired = new Map<SimEvent, Reference>();
  private clock: Reference | undefined;

  constructor(
    private readonly design: Design,
    /** The condition that one of a process's resets is active. */
    private readonly inReset: (process: Process) => Expression,
  ) {
    const { processes, phases, events, signals } = design.simulation;
    const { until } = phases.start!;
    this.finished = scalarVariable("finished", "bool", Number(until === 0));
    if (until !== END_OF_TIME) this.units(until);
    for (const { time } of events.timed.live()) this.units(time);
    for (const process of processes) {
      const status = scalarVariable(`${process.name} status`, "i16", process.initialize ? RUNNABLE : WAITS_STATICALLY);
      this.processes.set(process, { status, waits: [] });
      for (const event of process.staticEvents) this.observe(event);
    }
    for (const channel of signals.requests) this.request(channel);
  }

  get timeUnit(): string {
    return this.design.simulation.timeScale.format(this.unit || 1);
  }

  isRunnable(process: Process): Expression {
    return compare(this.processes.get(process)!.status, "eq", RUNNABLE);
  }

  activate(process: Process): Statement {
    return assign(this.processes.get(process)!.status, ACTIVE_OR_ENDED);
  }

  /** A method that has set no trigger goes back to its static sensitivity. */
  endMethod(process: Process): readonly Statement[] {
    const { status, waits } = this.processes.get(process)!;
    const back = [assign(status, WAITS_STATICALLY)];
    return waits.length === 0 ? back : when(compare(status, "eq", ACTIVE_OR_ENDED), back);
  }

  awaitStatic(process: Process, count: Expression): Statement[] {
    const state = this.processes.get(process)!;
    if (!state.skips && !(count.op === "const" && count.value === 1)) {
      state.skips = scalarVariable(`${process.name} skips`, "i32");
      this.changed = true;
    }
    const skipping = state.skips ? [assign(state.skips, binary(count, "sub", 1))] : [];
    return [
      ...this.cancel(process.timeout, process.kind === "method"),
      ...skipping,
      assign(state.status, WAITS_STATICALLY),
    ];
  }

  /** Until any of the events comes, or the time-out. */
  await(process: Process, events: readonly SimEvent[], timeout: Ticks | undefined): Statement[] {
    const { status, waits } = this.processes.get(process)!;
    const all = timeout === undefined ? events : [...events, process.timeout];
    let index = waits.findIndex((other) => other.length === all.length && other.every((event) => all.includes(event)));
    if (index < 0) {
      index = waits.push(all) - 1;
      this.changed = true;
    }
    for (const event of all) this.observe(event);
    const timing =
      timeout === undefined
        ? this.cancel(process.timeout, process.kind === "method")
        : [assign(this.delays.get(process.timeout)!, this.units(timeout))];
    return [...timing, assign(status, WAITS_STATICALLY + 1 + index)];
  }

  notifyNow(event: SimEvent, notifier: Process | undefined): Statement[] {
    return [...this.cancel(event), ...this.trigger(event, notifier)];
  }

  /** Of this and a pending notification, the earlier stays. */
  notifyAfter(event: SimEvent, ticks: Ticks): readonly Statement[] {
    const delay = this.delays.get(event);
    if (!delay) return [];
    const units = this.units(ticks);
    const set = [assign(delay, units)];
    return units === 0 ? set : when(anyOf([compare(delay, "lt", 0), compare(delay, "gt", units)]), set);
  }

  cancel(event: SimEvent, mayBePending = true): Statement[] {
    const delay = this.delays.get(event);
    return delay && mayBePending ? [assign(delay, NOT_PENDING)] : [];
  }

  isPending(event: SimEvent): Expression {
    return compare(this.observe(event), "ge", 0);
  }

  hasFired(event: SimEvent): Expression {
    this.observe(event);
    if (!this.fired.has(event)) {
      this.fired.set(event, scalarVariable(`${this.nameOf(event)} fired`, "bool"));
      this.changed = true;
    }
    return this.fired.get(event)!;
  }

  now(): Expression {
    this.changed ||= !this.clock;
    return (this.clock ??= scalarVariable("now", "u64"));
  }

  request(channel: Channel): Statement {
    if (!this.requested.has(channel)) {
      this.requested.set(channel, scalarVariable(`${channel.name} requested`, "bool", Number(channel.updateRequested)));
      this.changed = true;
    }
    return assign(this.requested.get(channel)!, 1);
  }

  /** An asynchronous reset has become active. */
  interrupt(process: Process): readonly Statement[] {
    return when(compare(this.processes.get(process)!.status, "ne", ACTIVE_OR_ENDED), this.wake(process));
  }

  forgetFired(): Statement[] {
    return [...this.fired.values()].map((flag) => assign(flag, 0));
  }

  notifyDelta(): Statement[] {
    return [...this.delays].flatMap(([event, delay]) =>
      when(compare(delay, "eq", 0), this.notifyNow(event, undefined)),
    );
  }

  advanceTime(): Statement[] {
    const { until } = this.design.simulation.phases.start!;
    if (this.unit === 0) return [assign(this.finished, 1)];
    const delays = [...this.delays.values()];
    const step = scalarVariable("step", "i32", 0, true);
    const left = until === END_OF_TIME ? undefined : scalarVariable("time left", "i32", this.units(until));
    const isPending = (delay: Reference) => compare(delay, "gt", 0);
    const isEarlier = (delay: Reference) =>
      both(isPending(delay), anyOf([compare(step, "eq", 0), compare(delay, "lt", step)]));
    const passing = [
      ...delays.flatMap((delay) => when(isPending(delay), [assign(delay, binary(delay, "sub", step))])),
      ...(left ? [assign(left, binary(left, "sub", step))] : []),
      ...(this.clock
        ? [assign(this.clock, binary(this.clock, "add", binary(converted(step, "u64"), "mul", this.unit)))]
        : []),
      ...this.forgetFired(),
    ];
    return [
      assign(step, 0),
      ...delays.flatMap((delay) => when(isEarlier(delay), [assign(step, delay)])),
      // Processes that wake exactly at the end of `sc_start` do not run.
      assign(this.finished, anyOf([compare(step, "eq", 0), ...(left ? [compare(step, "ge", left)] : [])])),
      ...when(not(this.finished), passing),
    ];
  }

  private nameOf({ origin, address, name }: SimEvent): string {
    return (origin === "user" ? new AddressNames(this.design).at(address) : undefined) ?? name;
  }

  private observe(event: SimEvent): Reference {
    if (!this.delays.has(event)) {
      const name = event.origin === "timeout" ? `${event.parent!.name} timeout` : `${this.nameOf(event)} delay`;
      const units = () => this.units(event.timed!.time);
      const variable: Variable = {
        name,
        type: "i32",
        isArray: false,
        isLocal: false,
        // The unit is not settled until every process has been translated.
        get initial() {
          return [event.deltaIndex >= 0 ? 0 : event.timed ? units() : NOT_PENDING];
        },
      };
      this.delays.set(event, reference(variable));
      this.changed = true;
    }
    return this.delays.get(event)!;
  }

  private units(ticks: Ticks): number {
    const unit = greatestDivisor(Number(ticks), this.unit);
    this.changed ||= unit !== this.unit;
    this.unit = unit;
    if (ticks === 0) return 0;
    if (Number(ticks) / unit <= LONGEST_DELAY) return Number(ticks) / unit;
    throw new Refusal(`a time of more than ${LONGEST_DELAY} steps of ${this.timeUnit}`, undefined);
  }

  private wake(process: Process): Statement[] {
    return [assign(this.processes.get(process)!.status, RUNNABLE), ...this.cancel(process.timeout)];
  }

  private trigger(event: SimEvent, notifier: Process | undefined): Statement[] {
    const fired = this.fired.get(event);
    const waking = [...this.processes].flatMap(([process, { status, waits, skips }]) => {
      if (process === notifier) return [];
      const dynamic = waits.flatMap((events, index) =>
        events.includes(event) ? [compare(status, "eq", WAITS_STATICALLY + 1 + index)] : [],
      );
      const sleeps = skips ? both(compare(skips, "gt", 0), not(this.inReset(process))) : FALSE;
      const counting = skips ? when(sleeps, [assign(skips, binary(skips, "sub", 1))]) : [];
      const counted = [...when(not(sleeps), this.wake(process)), ...counting];
      const isStatic = process.staticEvents.includes(event) ? compare(status, "eq", WAITS_STATICALLY) : FALSE;
      return [...when(isStatic, counted), ...when(anyOf(dynamic), this.wake(process))];
    });
    return fired ? [assign(fired, 1), ...waking] : waking;
  }
}
