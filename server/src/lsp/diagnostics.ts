// Turns findings into diagnostics.
import type { Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import { addTo } from "../base/groups";
import type { Severity } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import { manualEntry } from "../diagnostics/manual";
import type { ReportedFinding } from "../pipeline/report";
import { fullMessage } from "../pipeline/wording";
import type { Documents } from "./documents";
import { squigglesOf, type Knowledge, type Known } from "./knowledge";
import type { DiagnosticData } from "./protocol";

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = { error: 1, warning: 2, information: 3 };
const SOURCE = "deltalens";

export function diagnosticAt(span: Span, { value, then }: Known<ReportedFinding>, documents: Documents): Diagnostic {
  const elsewhere = (other: Span) => other.file !== span.file || other.start !== span.start;
  const main = { message: `the other side of this ${value.race ? "race" : "finding"}`, span: value.span };
  return {
    range: documents.range(span, then),
    severity: SEVERITIES[value.severity],
    code: value.rule,
    codeDescription: { href: manualEntry(value.rule) },
    source: SOURCE,
    message: fullMessage(value),
    data: elsewhere(value.span) ? ({ isEcho: true } satisfies DiagnosticData) : undefined,
    relatedInformation: [main, ...value.related]
      .filter((related) => elsewhere(related.span))
      .map((related) => ({ message: related.message, location: documents.location(related.span, then) })),
  };
}

export function diagnosticsByFile(knowledge: Knowledge): Map<string, Diagnostic[]> {
  const { documents } = knowledge;
  const byFile = new Map<string, Diagnostic[]>();
  for (const finding of knowledge.shown()) {
    for (const span of squigglesOf(finding.value)) addTo(byFile, span.file, diagnosticAt(span, finding, documents));
  }
  for (const { message, span } of knowledge.problems) {
    if (span)
      addTo(byFile, span.file, { range: documents.range(span), severity: SEVERITIES.error, source: SOURCE, message });
  }
  return byFile;
}
