// Turns the edits of a fix into one that the editor applies.
import type { WorkspaceEdit } from "vscode-languageserver";
import { groupBy } from "../base/groups";
import type { Fix } from "../diagnostics/rules/finding";
import type { Documents } from "./documents";

/** With each document's version where the editor takes one, so that it can refuse a fix for a text that has moved on. */
export function workspaceEdit(fix: Fix["edits"], documents: Documents): WorkspaceEdit {
  const documentChanges = [...groupBy(fix, ({ span }) => span.file)].map(([file, edits]) => ({
    textDocument: { uri: documents.uriOf(file), version: documents.snapshot.get(file)?.version ?? null },
    edits: edits.map(({ span, text }) => ({ range: documents.range(span), newText: text })),
  }));
  if (documents.takesVersionedEdits) return { documentChanges };
  return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}
