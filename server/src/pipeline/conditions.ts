// Connects races and the editor's lenses with the static pairs, which know when two segments commute.
import { processesIn } from "../analysis/components/component";
import { OverBudget } from "../analysis/effects/budget";
import { DesignPairs } from "../analysis/pairs/design-pairs";
import type { Condition, Pair, ProcessSummary, Segment } from "../analysis/pairs/model";
import { conditionOfSides, makesOneOf, type RacingSide } from "../analysis/pairs/race-pairs";
import type { Analysis } from "../diagnostics/rules/rule";
import { shownCondition, type Finding, type Racer } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { Solver } from "../execution/symbolic/solver/solver";
import { spanOf, type FunctionDeclaration } from "../frontend/syntax/ast";
import type { Elaboration } from "./elaboration";
import { userSpan } from "./places";
import type { PairSummary } from "./report";

type ProcessName = Pick<ProcessSummary, "name" | "isStatic" | "definition">;

const nameSpan = (definition: FunctionDeclaration | undefined) => userSpan(definition?.name);

function startOf({ waitSites, start, process }: Segment): Span | undefined {
  return waitSites.length === 0 ? nameSpan(process.definition) : userSpan(start);
}

const contains = (outer: Span, { file, start }: Span): boolean =>
  outer.file === file && outer.start <= start && start < outer.end;

const isAt = (a: Span | undefined, b: Span): boolean => a?.file === b.file && a.start === b.start;

/** One that is spawned during simulation has no name to go by. */
const isProcessOf = (racer: Racer, { name, isStatic, definition }: ProcessName): boolean =>
  isStatic ? name === racer.name : isAt(nameSpan(definition), racer.definition);

function isRunBy({ waitSites }: Segment, racer: Racer): boolean {
  if (isAt(racer.segment, racer.definition)) return waitSites.length === 0;
  const waits = waitSites.map(({ node }) => spanOf(node));
  return [racer.segment, ...(racer.waitCalls ?? [])].every((place) => waits.some((wait) => contains(wait, place)));
}

function sideOf(pairs: DesignPairs, racer: Racer): RacingSide {
  const processes = pairs.analysed.all.filter((process) => isProcessOf(racer, process));
  const named = processes.filter(({ isStatic }) => isStatic);
  const segments = (named.length > 0 ? named : processes)
    .flatMap((each) => each.segments)
    .filter((each) => isRunBy(each, racer));
  return { segments, makesAccess: makesOneOf(racer.accesses) };
}

/** Without its callers, much of a module's state would never change. Undefined where that is too much. */
const withStandIns: Analysis<DesignPairs | undefined> = (context) => {
  try {
    return new DesignPairs(context.design, { withStandIns: true, poll: () => context.checkCancelled() });
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
};

function pairsOf(elaboration: Elaboration, racers: readonly Racer[]): DesignPairs | undefined {
  if (elaboration.design.open?.callers.length) return elaboration.get(withStandIns);
  const holds = (processes: readonly ProcessName[]) => processes.some((each) => isProcessOf(racers[0]!, each));
  return elaboration.components.all().find((each) => holds(each.get(processesIn)))?.pairs;
}

/** Fills in when the two segments of a race commute. Without a solver, only where one could do no better. */
export async function withCondition(
  finding: Finding,
  elaboration: Elaboration,
  solver: Solver | undefined,
): Promise<Finding> {
  const { race } = finding;
  if (!race || race.commutesWhen !== undefined) return finding;
  const pairs = pairsOf(elaboration, race.processes);
  if (!pairs) return finding;
  // Two segments that always commute can still race, through a third process.
  const completed = (condition: Condition | undefined): Finding =>
    !condition || condition.text === "true" ? finding : { ...finding, race: { ...race, ...shownCondition(condition) } };
  const sides = [sideOf(pairs, race.processes[0]), sideOf(pairs, race.processes[1])] as const;
  if (!race.hidden) return completed(await conditionOfSides(pairs, sides, solver));
  const [[a, ...othersOfA], [b, ...othersOfB]] = [sides[0].segments, sides[1].segments];
  if (!a || !b || othersOfA.length + othersOfB.length > 0) return finding;
  if (race.hidden === "bookkeeping") return completed(pairs.conditionOfBookkeeping(a, b));
  return pairs.between(a, b) ? finding : completed(pairs.conditionOfEnding(a, b));
}

/** What a container holds goes by the container's bare name, which adds nothing to its full one. */
const withoutInsides = (names: readonly string[]): string[] =>
  names.filter((name) => !names.some((other) => other.endsWith(`.${name}`)));

/** `fallback` stands for the place of a process whose function is the library's. */
export function summarisePair(pair: Pair, safeBecause: string | undefined, fallback: Span): PairSummary {
  const each = <T>(part: (segment: Segment) => T) => [part(pair.segments[0]), part(pair.segments[1])] as const;
  return {
    processes: each(({ process }) => process.name),
    definitions: each(({ process }) => nameSpan(process.definition) ?? fallback),
    segments: each((segment) => startOf(segment) ?? fallback),
    variables: withoutInsides([...new Set(pair.conflicts.map(({ variable }) => variable))]),
    safeBecause,
  };
}
