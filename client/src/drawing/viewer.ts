// A panel that shows a drawing with pan, zoom and search, and exports it.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { ElkNode } from "elkjs";
import * as vscode from "vscode";
import { html } from "../html";
import { Panel } from "../panel";
import { EXPORT_DRAWING, SHOW_INSTANCE, SHOW_OBJECT } from "./commands";
import drawingStyle from "./drawing.css";
import type { LayOut } from "./geometry";
import { sheetFile, sheetPage, type Sheet } from "./sheet";
import viewerStyle from "./viewer.css";

/** ELK recurses along the longest path of a graph. */
const STACK_MEGABYTES = 64;
/** A layout that takes longer than this shows its progress. */
const PATIENCE_MS = 700;

export class Viewer implements vscode.Disposable {
  private panel: Panel | undefined;
  private sheet: Sheet | undefined;
  /** That of the latest graph, which most edits leave as it is. */
  private layout: { readonly graph: string; readonly result: Promise<ElkNode>; readonly worker: Worker } | undefined;
  private turn = 0;

  constructor(
    private readonly context: vscode.ExtensionContext,
    readonly viewType: string,
  ) {}

  get isOpen(): boolean {
    return this.panel?.isOpen ?? false;
  }

  /** Brings it to the front. */
  open(title: string): void {
    this.panel ??= new Panel(this.viewType, {
      styleSheet: drawingStyle + viewerStyle,
      script: readFileSync(this.context.asAbsolutePath("dist/viewer.js"), "utf8"),
      commands: [EXPORT_DRAWING, SHOW_INSTANCE, SHOW_OBJECT],
      isWide: true,
    });
    const sheet = this.isOpen ? this.sheet : undefined;
    this.panel.show(title, sheet ? sheetPage(sheet, this.viewType) : html`<p class="message">Drawing…</p>`);
  }

  say(message: string): void {
    this.turn++;
    this.sheet = undefined;
    this.panel?.update(html`<p class="message">${message}</p>`);
  }

  /** Overtakes a drawing that is still being laid out. */
  async draw(title: string, make: (layOut: LayOut) => Promise<Sheet>): Promise<void> {
    const turn = ++this.turn;
    try {
      const sheet = await make((graph) => this.layOut(graph));
      if (turn !== this.turn) return;
      this.sheet = sheet;
      this.panel?.update(sheetPage(sheet, this.viewType), title);
    } catch (error) {
      if (turn === this.turn) this.say(`This could not be drawn: ${String(error)}`);
    }
  }

  private layOut(graph: ElkNode): Promise<ElkNode> {
    const text = JSON.stringify(graph);
    if (this.layout?.graph === text) return this.layout.result;
    void this.layout?.worker.terminate();
    const worker = new Worker(this.context.asAbsolutePath("dist/layout.worker.js"), {
      workerData: graph,
      resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    });
    const result = once(worker, "message").then(([laidOut]) => laidOut as ElkNode);
    const ended = new Promise<void>((resolve) => worker.once("exit", () => resolve()));
    const options = { location: vscode.ProgressLocation.Notification, title: "Laying out the drawing" };
    const timer = setTimeout(() => void vscode.window.withProgress(options, () => ended), PATIENCE_MS);
    void ended.then(() => clearTimeout(timer));
    this.layout = { graph: text, result, worker };
    return result;
  }

  async export(): Promise<void> {
    const { sheet } = this;
    if (!sheet) return;
    if (!vscode.workspace.isTrusted)
      return void vscode.window.showWarningMessage("deltalens writes no file in an untrusted workspace.");
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    const name = `${sheet.name.replace(/[^\p{L}\p{N}_.-]/gu, "_")}.svg`;
    const target = await vscode.window.showSaveDialog({ defaultUri: folder && vscode.Uri.joinPath(folder, name) });
    if (!target) return;
    await vscode.workspace.fs.writeFile(target, Buffer.from(sheetFile(sheet, drawingStyle)));
    void vscode.window.showInformationMessage(`Saved ${vscode.workspace.asRelativePath(target)}.`);
  }

  dispose(): void {
    void this.layout?.worker.terminate();
    this.panel?.dispose();
  }
}
