// Runs the job of a lens, with progress and a button that cancels, and shows its result.
import * as vscode from "vscode";
import type { Counterexample, Job, JobResult, WitnessFormat } from "../../server/src/lsp/protocol";
import type { AutomatonView } from "./automata/automaton-view";
import { Panel } from "./panel";
import { saveWitnessFile } from "./race-view";
import { searchPage } from "./search-page";
import type { Server } from "./server";

const TITLES = { explore: "Explore", verify: "Verify", automata: "Automaton" };

export class JobViewer implements vscode.Disposable {
  private readonly trace = new Panel("deltalens.trace");
  private readonly running = new Map<Job["kind"], vscode.CancellationTokenSource>();
  private counterexamples: readonly Counterexample[] = [];

  constructor(
    private readonly server: Server,
    private readonly automata: AutomatonView,
  ) {}

  /** Replaces a job of the same kind that is still running. */
  async run(job: Job): Promise<void> {
    this.running.get(job.kind)?.cancel();
    const source = new vscode.CancellationTokenSource();
    this.running.set(job.kind, source);
    const title = TITLES[job.kind];
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    try {
      const result = await vscode.window.withProgress(options, (progress, button) => {
        button.onCancellationRequested(() => source.cancel());
        return this.server.runJob(job, (message) => progress.report({ message }), source.token);
      });
      this.show(title, result);
    } catch (error) {
      if (!source.token.isCancellationRequested) throw error;
    }
  }

  private show(title: string, result: JobResult): void {
    if (result.kind === "refusal") void vscode.window.showWarningMessage(`deltalens: ${result.reason}`);
    else if (result.kind === "automata") void this.automata.show(result);
    else {
      this.counterexamples = result.counterexamples;
      this.trace.show(title, searchPage(title, result, vscode.workspace.isTrusted));
    }
  }

  async saveCounterexample(index: number, format: WitnessFormat): Promise<void> {
    const text = this.counterexamples[index]?.files[format];
    if (text !== undefined && vscode.workspace.isTrusted) await saveWitnessFile(text, format);
  }

  dispose(): void {
    for (const source of this.running.values()) source.cancel();
    this.trace.dispose();
  }
}
