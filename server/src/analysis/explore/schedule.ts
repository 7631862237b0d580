// A schedule, as its departures from the default order: how to follow one, and how to note the one that was taken.
import { Process } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import type { Ticks } from "../../kernel/time";

export interface PhaseOrder {
  /** The evaluation phase, by what `sc_delta_count()` says in it. */
  readonly delta: number;
  /** The earliest of these processes that is runnable runs next. Once none is, the default order takes over. */
  readonly order: readonly string[];
}

/** From a phase on, `first` runs before `then` whenever both are runnable. */
export interface Preference {
  readonly from: number;
  readonly first: string;
  readonly then: string;
}

export interface Schedule {
  readonly phases: readonly PhaseOrder[];
  readonly prefer?: readonly Preference[] | undefined;
}

export const DEFAULT_SCHEDULE: Schedule = { phases: [] };

/** Picks the next process to run, given the one that Accellera's kernel would. Each serves one run. */
export type Policy = (byDefault: Process) => Process;

export const defaultOrder: Policy = (byDefault) => byDefault;

/** Processes go by name, since one that is spawned again after a rollback is another object. */
export function runnableNamed(simulation: Simulation, name: string): Process | undefined {
  const found = simulation.hierarchy.find(name);
  return found instanceof Process && found.queued ? found : undefined;
}

/** Hands out the earliest runnable process of a list, each entry once. */
export class Plan {
  private readonly left: (string | undefined)[];
  private first = 0;

  constructor(
    private readonly simulation: Simulation,
    order: readonly string[],
  ) {
    this.left = [...order];
  }

  next(): Process | undefined {
    const { left } = this;
    while (this.first < left.length && left[this.first] === undefined) this.first++;
    for (let index = this.first; index < left.length; index++) {
      const name = left[index];
      const process = name === undefined ? undefined : runnableNamed(this.simulation, name);
      if (!process) continue;
      left[index] = undefined;
      return process;
    }
    return undefined;
  }
}

/** Asks for each phase's order once, at its start. */
function byPhase(
  simulation: Simulation,
  orderNow: () => readonly string[] | undefined,
  otherwise = defaultOrder,
): Policy {
  let delta = -1;
  let plan: Plan | undefined;
  return (byDefault) => {
    if (delta !== simulation.deltaCount) {
      delta = simulation.deltaCount;
      const order = orderNow();
      plan = order && new Plan(simulation, order);
    }
    return plan?.next() ?? otherwise(byDefault);
  };
}

/** Runs the processes that are runnable at the start of each phase in another order. */
export const reordering = (
  simulation: Simulation,
  reorder: (runnable: readonly Process[]) => readonly Process[],
): Policy => byPhase(simulation, () => reorder(simulation.runnable()).map(({ name }) => name));

export function following(simulation: Simulation, { phases, prefer = [] }: Schedule, otherwise = defaultOrder): Policy {
  const orders = new Map(phases.map(({ delta, order }) => [delta, order]));
  const preferred = (byDefault: Process): Process => {
    let process = otherwise(byDefault);
    // The count of rounds ends preferences that form a cycle.
    for (let round = 0; round < prefer.length; round++) {
      for (const { from, first, then } of prefer) {
        if (then === process.name && simulation.deltaCount >= from)
          process = runnableNamed(simulation, first) ?? process;
      }
    }
    return process;
  };
  return byPhase(simulation, () => orders.get(simulation.deltaCount), preferred);
}

interface LoggedPhase {
  readonly delta: number;
  readonly time: Ticks;
  readonly deltaInTime: number;
  readonly order: string[];
  /** How much of `order` it takes to tell it from the default order. */
  departed: number;
}

/** Chooses by a policy, and notes the schedule that comes of it. */
export class OrderChooser {
  private readonly phases: LoggedPhase[] = [];

  /** With `keepsAll` it can be imitated. */
  constructor(
    private readonly simulation: Simulation,
    private readonly policy: Policy,
    private readonly keepsAll = false,
  ) {}

  /** Some process must be runnable. */
  next(): Process {
    const { simulation, phases } = this;
    const byDefault = simulation.next();
    if (this.policy === defaultOrder && !this.keepsAll) return byDefault;
    const process = this.policy(byDefault);
    let phase = phases.at(-1);
    if (phase?.delta !== simulation.deltaCount) {
      if (phase?.departed === 0 && (!this.keepsAll || phase.order.length === 1)) phases.pop();
      phase = {
        delta: simulation.deltaCount,
        time: simulation.now,
        deltaInTime: deltaInTime(simulation),
        order: [],
        departed: 0,
      };
      phases.push(phase);
    }
    phase.order.push(process.name);
    if (process !== byDefault) phase.departed = phase.order.length;
    return process;
  }

  /** All of its first phase, where it `keepsAll`. */
  get firstOrder(): readonly string[] {
    return this.phases[0]?.order ?? [];
  }

  /** The phases before a delta count in which it left the default order. */
  departures(before = Infinity): PhaseOrder[] {
    return this.phases
      .filter(({ delta, departed }) => departed > 0 && delta < before)
      .map(({ delta, order, departed }) => ({ delta, order: order.slice(0, departed) }));
  }

  /**
   * For another run from the same state: takes this run's order wherever it can. One swap also stirs the kernel's
   * queues, and what comes of the later orders that follow from this must not be blamed on it.
   */
  imitation(): Policy {
    const { simulation, phases } = this;
    let at = 0;
    return byPhase(simulation, () => {
      const [{ now }, delta] = [simulation, deltaInTime(simulation)];
      const isPast = (phase: LoggedPhase) => phase.time < now || (phase.time === now && phase.deltaInTime < delta);
      while (at < phases.length && isPast(phases[at]!)) at++;
      return phases[at]?.time === now ? phases[at]!.order : undefined;
    });
  }
}

export const deltaInTime = ({ deltaCount, phases }: Simulation): number => deltaCount - phases.deltasBeforeThisTime;
