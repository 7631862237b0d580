// The menu of quick fixes.
import type { CodeAction } from "vscode-languageserver";
import { groupBy } from "../base/groups";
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
  const squiggleOf = ({ value, then }: Known<ReportedFinding>) =>
    squigglesOf(value).find((squiggle) => knowledge.touches(squiggle, then, place))!;

  const actionFor = (owners: readonly Known<ReportedFinding>[], title: string): CodeAction => {
    const own =
      races.length > 1 ? owners.flatMap(({ value: { race } }) => (race ? labels[races.indexOf(race)]! : [])) : [];
    // In front, since a narrow menu cuts off the end of a title.
    const which = own.length > 0 ? `${own.length > 1 ? "Races" : "Race"} of ${own.join(", and of ")}: ` : "";
    const diagnostics = owners.map((each) =>
      diagnosticAt(squiggleOf(each), knowledge.showing(each.value.key) ?? each, documents),
    );
    return { kind: "quickfix", title: which + title, diagnostics };
  };

  const offers = findings.flatMap((finding) =>
    remediesOf(finding, documents, squiggleOf(finding)).map((remedy) => ({ finding, ...remedy })),
  );
  // One order of three processes repairs the race of each two.
  const distinct = groupBy(
    offers.toSorted((a, b) => Number(a.silences ?? false) - Number(b.silences ?? false)),
    ({ title, edits }) => JSON.stringify([title, edits]),
  );
  const actions = [...distinct.values()].map((alike) => ({
    ...actionFor(
      alike.map(({ finding }) => finding),
      alike[0]!.title,
    ),
    isPreferred: alike.some(({ preferred }) => preferred),
    edit: workspaceEdit(alike[0]!.edits, documents),
  }));
  const refusals = findings.flatMap((finding) => {
    const reason = finding.value.whyNoFix;
    return reason !== undefined && showsDisabled
      ? { ...actionFor([finding], "Repair the race"), disabled: { reason } }
      : [];
  });
  return [...refusals, ...actions];
}
