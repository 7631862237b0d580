// Copies the scheduler's state into the model's memory for the fast path, and back again.
import { FIRST_ADDRESS, loadU64, QUIET, store64, storePointer } from "../../execution/memory";
import type { Intrinsic } from "../../execution/machine";
import type { Thread } from "../../execution/thread";
import { Stopped } from "../../execution/wasm/cells";
import type { Scalar } from "../../ir/data-type";
import type { ScalarValue } from "../../ir/scalars";
import type { LentFrames, WasmModule } from "../../execution/wasm/module";
import { plainScalarOf } from "../channel-updates";
import { type Channel, NONE, type Process, type SimEvent, type TimedNotification } from "../model";
import { factOf } from "../intrinsics";
import { type Fact, FACTS, Status } from "../protocol";
import type { Lane } from "../run-queue";
import type { Simulation } from "../simulation";
import { EventTable } from "./event-table";
import type { Loans } from "./loans";
import { Places } from "./places";
import type { Scratch } from "./scratch";
import { writeWatchers } from "./stages";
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
const PHASE_FIELDS = ["deltasBeforeThisTime", "active"] as const;
const START_FIELDS = ["from", "until", "deltaCount", "runsToTime", "expectsSilence"] as const;
/** Only what leaves the fast path can change these. */
export const FIXED_FACTS: readonly Fact[] = [
  "running",
  "elaborated",
  "resolutionPower",
  "defaultUnitTicks",
  "alone",
  "keepsFiles",
];
const DYNAMIC_LISTS = ["dynamicMethods", "dynamicThreads"] as const;
const STATIC_LISTS = ["staticMethods", "staticThreads"] as const;
const WAITER_LISTS = [...DYNAMIC_LISTS, ...STATIC_LISTS];
const LANES = ["methods", "threads"] as const;

/** Room for records. A call that needs more is left to JavaScript. Each thread has a share of the whole, within bounds. */
const SHARED_RECORD_BYTES = 32_768;
const ALL_RECORD_BYTES = 1 << 21;
const LEAST_RECORD_BYTES = 4096;
/** Room beyond twice what a list holds. The fast path is left where one is full. */
const SPARE_WAITERS = 4;
const SPARE_AWAITED = 8;
const SPARE_TIMED = 256;
const SPARE_EVENTS = 64;
/** The serial of a cancelled notification. */
const CANCELLED = -1;
const SMALLEST_UNIT = -3;
/** `Kind` in library/systemc/scheduler/records.h. */
const KINDS = { method: 1, thread: 2, cthread: 3 } as const;
/** `Plain` in library/systemc/fast-path/signals.h. */
const PLAIN: Partial<Record<Scalar, number>> = { bool: 1, i32: 2, u32: 2, i64: 3, u64: 3 };

export class Handover {
  /** Where the records of methods and updates begin. */
  readonly records: number;
  private readonly events: Places<SimEvent>;
  private readonly processes: Places<Process>;
  private readonly channels: Places<Channel>;
  private readonly lent = new Map<Thread, LentFrames>();
  private readonly eventTable: EventTable;
  /** The records of events that are gone. */
  private readonly vacant: number[] = [];

  constructor(
    readonly simulation: Simulation,
    private readonly structs: Structs,
    private readonly scratch: Scratch,
    private readonly module: WasmModule,
    readonly loans: Loans,
  ) {
    scratch.reset();
    this.records = scratch.take(SHARED_RECORD_BYTES + module.recordSlack);
    const { size } = structs.channel;
    const { channels } = simulation.hierarchy;
    let nextChannel = scratch.zeroed(size * channels.length);
    structs.state.set(structs.address, { channels: nextChannel, channelCount: channels.length });
    this.channels = new Places(() => (nextChannel += size) - size);
    this.events = new Places(({ origin, parent }) =>
      origin === "timeout"
        ? structs.process.at(this.processes.of(parent as Process), "timeout")
        : scratch.zeroed(structs.event.size),
    );
    this.processes = new Places(() => scratch.zeroed(structs.process.size));
    this.eventTable = new EventTable(structs, scratch, simulation.events.byAddress.size + SPARE_EVENTS);
  }

  /** What it costs. */
  get size(): number {
    return this.events.items.size + this.processes.items.size + this.channels.items.size;
  }

  /** The process that was running when the fast path was left. */
  get current(): Process | undefined {
    return this.processes.items.get(this.simulation.machine.memory.view.getInt32(this.structs.clock.current, true));
  }

  /** Brings up to date what a `StepObserver` may read. */
  show(events: readonly SimEvent[]): void {
    const { simulation, structs } = this;
    const { view } = simulation.machine.memory;
    simulation.now = loadU64(view, structs.clock.now);
    simulation.deltaCount = loadU64(view, structs.clock.deltaCount) as number;
    for (const event of events) event.stamp = structs.event.get(this.events.of(event), "stamp");
  }

  /** Calls an intrinsic of the whole scheduler's, which sees the time, the status and the running process as they are. */
  showing(work: Intrinsic, args: never[]): unknown {
    const { simulation } = this;
    const { address, state } = this.structs;
    const { phases, lifecycle } = simulation;
    this.show(NONE);
    simulation.current = this.current;
    phases.deltasBeforeThisTime = state.get(address, "deltasBeforeThisTime");
    phases.updating = !state.get(address, "evaluating") && !state.get(address, "stage");
    if (state.get(address, "isInMain")) lifecycle.status = Status.paused;
    try {
      return work(...args);
    } finally {
      simulation.current = undefined;
      phases.updating = false;
      lifecycle.status = Status.running;
    }
  }

  /** Makes the code leave the fast path before the call that it is in. */
  refuse(): void {
    const { address, state, cells } = this.structs;
    cells.set(state.at(address, "cells"), { stop: Stopped.left });
  }

  get hasRoomForEvent(): boolean {
    return this.eventTable.hasRoom;
  }

  /** Takes in an event that has just been made. */
  adopt(event: SimEvent): void {
    const { events, structs } = this;
    const used = this.vacant.pop();
    if (used !== undefined) events.put(event, used);
    this.eventTable.set(event.address, events.of(event));
    events.writeNew((at) =>
      used === undefined ? this.writeEvent(at, event) : structs.event.copyIn(at, event, EVENT_FIELDS),
    );
  }

  /** Lets go of an event that is about to be destroyed, provided that it is idle. */
  releases(address: number): boolean {
    const event = this.simulation.events.known(address);
    if (event?.origin !== "user") return !event;
    const at = this.events.of(event);
    this.readEvent(at, event);
    const isPending = event.deltaIndex >= 0 || this.structs.event.get(at, "serial") !== 0;
    if (isPending || WAITER_LISTS.some((name) => event[name].length > 0)) return false;
    this.events.remove(event);
    this.eventTable.set(address, 0);
    this.vacant.push(at);
    return true;
  }

  skipSamplesUntil(time: number): void {
    store64(
      this.simulation.machine.memory.view,
      this.structs.clock.steadyUntil,
      Math.min(Math.max(time, 0), Number.MAX_SAFE_INTEGER),
    );
  }

  copyIn(observer: StepObserver | undefined): void {
    const { simulation, scratch, events, processes, channels, records } = this;
    const { address, state, cells } = this.structs;
    const { signals, queue, phases, library, machine, timeScale } = simulation;
    simulation.hierarchy.channels.forEach(channels.of);
    channels.writeNew((at, channel) => this.writeChannel(at, channel));
    for (const [key, event] of simulation.events.byAddress) this.eventTable.set(key, events.of(event));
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
      active: true,
      main: observer ? 0 : this.writeMain(),
      isInMain: false,
      threadsTurn: queue.threadsTurn,
      activations: 0,
      current: 0,
      servingCount: 0,
      notifying: false,
      hasObserver: !!observer,
      requests: scratch.pointers(requests, channels.items.size),
      requestCount: requests.length,
      serving: scratch.pointers([], channels.items.size),
      stack: machine.processor.stackPointer,
      stackLimit: machine.memory.sharedStart,
      records,
      recordLimit: records + SHARED_RECORD_BYTES,
      watcherCode: this.module.codeOf(library.function("fast::call_watcher")),
      updateCode: this.module.codeOf(library.function("run_updates")),
    });
    writeWatchers(simulation, this.structs, scratch);
    this.structs.start.copyIn(state.at(address, "start"), phases.start!, START_FIELDS);
    for (const fact of FIXED_FACTS) {
      const at = state.at(address, "facts") + 8 * FACTS.indexOf(fact);
      machine.memory.store("u64", at, factOf(simulation, fact), QUIET);
    }
    this.writeList(state.at(address, "deltas"), deltas, events.items.size + SPARE_EVENTS);
    cells.set(state.at(address, "cells"), { stop: 0, site: 0 });
    const units = state.at(address, "unitTicks") - FIRST_ADDRESS;
    for (let index = 0; index < state.lengthOf("unitTicks"); index++)
      machine.memory.view.setFloat64(units + 8 * index, timeScale.ticksIn(SMALLEST_UNIT + index), true);
    library.call("fast::enrol_channels");
  }

  /** Returns the result for the frame of the current thread that is to go on. */
  copyOut(): ScalarValue {
    const { simulation, scratch, events, processes, channels } = this;
    const { address, state } = this.structs;
    const { signals, queue } = simulation;
    state.copyOut(address, simulation, SIMULATION_FIELDS);
    state.copyOut(address, simulation.phases, PHASE_FIELDS);
    const start = { ...simulation.phases.start! };
    this.structs.start.copyOut(state.at(address, "start"), start, START_FIELDS);
    simulation.phases.start = start;
    state.copyOut(address, simulation.events, ["stamp"]);
    state.copyOut(address, queue, ["threadsTurn"]);
    const refill = <Item>(list: Item[], name: string, count: string, { items }: Places<Item>) => {
      list.length = 0;
      for (const item of scratch.read(state.get(address, name), state.get(address, count), items)) list.push(item);
    };
    simulation.events.deltas.length = 0;
    for (const event of this.readList(state.at(address, "deltas"), events)) simulation.events.deltas.push(event);
    refill(signals.requests, "requests", "requestCount", channels);
    refill(signals.serving, "serving", "servingCount", channels);
    for (const name of LANES) this.readLane(state.at(address, name), queue[name]);
    queue.size = queue.methods.items.length + queue.threads.items.length;

    for (const [at, channel] of channels.items) this.readChannel(at, channel);
    for (const [at, event] of events.items) this.readEvent(at, event);
    this.readTimed();
    const { current } = this;
    const main = state.get(address, "main");
    let result = main === 0 ? 0 : this.readThread(main, simulation.main);
    for (const [at, process] of processes.items) {
      const value = this.readProcess(at, process);
      if (process === current) result = value;
    }
    return result;
  }

  private writeList(address: number, items: readonly number[], capacity: number): void {
    this.structs.list.set(address, { size: items.length, capacity, items: this.scratch.pointers(items, capacity) });
  }

  private readList<Item>(address: number, { items }: Places<Item>): Item[] {
    const { list } = this.structs;
    const size = list.get(address, "size");
    return size === 0 ? NONE : this.scratch.read(list.get(address, "items"), size, items);
  }

  private writeChannel(address: number, channel: Channel): void {
    const { events, processes, structs } = this;
    const { signal } = channel;
    structs.channel.set(address, { object: channel.address });
    structs.channel.copyIn(address, channel, ["updateRequested", "destroyed"]);
    if (!signal || channel.destroyed) return;
    events.put(signal.changed, structs.channel.at(address, "changed"));
    const scalar = plainScalarOf(this.simulation, signal);
    const writers = this.simulation.signals.writersAllowed(signal);
    structs.channel.copyIn(address, signal, SIGNAL_FIELDS);
    structs.channel.set(address, {
      hasResets: signal.resets.length > 0,
      takesTurns: writers === "in turns",
      isUnchecked: writers === "any",
      writer: processes.of(signal.writer),
      plain: (scalar && PLAIN[scalar]) ?? 0,
      currentValue: signal.current,
      nextValue: signal.next,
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
    const { event: struct } = this.structs;
    struct.copyIn(address, event, EVENT_FIELDS);
    if (event.origin === "timeout") return struct.set(address, { sleeper: this.processes.of(event.parent as Process) });
    const write = (name: string, waiters: readonly Process[], capacity: number) =>
      this.writeList(struct.at(address, name), waiters.map(this.processes.of), capacity);
    for (const name of DYNAMIC_LISTS)
      write(name, event[name], 2 * Math.max(event[name].length, event.mostWaiters) + SPARE_WAITERS);
    for (const name of STATIC_LISTS) if (event[name].length > 0) write(name, event[name], event[name].length);
  }

  private readEvent(address: number, event: SimEvent): void {
    const { event: struct } = this.structs;
    struct.copyOut(address, event, EVENT_FIELDS);
    event.timed = undefined;
    for (const name of DYNAMIC_LISTS) {
      event[name] = this.readList(struct.at(address, name), this.processes);
      event.mostWaiters = Math.max(event.mostWaiters, event[name].length);
    }
  }

  private writeProcess(address: number, process: Process): void {
    const { events, module } = this;
    const { process: struct } = this.structs;
    const { kind, thread, awaited, argument, activeResets } = process;
    struct.copyIn(address, process, PROCESS_FIELDS);
    struct.copyIn(address, process, ["disabled", "suspended"]);
    struct.set(address, {
      kind: KINDS[kind],
      activeResets,
      object: process.address,
    });
    events.of(process.timeout);
    this.writeList(struct.at(address, "awaited"), awaited.map(events.of), awaited.length + SPARE_AWAITED);
    if (activeResets > 0 || process.interruption !== undefined || process.unwinding) return;
    if (kind === "method") return struct.set(address, { code: module.codeOf(process.entry), argument });
    this.writeThread(address, thread);
  }

  /** Null where a thread of the host may have something to say when `sc_start` ends. */
  private writeMain(): number {
    const { main, suspension } = this.simulation;
    if (suspension.members.awaitsHost.length > 0) return 0;
    const address = this.scratch.zeroed(this.structs.process.size);
    this.writeThread(address, main);
    return address;
  }

  private writeThread(address: number, thread: Thread): void {
    const { module, scratch } = this;
    if (!thread.frame) return;
    const share = ALL_RECORD_BYTES / this.simulation.processes.length;
    const room = Math.max(LEAST_RECORD_BYTES, Math.min(share | 0, SHARED_RECORD_BYTES));
    const records = scratch.take(room + module.recordSlack);
    const lent = module.lend(thread, records, room);
    if (!lent) return;
    this.lent.set(thread, lent);
    const limits = { stackLimit: lent.stackLimit, recordLimit: records + room };
    this.structs.process.set(address, { code: 1, records, top: lent.top, ...limits });
  }

  private readProcess(address: number, process: Process): ScalarValue {
    const { process: struct } = this.structs;
    struct.copyOut(address, process, PROCESS_FIELDS);
    process.awaited = this.readList(struct.at(address, "awaited"), this.events);
    return this.readThread(address, process.thread);
  }

  private readThread(address: number, thread: Thread): ScalarValue {
    const { process: struct } = this.structs;
    if (!struct.get(address, "hasRun")) return 0;
    return this.module.takeBack(thread, this.lent.get(thread)!, struct.get(address, "top"));
  }

  /** Cancelled entries keep their places, on which the order of equal times depends. */
  private writeTimed(): void {
    const { scratch, events } = this;
    const { address, state, timed, event: struct } = this.structs;
    const { view } = this.simulation.machine.memory;
    const { heap } = this.simulation.events.timed;
    const queue = state.at(address, "timed");
    const capacity = 2 * heap.length + this.simulation.processes.length + SPARE_TIMED;
    const column = () => scratch.take(8 * capacity);
    timed.set(queue, { times: column(), serials: column(), events: column() });
    timed.set(queue, { size: heap.length, capacity, lastSerial: heap.length });
    heap.forEach((notification, index) => {
      const { time, event } = notification;
      const serial = event.timed === notification ? index + 1 : CANCELLED;
      const cells = this.timedCells(index);
      store64(view, cells.time, time);
      store64(view, cells.serial, serial);
      storePointer(view, cells.event, events.of(event));
      if (serial !== CANCELLED) struct.set(events.of(event), { time, serial });
    });
  }

  private readTimed(): void {
    const { address, state, timed, event: struct } = this.structs;
    const { view } = this.simulation.machine.memory;
    const { heap } = this.simulation.events.timed;
    const size = timed.get(state.at(address, "timed"), "size");
    heap.length = 0;
    for (let index = 0; index < size; index++) {
      const cells = this.timedCells(index);
      const place = view.getInt32(cells.event, true);
      const notification: TimedNotification = { time: loadU64(view, cells.time), event: this.events.items.get(place)! };
      if (loadU64(view, cells.serial) === struct.get(place, "serial")) notification.event.timed = notification;
      heap.push(notification);
    }
  }

  /** Where an entry of the heap lies, as indices into the memory's view. */
  private timedCells(index: number) {
    const { address, state, timed } = this.structs;
    const queue = state.at(address, "timed");
    const cell = (first: string, column: string) =>
      (index === 0 ? timed.at(queue, first) : timed.get(queue, column) + 8 * index) - FIRST_ADDRESS;
    return {
      time: cell("firstTime", "times"),
      serial: cell("firstSerial", "serials"),
      event: cell("firstEvent", "events"),
    };
  }

  /** It has room for a batch and for the one that follows, neither of which holds a process twice. */
  private writeLane(address: number, lane: Lane): void {
    const waiting = lane.items.slice(lane.head).map(this.processes.of);
    const items = this.scratch.pointers(waiting, 2 * this.simulation.processes.length);
    const batchEnd = items + 8 * Math.max(0, lane.batchEnd - lane.head);
    this.structs.lane.set(address, { items, head: items, batchEnd, end: items + 8 * waiting.length });
  }

  private readLane(address: number, lane: Lane): void {
    const head = this.structs.lane.get(address, "head");
    const countUpTo = (name: string) => (this.structs.lane.get(address, name) - head) / 8;
    lane.items = this.scratch.read(head, countUpTo("end"), this.processes.items);
    lane.head = 0;
    lane.batchEnd = countUpTo("batchEnd");
  }
}
