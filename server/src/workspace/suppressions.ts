// The comments `// deltalens-ignore RULE: reason`, each of which silences a line or the variable declared on it.
import { RULE_NAMES, type Finding, type RuleName, type TextEdit } from "../rules/finding";
import { LineMap } from "../source/line-map";
import type { Span } from "../source/span";

const MARKER = "deltalens-ignore";
/** Literals are matched too, so that a marker inside one is passed over. */
const COMMENT_OR_LITERAL =
  /\/\/[^\r\n]*|\/\*[^]*?\*\/|R"([^\s()\\]*)\([^]*?\)\1"|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])'/g;
const DIRECTIVE = /^\/[/*]\s*deltalens-ignore\b([^:]*?)(?::|\*\/|$)/;

export interface Suppression {
  /** As written; it may be no rule at all. */
  readonly rule: string;
  readonly comment: Span;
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
    for (const rule of rules.split(",")) {
      suppressions.push({
        rule: rule.trim(),
        comment: { file, start: index, end: index + token.length },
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

export function silences({ rule, line }: Suppression, finding: Finding): boolean {
  // Whoever means a race means it too while we can only suspect it.
  if (rule !== finding.rule && !(rule === "race" && finding.rule === "possible-race")) return false;
  return placesOf(finding).some(({ file, start }) => file === line.file && start >= line.start && start <= line.end);
}

export function unusedSuppression({ rule, comment }: Suppression): Finding {
  const message = RULE_NAMES.includes(rule as RuleName)
    ? `This comment silences nothing: there is no '${rule}' finding on its line.`
    : `This comment silences nothing: ${rule ? `there is no rule '${rule}'` : "it names no rule"}.`;
  return { rule: "unused-suppression", message, span: comment, related: [] };
}

/** Inserts a comment that silences a finding, above its variable's declaration if it has one, else above its line. */
export function suppressionEdit(finding: Finding, textOf: (file: string) => string): TextEdit {
  const { file, start } = finding.declarations?.[0] ?? finding.span;
  const lines = new LineMap(textOf(file));
  const { line } = lines.positionAt(start);
  const offset = lines.offsetAt({ line, character: 0 });
  const indent = /^\s*/.exec(lines.lineText(line))![0];
  const lineEnd = lines.text.includes("\r\n") ? "\r\n" : "\n";
  return {
    span: { file, start: offset, end: offset },
    text: `${indent}// ${MARKER} ${finding.rule}: intended${lineEnd}`,
  };
}
