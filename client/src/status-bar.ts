// Says what the server is doing, how many processes it analysed, and why not the rest.
import * as vscode from "vscode";
import type { Status } from "../../server/src/lsp/protocol";
import { RESTART, REVEAL, SHOW_LOG, SHOW_STATUS } from "./commands";

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("deltalens.status", vscode.StatusBarAlignment.Left);
  private obstacles: Status["obstacles"] = [];

  constructor() {
    this.item.name = "deltalens";
    this.item.command = SHOW_STATUS;
  }

  update({ state, total, analysed, reach, obstacles }: Status): void {
    this.obstacles = obstacles;
    const complete = analysed === total && obstacles.length === 0;
    const icon = { working: "sync~spin", failed: "error", ready: complete ? "check" : "info" }[state];
    const summary = {
      working: "Analysing…",
      failed: "The server has stopped. See the log.",
      ready: `${analysed} of ${total} processes analysed.`,
    }[state];
    this.item.text = `$(${icon}) deltalens${total > 0 ? ` ${analysed}/${total}` : ""}`;
    this.item.tooltip = [summary, ...reach, ...obstacles.map(({ message }) => message)].join("\n");
    // A C++ project without SystemC should not notice us.
    if (total > 0 || obstacles.length > 0 || state === "failed") this.item.show();
    else this.item.hide();
  }

  async showMenu(): Promise<void> {
    const choice = await vscode.window.showQuickPick([
      ...this.obstacles.map(({ message, location }) => ({
        label: "$(info) Not analysed",
        detail: message,
        run: [REVEAL, location] as const,
      })),
      { label: "$(output) Show the log", run: [SHOW_LOG, undefined] as const },
      { label: "$(debug-restart) Restart the server", run: [RESTART, undefined] as const },
    ]);
    if (choice) await vscode.commands.executeCommand(choice.run[0], choice.run[1]);
  }

  dispose(): void {
    this.item.dispose();
  }
}
