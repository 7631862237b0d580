// Runs a module of a design alone, where the design's runs leave out code of it that shares state, and reports the races there.
import type { Question } from "../analysis/components/component";
import type { Race } from "../analysis/explore/race";
import { unrunSharing } from "../analysis/pairs/unrun-sharing";
import type { Finding } from "../diagnostics/rules/finding";
import type { Analysis } from "../diagnostics/rules/rule";
import { runOutcomes } from "../diagnostics/rules/schedules/exploration";
import { findingOf } from "../diagnostics/rules/schedules/race-finding";
import type { RecordType } from "../ir/data-type";
import type { Site } from "../ir/ir";
import { usesIn } from "../kernel/elaboration/project-uses";
import { withCondition } from "./conditions";
import { identityOf, madeUpIn, withAssumptions } from "./confirmation";
import type { Elaboration } from "./elaboration";
import type { LiveDesign } from "./live-design";
import { takesOnlyPlainCalls } from "./made-up-calls";
import { userSpan } from "./places";
import { listed } from "./wording";

/** Each search takes up to about a second, and building a module on a large framework runs hundreds of functions. */
const MOST_SEARCHES = 6;
const FUNCTIONS_TO_BUILD = 3000;

const UNREACHED = "No run of the design brings this about: the module was run alone, with inputs that were made up.";

/** The accesses of the pairs that may meet, and that are not known to commute. */
const contestedSites: Question<ReadonlySet<Site | undefined>> = (pairs) => {
  const open = [...pairs.where((_a, _b, isArbitrated) => !isArbitrated)].filter(
    (pair) => pair.apartBecause === undefined,
  );
  return new Set(open.flatMap(({ conflicts }) => conflicts.flatMap(({ effects }) => effects.map(({ site }) => site))));
};

const contests = ({ components }: Elaboration, sites: Iterable<Site>): boolean =>
  [...sites].some((site) => components.allIfAny()?.some((component) => component.get(contestedSites).has(site)));

const suspectsIn: Analysis<ReturnType<typeof unrunSharing>> = (context) => {
  const outcomes = context.get(runOutcomes);
  const haveMet = (a: string, b: string) => ["commuted", "harmless"].includes(outcomes.standing(a, b));
  return unrunSharing(context.design, outcomes.coverage, haveMet);
};

const usesInDesign: Analysis<ReturnType<typeof usesIn>> = ({ program, design }) => usesIn(program, design.builders);

const sitesOf = ({ sides }: Race): Site[] => sides.flatMap(({ actions }) => actions.flatMap(({ site }) => site ?? []));

function notSearched(types: readonly RecordType[]): Finding[] {
  const span = types.map(({ declaration }) => userSpan(declaration)).find((each) => each);
  if (!span) return [];
  return [
    {
      rule: "not-analysed",
      message: `No run of the design comes to some code of ${listed(types.map(({ name }) => `'${name}'`))} that shares state, and other classes have used up the budget for running a module alone.`,
      advice: 'Check the file of such a class by itself, or add "runs" that exercise that code.',
      cause: "the budget for modules alone",
      span,
      related: [],
    },
  ];
}

/** Each with the elaboration that shows it. `known` are the design's own findings. */
export async function* unreachedRaces(
  live: LiveDesign,
  whole: Elaboration,
  known: readonly Finding[],
): AsyncIterable<readonly [Finding, Elaboration]> {
  const reported = new Set(known.filter(({ race }) => race).map((each) => identityOf({ ...each, rule: "race" })));
  let [searches, functions] = [0, 0];
  const left: RecordType[] = [];
  for (const [type, unrun] of await whole.fromStart(() => whole.get(suspectsIn))) {
    const moduleClass = live.program.moduleClassOf(type);
    if (!moduleClass || live.share?.checkedBefore.has(userSpan(type.declaration)?.file ?? "")) continue;
    if (searches === MOST_SEARCHES || functions > FUNCTIONS_TO_BUILD) {
      left.push(type);
      continue;
    }
    const given = moduleClass.takesArguments ? whole.get(usesInDesign).get(type)?.arguments : undefined;
    const alone = live.alone(moduleClass, given);
    functions += alone.design.builders.size;
    if (!alone.design.elaborated || !contests(alone, unrun)) continue;
    searches++;
    for (const race of (await alone.fromStart(() => alone.get(runOutcomes))).races) {
      const unreached = sitesOf(race).filter((site) => unrun.has(site));
      if (race.arbitrated || unreached.length === 0) continue;
      // The design's own arguments may rule out what ours bring about.
      if (madeUpIn(alone).length > 0 && !contests(whole, unreached)) continue;
      const finding = findingOf(race, alone.design.simulation);
      if (!finding || !takesOnlyPlainCalls(alone.design, finding) || reported.has(identityOf(finding))) continue;
      reported.add(identityOf(finding));
      const told = withAssumptions(
        { ...finding, rule: "possible-race", message: `${finding.message} ${UNREACHED}` },
        alone,
      );
      yield [await alone.fromStart(() => withCondition(told, alone, alone.solver)), alone];
    }
  }
  for (const finding of notSearched(left)) yield [finding, whole];
}
