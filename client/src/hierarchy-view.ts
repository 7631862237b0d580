// The tree of the chosen design's instances, ports, channels and processes, and its block diagram.
import * as vscode from "vscode";
import type { Hierarchy, HierarchyEntry } from "../../server/src/lsp/protocol";
import { REVEAL } from "./commands";
import { diagramPage } from "./diagram-page";
import { Panel } from "./panel";
import type { Server } from "./server";

const ICONS = {
  module: "symbol-class",
  port: "plug",
  channel: "pulse",
  process: "symbol-event",
  other: "symbol-field",
};
const EMPTY: Hierarchy = { entries: [], races: [] };

function describe({ role, kind, className, channels, direction, sensitivity }: HierarchyEntry): string {
  if (role === "port")
    return channels.length > 0 ? `${direction === "in" ? "←" : "→"} ${channels.join(", ")}` : "unbound";
  if (role !== "process") return className ?? kind;
  const flavour = kind.replace(/^sc_|_process$/g, "");
  return sensitivity.length > 0 ? `${flavour} on ${sensitivity.join(", ")}` : flavour;
}

export class HierarchyView implements vscode.TreeDataProvider<HierarchyEntry>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly tree = vscode.window.createTreeView("deltalens.hierarchy", {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly diagram = new Panel("deltalens.diagram");
  private chosenDesign: string | undefined;
  private drawnModule: string | undefined;
  private hierarchy = EMPTY;
  private children = new Map<string | undefined, HierarchyEntry[]>();
  /** The objects that have a finding, and those around them. */
  private troubled = new Set<string>();

  constructor(private readonly server: Server) {}

  async refresh(): Promise<void> {
    const designs = await this.server.request("deltalens/designs", {});
    const design = designs.find(({ id }) => id === this.chosenDesign) ?? designs[0];
    await vscode.commands.executeCommand("setContext", "deltalens.designs", designs.length);
    this.tree.description = design?.name;
    this.hierarchy = (design && (await this.server.request("deltalens/hierarchy", { design: design.id }))) ?? EMPTY;

    this.children = new Map();
    this.troubled = new Set();
    for (const entry of this.hierarchy.entries) {
      if (!this.children.get(entry.parent)?.push(entry)) this.children.set(entry.parent, [entry]);
      if (entry.findings.length === 0) continue;
      const path = entry.name.split(".");
      path.forEach((_, depth) => this.troubled.add(path.slice(0, depth + 1).join(".")));
    }
    this.changed.fire();
    if (this.diagram.isOpen) this.diagram.update(diagramPage(this.hierarchy, this.drawnModule));
  }

  async chooseDesign(): Promise<void> {
    const designs = await this.server.request("deltalens/designs", {});
    const choice = await vscode.window.showQuickPick(
      designs.map(({ id, name }) => ({ id, label: name })),
      { placeHolder: "The design to show" },
    );
    if (!choice) return;
    this.chosenDesign = choice.id;
    this.drawnModule = undefined;
    await this.refresh();
  }

  showDiagram(module: HierarchyEntry | string | undefined): void {
    this.drawnModule = typeof module === "string" ? module : module?.name;
    this.diagram.show("Block diagram", diagramPage(this.hierarchy, this.drawnModule));
  }

  getChildren(entry?: HierarchyEntry): HierarchyEntry[] {
    return this.children.get(entry?.name) ?? [];
  }

  getTreeItem(entry: HierarchyEntry): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const troubled = this.troubled.has(entry.name);
    const label = entry.member ?? (entry.parent === undefined ? entry.name : entry.name.slice(entry.parent.length + 1));
    const item = new vscode.TreeItem(label, !this.children.has(entry.name) ? None : troubled ? Expanded : Collapsed);
    item.id = entry.name;
    item.contextValue = entry.role;
    item.description = describe(entry);
    item.tooltip = [`${entry.name} (${entry.kind})`, ...entry.findings].join("\n");
    item.iconPath = new vscode.ThemeIcon(
      entry.findings.length > 0 ? "warning" : ICONS[entry.role],
      troubled ? new vscode.ThemeColor("list.warningForeground") : undefined,
    );
    if (entry.location) item.command = { title: "Go to source", command: REVEAL, arguments: [entry.location] };
    return item;
  }

  dispose(): void {
    this.tree.dispose();
    this.diagram.dispose();
  }
}
