// Keeps the race view in step with the analysis, applies its fixes, and saves its witness.
import * as vscode from "vscode";
import type { RaceView, WitnessFormat } from "../../server/src/lsp/protocol";
import { APPLY_FIX } from "./commands";
import { Panel } from "./panel";
import { racePage, raceTitle } from "./race-page";
import styleSheet from "./race.css";
import { saveRun } from "./saved-runs";
import type { Server } from "./server";

/** A lens runs its command through one of VS Code's own, so the walkthrough's `onCommand` would never see it. */
async function tickWalkthrough(): Promise<void> {
  await vscode.commands.executeCommand("setContext", "deltalens.hasShownRace", true);
  // A walkthrough that has never been opened misses the change of context. This stores the tick, and then may throw.
  await vscode.commands
    .executeCommand("welcome.markStepComplete", "deltalens.deltalens#start#condition")
    .then(undefined, () => undefined);
}

export class RaceViewer implements vscode.Disposable {
  private readonly panel = new Panel("deltalens.race", { styleSheet, commands: [APPLY_FIX] });
  private id = "";
  private among: readonly string[] = [];
  private lastSeen: RaceView | undefined;
  /** Only the answer to the newest is shown. */
  private requests = 0;
  private mustReveal = false;

  constructor(private readonly server: Server) {}

  /** `among` are the races that the page leads to as well. */
  async show(id: string, among: readonly string[] = []): Promise<void> {
    [this.id, this.among, this.lastSeen] = [id, among, undefined];
    this.mustReveal = true;
    await this.load();
    await tickWalkthrough();
  }

  async refresh(): Promise<void> {
    if (this.panel.isOpen) await this.load();
  }

  private async load(): Promise<void> {
    const request = ++this.requests;
    const answer = await this.server.request("deltalens/race", { id: this.id, among: this.among });
    if (request !== this.requests) return;
    this.id = answer.race?.id ?? this.id;
    this.lastSeen = answer.race ?? this.lastSeen;
    const title = this.lastSeen ? raceTitle(this.lastSeen) : "Race";
    const body = racePage(answer, vscode.workspace.isTrusted, this.lastSeen);
    if (this.mustReveal) this.panel.show(title, body);
    else this.panel.update(body, title);
    this.mustReveal = false;
  }

  async applyFix(id: string, title: string): Promise<void> {
    if (await this.server.request("deltalens/applyFix", { id, title })) return;
    void vscode.window.showWarningMessage("The text has changed since this fix was checked, so it was not applied.");
  }

  async saveWitness(format: WitnessFormat): Promise<void> {
    const { design, waveforms } = this.lastSeen ?? {};
    if (!design || !waveforms) return;
    await saveRun(format, {
      design,
      witness: waveforms.witness,
      waveforms: async () => {
        const result = await this.server.runJob("Recording the run", waveforms);
        return result?.kind === "waveforms" ? result : undefined;
      },
    });
  }

  dispose(): void {
    this.panel.dispose();
  }
}
