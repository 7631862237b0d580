// Copies the scheduler's state into the model's memory for the fast path, and back again.
import { FIRST_ADDRESS, loadU64, store64 } from "../../execution/memory";
import type { ScalarValue } from "../../ir/scalars";
import type { LentFrames, WasmModule } from "../../execution/wasm/module";
import { type Channel, NONE, type Process, type SimEvent, type TimedNotification } from "../model";
import type { Lane } from "../run-queue";
import type { Simulation } from "../simulation";
import { Places } from "./places";
import { PlainSignals } from "./plain-signals";
import type { Scratch } from "./scratch";
import type { StepObserver } from "./observer";
import type { Structs } from "./structs";

/** The fields that both sides have, and that the fast path may change. */
const PROCESS_FIELDS = [
  "queued",
  "waitsDynamically",
  "awaitsAll",
  "timedOut",
  "wakeOnResume",
  "skips",
  "waitSiteId",
] as const;
const EVENT_FIELDS = ["deltaIndex", "stamp"] as const;
const SIGNAL_FIELDS = ["writerSiteId", "writerStamp"] as const;
const SIMULATION_FIELDS = ["now", "deltaCount", "evaluating"] as const;
const PHASE_FIELDS = ["active", "deltasBeforeThisTime"] as const;
const DYNAMIC_LISTS = ["dynamicMethods", "dynamicThreads"] as const;
const LANES = ["methods", "threads"] as const;

/** Room for records. A call that needs more is left to JavaScript. */
const THREAD_RECORD_BYTES = 4096;
const SHARED_RECORD_BYTES = 32_768;
/** Room beyond twice what a list holds. The fast path is left where one is full. */
const SPARE_WAITERS = 4;
const SPARE_TIMED = 256;
/** As in `event_at`. */
const HASH_FACTOR = 0x9e3779b1;
/** The serial of a cancelled notification. */
const CANCELLED = -1;
const SMALLEST_UNIT = -3;

export class Handover {
  /** Where the records of methods and updates begin. */
  readonly records: number;
  private readonly events: Places<SimEvent>;
  private readonly processes: Places<Process>;
  private readonly channels: Places<Channel>;
  private readonly lent = new Map<Process, LentFrames>();
  private serial = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly structs: Structs,
    private readonly scratch: Scratch,
    private readonly module: WasmModule,
  ) {
    scratch.reset();
    this.records = scratch.take(SHARED_RECORD_BYTES + module.recordSlack);
    const { size } = structs.channel;
    const { channels } = simulation.hierarchy;
    let nextChannel = scratch.zeroed(size * channels.length);
    structs.state.set(structs.address, { channels: nextChannel, channel_count: channels.length });
    this.channels = new Places(() => (nextChannel += size) - size);
    this.events = new Places(() => scratch.zeroed(structs.event.size));
    this.processes = new Places(() => scratch.zeroed(structs.process.size));
  }

  /** What it costs. */
  get size(): number {
    return this.events.items.size + this.processes.items.size + this.channels.items.size;
  }

  /** The process that was running when the fast path was left. */
  get current(): Process | undefined {
    return this.processes.items.get(this.structs.state.get(this.structs.address, "current"));
  }

  /** Brings up to date what a `StepObserver` may read. */
  show(events: readonly SimEvent[]): void {
    const { simulation, structs } = this;
    const { view } = simulation.machine.memory;
    simulation.now = loadU64(view, structs.clock.now);
    simulation.deltaCount = loadU64(view, structs.clock.deltaCount) as number;
    for (const event of events) event.stamp = structs.event.get(this.events.of(event), "stamp");
  }

  skipSamplesUntil(time: number): void {
    store64(
      this.simulation.machine.memory.view,
      this.structs.clock.steadyUntil,
      Math.min(Math.max(time, 0), Number.MAX_SAFE_INTEGER),
    );
  }

  /** Says whether the state fits. */
  copyIn(observer: StepObserver | undefined): boolean {
    const { simulation, scratch, events, processes, channels, records } = this;
    const { address, state, cells } = this.structs;
    const { signals, queue, phases, library, machine, timeScale } = simulation;
    const mostAwaited = this.structs.process.lengthOf("awaited");
    if (simulation.processes.some(({ awaited }) => awaited.length > mostAwaited)) return false;

    simulation.hierarchy.channels.forEach(channels.of);
    const plainSignals = new PlainSignals(simulation);
    channels.writeNew((at, channel) => this.writeChannel(at, channel, plainSignals));
    this.writeSlots();
    this.writeTimed();
    for (const name of LANES) this.writeLane(state.at(address, name), queue[name]);
    observer?.events.forEach(events.of);
    const deltas = simulation.events.deltas.map(events.of);
    // A channel that is gone gets no update.
    const requests = signals.requests.filter(({ destroyed }) => !destroyed).map(channels.of);
    while (
      events.writeNew((at, event) => this.writeEvent(at, event)) ||
      processes.writeNew((at, process) => this.writeProcess(at, process))
    );

    state.copyIn(address, simulation, SIMULATION_FIELDS);
    state.copyIn(address, phases, PHASE_FIELDS);
    state.copyIn(address, simulation.events, ["stamp", "selfNotificationReported"]);
    state.set(address, {
      until: phases.start!.until,
      serial: this.serial,
      threadsTurn: queue.threadsTurn,
      activations: 0,
      current: 0,
      serving_count: 0,
      notifying: false,
      has_observer: !!observer,
      deltas: scratch.pointers(deltas, events.items.size),
      delta_count: deltas.length,
      requests: scratch.pointers(requests, channels.items.size),
      request_count: requests.length,
      serving: scratch.pointers([], channels.items.size),
      stack: machine.processor.stackPointer,
      stack_limit: machine.memory.sharedStart,
      records,
      record_limit: records + SHARED_RECORD_BYTES,
      update_code: this.module.codeOf(library.function("run_updates")),
    });
    cells.set(state.at(address, "cells"), { stop: 0, site: 0 });
    const units = state.at(address, "unit_ticks") - FIRST_ADDRESS;
    for (let index = 0; index < state.lengthOf("unit_ticks"); index++)
      machine.memory.view.setFloat64(units + 8 * index, timeScale.ticksIn(SMALLEST_UNIT + index), true);
    library.call("fast::enrol_channels");
    return true;
  }

  /** Returns the result for the frame of the current thread that is to go on. */
  copyOut(): ScalarValue {
    const { simulation, scratch, events, processes, channels } = this;
    const { address, state } = this.structs;
    const { signals, queue } = simulation;
    state.copyOut(address, simulation, SIMULATION_FIELDS);
    state.copyOut(address, simulation.phases, PHASE_FIELDS);
    state.copyOut(address, simulation.events, ["stamp"]);
    state.copyOut(address, queue, ["threadsTurn"]);
    const refill = <Item>(list: Item[], name: string, count: string, { items }: Places<Item>) => {
      list.length = 0;
      for (const item of scratch.read(state.get(address, name), state.get(address, count), items)) list.push(item);
    };
    refill(simulation.events.deltas, "deltas", "delta_count", events);
    refill(signals.requests, "requests", "request_count", channels);
    refill(signals.serving, "serving", "serving_count", channels);
    for (const name of LANES) this.readLane(state.at(address, name), queue[name]);
    queue.size = queue.methods.items.length + queue.threads.items.length;

    for (const [at, channel] of channels.items) this.readChannel(at, channel);
    for (const [at, event] of events.items) this.readEvent(at, event);
    this.readTimed();
    const { current } = this;
    let result: ScalarValue = 0;
    for (const [at, process] of processes.items) {
      const value = this.readProcess(at, process);
      if (process === current) result = value;
    }
    return result;
  }

  private writeChannel(address: number, channel: Channel, plainSignals: PlainSignals): void {
    const { events, processes, structs } = this;
    const { signal } = channel;
    structs.channel.set(address, { object: channel.address });
    structs.channel.copyIn(address, channel, ["updateRequested", "destroyed"]);
    if (!signal || channel.destroyed) return;
    events.put(signal.changed, structs.channel.at(address, "changed"));
    const writers = this.simulation.signals.writersAllowed(signal);
    structs.channel.copyIn(address, signal, SIGNAL_FIELDS);
    structs.channel.set(address, {
      has_resets: signal.resets.length > 0,
      takes_turns: writers === "in turns",
      is_unchecked: writers === "any",
      writer: processes.of(signal.writer),
      plain: plainSignals.kindOf(signal),
      current_value: signal.current,
      next_value: signal.next,
      posedge: events.of(signal.posedge),
      negedge: events.of(signal.negedge),
    });
  }

  private readChannel(address: number, channel: Channel): void {
    const { channel: struct } = this.structs;
    const { signal } = channel;
    struct.copyOut(address, channel, ["updateRequested"]);
    if (!signal || channel.destroyed) return;
    struct.copyOut(address, signal, SIGNAL_FIELDS);
    signal.writer = this.processes.items.get(struct.get(address, "writer"));
  }

  private writeEvent(address: number, event: SimEvent): void {
    const { event: struct, list } = this.structs;
    struct.copyIn(address, event, EVENT_FIELDS);
    if (event.origin === "timeout") return struct.set(address, { owner: this.processes.of(event.parent as Process) });
    const write = (name: string, waiters: readonly Process[], capacity: number) => {
      const items = this.scratch.pointers(waiters.map(this.processes.of), capacity);
      list.set(struct.at(address, name), { size: waiters.length, capacity, items });
    };
    for (const name of DYNAMIC_LISTS)
      write(name, event[name], 2 * Math.max(event[name].length, event.mostWaiters) + SPARE_WAITERS);
    for (const name of ["staticMethods", "staticThreads"] as const)
      if (event[name].length > 0) write(name, event[name], event[name].length);
  }

  private readEvent(address: number, event: SimEvent): void {
    const { event: struct, list } = this.structs;
    struct.copyOut(address, event, EVENT_FIELDS);
    event.timed = undefined;
    for (const name of DYNAMIC_LISTS) {
      const at = struct.at(address, name);
      const size = list.get(at, "size");
      event[name] = size === 0 ? NONE : this.scratch.read(list.get(at, "items"), size, this.processes.items);
      event.mostWaiters = Math.max(event.mostWaiters, size);
    }
  }

  private writeProcess(address: number, process: Process): void {
    const { events, module, scratch } = this;
    const { process: struct } = this.structs;
    const { kind, thread, awaited, argument, activeResets } = process;
    struct.copyIn(address, process, PROCESS_FIELDS);
    struct.copyIn(address, process, ["disabled", "suspended"]);
    struct.set(address, {
      is_method: kind === "method",
      is_clocked: kind === "cthread",
      is_in_reset: activeResets > 0,
      timeout: events.of(process.timeout),
      awaited_count: awaited.length,
    });
    scratch.write(struct.at(address, "awaited"), awaited.map(events.of));
    if (activeResets > 0 || process.interruption !== undefined || process.unwinding) return;
    if (kind === "method") return struct.set(address, { code: module.codeOf(process.entry), argument });
    if (!thread.frame) return;
    const records = scratch.take(THREAD_RECORD_BYTES + module.recordSlack);
    const lent = module.lend(thread, records, THREAD_RECORD_BYTES);
    if (!lent) return;
    this.lent.set(process, lent);
    const limits = { stack_limit: lent.stackLimit, record_limit: records + THREAD_RECORD_BYTES };
    struct.set(address, { code: 1, records, top: lent.top, ...limits });
  }

  private readProcess(address: number, process: Process): ScalarValue {
    const { process: struct } = this.structs;
    struct.copyOut(address, process, PROCESS_FIELDS);
    const count = struct.get(address, "awaited_count");
    process.awaited = count === 0 ? NONE : this.scratch.read(struct.at(address, "awaited"), count, this.events.items);
    if (!struct.get(address, "has_run")) return 0;
    return this.module.takeBack(process.thread, this.lent.get(process)!, struct.get(address, "top"));
  }

  private writeSlots(): void {
    const { address, state, slot } = this.structs;
    const { byAddress } = this.simulation.events;
    const bits = 33 - Math.clz32(byAddress.size + 1);
    const mask = (1 << bits) - 1;
    const slots = this.scratch.zeroed(slot.size << bits);
    for (const [key, event] of byAddress) {
      let index = Math.imul(key, HASH_FACTOR) >>> (32 - bits);
      while (slot.get(slots + index * slot.size, "address") !== 0) index = (index + 1) & mask;
      slot.set(slots + index * slot.size, { address: key, event: this.events.of(event) });
    }
    state.set(address, { slots, slot_shift: 32 - bits, slot_mask: mask });
  }

  /** Cancelled entries keep their places, on which the order of equal times depends. */
  private writeTimed(): void {
    const { address, state, timed, event: struct } = this.structs;
    const { heap } = this.simulation.events.timed;
    const capacity = 2 * heap.length + this.simulation.processes.length + SPARE_TIMED;
    const first = this.scratch.take(timed.size * capacity);
    heap.forEach((notification, index) => {
      const { time } = notification;
      const event = this.events.of(notification.event);
      const serial = notification.event.timed === notification ? ++this.serial : CANCELLED;
      timed.set(first + index * timed.size, { time, serial, event });
      if (serial !== CANCELLED) struct.set(event, { time, serial });
    });
    state.set(address, { timed: first, timed_count: heap.length, timed_capacity: capacity });
  }

  private readTimed(): void {
    const { address, state, timed, event: struct } = this.structs;
    const { heap } = this.simulation.events.timed;
    const [first, count] = [state.get(address, "timed"), state.get(address, "timed_count")];
    heap.length = 0;
    for (let at = first; at < first + count * timed.size; at += timed.size) {
      const place = timed.get(at, "event");
      const notification: TimedNotification = { time: timed.wide(at, "time"), event: this.events.items.get(place)! };
      if (timed.get(at, "serial") === struct.get(place, "serial")) notification.event.timed = notification;
      heap.push(notification);
    }
  }

  private writeLane(address: number, { items, head, batchEnd }: Lane): void {
    const waiting = items.slice(head).map(this.processes.of);
    const capacity = 2 ** (32 - Math.clz32(this.simulation.processes.length));
    this.structs.lane.set(address, {
      head: 0,
      batch_end: Math.max(0, batchEnd - head),
      tail: waiting.length,
      mask: capacity - 1,
      items: this.scratch.pointers(waiting, capacity),
    });
  }

  private readLane(address: number, lane: Lane): void {
    const field = (name: string) => this.structs.lane.get(address, name);
    const [head, items, mask] = [field("head"), field("items"), field("mask")];
    const item = (index: number) => this.scratch.read(items + 8 * ((head + index) & mask), 1, this.processes.items);
    lane.items = Array.from({ length: (field("tail") - head) >>> 0 }, (_, index) => item(index)[0]!);
    lane.head = 0;
    lane.batchEnd = (field("batch_end") - head) >>> 0;
  }
}
