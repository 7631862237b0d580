// What the static analyses ask of an elaborated design, by address.
import type { Design } from "../../kernel/elaboration/design";
import type { DataField, DataType, VirtualMethod } from "../../ir/data-type";
import type { IrFunction, Program } from "../../ir/ir";
import { hasTag, membersOf } from "../../ir/layout";
import { Channel, Module, Port, type Process, type Signal, type SimObject } from "../../kernel/model";
import { lastStartingBy } from "../../execution/address-space";
import { decodeText } from "../../execution/host";
import type { Thread } from "../../execution/thread";
import { valueRanges } from "../../execution/symbolic/library-types";
import { ByteSet } from "./byte-set";
import { MachineObjects } from "../../execution/symbolic/machine-objects";
import type { ProcessKind } from "../../kernel/protocol";

export interface ObjectView {
  /** Hierarchical. */
  readonly name: string;
  /** The address of its `sc_object`. */
  readonly address: number;
}

export interface ProcessView extends ObjectView {
  readonly process: Process;
  readonly kind: ProcessKind;
  readonly entry: IrFunction;
  readonly self: number;
  readonly module: ObjectView | undefined;
  /** The events of its static sensitivity. */
  readonly sensitivity: readonly number[];
  readonly initialises: boolean;
  readonly hasReset: boolean;
  /** The current values of the signals that reset it. */
  readonly resets: readonly number[];
}

export interface SignalView extends ObjectView {
  readonly current: number;
  readonly next: number;
  readonly type: DataType;
  /** Three in a row: changed, positive edge, negative edge. */
  readonly events: number;
  readonly isClock: boolean;
  /** It is an `sc_signal` and no more, of a value without pointers: its changes can be recorded and played back as bytes. */
  readonly isPlayable: boolean;
}

/** What may differ from the values that elaboration left. */
export interface StartingState {
  readonly anyState: boolean;
  readonly isSettled?: ((field: DataField) => boolean) | undefined;
  readonly isArbitrary: ((objects: MachineObjects, address: number) => boolean) | undefined;
}

type Catalogue = "processes" | "parents" | "events" | "objects";

const SIGNAL_EVENTS = 3;

const viewOf = ({ name, address }: SimObject): ObjectView => ({ name: decodeText(name), address });

export class DesignView {
  readonly program: Program;
  readonly objects: MachineObjects;
  readonly isOpen: boolean;
  /** The user's: the methods with which a clock toggles itself commute with everything. */
  readonly processes: readonly ProcessView[];
  readonly signals: readonly SignalView[];
  /** The values of the signals, which the kernel may change. */
  readonly signalValues = new ByteSet();
  readonly main: Thread | undefined;
  readonly hasReportHandler: boolean;
  readonly updateMethod: VirtualMethod | undefined;
  /** The values and the events of all signals, ascending. */
  private readonly signalParts: { readonly start: number; readonly end: number; readonly signal: SignalView }[];
  private signalsByName: Map<string, SignalView> | undefined;

  constructor(
    private readonly design: Design,
    readonly start: StartingState,
  ) {
    const { machine, program, simulation } = design;
    this.program = program;
    this.objects = new MachineObjects(machine);
    this.isOpen = design.open !== undefined;
    this.main = this.isOpen ? undefined : simulation.main;
    this.processes = simulation.processes
      .filter((each) => !each.isClock && !each.isStandIn && !each.terminated)
      .map(processView);
    this.signals = simulation.signals.all
      .filter(({ channel }) => !channel.destroyed)
      .map((each) => this.signalView(each));
    for (const { current, next, type } of this.signals) {
      for (const value of [current, next])
        for (const [from, to] of valueRanges(type)) this.signalValues.add(value + from, value + to);
    }
    this.signalParts = this.signals
      .flatMap((signal) => [
        { start: signal.current, end: signal.current + signal.type.size, signal },
        { start: signal.next, end: signal.next + signal.type.size, signal },
        { start: signal.events, end: signal.events + SIGNAL_EVENTS, signal },
      ])
      .sort((a, b) => a.start - b.start);
    this.hasReportHandler = this.objects
      .globals()
      .some(({ global, start }) => global!.tags.includes("report_handler") && this.objects.read(start, 8) !== 0n);
    this.updateMethod = virtualMethodIn(simulation.library.function("run_updates"));
  }

  /** The processes of ours that call a module which is analysed alone. */
  standIns(): ProcessView[] {
    return this.design.simulation.processes.filter(({ isStandIn }) => isStandIn).map(processView);
  }

  addresses(which: Catalogue): readonly number[] {
    const { hierarchy, processes } = this.design.simulation;
    if (which === "processes") return processes.map(({ address }) => address);
    const all = [...hierarchy.walk()];
    if (which === "events")
      return [hierarchy.root, ...all].flatMap(({ events }) => events.map(({ address }) => address));
    return all
      .filter(({ children, role }) => which === "objects" || role === "module" || children.length > 0)
      .map(({ address }) => address);
  }

  /** The channels that elaboration has already asked to be updated. */
  requestedUpdates(): number[] {
    return this.design.simulation.signals.requests.map(({ address }) => address);
  }

  /** Whether a channel is one of the library's signals of numbers, whose update only copies a value. */
  isPlainSignal(address: number): boolean {
    const channel = this.design.simulation.hierarchy.at(address);
    const type = channel instanceof Channel ? channel.signal?.type : undefined;
    if (!type || !this.classOf(address)?.library) return false;
    return type.kind === "scalar" || (type.kind === "record" && type.library && hasTag(type, "data_type"));
  }

  /** Whether it is an `sc_signal` and no more, for which an update without a change does nothing. */
  isBareSignal(address: number): boolean {
    return this.classOf(address)?.tags.includes("signal") === true;
  }

  /** A channel's `update()`, and its `this`. */
  updateOf(channel: number): { readonly target: IrFunction; readonly self: number } | undefined {
    const found =
      this.updateMethod && this.program.tableById(Number(this.objects.read(channel, 8)))?.dispatch(this.updateMethod);
    return found && { target: this.program.functionById(found.target)!, self: channel + found.adjust };
  }

  /** The object whose `sc_object` lies at an address. */
  objectAt(address: number): (ObjectView & { readonly isModule: boolean }) | undefined {
    const object = this.design.simulation.hierarchy.at(address);
    return object && { ...viewOf(object), isModule: object instanceof Module };
  }

  /** The signal whose values or events hold an address. */
  signalAt(address: number): SignalView | undefined {
    const part = lastStartingBy(this.signalParts, address);
    return part && address < part.end ? part.signal : undefined;
  }

  /** By its hierarchical name, as `SignalView` has it. */
  signalNamed(name: string): SignalView | undefined {
    this.signalsByName ??= new Map(this.signals.map((signal) => [signal.name, signal]));
    return this.signalsByName.get(name);
  }

  /** A port of a module that is bound to a channel. */
  portOf(module: ObjectView, channel: ObjectView): ObjectView | undefined {
    const { bindings, hierarchy } = this.design.simulation;
    const port = hierarchy
      .at(module.address)
      ?.children.find(
        (child) =>
          child instanceof Port &&
          child.interfaces.length === 1 &&
          bindings.channelsOf(child)[0]?.address === channel.address,
      );
    return port && viewOf(port);
  }

  ticks(value: number, unit: number): bigint {
    return BigInt(this.design.simulation.timeScale.ticks(value, unit));
  }

  private classOf(object: number) {
    return this.program.tableById(Number(this.objects.read(object, 8)))?.dynamicType;
  }

  private signalView({ channel, current, next, type, changed }: Signal): SignalView {
    const isClock = this.classOf(channel.address)?.tags.includes("clock") === true;
    const isPlayable = this.isBareSignal(channel.address) && !holdsPointers(type);
    return { ...viewOf(channel), current, next, type, events: changed.address, isClock, isPlayable };
  }
}

function holdsPointers(type: DataType): boolean {
  if (type.kind === "array") return holdsPointers(type.element);
  if (type.kind === "record") return membersOf(type).some(({ field }) => holdsPointers(field.type));
  return type.kind !== "scalar" || type.scalar === "ptr";
}

function processView(process: Process): ProcessView {
  let module = process.parent;
  while (module && !(module instanceof Module)) module = module.parent;
  return {
    ...viewOf(process),
    process,
    kind: process.kind,
    entry: process.entry,
    self: process.argument,
    module: module && viewOf(module),
    sensitivity: process.staticEvents.map(({ address }) => address),
    initialises: process.initialize,
    hasReset: process.resets.length > 0,
    resets: process.resets.flatMap(({ signal }) => signal?.current ?? []),
  };
}

function virtualMethodIn(caller: IrFunction): VirtualMethod | undefined {
  const steps = caller.body().blocks.flatMap(({ instructions }) => instructions);
  return steps.flatMap((step) => (step.op === "call" && step.callee.kind === "virtual" ? step.callee.method : []))[0];
}
