// A page beside the editor, which is made on first use and reused after that.
import * as vscode from "vscode";
import { REVEAL, SAVE_COUNTEREXAMPLE, SAVE_WITNESS, SHOW_DIAGRAM, SHOW_RACE } from "./commands";
import { page, type Markup } from "./html";
import styleSheet from "./views.css";

/** What a page needs beyond text and links. */
export interface PanelOptions {
  readonly styleSheet?: string;
  readonly script?: string;
  /** Further ones that its links may run. */
  readonly commands?: readonly string[];
  /** It opens in front of the editor, and not beside it. */
  readonly isWide?: boolean;
}

/** Beside another view there would be a third column, for which few windows have room. */
function isInViews(): boolean {
  const { activeTab, viewColumn } = vscode.window.tabGroups.activeTabGroup;
  return viewColumn !== vscode.ViewColumn.One && activeTab?.input instanceof vscode.TabInputWebview;
}

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown = "";

  constructor(
    private readonly viewType: string,
    private readonly options: PanelOptions = {},
  ) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  show(title: string, body: Markup): void {
    const { script, commands = [], isWide = false } = this.options;
    if (!this.panel) {
      this.panel = vscode.window.createWebviewPanel(
        this.viewType,
        title,
        {
          viewColumn: isWide || isInViews() ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside,
          preserveFocus: !isWide,
        },
        {
          enableScripts: script !== undefined,
          localResourceRoots: [],
          enableCommandUris: [REVEAL, SAVE_COUNTEREXAMPLE, SAVE_WITNESS, SHOW_DIAGRAM, SHOW_RACE, ...commands],
        },
      );
      this.panel.onDidDispose(() => {
        this.panel = undefined;
        this.shown = "";
      });
    }
    this.update(body, title);
    this.panel.reveal(undefined, !isWide);
  }

  /** Loading a page loses its scroll position, so an unchanged one is left alone. */
  update(body: Markup, title?: string): void {
    if (this.panel && title !== undefined) this.panel.title = title;
    if (!this.panel || body.source === this.shown) return;
    this.shown = body.source;
    this.panel.webview.html = page(styleSheet + (this.options.styleSheet ?? ""), body, this.options.script);
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
