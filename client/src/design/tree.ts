// The tree of a design's instances, ports, channels and processes.
import * as vscode from "vscode";
import type { HierarchyEntry } from "../../../server/src/lsp/protocol";
import type { ShownDesign } from "./shown-design";

const ICONS = {
  module: "symbol-class",
  port: "plug",
  signal: "pulse",
  channel: "arrow-swap",
  process: "symbol-event",
  other: "symbol-field",
};

/**
 * The editor's own command, whose arguments travel with the item. Those of an extension's command are dropped when the
 * tree is refreshed, and a click then fails.
 */
function openCommand({ location: { uri, range } }: HierarchyEntry): vscode.Command {
  const { start, end } = range;
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  return { title: "Go to source", command: "vscode.open", arguments: [vscode.Uri.parse(uri), { selection }] };
}

/** A long path would be cut off before its file's name. */
const wrappable = (path: string) => path.replace(/[/\\]/g, "$&\u200b");

export class DesignTree implements vscode.TreeDataProvider<HierarchyEntry>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view = vscode.window.createTreeView("deltalens.hierarchy", {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private design: ShownDesign | undefined;

  show(design: ShownDesign | undefined): void {
    this.design = design;
    // A view that is alone in its side bar shows no description.
    const { note } = design?.hierarchy ?? {};
    this.view.message = design ? wrappable(design.name) + (note ? `: ${note}` : "") : "The design is being elaborated.";
    this.changed.fire();
  }

  getChildren(entry?: HierarchyEntry): HierarchyEntry[] {
    return this.design?.childrenOf(entry) ?? [];
  }

  getTreeItem(entry: HierarchyEntry): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const { design } = this;
    const { name, label, type, role, mark, findings } = entry;
    if (!design) return new vscode.TreeItem(label);
    const isTroubled = design.findingsWithin(entry).length > 0;
    const isOpen = isTroubled || (role === "module" && design.lineTo(design.firstOfInterest()).includes(entry));
    const item = new vscode.TreeItem(
      label,
      design.childrenOf(entry).length === 0 ? None : isOpen ? Expanded : Collapsed,
    );
    const connection = design.connectionOf(entry);
    item.id = `${design.id} ${name}`;
    item.contextValue = role;
    // What matters most comes first, as a narrow view cuts the rest off.
    const parts = role === "port" ? [connection, type] : [mark?.text, type, connection];
    item.description = parts.filter(Boolean).join(role === "process" ? " " : " · ");
    item.tooltip = [`${name}: ${type}`, connection, mark?.reason, ...findings].filter(Boolean).join("\n");
    item.accessibilityInformation = { label: `${label} ${item.description}` };
    const icon = findings.length > 0 ? "warning" : mark?.text === "not built" ? "circle-slash" : ICONS[role];
    item.iconPath = new vscode.ThemeIcon(
      icon,
      isTroubled ? new vscode.ThemeColor("list.warningForeground") : undefined,
    );
    item.command = openCommand(entry);
    return item;
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}
