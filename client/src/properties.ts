// Runs `deltalens smc` on the properties of a deltalens.json, with progress and a button that cancels.
import { once } from "node:events";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import * as vscode from "vscode";
import { startCommand } from "./command-line";
import { html } from "./html";
import { Panel } from "./panel";
import { propertiesPage, type StudyDocument } from "./properties-page";

const TITLE = "Properties";

async function chooseConfiguration(): Promise<vscode.Uri | undefined> {
  const active = vscode.window.activeTextEditor?.document.uri;
  if (active?.path.endsWith("/deltalens.json")) return active;
  const found = await vscode.workspace.findFiles("**/deltalens.json", "**/node_modules/**");
  if (found.length === 0) void vscode.window.showInformationMessage('List properties under "smc" in a deltalens.json.');
  if (found.length <= 1) return found[0];
  const choices = found.map((uri) => ({ uri, label: vscode.workspace.asRelativePath(uri) }));
  return (await vscode.window.showQuickPick(choices, { placeHolder: "Whose properties?" }))?.uri;
}

export class PropertyChecker implements vscode.Disposable {
  private readonly panel = new Panel("deltalens.properties");
  private running: AbortController | undefined;

  async check(): Promise<void> {
    const configuration = await chooseConfiguration();
    if (!configuration) return;
    // The command reads the files on disk.
    await vscode.workspace.saveAll();
    this.running?.abort();
    const running = (this.running = new AbortController());
    const options = { location: vscode.ProgressLocation.Notification, title: "Checking properties", cancellable: true };
    await vscode.window.withProgress(options, (progress, token) => {
      token.onCancellationRequested(() => running.abort());
      return this.run(dirname(configuration.fsPath), progress, running.signal);
    });
  }

  private async run(
    cwd: string,
    progress: vscode.Progress<{ message: string; increment: number }>,
    signal: AbortSignal,
  ): Promise<void> {
    const child = startCommand(["smc", "--progress", "--format", "json"], cwd, signal);
    const notes: string[] = [];
    let shown = 0;
    createInterface(child.stderr).on("line", (line) => {
      const [, done, total] = /^run (\d+) of (\d+)$/.exec(line) ?? [];
      if (done === undefined) return void notes.push(line);
      const percent = (100 * Number(done)) / Number(total);
      progress.report({ message: line, increment: percent - shown });
      shown = percent;
    });
    const [output] = await Promise.all([text(child.stdout), once(child, "close")]);
    if (signal.aborted) return;
    const failure = () =>
      html`<h1>No result</h1>
        <pre>${notes.join("\n")}</pre>`;
    this.panel.show(TITLE, output === "" ? failure() : propertiesPage(JSON.parse(output) as StudyDocument, notes));
  }

  dispose(): void {
    this.running?.abort();
    this.panel.dispose();
  }
}
