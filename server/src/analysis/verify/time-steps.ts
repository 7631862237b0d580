// The ways in which time can go on under loose timing.
import type { LooseTiming, TimeStep } from "../../kernel/loose-timing";

/** Each subset of them is a step of its own. */
export const MOST_DUE = 12;

/** The punctual one comes first. Undefined where too many waits are due at once. */
export function timeSteps(timing: LooseTiming): TimeStep[] | undefined {
  const steps: TimeStep[] = [];
  for (const advances of [false, true]) {
    const time = timing.timeAfter(advances);
    if (time === undefined) continue;
    const due = timing.dueBy(time);
    if (due.length > MOST_DUE) return undefined;
    const subsets = due.reduce<string[][]>((all, { name }) => [...all, ...all.map((late) => [...late, name])], [[]]);
    // A step that neither moves time nor ends a wait does nothing.
    steps.push(...subsets.filter((late) => advances || late.length < due.length).map((late) => ({ advances, late })));
  }
  // With nothing due before its limit, the punctual step returns from `sc_start`.
  return steps.length > 0 ? steps : [timing.punctual];
}
