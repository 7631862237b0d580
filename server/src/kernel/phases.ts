// What happens between evaluation phases: updates, notifications, time, and the way into and out of `sc_start`.
import type { Journal } from "../execution/journal";
import type { LooseTiming, TimeStep } from "./loose-timing";
import { Message } from "./messages";
import { SimEvent } from "./model";
import type { Playback } from "./playback";
import { Severity, Status } from "./protocol";
import type { Simulation } from "./simulation";
import { addTicks, END_OF_TIME, subtractTicks, type Ticks } from "./time";

/** One call of `sc_start`. */
interface Start {
  readonly from: Ticks;
  readonly until: Ticks;
  readonly runsToTime: boolean;
  readonly deltaCount: number;
  /** It has work to do even where no process runs. */
  readonly expectsSilence: boolean;
}

/** Drives the inputs of a module that is analysed alone. */
export interface Stimulus {
  readonly period: Ticks;
  /** Called every `period`, with a count from 0, before the processes of that time run. */
  apply(tick: number): void;
  /** Called before the initialisation phase. */
  start(): void;
  /** For how many of the module's own timed events the inputs rest after this tick. */
  rest(tick: number): number;
}

/** Enough for each of many inputs to have changed several times. */
const MOST_IDLE_TICKS = 256;

export class Phases {
  /** `starting`: `sc_main` has just suspended in `sc_start`. `elapsing`: loose timing is to take a step. */
  state: "main" | "starting" | "evaluating" | "elapsing" = "main";
  start: Start | undefined = undefined;
  initialized = false;
  pauseRequested = false;
  updating = false;
  /** A process has run in this evaluation phase. */
  active = false;
  deltasBeforeThisTime = 0;
  stimulus: Stimulus | undefined;
  looseTiming: LooseTiming | undefined;
  playback: Playback | undefined = undefined;
  ticks = 0;
  /** Since a process last ran. */
  idleTicks = 0;
  readonly tick = new SimEvent("process", { address: 0, name: "", basename: "", parent: undefined, site: undefined });
  private readonly journal: Journal;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  /** `sc_start`, as an intrinsic. */
  enter(duration: Ticks, runsToTime: boolean): void {
    const { simulation, journal } = this;
    const { lifecycle, library, now, deltaCount } = simulation;
    if (simulation.failureReport !== 0) return library.error(Message.startAfterError);
    if (lifecycle.stopRequested) return library.error(Message.startAfterStop);
    if (lifecycle.status !== Status.elaboration && lifecycle.status !== Status.paused)
      return library.error(Message.startUnexpected);
    const expectsSilence =
      (!this.initialized && (duration === 0 || !runsToTime)) ||
      simulation.signals.requests.length > 0 ||
      simulation.events.deltas.length > 0;
    if (!lifecycle.ready && !lifecycle.prepare()) return lifecycle.stopRequested ? lifecycle.stop() : undefined;
    if (duration > subtractTicks(END_OF_TIME, now)) return library.error(Message.timeOverflow);
    journal.set(this, "start", { from: now, until: addTicks(now, duration), runsToTime, deltaCount, expectsSilence });
    this.playback?.started();
    journal.set(this, "pauseRequested", false);
    journal.set(this, "state", "starting");
    journal.set(lifecycle, "status", Status.running);
    simulation.machine.suspend();
  }

  noteActivity(): void {
    if (this.active) return;
    this.active = this.journal.noted(this, "active", true);
    if (this.idleTicks > 0) this.idleTicks = this.journal.noted(this, "idleTicks", 0);
  }

  /** One move towards the next runnable process. */
  proceed(): void {
    const { simulation } = this;
    if (this.state === "elapsing") return this.elapse(this.looseTiming!.next());
    if (this.state === "starting") {
      if (!this.initialized) this.initialize();
      return this.beginEvaluation();
    }
    const { lifecycle, events } = simulation;
    if (simulation.failing || lifecycle.halted) return this.leave();
    if (this.playback?.isDue) this.noteActivity();
    if (this.active) events.stamp = this.journal.noted(events, "stamp", events.stamp + 1);
    this.update();
    this.afterUpdate();
  }

  /** Goes on from the middle of an update phase, whose rest `serve` does. */
  resumeUpdate(serve: () => void): void {
    this.updating = true;
    serve();
    this.simulation.signals.dropUnserved();
    this.updating = false;
    this.afterUpdate();
  }

  /** Goes on from the callbacks that come before time moves. */
  resumeTimeStep(time: Ticks): void {
    this.setTime(time);
    if (this.advanceTime(this.start!.until)) this.beginEvaluation();
    else this.leave();
  }

  private afterUpdate(): void {
    this.simulation.lifecycle.reach("SC_POST_UPDATE");
    this.notifyAfterUpdate();
  }

  notifyAfterUpdate(): void {
    const { simulation } = this;
    const { lifecycle, events } = simulation;
    if (simulation.failing || lifecycle.stopRequested) return this.leave();
    if (this.active) simulation.deltaCount = this.journal.noted(simulation, "deltaCount", simulation.deltaCount + 1);
    events.triggerDeltas();
    this.afterNotifications();
  }

  afterNotifications(): void {
    const { queue, suspension } = this.simulation;
    const { from, until } = this.start!;
    if (from === until || this.pauseRequested) return this.leave();
    if (queue.size > 0 || this.playback?.isDue || suspension.awaitUpdate()) this.beginEvaluation();
    else if (suspension.holdsTime) this.leave();
    else if (this.looseTiming) this.journal.set(this, "state", "elapsing");
    else if (this.advanceTime(until)) this.beginEvaluation();
    else this.leave();
  }

  /** In the state `elapsing`, where it stays if the step wakes nothing. */
  elapse({ advances, late }: TimeStep): void {
    const { events, queue } = this.simulation;
    const timing = this.looseTiming!;
    const time = timing.timeAfter(advances);
    timing.countStep();
    if (time === undefined) return this.leave();
    // To an overdue wait, as to any timed one, the events of the last delta cycle are past.
    if (advances) this.moveTo(time);
    else this.journal.set(events, "stamp", events.stamp + 1);
    timing.trigger(late);
    const hasWork = this.stimulate() || queue.size > 0;
    if (time === this.start!.until) this.leave();
    else if (hasWork) this.beginEvaluation();
  }

  private initialize(): void {
    const { activations, events } = this.simulation;
    const { processes } = this.playback ?? this.simulation;
    this.journal.set(this, "initialized", true);
    this.stimulus?.start();
    this.update();
    for (const process of processes) if (process.kind === "method") activations.launch(process);
    for (const process of processes) if (process.kind !== "method") activations.launch(process);
    events.triggerDeltas();
    if (this.stimulus) events.schedule(this.tick, this.stimulus.period);
  }

  private beginEvaluation(): void {
    const { journal, simulation } = this;
    this.state = journal.noted(this, "state", "evaluating");
    this.active = journal.noted(this, "active", false);
    simulation.evaluating = journal.noted(simulation, "evaluating", true);
    simulation.queue.beginPhase();
  }

  private update(): void {
    const { simulation } = this;
    simulation.evaluating = this.journal.noted(simulation, "evaluating", false);
    this.playback?.updating();
    this.updating = true;
    simulation.signals.update();
    this.updating = false;
    this.playback?.updated();
    simulation.listener?.updated?.();
    simulation.monitor?.updated();
  }

  /** Says whether there is work before `until`. Processes that wake exactly then wait for the next `sc_start`. */
  private advanceTime(until: Ticks): boolean {
    const { events, queue } = this.simulation;
    for (let next = events.timed.earliest(); next && next.time <= until; next = events.timed.earliest()) {
      this.moveTo(next.time);
      events.triggerTimed(next.time);
      if (this.stimulate() || queue.size > 0 || this.playback?.isDue) return next.time < until;
    }
    return false;
  }

  private stimulate(): boolean {
    const { stimulus, tick, ticks } = this;
    if (!stimulus || tick.pending) return false;
    this.journal.set(this, "ticks", ticks + 1);
    this.journal.set(this, "idleTicks", this.idleTicks + 1);
    const { events, now } = this.simulation;
    // Where the inputs wake nothing, they rest until the module's own next event, if it has one.
    const from =
      this.idleTicks < MOST_IDLE_TICKS
        ? (this.timeOfEvent(stimulus.rest(ticks)) ?? now)
        : events.timed.earliest()?.time;
    if (from !== undefined) events.schedule(tick, addTicks(subtractTicks(from, now), stimulus.period));
    stimulus.apply(ticks);
    return true;
  }

  /** Counting from 1, and of the last where fewer are pending. */
  private timeOfEvent(count: number): Ticks | undefined {
    if (count === 0) return undefined;
    const times = new Set(this.simulation.events.timed.live().map(({ time }) => time));
    return [...times].sort((a, b) => (a < b ? -1 : 1))[Math.min(count, times.size) - 1];
  }

  private moveTo(time: Ticks): void {
    if (time <= this.simulation.now) return;
    this.simulation.lifecycle.reach("SC_PRE_TIMESTEP");
    this.setTime(time);
  }

  private setTime(time: Ticks): void {
    const { journal, simulation } = this;
    simulation.listener?.timeAdvancing?.();
    simulation.now = journal.noted(simulation, "now", time);
    simulation.events.stamp = journal.noted(simulation.events, "stamp", simulation.events.stamp + 1);
    this.deltasBeforeThisTime = journal.noted(this, "deltasBeforeThisTime", simulation.deltaCount);
    this.playback?.timeMoved();
    simulation.monitor?.timeMoved();
  }

  /** Returns from `sc_start`, and runs `sc_main` on to the next one or to its end. */
  private leave(): void {
    const { journal, simulation } = this;
    const { library, lifecycle, machine, main } = simulation;
    const start = this.start!;
    if (simulation.ending) return;
    simulation.listener?.pausing?.();
    if (simulation.failureReport !== 0)
      machine.interrupt(main, library.function("throw_report"), [simulation.failureReport]);
    else if (lifecycle.stopRequested) machine.interrupt(main, library.function("end_simulation"));
    else {
      if (this.pauseRequested) lifecycle.reach("SC_PRE_PAUSE");
      else if (start.runsToTime) this.moveTo(start.until);
      if (!start.expectsSilence && simulation.deltaCount === start.deltaCount && simulation.now === start.from) {
        machine.interrupt(main, library.function("raise"), [Severity.warning, Message.noActivity, 0]);
      }
    }
    simulation.listener?.paused?.();
    if (this.playback?.isLastStart) return simulation.fail({ kind: "exited", status: 0 }, undefined);
    if (!lifecycle.stopRequested) journal.set(lifecycle, "status", Status.paused);
    journal.set(simulation, "evaluating", true);
    journal.set(this, "state", "main");
    simulation.resumeMain();
  }
}
