// The menu of quick fixes.
import type { CodeAction } from "vscode-languageserver";
import type { Span } from "../base/source/span";
import type { Fix } from "../diagnostics/rules/finding";
import type { ReportedFinding } from "../pipeline/report";
import { suppressionEdit } from "../pipeline/suppressions";
import { diagnosticAt } from "./diagnostics";
import type { Documents } from "./documents";
import { workspaceEdit } from "./edits";
import { squigglesOf, type Knowledge, type Known } from "./knowledge";
import { raceLabels } from "./race-labels";

export interface Remedy extends Fix {
  /** It only hides the finding. */
  readonly silences?: boolean;
}

/** A fix was verified on one text, and is offered for no other. `span` is the squiggle that a comment would go above. */
export function remediesOf({ value, then }: Known<ReportedFinding>, documents: Documents, span = value.span): Remedy[] {
  if (then !== documents.snapshot) return [];
  const { rule, race, fixes = [] } = value;
  if (rule === "unused-suppression") return [...fixes];
  const title = race ? "Mark the race as intended" : `Silence this '${rule}' finding`;
  const edit = suppressionEdit(value, span, (file) => documents.lines(file).text);
  return [...fixes, { title, edits: [edit], silences: true }];
}

export function codeActions(knowledge: Knowledge, place: Span, showsDisabled: boolean): CodeAction[] {
  const { documents } = knowledge;
  const findings = knowledge.findingsAt(place).filter(({ then }) => then === documents.snapshot);
  const races = findings.flatMap(({ value }) => value.race ?? []);
  const labels = raceLabels(races);
  return findings.flatMap((finding) => {
    const { value, then } = finding;
    const span = squigglesOf(value).find((squiggle) => knowledge.touches(squiggle, then, place))!;
    const shown = knowledge.showing(value.key) ?? finding;
    const common = { kind: "quickfix", diagnostics: [diagnosticAt(span, shown, documents)] };
    // In front, since a narrow menu cuts off the end of a title.
    const which = value.race && races.length > 1 ? `Race of ${labels[races.indexOf(value.race)]!}: ` : "";
    const actions = remediesOf(finding, documents, span).map(({ title, edits, preferred = false }): CodeAction => ({
      ...common,
      title: which + title,
      isPreferred: preferred,
      edit: workspaceEdit(edits, documents),
    }));
    if (value.whyNoFix === undefined || !showsDisabled) return actions;
    return [{ ...common, title: `${which}Repair the race`, disabled: { reason: value.whyNoFix } }, ...actions];
  });
}
