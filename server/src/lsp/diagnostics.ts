// Turns findings into diagnostics and their quick fixes.
import type { CodeAction, Diagnostic, DiagnosticSeverity, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { addTo } from "../base/groups";
import type { Fix, Severity } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import { manualEntry } from "../diagnostics/manual";
import type { ReportedFinding } from "../pipeline/report";
import { suppressionEdit } from "../pipeline/suppressions";
import { baseName, fullMessage } from "../pipeline/wording";
import type { Documents } from "./documents";
import { squigglesOf, type Knowledge, type Known } from "./knowledge";

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = { error: 1, warning: 2, information: 3 };
const SOURCE = "deltalens";

function diagnosticAt(span: Span, { value, then }: Known<ReportedFinding>, documents: Documents): Diagnostic {
  const elsewhere = (other: Span) => other.file !== span.file || other.start !== span.start;
  const main = { message: `the other side of this ${value.race ? "race" : "finding"}`, span: value.span };
  return {
    range: documents.range(span, then),
    severity: SEVERITIES[value.severity],
    code: value.rule,
    codeDescription: { href: manualEntry(value.rule) },
    source: SOURCE,
    message: fullMessage(value),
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

function workspaceEdit(edits: Fix["edits"], documents: Documents): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { span, text } of edits) {
    (changes[documents.uriOf(span.file)] ??= []).push({ range: documents.range(span), newText: text });
  }
  return { changes };
}

export function codeActions(knowledge: Knowledge, place: Span, showsDisabled: boolean): CodeAction[] {
  const { documents } = knowledge;
  // A fix was verified on one text, and is offered for no other.
  const current = knowledge.findingsAt(place).filter(({ then }) => then === documents.snapshot);
  return current.flatMap((finding) => {
    const { value, then } = finding;
    const span = squigglesOf(value).find((squiggle) => knowledge.touches(squiggle, then, place))!;
    const shown = knowledge.showing(value.key) ?? finding;
    const common = { kind: "quickfix", diagnostics: [diagnosticAt(span, shown, documents)] };
    const actions: CodeAction[] = (value.fixes ?? []).map(({ title, edits, preferred }) => ({
      ...common,
      title,
      isPreferred: preferred ?? false,
      edit: workspaceEdit(edits, documents),
    }));
    if (value.whyNoFix !== undefined && showsDisabled) {
      actions.push({ ...common, title: "Repair the race", disabled: { reason: value.whyNoFix } });
    }
    if (value.rule !== "unused-suppression") {
      const edit = suppressionEdit(value, span, (file) => documents.lines(file).text);
      const names = value.race?.processes.map(({ name }) => `'${baseName(name)}'`) ?? [];
      const which = shown.value.pairs ? ` of ${names.join(" and ")}` : "";
      const title = value.race ? `Mark the race${which} as intended` : `Silence this '${value.rule}' finding`;
      actions.push({ ...common, title, edit: workspaceEdit([edit], documents) });
    }
    return actions;
  });
}
