// Starts the language server, and gives the views typed access to it.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { LanguageClient, ProgressType, State } from "vscode-languageclient/node";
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

export class Server implements vscode.Disposable {
  private readonly client: LanguageClient;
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
        markdown: { isTrusted: { enabledCommands: [SHOW_RACE, REVEAL] } },
      },
    );
    this.client.onNotification(STATUS_NOTIFICATION, (status: Status) => this.statusChanged.fire(status));
    this.client.onDidChangeState(({ newState }) => {
      const state = newState === State.Starting || newState === State.Running ? "working" : "failed";
      if (newState !== State.Running)
        this.statusChanged.fire({ state, total: 0, analysed: 0, reach: [], obstacles: [] });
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

  async runJob(job: Job, progress: (text: string) => void, cancellation: vscode.CancellationToken): Promise<JobResult> {
    const token = randomUUID();
    const listener = this.client.onProgress(new ProgressType<string>(), token, progress);
    try {
      return await this.client.sendRequest<JobResult>("deltalens/job", { job, token }, cancellation);
    } finally {
      listener.dispose();
    }
  }

  dispose(): Promise<void> {
    return this.client.dispose();
  }
}
