// Fits diagnostics to VS Code: a finding is one entry in Problems, however many places it underlines.
import * as vscode from "vscode";
import type { DiagnosticData } from "../../server/src/lsp/protocol";
import { SHOW_RULE } from "./commands";
import { commandLink } from "./html";

const { Error: ERROR, Warning: WARNING, Information: INFORMATION } = vscode.DiagnosticSeverity;

/** Every diagnostic with a squiggle is listed in Problems, so the further squiggles are drawn by us. */
function squiggle(kind: "Error" | "Warning" | "Info"): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    textDecoration: `underline wavy var(--vscode-editor${kind}-foreground) 1px; text-decoration-skip-ink: none; text-underline-offset: 3px`,
    overviewRulerColor: new vscode.ThemeColor(`editorOverviewRuler.${kind.toLowerCase()}Foreground`),
    overviewRulerLane: vscode.OverviewRulerLane.Right,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

const isEcho = (diagnostic: vscode.Diagnostic) => (diagnostic as { data?: DiagnosticData }).data?.isEcho === true;

export class Problems implements vscode.Disposable {
  private readonly squiggles = new Map([
    [ERROR, squiggle("Error")],
    [WARNING, squiggle("Warning")],
    [INFORMATION, squiggle("Info")],
  ]);
  /** By URI. */
  private readonly echoes = new Map<string, readonly vscode.Diagnostic[]>();
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.draw());

  /** Returns those that Problems is to list. */
  take(uri: vscode.Uri, diagnostics: readonly vscode.Diagnostic[]): vscode.Diagnostic[] {
    this.echoes.set(uri.toString(), diagnostics.filter(isEcho));
    this.draw(uri);
    const listed = diagnostics.filter((diagnostic) => !isEcho(diagnostic));
    for (const { code } of listed) {
      // A link to a file would open the manual's source, at its top.
      if (typeof code === "object") code.target = vscode.Uri.parse(commandLink(SHOW_RULE, code.value));
    }
    return listed;
  }

  clear(): void {
    this.echoes.clear();
    this.draw();
  }

  private draw(only?: vscode.Uri): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const uri = editor.document.uri.toString();
      if (only && only.toString() !== uri) continue;
      for (const [severity, type] of this.squiggles) {
        const own = (this.echoes.get(uri) ?? []).filter((echo) => echo.severity === severity);
        const hover = (text: string) => new vscode.MarkdownString().appendText(text);
        editor.setDecorations(
          type,
          own.map(({ range, message }) => ({ range, hoverMessage: hover(message) })),
        );
      }
    }
  }

  dispose(): void {
    this.listener.dispose();
    for (const type of this.squiggles.values()) type.dispose();
  }
}
