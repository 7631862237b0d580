// Pairs against which nothing speaks but that they may share state: no run saw a difference, and no condition is known.
import type { Finding } from "../finding";

/** A few of these are leads. More come from not telling heap objects apart, and would bury the findings that are. */
export const MOST_VAGUE_PAIRS = 3;
const MOST_PLACES = 10;

/** One note in place of their `possible-race` findings. */
export function noteOnVaguePairs(findings: readonly Finding[], reached: string): Finding {
  const places = findings.slice(0, MOST_PLACES).map(({ span, race }) => {
    const [first, second] = race!.processes;
    return { message: `'${first.name}' and '${second.name}' may share '${race!.variables[0]!}'`, span };
  });
  return {
    rule: "not-analysed",
    message: `${findings.length} pairs of processes may share state, and none is proved safe. Their order made no difference in the runs, which came to ${reached}.`,
    advice:
      '`deltalens pairs` lists them. Raise "budgets.schedules" in deltalens.json, or add "runs" that exercise more.',
    cause: "pairs that neither a run nor a proof has settled",
    span: findings[0]!.span,
    related: places,
  };
}
