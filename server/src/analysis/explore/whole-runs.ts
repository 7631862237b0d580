// Runs a whole program in a few other orders. Where one prints something else, it finds the one swap that decides that.
//
// The search tries swaps one by one, and among hundreds it may try only those whose effect never comes out.
import type { Process } from "../../kernel/model";
import { describeEnding } from "./observations";
import { scramble } from "./scramble";
import {
  defaultOrder,
  following,
  OrderChooser,
  type PhaseOrder,
  type Policy,
  reordering,
  type Schedule,
} from "./schedule";
import type { Stepper } from "./stepper";

/** With `schedule` the two processes run one after the other in the phase `delta`, and their order there matters. */
export interface DecisiveSwap {
  readonly schedule: Schedule;
  readonly delta: number;
  readonly processes: readonly [string, string];
}

const SHUFFLES = 2;

/** The least count from 1 for which `differs`, given that it does for `most` and not for 0. Any such step, if there are several. */
function bisect(most: number, differs: (count: number) => boolean): number {
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (differs(middle)) high = middle;
    else low = middle;
  }
  return high;
}

export class WholeRuns {
  private readonly usual: string | undefined;

  /** Each run may cost `budget`. The design stands at its start between them. */
  constructor(
    private readonly stepper: Stepper,
    private readonly budget: number,
    private readonly checkCancelled: () => void,
  ) {
    this.usual = this.outcomeOf(defaultOrder);
  }

  findSwap(): DecisiveSwap | undefined {
    const { simulation } = this.stepper;
    const shuffle = (seed: number) => (runnable: readonly Process[]) =>
      runnable
        .map((process) => ({ process, rank: scramble(seed, simulation.deltaCount, process.id) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ process }) => process);
    const orders = [(runnable: readonly Process[]) => runnable.toReversed()];
    for (let seed = 0; seed < SHUFFLES; seed++) orders.push(shuffle(seed));
    for (const order of orders) {
      const chooser = new OrderChooser(simulation, reordering(simulation, order));
      if (this.differsUnder(() => chooser.next())) return this.shrink(chooser.departures());
    }
    return undefined;
  }

  /** To the phase, then to the choice in it, and then to the neighbour that the chosen process must overtake. */
  private shrink(all: readonly PhaseOrder[]): DecisiveSwap | undefined {
    const differs = (phases: readonly PhaseOrder[]) =>
      this.differsUnder(following(this.stepper.simulation, { phases }));
    const count = bisect(all.length, (length) => differs(all.slice(0, length)));
    if (count === 0) return undefined;
    const { delta, order } = all[count - 1]!;
    const withOrder = (names: readonly string[]) => [...all.slice(0, count - 1), { delta, order: names }];
    const choices = bisect(order.length, (length) => differs(withOrder(order.slice(0, length))));
    const [before, chosen] = [order.slice(0, choices - 1), order[choices - 1]!];

    const byDefault = this.orderOfPhase(withOrder(before), delta).slice(before.length);
    const ahead = byDefault.slice(0, byDefault.indexOf(chosen));
    if (!byDefault.includes(chosen) || ahead.length === 0) return undefined;
    const overtaking = (others: number) => withOrder([...before, ...ahead.slice(0, ahead.length - others), chosen]);
    const others = bisect(ahead.length, (length) => differs(overtaking(length)));
    return { schedule: { phases: overtaking(others - 1) }, delta, processes: [ahead[ahead.length - others]!, chosen] };
  }

  private orderOfPhase(phases: readonly PhaseOrder[], delta: number): string[] {
    const { simulation } = this.stepper;
    const policy = following(simulation, { phases });
    const order: string[] = [];
    this.outcomeOf((byDefault) => {
      const process = policy(byDefault);
      if (simulation.deltaCount === delta) order.push(process.name);
      return process;
    });
    return order;
  }

  private differsUnder(policy: Policy): boolean {
    const outcome = this.outcomeOf(policy);
    return outcome !== undefined && this.usual !== undefined && outcome !== this.usual;
  }

  /** How it ends, and what each thread prints. Undefined where it does not end by itself. */
  private outcomeOf(policy: Policy): string | undefined {
    const { stepper } = this;
    const { simulation, machine } = stepper;
    const limit = stepper.cost + this.budget;
    return machine.journal.attempt((start) => {
      const condense = machine.journal.condenser(start);
      while (stepper.cost < limit && stepper.advance()) {
        this.checkCancelled();
        stepper.step(policy(simulation.next()));
        condense();
      }
      const ending = describeEnding(simulation.ending);
      return ending && [ending, ...machine.threads.map(({ output }) => output)].join("\0");
    });
  }
}
