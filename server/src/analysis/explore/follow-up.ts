// Two orders of a phase have left different states: runs both on, to see whether the difference matters.
import { type Branch, type Horizon, runBranch } from "./branch";
import { type Both, type DataDifference, isPermutation } from "./data-differences";
import { type Harm, observableHarm } from "./observations";
import { misreadIn, ReadWatch } from "./read-watch";
import { following } from "./schedule";
import type { Stepper } from "./stepper";
import { COMPARISON_STEPS, compareEndStates, type Differences, sameState } from "./end-state";

export type Verdict =
  | { readonly kind: "harmful"; readonly harm: Harm }
  /** The states came together, or the program ended. */
  | { readonly kind: "harmless" }
  | { readonly kind: "undecided" };

export interface FollowUp {
  readonly verdict: Verdict;
  /** The last two that were run. */
  readonly branches: Both<Branch>;
}

/** Each round starts afresh, so the horizons must grow fast for the last round to be most of the cost. */
const GROWTH = 4;
/** A difference that is still being read after so many steps of time is there to stay. */
const LASTING_TIME_STEPS = 256;

/** Differences that were read, and those that came up in the same stretch. Each is known by its address in the first branch. */
interface Spread {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

const addressesOf = (differences: readonly DataDifference[]): number[] =>
  differences.map(({ addresses }) => addresses[0]);

/** The two branches at one horizon. */
interface Round {
  readonly branches: Both<Branch>;
  readonly differences: Differences;
  /** The differences of the round before that have been read since. */
  readonly read: readonly DataDifference[];
  /** Of this round and all before it. */
  readonly spread: readonly Spread[];
}

/** `cost` bounds each branch of each round. The first round that looks beyond the phase takes `timeSteps`. */
export interface Reach {
  readonly cost: number;
  readonly timeSteps: number;
  /** Only harm that shows counts, since noting what a very long run reads would take too much memory. */
  readonly isBlind?: boolean;
}

/** Starts at the phase that the orders are for, and returns to it. */
export function followUp(
  stepper: Stepper,
  orders: Both<readonly string[]>,
  { cost, timeSteps: fewest, isBlind }: Reach,
): FollowUp {
  const { simulation } = stepper;
  const round = (previous: Round | undefined, first: Horizon, second: (a: Branch) => Horizon): Round => {
    const run = (side: 0 | 1, horizon: Horizon, model?: Branch) => {
      const observer = new ReadWatch(simulation, previous?.differences.data ?? [], side);
      const watch = previous && !isBlind ? { from: previous.branches[side], observer } : undefined;
      const schedule = { phases: [{ delta: simulation.deltaCount, order: orders[side] }] };
      const policy = following(simulation, schedule, model?.chooser.imitation());
      return { branch: runBranch(stepper, policy, horizon, watch), observer };
    };
    const a = run(0, first);
    const b = run(1, second(a.branch), a.branch);
    stepper.spend(COMPARISON_STEPS);
    const differences = compareEndStates(a.branch.endState, b.branch.endState);
    const read = misreadIn([a.observer, b.observer]);
    const old = new Set(addressesOf(previous?.differences.data ?? []));
    const to = addressesOf(differences.data).filter((address) => !old.has(address));
    const spread = [...(previous?.spread ?? []), { from: addressesOf(read), to }];
    return { branches: [a.branch, b.branch], differences, read, spread };
  };

  let previous = round(undefined, { phases: 1, cost }, () => ({ phases: 1, cost }));
  const logs = isLogging(previous);
  let aligned: Round | undefined;
  for (let timeSteps = fewest; ; timeSteps = Math.max(1, timeSteps * GROWTH)) {
    const current = round(previous, { timeSteps, cost }, ({ endState }) =>
      endState.ending ? { timeSteps, cost } : { timeSteps: 0, time: endState.now, cost },
    );
    const { branches, differences } = current;
    const conclude = (verdict: Verdict) => ({ verdict, branches });
    if (stoppedUnevenly(branches)) return conclude(UNDECIDED);
    const harm = observableHarm(branches, differences, logs ? previous.branches : undefined);
    if (harm) return conclude({ kind: "harmful", harm });
    if (isBlind) return conclude(UNDECIDED);
    if (branches.some(({ cut }) => cut))
      return conclude(aligned && aligned.branches[0].phases > FEWEST_PHASES ? judge(aligned, false, logs) : UNDECIDED);
    if (branches.every(({ endState }) => endState.ending)) {
      // What `sc_main` has destroyed cannot be compared, so look again just before the last evaluation phase is left.
      const [first, second] = branches.map(({ phases }) => ({ phases, cost }));
      return conclude(
        judge(
          round(previous, first!, () => second!),
          true,
          logs,
        ),
      );
    }
    if (sameState(differences) && !differences.quietly) return conclude({ kind: "harmless" });
    const verdict = timeSteps >= LASTING_TIME_STEPS ? judge(current, false, logs) : UNDECIDED;
    if (verdict.kind !== "undecided") return conclude(verdict);
    previous = aligned = current;
  }
}

/** A run that the budget cuts shorter than this has not shown that a difference stays. */
const FEWEST_PHASES = 16;
const UNDECIDED: Verdict = { kind: "undecided" };

/** Whether two orders have only put the same texts into a buffer in another order, and perhaps had another process flush it. */
function isLogging({ branches, differences: { data, processes, events, outputs, progress } }: Round): boolean {
  const values = data.filter(({ kind }) => kind === "value");
  if (progress || processes.length + events.length > 0) return false;
  const flushesInOneOrder = (name: string) => {
    const [less, more] = branches.map(({ endState }) => endState.process(name).output).sort() as [string, string];
    return more.startsWith(less) && more.slice(less.length).trim().includes("\n");
  };
  if (outputs.length > 0) return outputs.every(flushesInOneOrder) && values.every(({ isText }) => isText);
  return values.some(({ isText }) => isText) && isPermutation(values);
}

function stoppedUnevenly([a, b]: Both<Branch>): boolean {
  const ours = ({ endState }: Branch) => endState.ending?.kind === "unmodelled" || endState.ending?.kind === "budget";
  const names = [...a.endState.processes.keys(), ...b.endState.processes.keys()];
  return (
    ours(a) !== ours(b) || names.some((name) => a.endState.process(name).failed !== b.endState.process(name).failed)
  );
}

/** Nothing observable differs so far: does the state itself? The order of elements does not count. */
function judge({ branches, differences, read, spread }: Round, atEnd: boolean, logs: boolean): Verdict {
  const values = differences.data.filter(({ kind, isText }) => kind === "value" && !(logs && isText));
  const rearranged = isPermutation(values.filter(({ element }) => element));
  const lasting = new Set(addressesOf(values.filter(({ element }) => !element || !rearranged)));
  const lasts = (addresses: readonly number[]) => addresses.some((address) => lasting.has(address));
  // The end of the program may catch a process a delta cycle short of where the other order has it.
  const isBehind = (name: string) => atEnd && branches.some(({ endState }) => endState.process(name).isUnderWay);
  const harmful =
    lasts(addressesOf(read)) ||
    spread.some(({ from, to }) => lasts(from) && lasts(to)) ||
    differences.processes.some(({ name, local }) => local?.register.type !== "ptr" && !isBehind(name));
  if (harmful) return { kind: "harmful", harm: { kind: "state", time: branches[0].endState.now } };
  return atEnd || sameState(differences) ? { kind: "harmless" } : UNDECIDED;
}
