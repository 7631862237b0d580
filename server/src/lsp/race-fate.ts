// What has become of a race that a view shows. That no finding has its key does not yet mean that it is gone.
import type { RaceDetails } from "../diagnostics/rules/finding";
import { yoctoseconds } from "../kernel/time";
import type { DesignSummary, ProcessCount, ReportedFinding } from "../pipeline/report";
import { baseName, reachOf } from "../pipeline/wording";
import type { Knowledge, Known } from "./knowledge";
import type { RaceFate } from "./protocol";

/** A race as it was last seen, with what else was known then. */
export interface Sighting {
  readonly race: RaceDetails;
  readonly design: string;
  readonly summary: DesignSummary | undefined;
  readonly unanalysed: number;
  readonly keys: ReadonlySet<string>;
  readonly silenced: ReadonlySet<string>;
}

const unanalysed = ({ total, analysed }: ProcessCount) => total - analysed;
const codeOf = ({ processes }: RaceDetails) => processes.map(({ name }) => baseName(name)).sort();
const signature = (race: RaceDetails) => JSON.stringify([codeOf(race), race.variables.toSorted()]);

export function sightingOf(knowledge: Knowledge, race: RaceDetails, design: string): Sighting {
  const { summary, silenced, processes } = knowledge.standingOf(design)!;
  const keys = new Set(knowledge.findings().map(({ value }) => value.key));
  return {
    race,
    design,
    summary,
    unanalysed: unanalysed(processes),
    keys,
    silenced: new Set(silenced?.map(signature)),
  };
}

/** A rename changes some of what a race is known by, and hardly ever all. */
function likeness(a: RaceDetails, b: RaceDetails): number {
  const processes = codeOf(a).filter((name) => codeOf(b).includes(name)).length;
  const variables = a.variables.some((name) => b.variables.includes(name));
  const moment = a.trace !== undefined && a.trace.time === b.trace?.time && a.trace.delta === b.trace.delta;
  return processes + Number(variables) + Number(moment);
}

const ALIKE_IN_ALL = 4;

/** The same race under another key: after a rename or a move, or where it can now only be suspected. */
export function successorOf(knowledge: Knowledge, { race, keys }: Sighting): Known<ReportedFinding> | undefined {
  const rated = knowledge.findings().flatMap((known) => {
    const score = known.value.race ? likeness(race, known.value.race) : 0;
    return score >= (keys.has(known.value.key) ? ALIKE_IN_ALL : 1) ? { known, score } : [];
  });
  return rated.sort((a, b) => b.score - a.score)[0]?.known;
}

const doubt = (reason: string): RaceFate => ({ kind: "unknown", reason });

/** Why the search that no longer found it is no match for the one that did. */
function shortfall({ race, summary: before }: Sighting, now: DesignSummary): string | undefined {
  if (before?.elaborated !== false && !now.elaborated) return "sc_main no longer comes to sc_start.";
  if (!now.elaborated && now.modulesAlone.length < (before?.modulesAlone.length ?? 0))
    return "Not every module that was checked alone can still be built.";
  const isReached = !race.trace || yoctoseconds(now.reached) >= yoctoseconds(race.trace.time);
  return !now.elaborated || isReached ? undefined : `It came at ${race.trace.time}. Now there are ${reachOf(now)}.`;
}

/** For a race that has no successor, once the analysis has settled. */
export function fateOf(knowledge: Knowledge, sighting: Sighting): RaceFate {
  const { documents } = knowledge;
  const standing = knowledge.standingOf(sighting.design);
  if (!standing) return doubt("No open file belongs to its design, which is therefore not analysed.");
  const { summary, silenced, processes } = standing;
  if (knowledge.designOf(sighting.design).ignoresRaces)
    return { kind: "silenced", reason: "deltalens.json turns its rule off." };
  const isThisOne = (race: RaceDetails) => !sighting.silenced.has(signature(race)) && likeness(race, sighting.race) > 0;
  if (silenced?.some(isThisOne))
    return { kind: "silenced", reason: "It is still there, but a comment or deltalens.json hides it." };

  const [problem] = knowledge.problems;
  if (problem) return doubt(problem.message);
  const gaps = knowledge.findingsOf(sighting.design).filter(({ value }) => value.rule === "not-analysed");
  const about = (kind: RaceFate["kind"], { value, then }: Known<ReportedFinding>, opening = ""): RaceFate => ({
    kind,
    reason: opening + value.message,
    location: documents.location(value.span, then),
  });
  const newGap = gaps.find(({ value }) => !sighting.keys.has(value.key));
  if (newGap) return about("unknown", newGap);
  if (!summary || unanalysed(processes) > sighting.unanalysed)
    return doubt("Fewer processes could be analysed than before.");
  const reason = shortfall(sighting, summary);
  if (reason) return doubt(reason);
  if (gaps[0]) return about("unfound", gaps[0], "As before, a part of the design is left out. ");
  if (unanalysed(processes) > 0) return { kind: "unfound", reason: "As before, not every process could be analysed." };
  return { kind: "gone", reason: `The design was analysed anew: ${reachOf(summary)}.` };
}
