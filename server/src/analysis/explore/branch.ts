// Runs on from a saved state under one policy, and keeps what a user could observe of it.
import type { Signal } from "../../kernel/model";
import type { Ticks } from "../../kernel/time";
import type { ByteString } from "../../execution/host";
import { printScalar, printValue } from "../../execution/inspect/print-value";
import { MachineState } from "../../execution/inspect/state";
import type { MemoryObserver } from "../../execution/memory";
import { OrderChooser, type Policy } from "./schedule";
import { printedAtExit, tracedValues } from "./side-outputs";
import type { Stepper } from "./stepper";
import { EndState } from "./end-state";

/** Where a branch stops: at the first of these that it reaches, or at the end of the program. */
export interface Horizon {
  /** Before the first evaluation phase that is both after so many steps of time, and at this time or later. */
  readonly timeSteps?: number;
  readonly time?: Ticks;
  /** After so many evaluation phases, before the update phase. */
  readonly phases?: number;
  readonly cost: number;
}

export interface SignalChange {
  readonly time: Ticks;
  readonly signal: Signal;
  readonly value: string;
}

interface TraceSample {
  readonly time: Ticks;
  readonly values: ReadonlyMap<string, string>;
}

export interface Branch {
  readonly endState: EndState;
  readonly chooser: OrderChooser;
  readonly signals: readonly SignalChange[];
  /** The traced variables where `sc_start` returned and where the branch stopped, by a name for that moment. */
  readonly traces: ReadonlyMap<string, TraceSample>;
  /** What the program printed after `sc_main`; undefined where it did not get through that. */
  readonly atExit: ByteString | undefined;
  /** How many evaluation phases it finished. */
  readonly phases: number;
  /** Whether it went on from the last of them to the start of the next. */
  readonly advanced: boolean;
  /** The cost stopped it, at no point that another branch can be held against. */
  readonly cut: boolean;
}

/** Observes memory from where an earlier, shorter branch stopped. */
export interface Watch {
  readonly from: Pick<Branch, "phases" | "advanced">;
  readonly observer: MemoryObserver;
}

export const signalText = (state: MachineState, { type, current }: Signal): string =>
  type.kind === "scalar"
    ? printScalar(type, state.load(type.scalar, current))
    : printValue(state, type, current, Infinity);

/** What printing a signal's value is worth, in steps of the model's. */
const SAMPLING_STEPS = 10;

/** Starts where a process is runnable, and leaves the simulation as it found it. */
export function runBranch(stepper: Stepper, policy: Policy, horizon: Horizon, watch?: Watch): Branch {
  const { simulation, machine } = stepper;
  const state = new MachineState(machine);
  const chooser = new OrderChooser(simulation, policy, true);
  const signals: SignalChange[] = [];
  const traces = new Map<string, TraceSample>();
  const sample = (moment: string, time: Ticks) =>
    traces.set(`${moment} ${simulation.now}`, { time, values: tracedValues(simulation) });
  const limit = stepper.cost + horizon.cost;
  return machine.journal.attempt((mark) => {
    simulation.listener = {
      changed: (signal) => signals.push({ time: simulation.now, signal, value: signalText(state, signal) }),
      pausing: () => sample("pause", simulation.now),
    };
    let [phases, timeSteps, time] = [0, 0, simulation.now];
    let cut = false;
    for (;;) {
      while (simulation.hasRunnable && !(cut = stepper.cost + signals.length * SAMPLING_STEPS > limit))
        stepper.step(chooser.next());
      if (cut || ++phases === horizon.phases) break;
      const watching = phases === watch?.from.phases ? watch : undefined;
      if (watching && !watching.from.advanced) machine.memory.observer = watching.observer;
      if (!stepper.advance()) break;
      if (watching) machine.memory.observer = watching.observer;
      if (simulation.now === time) continue;
      if (++timeSteps > (horizon.timeSteps ?? Infinity) && simulation.now >= (horizon.time ?? 0)) {
        sample("step", time);
        break;
      }
      time = simulation.now;
    }
    simulation.listener = undefined;
    machine.memory.observer = undefined;
    stepper.spend(signals.length * SAMPLING_STEPS);
    const endState = new EndState(simulation, mark);
    const atExit = printedAtExit(simulation);
    return { endState, chooser, signals, traces, atExit, phases, advanced: phases !== horizon.phases, cut };
  });
}
