// Turns the edits of a fix into one that the editor applies.
import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Fix } from "../diagnostics/rules/finding";
import type { Documents } from "./documents";

export function workspaceEdit(edits: Fix["edits"], documents: Documents): WorkspaceEdit {
  const changes: Record<string, TextEdit[]> = {};
  for (const { span, text } of edits) {
    (changes[documents.uriOf(span.file)] ??= []).push({ range: documents.range(span), newText: text });
  }
  return { changes };
}
