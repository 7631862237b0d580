// Tries the other orders of one evaluation phase. Each new order is searched in turn, since it may bring new conflicts.
import { addNew } from "../../base/sets";
import type { SimObject } from "../../kernel/model";
import { groupBy } from "../../base/groups";
import type { Conflict, PhaseRecorder, PhaseRun } from "./phase-recorder";
import { groupsOf, type Reversal, reversals, signatureOf } from "./reversals";
import { Plan } from "./schedule";
import type { Stepper } from "./stepper";

/** Part of a phase that can be searched on its own. */
export interface Scope {
  /** Its activations, by process name; undefined where it is the whole phase. */
  readonly order: readonly string[] | undefined;
  readonly conflicts: readonly Conflict[];
}

/** Up to this size each order is tried on the whole phase, so that any process can turn out to be the third. */
const WHOLE_PHASE = 48;

/** In a large phase, each group of dependent activations with the others of their modules. */
export function scopesOf(run: PhaseRun): Scope[] {
  const { activations, conflicts } = run;
  if (activations.length <= WHOLE_PHASE) return [{ order: undefined, conflicts }];
  const groups = groupsOf(run);
  const members = groupBy(activations.keys(), (index) => groups[index]!);
  const neighbours = groupBy<number, SimObject | undefined>(
    activations.keys(),
    (index) => activations[index]!.process.parent,
  );
  return [...groupBy(conflicts, ({ earlier }) => groups[earlier]!)].map(([group, own]) => {
    const included = new Set(members.get(group));
    for (const parent of new Set([...included].map((index) => activations[index]!.process.parent))) {
      const others = neighbours.get(parent)!;
      if (others.length <= WHOLE_PHASE) for (const index of others) included.add(index);
    }
    return {
      order: [...included].sort((a, b) => a - b).map((index) => activations[index]!.process.name),
      conflicts: own,
    };
  });
}

/** Runs the phase in an order. Unless it is to be `whole`, it stops once only processes outside the order are left. */
export function runOrder(
  { simulation }: Stepper,
  recorder: PhaseRecorder,
  order: readonly string[],
  whole: boolean,
): PhaseRun {
  const plan = new Plan(simulation, order);
  return recorder.run(() => {
    const byDefault = simulation.next();
    return plan.next() ?? (whole ? byDefault : recorder.woken());
  });
}

/** One order, with what its caller keeps of the state that it leaves. */
export interface Tried<Result> {
  readonly run: PhaseRun;
  readonly result: Result;
}

/** An order that has not been run before, and the one from which a single swap led to it. */
export interface Variation<Result> extends Tried<Result> {
  readonly parent: Tried<Result>;
  readonly reversal: Reversal;
  /** False where it differs from an earlier one only in activations that share nothing. */
  readonly isNew: boolean;
}

/**
 * Nearest orders first. Where every conflict is `wanted`, it comes to every order of the phase, up to swaps of
 * activations that share nothing. `attempt` runs an order and rolls back.
 */
export function* variations<Result>(
  first: Tried<Result>,
  attempt: (order: readonly string[]) => Tried<Result>,
  wanted: (conflict: Conflict, run: PhaseRun) => boolean,
): Generator<Variation<Result>> {
  const queue = [first];
  const orders = new Set([first.run.order.join()]);
  const signatures = new Set<string>();
  for (const parent of queue) {
    for (const reversal of reversals(parent.run, (conflict) => wanted(conflict, parent.run))) {
      if (!addNew(orders, reversal.reversed.join())) continue;
      const tried = attempt(reversal.reversed);
      orders.add(tried.run.order.join());
      if (signatures.size === 0) signatures.add(signatureOf(first.run));
      const isNew = addNew(signatures, signatureOf(tried.run));
      if (isNew) queue.push(tried);
      yield { ...tried, parent, reversal, isNew };
    }
  }
}
