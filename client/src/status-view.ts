// Keeps the status page up to date, and does what its buttons offer: `init`, and the choice of a run.
import { once } from "node:events";
import { text } from "node:stream/consumers";
import * as vscode from "vscode";
import type { Coverage, Status } from "../../server/src/lsp/protocol";
import { labelText } from "../../server/src/lsp/markdown";
import { startCommand } from "./command-line";
import { CHOOSE_RUN, INIT, RESTART, REVEAL, SHOW_LOG, SHOW_PROBLEMS } from "./commands";
import { Panel } from "./panel";
import type { Server } from "./server";
import { commandText } from "./shell";
import { statusPage } from "./status-page";
import styleSheet from "./status.css";

const TITLE = "deltalens";

const STOPPED: Coverage = {
  state: "failed",
  nextStep: { text: "The log says why it stopped. An edit or a restart makes it try again.", action: "log" },
  designs: [],
  gaps: [],
};

export class StatusViewer implements vscode.Disposable {
  private readonly panel = new Panel("deltalens.status", {
    styleSheet,
    commands: [CHOOSE_RUN, INIT, RESTART, SHOW_LOG, SHOW_PROBLEMS],
  });
  private hasFailed = false;
  /** The file that was last in front, whose project the buttons are about. */
  private file: string | undefined;
  private printed: string | undefined;

  constructor(private readonly server: Server) {}

  async show(): Promise<void> {
    this.printed = undefined;
    this.panel.show(TITLE, statusPage(await this.coverage(), vscode.workspace.isTrusted));
  }

  /** A page that changed with each keystroke could not be read. */
  async follow({ state }: Status): Promise<void> {
    this.hasFailed = state === "failed";
    if (state !== "working") await this.refresh();
  }

  async refresh(): Promise<void> {
    if (this.panel.isOpen)
      this.panel.update(statusPage(await this.coverage(), vscode.workspace.isTrusted, this.printed));
  }

  private async coverage(): Promise<Coverage> {
    this.file = vscode.window.activeTextEditor?.document.uri.toString() ?? this.file;
    return this.hasFailed ? STOPPED : this.server.request("deltalens/coverage", { uri: this.file });
  }

  async init(): Promise<void> {
    const folder = (await this.coverage()).project?.folder ?? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    if (folder === undefined || !vscode.workspace.isTrusted) return;
    const options = { location: vscode.ProgressLocation.Notification, title: "deltalens init", cancellable: true };
    this.printed = await vscode.window.withProgress(options, async (_, token) => {
      const running = new AbortController();
      token.onCancellationRequested(() => running.abort());
      const child = startCommand(["init"], folder, running.signal);
      const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
      return output + errors || "It was cancelled.";
    });
    this.panel.show(TITLE, statusPage(await this.coverage(), true, this.printed));
  }

  async chooseRun(): Promise<void> {
    const { project } = await this.coverage();
    if (!project) return void vscode.window.showInformationMessage("Open a file of a SystemC design first.");
    if (!vscode.workspace.isTrusted) return;
    const { runs, chosenRun, configuration } = project;
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(project.folder));
    const choose = (run: string | undefined) => () =>
      vscode.workspace.getConfiguration("deltalens", folder).update("run", run, folder ? undefined : true);
    const mark = (run: string | undefined) => (run === chosenRun ? "chosen" : undefined);
    const every = {
      label: "Every run that the open files are part of",
      description: mark(undefined),
      act: choose(undefined),
    };
    const add = configuration
      ? {
          label: 'Add one under "runs" in deltalens.json…',
          act: () => vscode.commands.executeCommand(REVEAL, configuration),
        }
      : { label: "Create deltalens.json, with a run for each program…", act: () => this.init() };
    const choice = await vscode.window.showQuickPick(
      [
        ...runs.map(({ name, arguments: args }) => ({
          label: labelText(name),
          description: mark(name),
          detail: labelText(commandText(args)),
          act: choose(name),
        })),
        ...(runs.length > 0 || chosenRun !== undefined ? [every] : []),
        add,
      ],
      { placeHolder: "A run is one way to start a program: with which arguments, and in which folder" },
    );
    await choice?.act();
  }

  dispose(): void {
    this.panel.dispose();
  }
}
