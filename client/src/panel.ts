// A page beside the editor, which is made on first use and reused after that.
import * as vscode from "vscode";
import { REVEAL, SAVE_COUNTEREXAMPLE, SAVE_WITNESS, SHOW_DIAGRAM, SHOW_RACE } from "./commands";
import { page, type Markup } from "./html";
import styleSheet from "./views.css";

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown = "";

  constructor(private readonly viewType: string) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  show(title: string, body: Markup): void {
    if (!this.panel) {
      this.panel = vscode.window.createWebviewPanel(
        this.viewType,
        title,
        { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
        {
          enableScripts: false,
          localResourceRoots: [],
          enableCommandUris: [REVEAL, SAVE_COUNTEREXAMPLE, SAVE_WITNESS, SHOW_DIAGRAM, SHOW_RACE],
        },
      );
      this.panel.onDidDispose(() => {
        this.panel = undefined;
        this.shown = "";
      });
    }
    this.panel.title = title;
    this.update(body);
    this.panel.reveal(undefined, true);
  }

  /** Loading a page loses its scroll position, so an unchanged one is left alone. */
  update(body: Markup): void {
    if (!this.panel || body.source === this.shown) return;
    this.shown = body.source;
    this.panel.webview.html = page(styleSheet, body);
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
