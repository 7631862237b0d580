// The update phase of primitive channels, and what signals add to it: writer policies, edges and resets.
import type { DataType } from "../ir/data-type";
import { hasTag } from "../ir/layout";
import type { Journal } from "../execution/journal";
import { QUIET } from "../execution/memory";
import { append } from "./lists";
import { Message } from "./messages";
import { type Channel, type Port, Process, type Reset, Signal, type SimEvent, type SimObject } from "./model";
import type { WriterPolicy } from "./protocol";
import type { Simulation } from "./simulation";

const hasEdges = (type: DataType): boolean => (type.kind === "scalar" ? type.scalar === "bool" : hasTag(type, "logic"));

export class Signals {
  /** In the order of creation, destroyed ones too. */
  readonly all: Signal[] = [];
  /** The latest request is served first, as in Accellera's kernel. */
  readonly requests: Channel[] = [];
  /** Those of the update phase under way. What they request in turn waits for the next. */
  readonly serving: Channel[] = [];
  private readonly journal: Journal;
  /** `SC_SIGNAL_WRITE_CHECK` in the model's environment. */
  private check: string | undefined;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  create(
    channel: Channel,
    current: number,
    next: number,
    type: DataType,
    firstEvent: number,
    policy: WriterPolicy,
  ): void {
    const { events } = this.simulation;
    const edges = hasEdges(type);
    const signal = new Signal(
      channel,
      current,
      next,
      type,
      policy,
      events.createInternal(firstEvent, "changed", channel, "value_changed_event"),
      edges ? events.createInternal(firstEvent + 1, "posedge", channel, "posedge_event") : undefined,
      edges ? events.createInternal(firstEvent + 2, "negedge", channel, "negedge_event") : undefined,
    );
    this.journal.set(channel, "signal", signal);
    this.journal.push(this.all, signal);
  }

  forget({ signal }: Channel): void {
    if (signal)
      for (let offset = 0; offset < 3; offset++) this.simulation.events.destroy(signal.changed.address + offset);
  }

  requestUpdate(channel: Channel): void {
    if (channel.updateRequested) return;
    channel.updateRequested = this.journal.noted(channel, "updateRequested", true);
    this.journal.push(this.requests, channel);
  }

  update(): void {
    if (this.simulation.standIn) return this.simulation.standIn.update();
    const { requests, serving, journal } = this;
    if (requests.length === 0) return;
    for (const channel of requests) serving.push(channel);
    while (requests.length > 0) journal.pop(requests);
    this.simulation.library.call("run_updates", 0);
    this.dropUnserved();
  }

  /** An update that fails leaves the others undone. */
  dropUnserved(): void {
    while (this.serving.length > 0) this.journal.set(this.serving.pop()!, "updateRequested", false);
  }

  /** The address of the next channel to update, or 0. */
  nextUpdate(): number {
    for (let channel = this.serving.pop(); channel; channel = this.serving.pop()) {
      channel.updateRequested = this.journal.noted(channel, "updateRequested", false);
      if (!channel.destroyed) return channel.address;
    }
    return 0;
  }

  changed(signal: Signal, edge: number): void {
    this.announce(signal.changed);
    for (const reset of signal.resets) this.follow(reset, edge > 0);
    if (edge !== 0) this.announce(edge > 0 ? signal.posedge! : signal.negedge!);
    this.simulation.listener?.changed?.(signal);
    this.simulation.monitor?.changed(signal, edge);
  }

  attachReset(reset: Reset, signal: Signal): void {
    const { process } = reset;
    this.journal.set(reset, "signal", signal);
    append(this.journal, signal, "resets", reset);
    if ((this.simulation.machine.memory.load("bool", signal.current, QUIET) !== 0) !== reset.level) return;
    this.journal.set(reset, "active", true);
    this.journal.set(process, "activeResets", process.activeResets + 1);
  }

  noteWriter(signal: Signal): void {
    const { journal, simulation } = this;
    const { current, machine, events } = simulation;
    const { writer } = signal;
    // Which process calls a module, and whether one alone does, is up to its users.
    if (!current || current.isStandIn || (writer === current && signal.writerStamp === events.stamp)) return;
    if (writer && writer !== current) {
      const allowed = this.writersAllowed(signal);
      if (allowed === "one" || (allowed === "in turns" && signal.writerStamp === events.stamp)) {
        this.refuseDriver(signal, writer, current, allowed === "in turns");
        if (machine.unwinding) return;
      }
    }
    signal.writer = journal.noted(signal, "writer", current);
    signal.writerSiteId = journal.noted(signal, "writerSiteId", machine.siteId);
    signal.writerStamp = journal.noted(signal, "writerStamp", events.stamp);
  }

  /** Writers in turns each have a delta cycle to themselves. */
  writersAllowed({ policy }: Signal): "one" | "in turns" | "any" {
    if (this.writeCheck() === "DISABLE") return "any";
    return policy === "many" || this.writeCheck() === "CONFLICT" ? "in turns" : "one";
  }

  noteDrivingPort(signal: Signal, port: Port): void {
    if (signal.drivingPort && this.writeCheck() !== "DISABLE")
      this.refuseDriver(signal, signal.drivingPort, port, false);
    else this.journal.set(signal, "drivingPort", port);
  }

  /** Whether a write by a second process, at any time, would end the run. */
  refusesSecondWriter(signal: Signal): boolean {
    return (
      signal.policy === "one" &&
      this.writersAllowed(signal) === "one" &&
      this.simulation.library.call("is_fatal", Message.multipleDrivers) !== 0
    );
  }

  private writeCheck(): string {
    const { library } = this.simulation;
    return (this.check ??= library.text(library.call("write_check")));
  }

  private refuseDriver(signal: Signal, first: SimObject, second: SimObject, perDelta: boolean): void {
    const { library, machine, deltaCount } = this.simulation;
    const line = (label: string, object: SimObject) =>
      `\n ${label} \`${object.name}' (${object instanceof Process ? `sc_${object.kind}_process` : library.kindOf(object)})`;
    const detail =
      line("signal", signal.channel) +
      line("first driver", first) +
      line("second driver", second) +
      (perDelta ? `\n conflicting write in delta cycle ${deltaCount}` : "");
    const earlierSite = first.role === "process" ? machine.program.siteById(signal.writerSiteId) : undefined;
    library.error(Message.multipleDrivers, detail, { objects: [signal.channel, first, second], earlierSite });
  }

  /** Nobody can begin to wait between the update and the notification phase, so an event without waiters needs none. */
  private announce(event: SimEvent): void {
    const { events } = this.simulation;
    event.stamp = this.journal.noted(event, "stamp", events.stamp);
    const waiters =
      event.staticMethods.length +
      event.staticThreads.length +
      event.dynamicMethods.length +
      event.dynamicThreads.length;
    if (waiters > 0) events.schedule(event, 0);
  }

  private follow(reset: Reset, value: boolean): void {
    const active = value === reset.level;
    const { process, asynchronous } = reset;
    if (process.terminated) return;
    // A buffer resets again with each write.
    if (active === reset.active) return active ? this.simulation.control.reset(process, asynchronous) : undefined;
    this.journal.set(reset, "active", active);
    this.simulation.control.resetChanged(process, asynchronous, active);
  }
}
