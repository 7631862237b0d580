// Starts the language server, and gives the views typed access to it.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { LanguageClient, ProgressType, State } from "vscode-languageclient/node";
import { notificationText } from "../../server/src/lsp/markdown";
import {
  HIERARCHY_NOTIFICATION,
  REVEAL,
  SHOW_RACE,
  STATUS_NOTIFICATION,
  type InitializationOptions,
  type Job,
  type JobResult,
  type Requests,
  type Status,
} from "../../server/src/lsp/protocol";
import { Problems } from "./problems";

export class Server implements vscode.Disposable {
  private readonly client: LanguageClient;
  private readonly problems = new Problems();
  private readonly jobs = new Map<Job["kind"], vscode.CancellationTokenSource>();
  private readonly statusChanged = new vscode.EventEmitter<Status>();
  readonly onStatus = this.statusChanged.event;

  constructor(context: vscode.ExtensionContext) {
    const initializationOptions = (): InitializationOptions => ({
      views: true,
      settings: vscode.workspace.getConfiguration().get("deltalens"),
    });
    this.client = new LanguageClient(
      "deltalens",
      "deltalens",
      { module: context.asAbsolutePath("dist/cli.js"), args: ["lsp"] },
      {
        documentSelector: [
          { scheme: "file", language: "cpp" },
          { scheme: "untitled", language: "cpp" },
          { scheme: "file", language: "c", pattern: "**/*.h" },
        ],
        initializationOptions,
        synchronize: { configurationSection: "deltalens" },
        middleware: { handleDiagnostics: (uri, diagnostics, next) => next(uri, this.problems.take(uri, diagnostics)) },
        markdown: { isTrusted: { enabledCommands: [SHOW_RACE, REVEAL] } },
      },
    );
    this.client.onNotification(STATUS_NOTIFICATION, (status: Status) => this.statusChanged.fire(status));
    this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) return;
      this.problems.clear();
      const state = newState === State.Starting ? "working" : "failed";
      this.statusChanged.fire({ state, total: 0, analysed: 0, reach: [], obstacles: 0 });
    });
  }

  get log(): vscode.OutputChannel {
    return this.client.outputChannel;
  }

  onHierarchy(listener: () => unknown): vscode.Disposable {
    return this.client.onNotification(HIERARCHY_NOTIFICATION, () => void listener());
  }

  start(): Promise<void> {
    return this.client.start();
  }

  restart(): Promise<void> {
    return this.client.isRunning() ? this.client.restart() : this.client.start();
  }

  request<Method extends keyof Requests>(method: Method, params: Requests[Method][0]): Promise<Requests[Method][1]> {
    return this.client.sendRequest(method, params);
  }

  /**
   * With progress and a button that cancels. It replaces a job of the same kind that is still running. Undefined where it
   * was cancelled, or the user has been told why there is no result.
   */
  async runJob(title: string, job: Job): Promise<Exclude<JobResult, { kind: "refusal" }> | undefined> {
    this.jobs.get(job.kind)?.cancel();
    const source = new vscode.CancellationTokenSource();
    this.jobs.set(job.kind, source);
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    const result = await vscode.window.withProgress(options, async (progress, button) => {
      button.onCancellationRequested(() => source.cancel());
      const token = randomUUID();
      const listener = this.client.onProgress(new ProgressType<string>(), token, (message) =>
        progress.report({ message }),
      );
      try {
        return await this.client.sendRequest<JobResult>("deltalens/job", { job, token }, source.token);
      } catch (error) {
        if (source.token.isCancellationRequested) return undefined;
        throw error;
      } finally {
        listener.dispose();
      }
    });
    if (result?.kind !== "refusal") return result;
    void vscode.window.showWarningMessage(notificationText(`deltalens: ${result.reason}`));
    return undefined;
  }

  dispose(): Promise<void> {
    for (const source of this.jobs.values()) source.cancel();
    this.problems.dispose();
    return this.client.dispose();
  }
}
