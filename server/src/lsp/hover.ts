// Hovers: the trace of a finding, or who touches a port, a signal, an event or a shared member.
import type { Hover } from "vscode-languageserver";
import type { NamedValue, RaceDetails, Step } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { ReportedFinding, SharedThing } from "../pipeline/report";
import { capitalise, type Condition, conditionOf, conditionsOfPairs, outcomesOf, valueText } from "../pipeline/wording";
import type { Knowledge, Known } from "./knowledge";
import { atMost, code, commandLink, lineLink, link, type Linker, plain } from "./markdown";
import { callsAt, thingsAt } from "./navigation";
import { SHOW_RACE } from "./protocol";
import { serversText, thingText } from "./use-text";

/** More would push the rest of a hover out of sight. */
const MOST_STEPS = 12;
const MOST_THINGS = 3;

const values = (list: readonly NamedValue[]) => list.map((value) => code(valueText(value))).join(", ");

function stepList(steps: readonly Step[], linkTo: Linker): string {
  const lines = steps.map(({ process, text, span }) =>
    [process && code(process), plain(text), span && `(${linkTo(span)})`].filter(Boolean).join(" "),
  );
  return atMost(MOST_STEPS, lines)
    .map((line, index) => `${index + 1}. ${line}`)
    .join("\n");
}

const conditionText = ({ words, predicate }: Condition): string =>
  `${plain(words)}${predicate === undefined ? "" : ` ${code(predicate)}`}.`;

/** `ofPairs` is empty for a race of two. */
function raceParagraphs(race: RaceDetails, ofPairs: readonly Condition[], linkTo: Linker): string[] {
  const own = conditionOf(race);
  const condition =
    ofPairs.map((each) => `- ${conditionText(each)}`).join("\n") ||
    conditionText({ ...own, words: capitalise(own.words) });
  const { trace } = race;
  const exactly = race.exactlyWhen === undefined ? [] : [`They commute exactly when ${code(race.exactlyWhen)}.`];
  if (!trace) return [condition, ...exactly];
  return [
    `**At ${plain(trace.time)}, delta ${trace.delta}**${trace.before.length > 0 ? `, before: ${values(trace.before)}` : ""}`,
    trace.inputs?.length ? `With the inputs ${values(trace.inputs)}` : "",
    // A hover shows some ten lines before it scrolls, so the two outcomes come before the steps.
    outcomesOf(trace)
      .map(({ first, values: left, steps }) =>
        left.length > 0
          ? `- ${code(first)} first leaves ${values(left)}`
          : `- With ${code(first)} first, ${plain(steps.join(", "))}`,
      )
      .join("\n"),
    plain(trace.consequence ?? ""),
    ...trace.orders.flatMap(({ first, steps }) => [`**${plain(first)} first**`, stepList(steps, linkTo)]),
    condition,
    ...exactly,
  ];
}

function findingText(finding: ReportedFinding, linkTo: Linker, views: boolean): string {
  const { key, race, steps, whyNoFix } = finding;
  const showRace = commandLink(SHOW_RACE, key);
  const paragraphs = [
    ...(race ? raceParagraphs(race, conditionsOfPairs(finding), linkTo) : []),
    stepList(steps ?? [], linkTo),
    whyNoFix === undefined ? "" : `No quick fix. ${plain(whyNoFix)}`,
    race && views ? link(race.trace ? "Show both orders and the fixes" : "Show it in the race view", showRace) : "",
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}

export function hover(knowledge: Knowledge, place: Span, views: boolean): Hover | null {
  const linker =
    ({ then }: Known<unknown>): Linker =>
    (span) =>
      lineLink(knowledge.documents, span, then);
  const traces = knowledge
    .findingsAt(place, knowledge.shown())
    .map((known) => findingText(known.value, linker(known), views));
  const calls = callsAt(knowledge, place).map((known) => ({ call: known.value, linkTo: linker(known) }));
  const isUnused = ({ value }: Known<SharedThing>) => Number(value.uses.every(({ process }) => process === undefined));
  const things = thingsAt(knowledge, place).sort((a, b) => isUnused(a) - isUnused(b));
  const uses = calls.length > 0 ? [serversText(calls)] : things.map((known) => thingText(known.value, linker(known)));
  const sections = [...traces.filter(Boolean), ...atMost(MOST_THINGS, [...new Set(uses)])];
  return sections.length > 0 ? { contents: { kind: "markdown", value: sections.join("\n\n---\n\n") } } : null;
}
