// Connects races and the editor's lenses with the static pairs, which know when two segments commute.
import { processesIn } from "../analysis/components/component";
import type { Condition, Pair, Segment } from "../analysis/pairs/model";
import { shownCondition, type Finding, type Racer } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { Solver } from "../execution/symbolic/solver/solver";
import { spanOf, type FunctionDeclaration } from "../frontend/syntax/ast";
import type { Elaboration } from "./elaboration";
import { userSpan } from "./places";
import type { PairSummary } from "./report";

const nameSpan = (definition: FunctionDeclaration | undefined) => userSpan(definition?.name);

function startOf({ waitSites, start, process }: Segment): Span | undefined {
  return waitSites.length === 0 ? nameSpan(process.definition) : userSpan(start);
}

function isRunBy(segment: Segment, { name, definition, segment: place }: Racer): boolean {
  if (segment.process.name !== name) return false;
  if (place.file === definition.file && place.start === definition.start) return segment.waitSites.length === 0;
  return segment.waitSites
    .map(({ node }) => spanOf(node))
    .some(({ file, start, end }) => file === place.file && start <= place.start && place.start < end);
}

/** Fills in when the two segments of a race commute. Without a solver, only where one could do no better. */
export async function withCondition(
  finding: Finding,
  elaboration: Elaboration,
  solver: Solver | undefined,
): Promise<Finding> {
  const { race } = finding;
  if (!race || race.commutesWhen !== undefined) return finding;
  const [first, second] = race.processes;
  const pairs = elaboration.components
    .all()
    .find((each) => each.get(processesIn).some(({ name }) => name === first.name))?.pairs;
  if (!pairs || race.hidden === "bookkeeping") return finding;
  // Two segments that always commute can still race, through a third process.
  const completed = (condition: Condition): Finding =>
    condition.text === "true" ? finding : { ...finding, race: { ...race, ...shownCondition(condition) } };
  if (race.hidden === "ending") {
    const segments = pairs.processes.flatMap((process) => process.segments);
    const [a, b] = [first, second].map((racer) => segments.find((segment) => isRunBy(segment, racer)));
    return a && b && !pairs.between(a, b) ? completed(pairs.conditionOfEnding(a, b)) : finding;
  }
  const pair = pairs
    .betweenProcesses(first.name, second.name)
    .find(({ segments }) => [first, second].every((racer) => segments.some((segment) => isRunBy(segment, racer))));
  if (!pair || !pairs.affordsForRace(pair)) return finding;
  if (!solver && !pairs.condition(pair).isSettled) return finding;
  return completed(solver ? await pairs.refinedCondition(pair, solver) : pairs.condition(pair));
}

/** `fallback` stands for the place of a process whose function is the library's. */
export function summarisePair(pair: Pair, safeBecause: string | undefined, fallback: Span): PairSummary {
  const each = <T>(part: (segment: Segment) => T) => [part(pair.segments[0]), part(pair.segments[1])] as const;
  return {
    processes: each(({ process }) => process.name),
    definitions: each(({ process }) => nameSpan(process.definition) ?? fallback),
    segments: each((segment) => startOf(segment) ?? fallback),
    variables: [...new Set(pair.conflicts.map(({ variable }) => variable))],
    safeBecause,
  };
}
