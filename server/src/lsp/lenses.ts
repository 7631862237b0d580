// The lenses above processes: the condition of each race, and why other sharing is safe.
import type { CodeLens, Command, Range } from "vscode-languageserver";
import { addTo, groupBy } from "../base/groups";
import type { RaceDetails } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { PairSummary, ReportedFinding } from "../pipeline/report";
import { capitalise, conditionOf, listed, shortNames } from "../pipeline/wording";
import type { Snapshot } from "./documents";
import type { Knowledge } from "./knowledge";
import { labelText } from "./markdown";
import { SHOW_RACE, type EditorSettings } from "./protocol";

/** The server's own command, for editors without our views. It shows its argument as a message. */
export const EXPLAIN = "deltalens.explain";

/** A lens is one line, which it shares with the others of its process. */
const LONGEST_TITLE = 140;

const clip = (text: string) => (text.length > LONGEST_TITLE ? `${text.slice(0, LONGEST_TITLE - 1)}…` : text);
const explanation = (title: string, text = title): Command => ({
  title: clip(title),
  command: EXPLAIN,
  arguments: [text],
});
const SIDES = [0, 1] as const;

function raceTitle(race: RaceDetails, side: 0 | 1): string {
  const other = shortNames(race.processes[0].name, race.processes[1].name)[1 - side]!;
  const { words, predicate } = conditionOf(race);
  if (predicate === undefined) return `with ${other}, ${words}`;
  const claim = `${race.isPartial ? "these accesses commute" : "commutes"} with ${other} when ${predicate}`;
  // In front, since a long title loses its end.
  return race.where ? `${race.where}, ${claim}` : claim;
}

/** What a process's definition says of all its safe sharing: one clause for each reason. */
function safetyTitle(pairs: readonly { pair: PairSummary; side: 0 | 1 }[]): string {
  const byReason = new Map<string, { variables: Set<string>; others: Set<string> }>();
  for (const { pair, side } of pairs) {
    const clause = byReason.get(pair.safeBecause!) ?? { variables: new Set(), others: new Set() };
    byReason.set(pair.safeBecause!, clause);
    clause.others.add(shortNames(...pair.processes)[1 - side]!);
    for (const variable of pair.variables) clause.variables.add(variable);
  }
  const clauses = [...byReason].map(
    ([reason, { variables, others }]) => `${listed([...variables])} with ${listed([...others])}: ${reason}`,
  );
  return `Safely shares ${clauses.join("; ")}`;
}

interface RaceSide {
  readonly finding: ReportedFinding;
  /** Where the racing stretch of a thread starts. */
  readonly stretch: string;
  readonly clause: string;
  readonly range: Range;
}

/** The races of each process that has any in a file. */
function racesByProcess(knowledge: Knowledge, file: string): RaceSide[][] {
  const { documents } = knowledge;
  const byProcess = new Map<string, RaceSide[]>();
  for (const { value: finding, then } of knowledge.findings()) {
    const { race } = finding;
    if (!race) continue;
    for (const side of SIDES) {
      const { definition, segment, accesses } = race.processes[side];
      const startsAtWait = segment.file !== definition.file || segment.start !== definition.start;
      // A process often races in a function of another file, where its own lens is out of sight.
      const here = definition.file === file ? [] : accesses.filter((span) => span.file === file);
      const [access] = here.sort((a, b) => a.start - b.start);
      if (!access && definition.file !== file) continue;
      const stretch = startsAtWait && !access ? `after line ${documents.range(segment, then).start.line + 1}, ` : "";
      const range = documents.range(access ?? definition, then);
      const place = access ? `line ${range.start.line}` : `at ${documents.follow(definition, then).start}`;
      addTo(byProcess, place, { finding, stretch, clause: raceTitle(race, side), range });
    }
  }
  return [...byProcess.values()];
}

function raceLens(sides: readonly RaceSide[], views: boolean): CodeLens {
  // Two instances of one process race in one place.
  const races = [...groupBy(sides, ({ finding }) => finding.key).values()].map(([first]) => first!);
  const keys = races.map(({ finding }) => finding.key);
  const opening = keys.length === 1 ? "Show race condition" : `Show ${keys.length} race conditions`;
  const clauses = [...groupBy(races, ({ stretch }) => stretch)].map(
    ([stretch, alike]) => stretch + [...new Set(alike.map(({ clause }) => clause))].join("; "),
  );
  const title = `${opening}: ${clauses.join("; ")}`;
  const whole = races
    .map(({ finding, stretch, clause }) => `${finding.message}\n${capitalise(stretch + clause)}`)
    .join("\n\n");
  const command = views
    ? { title: labelText(clip(title)), command: SHOW_RACE, arguments: [keys[0], keys] }
    : explanation(title, whole);
  return { range: races[0]!.range, command };
}

function safetyLenses(knowledge: Knowledge, file: string): CodeLens[] {
  const found = new Map<string, CodeLens>();
  const add = (span: Span, then: Snapshot, command: Command) => {
    const range = knowledge.documents.range(span, then);
    found.set(`${range.start.line} ${command.title}`, { range, command });
  };
  const namesOf = (race: RaceDetails) =>
    race.processes
      .map(({ name }) => name)
      .sort()
      .join();
  const racing = new Set(knowledge.findings().flatMap(({ value }) => (value.race ? namesOf(value.race) : [])));
  for (const { value, then } of knowledge.overviews()) {
    const pairs = value.pairs.filter(({ definitions }) => definitions.some((span) => span.file === file));
    // Two processes are safe only if all their segments are, in every instance.
    const codeOf = ({ definitions }: PairSummary) =>
      definitions
        .map((span) => `${span.file}:${span.start}`)
        .sort()
        .join();
    const isSafe = (pair: PairSummary) =>
      pair.safeBecause !== undefined && !racing.has(pair.processes.toSorted().join());
    const doubtful = new Set(pairs.filter((pair) => !isSafe(pair)).map(codeOf));
    const byDefinition = new Map<number, { pair: PairSummary; side: 0 | 1 }[]>();
    for (const pair of pairs.filter((candidate) => !doubtful.has(codeOf(candidate)))) {
      for (const side of SIDES.filter((candidate) => pair.definitions[candidate].file === file)) {
        const { start } = pair.definitions[side];
        byDefinition.set(start, [...(byDefinition.get(start) ?? []), { pair, side }]);
      }
    }
    for (const shared of byDefinition.values()) {
      add(shared[0]!.pair.definitions[shared[0]!.side], then, explanation(safetyTitle(shared)));
    }
  }
  return [...found.values()];
}

export function lenses(
  knowledge: Knowledge,
  file: string,
  wanted: EditorSettings["lenses"],
  views: boolean,
): CodeLens[] {
  if (wanted === "none") return [];
  const ofRaces = racesByProcess(knowledge, file).map((sides) => raceLens(sides, views));
  return wanted === "races" ? ofRaces : [...ofRaces, ...safetyLenses(knowledge, file)];
}
