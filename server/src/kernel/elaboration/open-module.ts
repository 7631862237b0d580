// A module that is analysed alone: stand-in channels at its ports, and the inputs that drive them.
import type { ModuleClass } from "../../ir/ir";
import type { KernelError } from "../ending";
import { Channel, type Module, type Port, type Signal, type SimObject } from "../model";
import type { Simulation } from "../simulation";
import { NANOSECONDS } from "../time";
import type { ScalarValue } from "../../ir/scalars";
import { hasTag } from "../../ir/layout";
import { addCallers, type Caller } from "./callers";
import { completeObject } from "./objects";
import { numberAt } from "./numbers";

/** A signal that comes from outside the module. */
export interface Input {
  readonly port: Port;
  readonly signal: Signal;
  /** Of the values that `set` takes; 0 where it cannot set this type, which then keeps its default value. */
  readonly bits: number;
  /** A process is sensitive to one of its edges. */
  readonly isClock: boolean;
  /** The level at which it resets a process. */
  readonly resetLevel: boolean | undefined;
  get(): ScalarValue;
  /** Takes effect in the next update phase. Call it between activations, or from `OpenModule.stimulus`. */
  set(value: ScalarValue): void;
}

/** Odd and no round number, so that the module's own delays do not meet the inputs by chance. */
const TICK_NANOSECONDS = 5.003;

/** The errors that follow from how a module is built, whatever values its constructor is given. */
const STRUCTURAL_ERRORS = new Set([104, 105, 107, 108, 109, 112, 115, 117, 120, 122, 126, 128, 513, 519, 521]);

/** Whether an error that ends the elaboration of a module alone may be due to the arguments that we made up. */
export const mayBeDueToArguments = ({ number }: KernelError): boolean => !STRUCTURAL_ERRORS.has(number);

export class OpenModule {
  readonly inputs: Input[] = [];
  /**
   * Sets the inputs, about every 5 ns and first after the initialisation phase. Replace it at will. At first it is
   * `driveClocks`, with every other input left alone.
   */
  stimulus = (tick: number): void => this.driveClocks(tick);
  /** Gives callers their orders before the initialisation phase. */
  start = (): void => undefined;
  /** For how many of the module's own timed events the inputs rest after a tick. */
  rest = (_tick: number): number => 0;
  /** At its sockets, exports and interfaces. */
  callers: readonly Caller[] = [];
  private readonly standIns = new Map<Port, SimObject>();

  constructor(
    private readonly simulation: Simulation,
    readonly moduleClass: ModuleClass,
    /** Whether it gets callers, and made-up values in the objects that configure it. */
    readonly hasEnvironment: boolean,
  ) {
    simulation.bindings.open = true;
    simulation.lifecycle.beforeBinding = () => this.bindOpenPorts();
  }

  /** Undefined where its constructor failed early. */
  get module(): Module | undefined {
    return this.simulation.hierarchy.modules.find(
      (module) => !module.parent && module.basename === this.moduleClass.type.simpleName,
    );
  }

  /** The port that a channel of ours stands at. */
  portAt(standIn: SimObject): Port | undefined {
    return [...this.standIns].find(([, channel]) => channel === standIn)?.[0];
  }

  /** Toggles one clock, each in turn, so that no two have an edge at once. It also feeds and drains the FIFOs at ports. */
  driveClocks(tick: number): void {
    const clocks = this.inputs.filter((input) => input.isClock);
    const clock = clocks[tick % clocks.length];
    clock?.set(clock.get() ? 0 : 1);
    for (const [port, channel] of this.standIns) {
      if (channel instanceof Channel && !channel.signal) this.simulation.library.call("write_input", port.address, 0);
    }
  }

  /** Once the binding is complete. */
  connectInputs(): void {
    const { phases, timeScale } = this.simulation;
    for (const [port, channel] of this.standIns) {
      const signal = channel instanceof Channel ? channel.signal : undefined;
      const isWriteOnly = hasTag(completeObject(this.simulation, port)?.type, "write_only");
      if (signal && !isWriteOnly) this.inputs.push(this.inputOf(port, signal));
    }
    phases.stimulus = {
      period: timeScale.ticks(TICK_NANOSECONDS, NANOSECONDS) || 1,
      apply: (tick) => this.stimulus(tick),
      start: () => this.start(),
      rest: (tick) => this.rest(tick),
    };
  }

  private bindOpenPorts(): void {
    const { bindings, hierarchy, library } = this.simulation;
    if (this.hasEnvironment && this.module) this.callers = addCallers(this.simulation, this.module);
    for (const port of hierarchy.ports) {
      if (port.destroyed || port.bindings.length > 0) continue;
      const address = library.call("make_channel", port.address, library.intern(port.name.replaceAll(".", "_")));
      if (address === 0) continue;
      bindings.connect(port, address);
      const [channel] = bindings.channelsOf(port);
      if (channel) this.standIns.set(port, channel);
    }
  }

  private inputOf(port: Port, signal: Signal): Input {
    const { machine, signals } = this.simulation;
    const edges = [signal.posedge, signal.negedge];
    const number = numberAt(machine, signal.type, signal.next);
    return {
      port,
      signal,
      bits: number?.bits ?? 0,
      isClock:
        signal.resets.length === 0 &&
        edges.some((edge) => edge && edge.staticMethods.length + edge.staticThreads.length > 0),
      resetLevel: signal.resets[0]?.level,
      get: () => number?.read() ?? 0,
      set(value) {
        number?.write(value);
        signals.requestUpdate(signal.channel);
      },
    };
  }
}
