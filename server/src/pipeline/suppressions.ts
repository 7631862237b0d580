// The comments `// deltalens-ignore RULE: reason`, each of which silences a line or the variable declared on it.
import {
  RULE_NAMES,
  type Finding,
  type RaceDetails,
  type Racer,
  type RuleName,
  type TextEdit,
} from "../diagnostics/rules/finding";
import { LineMap } from "../base/source/line-map";
import type { Span } from "../base/source/span";
import { baseName } from "./wording";

const MARKER = "deltalens-ignore";
/** Literals are matched too, so that a marker inside one is passed over. */
const COMMENT_OR_LITERAL =
  /\/\/[^\r\n]*|\/\*[^]*?\*\/|R"([^\s()\\]*)\([^]*?\)\1"|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])'/g;
const DIRECTIVE = /^\/[/*]\s*deltalens-ignore\b([^:]*?)(?::|\*\/|$)/;
const ONE_RACE = /^(\S+) between (\S+) and (\S+) on (\S+)$/;

export interface Suppression {
  /** As written; it may be no rule at all. */
  readonly rule: string;
  /** Where it is about one race alone: the two processes, and the variable. */
  readonly only: readonly [string, string, string] | undefined;
  readonly comment: Span;
  /** Where the comment names several: this one's words, with a comma beside them. */
  readonly item: Span | undefined;
  /** The line that it covers. */
  readonly line: Span;
}

export function findSuppressions(file: string, text: string): Suppression[] {
  if (!text.includes(MARKER)) return [];
  const lines = new LineMap(text);
  const suppressions: Suppression[] = [];
  for (const { 0: token, index } of text.matchAll(COMMENT_OR_LITERAL)) {
    const rules = DIRECTIVE.exec(token)?.[1];
    if (rules === undefined) continue;
    // A comment that stands alone is about the next line of code.
    let { line } = lines.positionAt(index);
    if (lines.lineText(line).trim() === token.trim()) {
      do line++;
      while (line < lines.lineCount && /^\s*(\/\/|$)/.test(lines.lineText(line)));
    }
    const start = lines.offsetAt({ line, character: 0 });
    const items = rules.split(",");
    let itemStart = index + token.indexOf(MARKER) + MARKER.length;
    for (const [position, item] of items.entries()) {
      const from = position === 0 ? itemStart : itemStart - 1;
      const to = position === 0 ? itemStart + item.length + 1 : itemStart + item.trimEnd().length;
      itemStart += item.length + 1;
      const oneRace = ONE_RACE.exec(item.trim());
      suppressions.push({
        rule: oneRace?.[1] ?? item.trim(),
        only: oneRace ? [oneRace[2]!, oneRace[3]!, oneRace[4]!] : undefined,
        comment: { file, start: index, end: index + token.length },
        item: items.length > 1 ? { file, start: from, end: to } : undefined,
        line: { file, start, end: start + lines.lineText(line).length },
      });
    }
  }
  return suppressions;
}

/** The places at which a comment silences this finding. */
export function placesOf({ span, related, declarations = [] }: Finding): Span[] {
  return [span, ...related.filter(({ squiggle }) => squiggle).map((place) => place.span), ...declarations];
}

/** The names by which baselines know a race's variables. They hold no address, which would change with the software. */
export const knownVariables = ({ identity, variables }: RaceDetails) => identity?.variables ?? variables;

/** As one word of a comment, and alike for all elements of an array. */
const wordOf = (name: string): string => name.replace(/\[[^\]]*\]/g, "").replace(/[\s,:]+/g, "-");

const nameOf = ({ code, name }: Racer): string => wordOf(code ?? baseName(name));

function isAbout([first, second, variable]: NonNullable<Suppression["only"]>, race: RaceDetails): boolean {
  const [a, b] = race.processes;
  const variables = [...race.variables, ...knownVariables(race)];
  // The class may be left out, and of a possible race it is not known.
  const names = (word: string, racer: Racer) =>
    `.${nameOf(racer)}`.endsWith(`.${word}`) || word.endsWith(`.${nameOf(racer)}`);
  const areTheTwo = (names(first, a) && names(second, b)) || (names(first, b) && names(second, a));
  return areTheTwo && variables.map(wordOf).includes(variable);
}

export function silences({ rule, only, line }: Suppression, finding: Finding): boolean {
  // Whoever means a race means it too while we can only suspect it.
  if (rule !== finding.rule && !(rule === "race" && finding.rule === "possible-race")) return false;
  if (only && !(finding.race && isAbout(only, finding.race))) return false;
  return placesOf(finding).some(({ file, start }) => file === line.file && start >= line.start && start <= line.end);
}

/** A comment that stands alone takes its lines with it, and any other the blanks that set it off. */
function removalOf({ file, start, end }: Span, text: string): TextEdit {
  const lines = new LineMap(text);
  const [first, last] = [lines.positionAt(start), lines.positionAt(end)];
  const [before, after] = [
    lines.lineText(first.line).slice(0, first.character),
    lines.lineText(last.line).slice(last.character),
  ];
  const blanks = { before: before.length - before.trimEnd().length, after: after.length - after.trimStart().length };
  const edit = (from: number, to: number, put = "") => ({ span: { file, start: from, end: to }, text: put });
  if (after.trim() !== "") return edit(start, end + blanks.after, before === "" || blanks.before > 0 ? "" : " ");
  if (before.trim() !== "") return edit(start - blanks.before, end + after.length);
  return edit(start - before.length, lines.offsetAt({ line: last.line + 1, character: 0 }));
}

/** `text` is that of its file. */
export function unusedSuppression({ rule, only, comment, item }: Suppression, text: string): Finding {
  const message = RULE_NAMES.includes(rule as RuleName)
    ? `This comment silences nothing: there is no ${only ? "such " : ""}'${rule}' finding on its line.`
    : `This comment silences nothing: ${rule ? `there is no rule '${rule}'` : "it names no rule"}.`;
  const fix = item
    ? { title: `Remove '${rule}' from this comment`, edits: [{ span: item, text: "" }] }
    : { title: "Remove this comment", edits: [removalOf(comment, text)] };
  return { rule: "unused-suppression", message, span: comment, related: [], fixes: [{ ...fix, preferred: true }] };
}

/** Inserts a comment above one of a finding's squiggles. It names a race, since others may run through the same line. */
export function suppressionEdit(
  { rule, race }: Finding,
  { file, start }: Span,
  textOf: (file: string) => string,
): TextEdit {
  const variable = race?.variables[0];
  const only = variable ? ` between ${race.processes.map(nameOf).join(" and ")} on ${wordOf(variable)}` : "";
  const lines = new LineMap(textOf(file));
  const { line } = lines.positionAt(start);
  const offset = lines.offsetAt({ line, character: 0 });
  const indent = /^\s*/.exec(lines.lineText(line))![0];
  const lineEnd = lines.text.includes("\r\n") ? "\r\n" : "\n";
  return {
    span: { file, start: offset, end: offset },
    text: `${indent}// ${MARKER} ${rule}${only}: intended${lineEnd}`,
  };
}
