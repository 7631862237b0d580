// Notifications, and the waits that they end. Every order in here is that of Accellera's kernel.
import type { Journal } from "../execution/journal";
import { append, remove, removeAt } from "./lists";
import { Message } from "./messages";
import { type EventOrigin, NONE, type Process, SimEvent, type SimObject } from "./model";
import type { Simulation } from "./simulation";
import { addTicks, type Ticks } from "./time";
import { TimedQueue } from "./timed-queue";

export class Events {
  /** Moves on with every delta cycle and time step, so that an event knows whether it has just come. */
  stamp = 0;
  selfNotificationReported = false;
  readonly deltas: SimEvent[] = [];
  readonly timed: TimedQueue;
  readonly byAddress = new Map<number, SimEvent>();
  private readonly journal: Journal;
  private notifying = false;
  /** Collects for the listener whom an immediate notification wakes. */
  private woken: Process[] | undefined;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
    this.timed = new TimedQueue(this.journal);
  }

  /** By the address of its `sc_event`. One that was never constructed, such as `sc_event::none`, is made now. */
  at(address: number): SimEvent {
    return this.byAddress.get(address) ?? this.createInternal(address, "process", undefined, "");
  }

  known(address: number): SimEvent | undefined {
    return this.byAddress.get(address);
  }

  create(address: number, wanted: string): void {
    const { hierarchy, lifecycle, machine } = this.simulation;
    const named = wanted !== "" || !lifecycle.ready;
    const identity = named
      ? hierarchy.identify(address, wanted, "event")
      : { address, name: "", basename: "", parent: undefined, site: machine.site };
    const event = new SimEvent("user", identity);
    this.journal.mapSet(this.byAddress, address, event);
    if (named) hierarchy.addEvent(event);
  }

  createInternal(address: number, origin: EventOrigin, owner: SimObject | undefined, purpose: string): SimEvent {
    const name = owner ? `${owner.name}.${purpose}` : purpose;
    const event = new SimEvent(origin, { address, name, basename: purpose, parent: owner, site: owner?.site });
    this.journal.mapSet(this.byAddress, address, event);
    return event;
  }

  /** Those that wait for it go on waiting, for ever. */
  destroy(address: number): void {
    const event = this.byAddress.get(address);
    if (!event) return;
    this.withdraw(event);
    this.journal.mapDelete(this.byAddress, address);
    if (event.origin === "user") this.simulation.hierarchy.removeEvent(event);
  }

  notifyNow(event: SimEvent): void {
    const { simulation } = this;
    if (simulation.lifecycle.stage !== undefined) return this.refuseInCallback(event, "timed");
    if (!simulation.evaluating) return simulation.library.error(Message.immediateNotification);
    simulation.monitor?.notifying(event, undefined);
    const { listener } = simulation;
    const woken = (this.woken = listener ? [] : undefined);
    this.withdraw(event);
    this.trigger(event);
    this.woken = undefined;
    if (woken) listener?.notified?.(event, "immediate", woken);
  }

  notifyAfter(event: SimEvent, delay: Ticks): void {
    const how = delay === 0 ? "delta" : "timed";
    if (this.simulation.lifecycle.stage !== undefined && event.deltaIndex < 0) return this.refuseInCallback(event, how);
    this.simulation.monitor?.notifying(event, delay === 0 ? undefined : addTicks(this.simulation.now, delay));
    this.schedule(event, delay);
    this.simulation.listener?.notified?.(event, how, NONE);
  }

  cancel(event: SimEvent): void {
    this.withdraw(event);
    this.simulation.listener?.notified?.(event, "cancel", NONE);
  }

  /** Of this and a pending notification, the earlier stays. */
  schedule(event: SimEvent, delay: Ticks): void {
    const { journal } = this;
    if (event.deltaIndex >= 0) return;
    if (delay === 0) {
      if (event.timed) event.timed = journal.noted(event, "timed", undefined);
      event.deltaIndex = journal.noted(event, "deltaIndex", this.deltas.length);
      journal.push(this.deltas, event);
      return;
    }
    const time = addTicks(this.simulation.now, delay);
    if (event.timed && event.timed.time <= time) return;
    const notification = { time, event };
    event.timed = journal.noted(event, "timed", notification);
    this.timed.insert(notification);
  }

  /** The notification phase. */
  triggerDeltas(): void {
    const { deltas, journal } = this;
    this.notifying = true;
    while (deltas.length > 0) {
      const event = journal.pop(deltas)!;
      if (event.deltaIndex < 0) continue;
      event.deltaIndex = journal.noted(event, "deltaIndex", -1);
      this.trigger(event);
    }
    this.notifying = false;
  }

  triggerTimed(time: Ticks): void {
    while (this.timed.top?.time === time) {
      const event = this.timed.extract()?.event;
      if (!event) continue;
      event.timed = this.journal.noted(event, "timed", undefined);
      this.trigger(event);
    }
  }

  addStatic(process: Process, event: SimEvent): void {
    if (process.staticEvents.includes(event)) return;
    append(this.journal, process, "staticEvents", event);
    append(this.journal, event, process.kind === "method" ? "staticMethods" : "staticThreads", process);
  }

  removeStatic(process: Process): void {
    for (const event of process.staticEvents) {
      remove(this.journal, process.kind === "method" ? event.staticMethods : event.staticThreads, process);
    }
  }

  /** Replaces the process's static sensitivity until it is next woken. */
  beginWait(process: Process, events: readonly SimEvent[], all: boolean, timeout: Ticks | undefined): void {
    const { journal } = this;
    process.waitsDynamically = journal.noted(process, "waitsDynamically", true);
    process.awaited = journal.noted(process, "awaited", events);
    process.awaitsAll = journal.noted(process, "awaitsAll", all);
    if (timeout !== undefined) this.schedule(process.timeout, timeout);
    const list = process.kind === "method" ? "dynamicMethods" : "dynamicThreads";
    for (let index = events.length - 1; index >= 0; index--) append(journal, events[index]!, list, process);
  }

  /** Back to the static sensitivity. The list of the `cause` is its caller's to tidy. */
  endWait(process: Process, cause?: SimEvent): void {
    if (!process.waitsDynamically) return;
    const { journal } = this;
    for (const event of process.awaited) {
      if (event !== cause)
        remove(journal, process.kind === "method" ? event.dynamicMethods : event.dynamicThreads, process);
    }
    this.withdraw(process.timeout);
    process.waitsDynamically = journal.noted(process, "waitsDynamically", false);
    process.awaited = journal.noted(process, "awaited", NONE);
  }

  private withdraw(event: SimEvent): void {
    const { journal, deltas } = this;
    if (event.timed) event.timed = journal.noted(event, "timed", undefined);
    const index = event.deltaIndex;
    if (index < 0) return;
    event.deltaIndex = journal.noted(event, "deltaIndex", -1);
    // A time-out that an event ends in the notification phase must not change the order of those still to come.
    if (this.notifying) return;
    removeAt(journal, deltas, index);
    if (index < deltas.length) journal.set(deltas[index]!, "deltaIndex", index);
  }

  private trigger(event: SimEvent): void {
    if (event.origin === "timeout") return this.timeOut(event.parent as Process);
    event.stamp = this.journal.noted(event, "stamp", this.stamp);
    if (event.staticMethods.length > 0) this.triggerStatic(event.staticMethods);
    if (event.dynamicMethods.length > 0) this.triggerDynamic(event, event.dynamicMethods);
    if (event.staticThreads.length > 0) this.triggerStatic(event.staticThreads);
    if (event.dynamicThreads.length > 0) this.triggerDynamic(event, event.dynamicThreads);
  }

  private triggerStatic(processes: readonly Process[]): void {
    for (let index = processes.length - 1; index >= 0; index--) {
      const process = processes[index]!;
      if (process.queued || process.waitsDynamically || process.disabled) continue;
      if (process.running) this.ignoreSelfNotification(process);
      else if (process.skips > 0 && process.activeResets === 0) this.journal.set(process, "skips", process.skips - 1);
      else this.wake(process);
    }
  }

  private triggerDynamic(event: SimEvent, processes: Process[]): void {
    const { journal } = this;
    for (let index = 0; index < processes.length;) {
      const process = processes[index]!;
      if (process.running || process.disabled) {
        if (process.running) this.ignoreSelfNotification(process);
        index++;
        continue;
      }
      removeAt(journal, processes, index);
      if (process.awaitsAll && process.awaited.length > 1) {
        journal.set(
          process,
          "awaited",
          process.awaited.filter((other) => other !== event),
        );
      } else this.finishWait(process, event, false);
    }
  }

  private timeOut(process: Process): void {
    if (process.disabled) this.endWait(process);
    else this.finishWait(process, undefined, process.awaited.length > 0);
  }

  private finishWait(process: Process, cause: SimEvent | undefined, timedOut: boolean): void {
    process.timedOut = this.journal.noted(process, "timedOut", timedOut);
    this.endWait(process, cause);
    // A clocked thread goes on only at its next edge.
    if (process.kind !== "cthread" && !process.queued) this.wake(process);
  }

  private wake(process: Process): void {
    if (process.suspended) this.journal.set(process, "wakeOnResume", true);
    else this.simulation.queue.push(process);
    this.woken?.push(process);
  }

  private ignoreSelfNotification(process: Process): void {
    if (this.selfNotificationReported || process !== this.simulation.current) return;
    this.journal.set(this, "selfNotificationReported", true);
    this.simulation.library.warn(Message.selfNotification, process.name);
  }

  private refuseInCallback(event: SimEvent, how: string): void {
    const { library, lifecycle } = this.simulation;
    library.warn(
      Message.forbiddenInStageCallback,
      `sc_stage = ${lifecycle.stage!}:\n\t ${how} notification of \`${event.name}' ignored`,
    );
  }
}
