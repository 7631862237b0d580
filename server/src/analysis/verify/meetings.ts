// Settles pairs that no run has shown to race: whether they can be runnable together in a state where they do not commute.
import type { Pair } from "../pairs/model";
import type { State } from "../../execution/symbolic/state";
import { Budget } from "./budget";
import { refine } from "./refinement";
import { Search, type SearchSetting } from "./search";

/** This runs in the background of every check that leaves a pair open, so it gets about a second. */
const STEPS = 250_000;
const ROUNDS = [
  { patience: 1, share: 0.3 },
  { patience: 24, share: 1 },
];

/** Of some pairs, those of which that is proved impossible for all schedules and inputs. */
export async function pairsThatNeverClash(
  setting: Omit<SearchSetting, "budget" | "properties">,
  open: readonly Pair[],
): Promise<Set<Pair>> {
  if (open.length === 0) return new Set();
  const { pairs } = setting;
  const search = new Search({ ...setting, budget: new Budget(STEPS), properties: new Set(), exclusions: [] });
  const { environment, feasibility } = search;
  const commutesIn = (pair: Pair, state: State): Promise<boolean> => {
    const read = (address: number, size: number) =>
      environment.executor.memory.load(state, environment.table.constant(address, 64), size);
    const condition = pair.isPlain ? pairs.conditionWithinBudget(pair) : undefined;
    const holds = condition?.over(environment.table, read, (width) => environment.fresh(width));
    return feasibility.implies(state.guard, holds ?? environment.table.false);
  };
  const proved = new Set<Pair>();
  let isHopeless = false as boolean;
  try {
    for (const round of ROUNDS) {
      let apart = new Set<Pair>();
      const coverage = await refine(search, [round], {
        onRound: () => (apart = new Set(open.filter((pair) => !proved.has(pair)))),
        // Nothing runs after a failure, while anything may after a step that we cannot follow.
        judge(deadEnd) {
          isHopeless ||= deadEnd.kind === "stuck" && !search.isApproximate(deadEnd);
          return Promise.resolve(deadEnd.kind === "stuck" ? "stop" : "pass");
        },
        async onChoice(state, runnable) {
          const names = new Map([...runnable].map(([process, segments]) => [pairs.summaryOf(process), segments]));
          for (const pair of apart) {
            const meets = pair.segments.every(
              (segment) => names.has(segment.process) && (names.get(segment.process)?.includes(segment) ?? true),
            );
            if (meets && !(await commutesIn(pair, state))) apart.delete(pair);
          }
          return apart.size > 0;
        },
      });
      for (const pair of coverage.isComplete ? apart : []) proved.add(pair);
      if (isHopeless || proved.size === open.length) break;
    }
  } finally {
    search.release();
  }
  return proved;
}
