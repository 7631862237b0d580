// Describes an elaborated design as plain data, for the editor's views.
import type { Span } from "../base/source/span";
import { processesIn } from "../analysis/components/component";
import type { Outcomes } from "../analysis/explore/exploration";
import { runOutcomes } from "../diagnostics/rules/schedules/exploration";
import type { DesignPairs } from "../analysis/pairs/design-pairs";
import type { ProcessSummary } from "../analysis/pairs/model";
import type { PairFilter } from "../analysis/pairs/pair-table";
import type { Node } from "../frontend/syntax/ast";
import type { Check } from "./check";
import { summarisePair } from "./conditions";
import { startOfFile, userSpan } from "./places";
import type { Overview, PairSummary } from "./report";
import { structureOf } from "./structure/design";
import { usesOf } from "./uses/things";

/** A lens speaks for all instances of two functions. So one pair that is not proved safe stands for all the later ones. */
function summarisePairs(
  pairs: DesignPairs,
  runs: Outcomes,
  isShown: (process: ProcessSummary) => boolean,
  fallback: Span,
): PairSummary[] {
  const shown = new Set(pairs.processes.filter(isShown));
  const doubtful = new Map<Node | undefined, Set<Node | undefined>>();
  const isWanted: PairFilter = ({ process: a }, { process: b }) =>
    !doubtful.get(a.definition)?.has(b.definition) && (shown.has(a) || shown.has(b));
  const summaries: PairSummary[] = [];
  for (const pair of pairs.where(isWanted)) {
    // Where a run has seen their order make a difference, no condition can say that it makes none.
    const differs = !["unmet", "commuted"].includes(
      runs.standing(pair.segments[0].process.name, pair.segments[1].process.name),
    );
    const summary = summarisePair(pair, differs ? undefined : pairs.whySafe(pair), fallback);
    summaries.push(summary);
    const [a, b] = pair.segments.map(({ process }) => process.definition);
    if (summary.safeBecause === undefined) doubtful.set(a, (doubtful.get(a) ?? new Set<Node | undefined>()).add(b));
  }
  return summaries;
}

/** Pairs, things and calls are given only where they touch a file that `isShown`. */
export async function overviewOf({ live, elaborations }: Check, isShown: (file: string) => boolean): Promise<Overview> {
  const fallback = startOfFile(live.sources.root);
  const shows = (node: Node | undefined) => isShown(userSpan(node)?.file ?? "");
  const parts: Pick<Overview, "pairs" | "things" | "calls">[] = [];
  for (const elaboration of elaborations) {
    const part = await elaboration.fromStart(() => {
      elaboration.checkCancelled();
      const components = elaboration.components.allIfAny() ?? [];
      const isOfShown = ({ definition }: { definition: Node | undefined }) => shows(definition);
      const pairs = components
        .filter((component) => component.get(processesIn).some(isOfShown))
        .flatMap(({ pairs }) => summarisePairs(pairs, elaboration.get(runOutcomes), isOfShown, fallback));
      return { pairs, ...usesOf(elaboration, isShown) };
    });
    parts.push(part);
  }
  return {
    ...(await structureOf(live, elaborations, isShown)),
    pairs: parts.flatMap(({ pairs }) => pairs),
    things: parts.flatMap(({ things }) => things),
    calls: parts.flatMap(({ calls }) => calls),
  };
}
