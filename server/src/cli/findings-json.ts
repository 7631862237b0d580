// Findings as `--format json` gives them.
import type { RaceDetails } from "../diagnostics/rules/finding";
import { processesOf } from "../pipeline/joined-races";
import type { DesignSummary, ReportedFinding } from "../pipeline/report";
import { fullMessage } from "../pipeline/wording";
import { portablePath, type Sources } from "./sources";

const raceJson = (race: RaceDetails): object => ({
  processes: race.processes.map(({ name }) => name),
  variables: race.variables,
  [race.isPartial ? "accessesCommuteWhen" : "commutesWhen"]: race.commutesWhen,
  exact: race.exact,
  exactlyWhen: race.exactlyWhen,
  where: race.where,
});

export function findingJson(finding: ReportedFinding, sources: Sources): object {
  const { rule, severity, span, related, fixes = [], whyNoFix, race, witness, pairs } = finding;
  return {
    rule,
    severity,
    message: fullMessage(finding),
    location: sources.locate(span),
    related: related.map((place) => ({ message: place.message, location: sources.locate(place.span) })),
    fixes: fixes.map(({ title, edits }) => ({
      title,
      edits: edits.map((edit) => ({ location: sources.locate(edit.span), text: edit.text })),
    })),
    whyNoFix,
    race: race && {
      ...raceJson(race),
      allProcesses: pairs && processesOf(finding),
      pairs: pairs?.flatMap((pair) => (pair.race ? { ...raceJson(pair.race), witness: pair.witness } : [])),
    },
    witness,
  };
}

export const designJson = ({ root, hasMain: _, ...summary }: DesignSummary, sources: Sources): object => ({
  root: portablePath(sources.folder, root),
  ...summary,
});

export const jsonDocument = (content: object): string =>
  `${JSON.stringify({ version: 1, ...content }, undefined, 2)}\n`;
