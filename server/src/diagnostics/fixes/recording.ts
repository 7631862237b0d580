// Runs a design from time zero under one schedule, and keeps what it did in terms that hold in a patched design too.
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import { printedAtExit, tracedValues } from "../../analysis/explore/side-outputs";
import { Stepper } from "../../analysis/explore/stepper";
import type { DataType } from "../../ir/data-type";
import type { KernelListener } from "../../kernel/listener";
import type { Process, Signal } from "../../kernel/model";
import type { Ticks } from "../../kernel/time";
import { printValue } from "../../execution/inspect/print-value";
import { hasTag, membersOf } from "../../ir/layout";
import { MachineState } from "../../execution/inspect/state";
import type { Thread } from "../../execution/thread";
import { InputDriver } from "./input-driver";

/** All that happened at one simulated time. */
export interface TimeStep {
  readonly time: Ticks;
  /** The names of the processes, an activation each. */
  readonly ran: string[];
  /** Of those, the ones that drew random numbers. */
  readonly drew: string[];
  readonly printed: { readonly process: string; readonly text: string }[];
  /** The signals that it left with a new value, by name. */
  readonly signals: Map<string, string>;
  /** The members of all modules and the traced variables at its end, where it is one of the steps at which they are taken. */
  members?: Map<string, string>;
}

export interface Recording {
  /** Without the one at which it was cut short. */
  readonly steps: readonly TimeStep[];
  /** The names of the signals that elaboration made. */
  readonly signals: ReadonlySet<string>;
  /** How the program ended; undefined where the run was cut short. */
  readonly ending: string | undefined;
  /** It ended in an assertion, a crash or an error of the kernel's. */
  readonly fails: boolean;
  /** The processes that reached code which we cannot model. */
  readonly stuck: ReadonlySet<string>;
  readonly deltaCount: number;
}

export interface Budget {
  readonly cost: number;
  /** Cancels by throwing. */
  readonly poll: () => void;
}

export const scaled = ({ cost, poll }: Budget, factor: number): Budget => ({ cost: cost * factor, poll });

export interface RunPlan extends Budget {
  readonly timeSteps?: number | undefined;
  /** The process to run next in the step with this index. By default, the kernel's choice. */
  choose?(step: number): Process;
  /** Hears of each activation as it ends, and says whether it belongs in `TimeStep.ran`. */
  counts?(process: Process): boolean;
}

/** Of a memory, so many elements are compared. */
const MOST_ELEMENTS = 256;
/** Inputs never end, and this many clock cycles fill any small queue and wrap any small counter. */
const OPEN_TIME_STEPS = 2000;

/** Signals are followed change by change; the library's other objects hold only its own bookkeeping. */
function isData(type: DataType): boolean {
  if (type.kind === "array") return isData(type.element);
  if (type.kind !== "record" || hasTag(type, "signal")) return true;
  return !hasTag(type, "object", "event");
}

const newStep = (): Omit<TimeStep, "time"> => ({ ran: [], drew: [], printed: [], signals: new Map() });

class Recorder implements KernelListener {
  readonly steps: TimeStep[] = [];
  step = newStep();
  private readonly state: MachineState;
  private readonly settled = new Map<Signal, string>();
  private readonly unsettled = new Set<Signal>();

  constructor(private readonly design: Design) {
    this.state = new MachineState(design.machine);
    for (const signal of design.simulation.signals.all) this.settled.set(signal, this.valueOf(signal));
  }

  changed(signal: Signal): void {
    this.unsettled.add(signal);
  }

  /** `sc_main` may destroy the modules next. */
  pausing(): void {
    this.settle(true);
  }

  timeAdvancing(): void {
    // Members cost more than signals, so the gaps between the steps that take them double.
    const count = this.steps.length + 1;
    this.settle((count & (count - 1)) === 0);
    this.closeStep();
  }

  closeStep(): void {
    const { main, now } = this.design.simulation;
    this.takeOutput("sc_main", main);
    const atExit = printedAtExit(this.design.simulation);
    if (atExit) this.step.printed.push({ process: "sc_main", text: atExit });
    this.steps.push({ ...this.step, time: now });
    this.step = newStep();
  }

  takeOutput(process: string, thread: Thread): void {
    if (thread.output === "") return;
    this.step.printed.push({ process, text: thread.output });
    this.design.machine.journal.set(thread, "output", "");
  }

  private valueOf({ type, current }: Signal): string {
    return printValue(this.state, type, current, Infinity);
  }

  private settle(withMembers: boolean): void {
    for (const signal of this.unsettled) {
      const value = this.valueOf(signal);
      if (value !== this.settled.get(signal)) this.step.signals.set(signal.channel.name, value);
      this.settled.set(signal, value);
    }
    this.unsettled.clear();
    if (withMembers) this.step.members = this.members();
  }

  private members(): Map<string, string> {
    const values = tracedValues(this.design.simulation);
    for (const module of this.design.simulation.hierarchy.modules) {
      const object = module.destroyed ? undefined : completeObject(this.design, module);
      for (const { field, offset } of object ? membersOf(object.type) : []) {
        if (field.declaration.at.library || !isData(field.type)) continue;
        values.set(
          `${module.name}.${field.name}`,
          printValue(this.state, field.type, object!.start + offset, MOST_ELEMENTS),
        );
      }
    }
    return values;
  }
}

function endingOf({ simulation: { ending } }: Design): string | undefined {
  if (ending?.kind === "finished") return `status ${ending.status}`;
  return ending?.kind === "error" ? `error ${ending.error.number}` : ending?.kind;
}

/** Leaves the design as it found it. */
export function record(design: Design, plan: RunPlan): Recording {
  const { simulation, machine, open } = design;
  const stepper = new Stepper(simulation);
  const limit = stepper.cost + plan.cost;
  const timeSteps = plan.timeSteps ?? (open ? OPEN_TIME_STEPS : Infinity);
  const signals = new Set(simulation.signals.all.map(({ channel }) => channel.name));
  const recorder = new Recorder(design);
  const inputs = open && new InputDriver(open);
  const goesOn = () => stepper.cost < limit && recorder.steps.length < timeSteps;
  simulation.listener = recorder;
  try {
    return machine.journal.attempt(() => {
      while (goesOn() && stepper.advance()) {
        plan.poll();
        inputs?.changeAfterTick();
        const process = plan.choose?.(recorder.steps.length) ?? simulation.next();
        const { draws } = process.thread;
        stepper.step(process);
        if (process.thread.draws > draws) recorder.step.drew.push(process.name);
        if (plan.counts?.(process) ?? true) recorder.step.ran.push(process.name);
        recorder.takeOutput(process.name, process.thread);
      }
      const ending = simulation.ending?.kind === "budget" ? undefined : endingOf(design);
      if (ending !== undefined) recorder.closeStep();
      return {
        steps: recorder.steps,
        signals,
        ending,
        fails: ["assertion", "error", "fault"].includes(simulation.ending?.kind ?? ""),
        stuck: new Set(simulation.processes.filter(({ failure }) => failure).map(({ name }) => name)),
        deltaCount: simulation.deltaCount,
      };
    });
  } finally {
    simulation.listener = undefined;
    machine.stepLimit = Infinity;
    inputs?.release();
  }
}
