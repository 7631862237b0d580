// Findings as a compiler prints them: the place, the message, and the source line with a caret.
import type { Colors } from "picocolors/types";
import type { NamedValue, RaceTrace } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { ProcessCount, ReportedFinding } from "../pipeline/report";
import { conditionsOfPairs, counted, fullMessage, outcomesOf, valueText } from "../pipeline/wording";
import type { Sources } from "./sources";
import { printable } from "./terminal";

const COLOURS = { error: "red", warning: "yellow", information: "cyan" } as const;
/** A generated line can run to megabytes. This much is shown on either side of the caret. */
const CONTEXT = 120;
const GUTTER = 5;
/** One missing library can spoil thousands. JSON and SARIF list them all. */
const MOST_PLACES_OF_A_CAUSE = 3;

function excerpt(span: Span, sources: Sources, paint: (text: string) => string): string[] {
  const { line, column, endLine, endColumn } = sources.locate(span);
  const text = sources.lines(span.file).lineText(line - 1);
  const before = text.slice(Math.max(0, column - 1 - CONTEXT), column - 1);
  const rest = text.slice(column - 1, column - 1 + CONTEXT);
  const marked = endLine === line ? rest.slice(0, endColumn - column) : rest;
  const caret = "^".padEnd([...marked].length, "~");
  return [
    `${String(line).padStart(GUTTER)} | ${printable(before + rest)}`,
    `${" ".repeat(GUTTER)} | ${before.replace(/[^\t]/gu, " ")}${paint(caret)}`,
  ];
}

const values = (list: readonly NamedValue[]) => list.map(valueText).join(", ");

function traceLines(trace: RaceTrace): string[] {
  const { time, delta, before, inputs = [], consequence } = trace;
  const state = values([...before, ...inputs]);
  return [
    `at ${time}, delta ${delta}${state && `, with ${state}`}:`,
    ...outcomesOf(trace).map(({ first, values: left, steps }) =>
      left.length > 0 ? `  ${first} first leaves ${values(left)}` : `  with ${first} first, ${steps.join(", ")}`,
    ),
    ...(consequence === undefined ? [] : [consequence]),
  ];
}

export function findingText(finding: ReportedFinding, sources: Sources, colours: Colors): string {
  const { rule, severity, span, related, race, fixes = [], whyNoFix } = finding;
  const paint = colours[COLOURS[severity]];
  const heading = (place: Span, kind: string, message: string) =>
    `${colours.bold(`${printable(sources.label(place))}:`)} ${kind} ${printable(message)}`;
  const details = [
    ...(race?.trace ? traceLines(race.trace) : []),
    ...conditionsOfPairs(finding).map(({ words, predicate }) => [words, predicate ?? []].flat().join(" ")),
    ...fixes.map(({ title }) => `fix: ${title}`),
    ...(whyNoFix === undefined ? [] : [`no fix: ${whyNoFix}`]),
  ];
  return [
    `${heading(span, colours.bold(paint(`${severity}:`)), fullMessage(finding))} ${colours.dim(`[${rule}]`)}`,
    ...excerpt(span, sources, paint),
    ...related
      .slice(0, rule === "not-analysed" ? MOST_PLACES_OF_A_CAUSE : undefined)
      .flatMap((place) => [
        heading(place.span, colours.bold("note:"), place.message),
        ...excerpt(place.span, sources, colours.green),
      ]),
    ...details.map((line) => `  ${printable(line)}`),
    "",
  ].join("\n");
}

export function summaryText(findings: readonly ReportedFinding[], { analysed, total }: ProcessCount): string {
  const nouns = { error: "error", warning: "warning", information: "note" };
  const counts = Object.entries(nouns).flatMap(([severity, noun]) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? [counted(length, noun)] : [];
  });
  return `${counts.join(", ") || "No findings"}; ${analysed} of ${counted(total, "process", "processes")} analysed.\n`;
}
