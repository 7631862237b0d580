// Finds the segments in which two processes were seen to race, and gives that race its condition.
import type { Span } from "../../base/source/span";
import { spanOf } from "../../frontend/syntax/ast";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { undecided } from "../commutation/derivation";
import type { Sighting } from "../commutation/race-condition";
import type { DesignPairs } from "./design-pairs";
import type { Condition } from "./model";
import type { AnalysedSegment } from "./processes";

export interface RacingSide {
  /** Those that it may have been running. */
  readonly segments: readonly AnalysedSegment[];
  readonly makesAccess: Sighting["makesAccess"][number];
}

/** Tells the functions whose definitions hold one of these places. */
export const makesOneOf =
  (accesses: readonly Span[]): RacingSide["makesAccess"] =>
  ({ declaration, library }) => {
    const body = declaration && !library ? spanOf(declaration) : undefined;
    return accesses.some(({ file, start }) => file === body?.file && body.start <= start && start < body.end);
  };

/** One that does all that any of them does, and that cannot be run. */
function merged([first, ...others]: readonly AnalysedSegment[]): AnalysedSegment {
  if (others.length === 0) return first!;
  const all = [first!, ...others];
  const entries = all.flatMap(({ stretch }) => stretch.entries);
  const effects = [...new Set(all.flatMap((segment) => segment.effects))];
  return { ...first!, effects, stretch: { ...first!.stretch, entries } };
}

/** Undefined where it is left to a solver, or the design's races have used up their budget. */
export async function conditionOfSides(
  pairs: DesignPairs,
  sides: readonly [RacingSide, RacingSide],
  solver: Solver | undefined,
): Promise<Condition | undefined> {
  const [a, b] = sides.map(({ segments }, side) => {
    const sharing = segments.filter((own) => sides[1 - side]!.segments.some((other) => pairs.between(own, other)));
    return sharing.length > 0 ? sharing : segments;
  }) as [AnalysedSegment[], AnalysedSegment[]];
  if (new Set(a.map(({ process }) => process)).size !== 1 || new Set(b.map(({ process }) => process)).size !== 1)
    return undefined;
  const isKnown = (segments: readonly AnalysedSegment[]) =>
    segments.length === 1 && !segments[0]!.process.view?.process.isStandIn;
  const pair = isKnown(a) && isKnown(b) ? pairs.between(a[0]!, b[0]!) : undefined;
  if (!pairs.affordsForRace(pair)) return undefined;
  let quick = pair ? pairs.condition(pair) : undecided("they were not run");
  if (!solver && !quick.isSettled) return undefined;
  if (pair && solver) quick = await pairs.refinedCondition(pair, solver);
  const sighting: Sighting = {
    isKnown: [isKnown(a), isKnown(b)],
    makesAccess: [sides[0].makesAccess, sides[1].makesAccess],
  };
  return pairs.conditionOfRace([merged(a), merged(b)], sighting, quick);
}
