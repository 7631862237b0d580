// Keeps the race view in step with the analysis, and saves its witness.
import * as vscode from "vscode";
import type { WitnessFormat } from "../../server/src/lsp/protocol";
import { html } from "./html";
import { Panel } from "./panel";
import { racePage } from "./race-page";
import type { Server } from "./server";

const GONE = html`<h2>This race is gone.</h2>`;

export async function saveWitnessFile(text: string, format: WitnessFormat): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, `witness.${format}`),
  });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(text));
}

export class RaceViewer implements vscode.Disposable {
  private readonly panel = new Panel("deltalens.race");
  private id = "";

  constructor(private readonly server: Server) {}

  async show(id: string): Promise<void> {
    this.id = id;
    const { title, body } = await this.load();
    this.panel.show(title, body);
  }

  async refresh(): Promise<void> {
    if (this.panel.isOpen) this.panel.update((await this.load()).body);
  }

  private async load() {
    const race = await this.server.request("deltalens/race", { id: this.id });
    if (!race) return { title: "Race", body: GONE };
    return { title: `Race: ${race.variables.join(", ")}`, body: racePage(race, vscode.workspace.isTrusted) };
  }

  async saveWitness(id: string, format: WitnessFormat): Promise<void> {
    if (!vscode.workspace.isTrusted) return;
    const text = await this.server.request("deltalens/witness", { id, format });
    if (text === null) return void vscode.window.showInformationMessage("This race is gone.");
    await saveWitnessFile(text, format);
  }

  dispose(): void {
    this.panel.dispose();
  }
}
