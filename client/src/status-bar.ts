// Says what the server is doing, how many processes it analysed, and why not the rest.
import * as vscode from "vscode";
import type { Status } from "../../server/src/lsp/protocol";
import { counted } from "../../server/src/pipeline/wording";
import { SHOW_STATUS } from "./commands";

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("deltalens.status", vscode.StatusBarAlignment.Left);

  constructor() {
    this.item.name = "deltalens";
    this.item.command = SHOW_STATUS;
  }

  update({ state, total, analysed, reach, obstacles }: Status): void {
    const complete = analysed === total && obstacles === 0;
    const icon = { working: "sync~spin", failed: "error", ready: complete ? "check" : "info" }[state];
    const summary = {
      working: "Analysing…",
      failed: "The server has stopped. See the log.",
      ready: `${analysed} of ${total} processes analysed.`,
    }[state];
    this.item.text = `$(${icon}) deltalens${total > 0 ? ` ${analysed}/${total}` : ""}`;
    this.item.tooltip = [
      summary,
      ...reach,
      ...(obstacles > 0 ? [`Not analysed: ${counted(obstacles, "place")}.`] : []),
      "Click for the details and the next step.",
    ].join("\n");
    // A C++ project without SystemC should not notice us.
    if (total > 0 || obstacles > 0 || state === "failed") this.item.show();
    else this.item.hide();
  }

  dispose(): void {
    this.item.dispose();
  }
}
