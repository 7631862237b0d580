// The menu of quick fixes.
import type { CodeAction } from "vscode-languageserver";
import type { Span } from "../base/source/span";
import { suppressionEdit } from "../pipeline/suppressions";
import { baseName } from "../pipeline/wording";
import { diagnosticAt } from "./diagnostics";
import { workspaceEdit } from "./edits";
import { squigglesOf, type Knowledge } from "./knowledge";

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
