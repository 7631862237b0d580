// Keeps the tree and the block diagram on the design of the active file, and in step with the analysis.
import * as vscode from "vscode";
import type { HierarchyEntry, ListedDesign } from "../../../server/src/lsp/protocol";
import { REVEAL } from "../commands";
import type { Viewer } from "../drawing/viewer";
import type { Server } from "../server";
import { diagramSheet, type DiagramChoice } from "./diagram";
import { ShownDesign } from "./shown-design";
import { DesignTree } from "./tree";

export class DesignViews implements vscode.Disposable {
  private readonly tree = new DesignTree();
  private readonly listeners: vscode.Disposable[];
  private designs: readonly ListedDesign[] = [];
  private chosen: ListedDesign | undefined;
  /** The document whose design is to be shown, until that is known. */
  private followed = vscode.window.activeTextEditor?.document.uri.toString();
  private design: ShownDesign | undefined;
  /** Of the design as it was last shown. */
  private text = "";
  /** By design. */
  private readonly choices = new Map<string, DiagramChoice>();
  private loading = Promise.resolve();

  constructor(
    private readonly server: Server,
    private readonly diagram: Viewer,
  ) {
    this.listeners = [
      server.onHierarchy(() => this.refresh()),
      this.tree.view.onDidChangeVisibility(() => this.refresh()),
      vscode.window.onDidChangeActiveTextEditor(async (editor) => {
        if (!editor) return;
        this.followed = editor.document.uri.toString();
        if (!this.chosen || !this.isFollowed(this.chosen)) await this.refresh();
      }),
    ];
  }

  /** One after the other, so that no older answer comes last. A large hierarchy is only fetched for a view that shows it. */
  refresh(isWanted = this.tree.view.visible || this.diagram.isOpen): Promise<void> {
    const failed = (error: unknown) => this.server.log.appendLine(`The hierarchy could not be shown: ${String(error)}`);
    return (this.loading = this.loading.then(() => this.load(isWanted)).catch(failed));
  }

  private isFollowed({ documents }: ListedDesign): boolean {
    return documents.some((uri) => vscode.Uri.parse(uri).toString() === this.followed);
  }

  private async load(isWanted: boolean): Promise<void> {
    this.designs = await this.server.request("deltalens/designs", {});
    await vscode.commands.executeCommand("setContext", "deltalens.designs", this.designs.length);
    const holders = this.designs.filter((design) => this.isFollowed(design));
    const among = holders.length > 0 ? holders : this.designs;
    const chosen = among.find(({ id }) => id === this.chosen?.id) ?? among[0];
    this.chosen = chosen;
    if (!isWanted) return;

    const hierarchy = chosen && (await this.server.request("deltalens/hierarchy", { design: chosen.id }));
    const text = JSON.stringify([chosen?.id, hierarchy]);
    if (text === this.text) return;
    this.text = text;
    this.design = chosen && hierarchy ? new ShownDesign(chosen, hierarchy) : undefined;
    this.tree.show(this.design);
    if (this.diagram.isOpen) this.draw();
  }

  async chooseDesign(): Promise<void> {
    const choice = await vscode.window.showQuickPick(
      this.designs.map((design) => ({ design, label: design.name })),
      { placeHolder: "The design to show" },
    );
    if (!choice) return;
    [this.chosen, this.followed] = [choice.design, undefined];
    await this.refresh();
  }

  /** From the tree with a module, from a link with a choice, and from elsewhere with neither. */
  async showDiagram(wanted?: HierarchyEntry | DiagramChoice): Promise<void> {
    this.diagram.open("Block diagram");
    await this.refresh(true);
    const id = this.chosen?.id ?? "";
    if (wanted) this.choices.set(id, "role" in wanted ? { module: wanted.name } : wanted);
    else this.choices.delete(id);
    this.draw();
  }

  private draw(): void {
    const { design, chosen, diagram } = this;
    if (!design)
      return diagram.say(chosen ? `${chosen.name} is being elaborated.` : "Open a file of a SystemC design.");
    const choice = this.choices.get(design.id) ?? { module: design.firstOfInterest()?.name };
    void diagram.draw(`Diagram: ${design.name}`, (layOut) => diagramSheet(design, choice, layOut));
  }

  /** A drawing holds names and no places, so that an edit which only moves lines leaves it alone. */
  async showObject(name: string, part?: "class"): Promise<void> {
    const entry = this.design?.byName.get(name);
    await vscode.commands.executeCommand(REVEAL, part === "class" ? entry?.classLocation : entry?.location);
  }

  dispose(): void {
    for (const each of [this.tree, ...this.listeners]) each.dispose();
  }
}
