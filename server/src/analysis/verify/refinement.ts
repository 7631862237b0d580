// Repeats the search, each time with more lemmas or less widening, until one covers every state or the budget is spent.
import { TooComplex } from "../../execution/symbolic/conditions/diagram";
import { NewDependency } from "./hidden-sharing";
import { START, type Coverage, type Round, type Search } from "./search";
import type { DeadEnd } from "./transitions";

/** `refine`: the dead end is due to widening. `pass`: the search may go on past it. */
export type Judgement = "stop" | "refine" | "pass";

export interface Judge extends Pick<Round, "onChoice"> {
  onRound?(patience: number): void;
  judge(deadEnd: DeadEnd): Promise<Judgement>;
}

/**
 * Each with its share of the budget. Patience lets a counter that wraps or saturates run through its values, and with
 * many divisors it is a whole number of most periods.
 */
export const ROUNDS = [
  { patience: 1, share: 0.12 },
  { patience: 4, share: 0.12 },
  { patience: 24, share: 0.14 },
  { patience: 360, share: 0.16 },
  { patience: Infinity, share: 1 },
];

const NOTHING_COVERED: Coverage = { isComplete: false, frontier: START };

/** The frontier of an incomplete result is that of a search without widening. */
export async function refine(search: Search, rounds: typeof ROUNDS, judge: Judge): Promise<Coverage> {
  const { budget } = search.setting;
  const { dependencies, generaliser } = search;
  let coverage = NOTHING_COVERED;
  for (const { patience, share } of rounds) {
    const limit = Math.min(budget.limit, budget.spent + share * budget.limit);
    for (let again = true; again && budget.spent < limit;) {
      const { knowledge } = generaliser;
      let judgement = "pass" as Judgement;
      const onDeadEnd = async (deadEnd: DeadEnd): Promise<boolean> => {
        judgement = await judge.judge(deadEnd);
        if (judgement === "refine" && deadEnd.kind !== "stuck") search.learnFrom(deadEnd);
        return judgement === "pass";
      };
      judge.onRound?.(patience);
      try {
        const result = await search.run({ patience, steps: limit - budget.spent, onDeadEnd, onChoice: judge.onChoice });
        if (result.isComplete || judgement === "stop") return result;
        if (patience === Infinity) coverage = result;
      } catch (error) {
        if (error instanceof TooComplex) return coverage;
        if (error instanceof NewDependency) continue;
        throw error;
      }
      const needsTime = dependencies.readsTime && !dependencies.tracksTime;
      again = judgement === "refine" && (needsTime || generaliser.knowledge > knowledge);
      dependencies.tracksTime ||= again && needsTime;
    }
  }
  return coverage;
}
