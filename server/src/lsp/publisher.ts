// Tells the editor what has changed: diagnostics, lenses, the status, and progress on long work.
import type { ClientCapabilities, Connection, WorkDoneProgressServerReporter } from "vscode-languageserver";
import { diagnosticsByFile } from "./diagnostics";
import type { Knowledge } from "./knowledge";
import { HIERARCHY_NOTIFICATION, STATUS_NOTIFICATION, type Status } from "./protocol";
import { status } from "./status";

/** Work that ends sooner is over before anybody wonders. */
const PROGRESS_DELAY_MS = 1500;

/** An editor that cannot do what it announced is no reason to stop serving it. */
const ignore = () => undefined;

export class Publisher {
  capabilities: ClientCapabilities = {};
  views = false;
  private pulls = false;
  state: Status["state"] = "ready";
  private readonly published = new Map<string, string>();
  private readonly waiting = new Map<() => void, () => boolean>();
  private progressTimer: NodeJS.Timeout | undefined;
  private progress: Promise<WorkDoneProgressServerReporter | undefined> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly knowledge: Knowledge,
  ) {}

  /** Once an editor asks for the diagnostics of open documents, pushing them too would show each twice. */
  switchToPulling(): void {
    if (this.pulls) return;
    this.pulls = true;
    this.pushDiagnostics();
  }

  pushDiagnostics(): void {
    const { documents } = this.knowledge;
    const byFile = diagnosticsByFile(this.knowledge);
    for (const file of new Set([...byFile.keys(), ...this.published.keys(), ...documents.snapshot.keys()])) {
      const open = documents.snapshot.get(file);
      const pulled = this.pulls && open !== undefined;
      const diagnostics = pulled ? [] : (byFile.get(file) ?? []);
      const params = { uri: documents.uriOf(file), version: pulled ? undefined : open?.version, diagnostics };
      const text = JSON.stringify(params);
      if (this.published.get(file) !== text) this.connection.sendDiagnostics(params).catch(ignore);
      if (open || diagnostics.length > 0) this.published.set(file, text);
      else this.published.delete(file);
    }
    for (const [resume, isEnough] of this.waiting) if (isEnough()) resume();
  }

  refreshLenses(): void {
    if (this.capabilities.workspace?.codeLens?.refreshSupport)
      this.connection.sendRequest("workspace/codeLens/refresh").catch(ignore);
  }

  announceHierarchy(): void {
    if (this.views) this.connection.sendNotification(HIERARCHY_NOTIFICATION).catch(ignore);
  }

  /** The extension asks anew whenever it hears that the server is ready. */
  refreshViews(): void {
    if (this.state === "ready") this.setState("ready");
  }

  setState(state: Status["state"]): void {
    if (state === "working" && this.state === "working") return;
    this.state = state;
    if (this.views) this.connection.sendNotification(STATUS_NOTIFICATION, status(this.knowledge, state)).catch(ignore);
    if (state === "working") {
      this.progressTimer = setTimeout(() => this.beginProgress(), PROGRESS_DELAY_MS).unref();
      return;
    }
    clearTimeout(this.progressTimer);
    void this.progress?.then((reporter) => reporter?.done());
    this.progress = undefined;
    for (const resume of this.waiting.keys()) resume();
    this.refreshLenses();
    if (this.pulls && this.capabilities.workspace?.diagnostics?.refreshSupport) {
      this.connection.sendRequest("workspace/diagnostic/refresh").catch(ignore);
    }
  }

  /** Resolves when the analysis has settled, once `isEnough` is known, or after `limitMs`. */
  settled(limitMs: number, isEnough = () => false): Promise<void> {
    if (this.state !== "working" || isEnough()) return Promise.resolve();
    return new Promise((resolve) => {
      const resume = () => {
        clearTimeout(timer);
        this.waiting.delete(resume);
        resolve();
      };
      const timer = setTimeout(resume, limitMs);
      this.waiting.set(resume, isEnough);
    });
  }

  private beginProgress(): void {
    this.progress = this.connection.window.createWorkDoneProgress().then((reporter) => {
      reporter.begin("deltalens", undefined, "analysing");
      return reporter;
    }, ignore);
  }
}
