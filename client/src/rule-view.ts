// Shows one rule's entry of the manual, rendered by VS Code's Markdown preview.
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import * as vscode from "vscode";

const SCHEME = "deltalens-rule";

export class RuleViewer implements vscode.Disposable {
  private readonly provider: vscode.Disposable;

  constructor(private readonly manual: vscode.Uri) {
    this.provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ path }) => this.entry(basename(path, ".md")),
    });
  }

  async show(rule: string): Promise<void> {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${rule}.md` });
    await vscode.commands.executeCommand("markdown.showPreviewToSide", uri);
  }

  private async entry(rule: string): Promise<string | undefined> {
    const page = await readFile(vscode.Uri.joinPath(this.manual, "rules.md").fsPath, "utf8");
    const entry = page.split(/^## /m).find((section) => section.split(/\s/, 1)[0] === rule);
    // The preview follows no link out of a document that is no file.
    return entry && `# ${entry.replace(/\[([^\]]+)\]\(([\w-]+\.md)[^)]*\)/g, "$1 (`docs/$2`)")}`;
  }

  dispose(): void {
    this.provider.dispose();
  }
}
