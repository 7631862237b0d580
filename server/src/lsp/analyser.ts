// Runs the analysis in a worker: it hands over changes, drops outdated results, and replaces a worker that dies or hangs.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Change } from "../editor/workspace";
import type { AnalysisResult, FromWorker, Question, ToWorker, WorkerStart } from "./messages";

/** Work notices within milliseconds that it is outdated. A worker that leaves a change lying for this long is stuck. */
const PATIENCE_MS = 30_000;
/** After this many deaths on the same text, only an edit is worth another try. */
const MOST_RETRIES = 1;
/** The front end recurses over the syntax tree, and the runtime over the model's calls. */
export const STACK_MB = 64;
/** Most of what a keystroke allocates then dies before it is ever copied. */
const YOUNG_GENERATION_MB = 48;

export interface AnalyserListener {
  /** Called only with results for the newest revision. */
  result(result: AnalysisResult): void;
  failed(): void;
  log(text: string): void;
  changedOnDisk(paths: readonly string[]): void;
  /** All that a new worker must be told. */
  everything(): Change;
}

export class Analyser {
  private readonly newestRevision = new Int32Array(new SharedArrayBuffer(4));
  private readonly answers = new Map<number, (text: string | null) => void>();
  private worker: Worker | undefined;
  private listener: AnalyserListener | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private retries = 0;
  private questions = 0;

  /** Starts the worker at once, so that it loads while the protocol does. It is the command itself, for its cached code. */
  constructor(private readonly script = join(__dirname, "cli.js")) {
    this.start();
  }

  listen(listener: AnalyserListener): void {
    this.listener = listener;
  }

  change(change: Change): void {
    this.retries = 0;
    if (this.worker) this.send(change);
    else this.restart();
  }

  ask(question: Question): Promise<string | null> {
    if (!this.worker) return Promise.resolve(null);
    const id = ++this.questions;
    this.worker.postMessage({ kind: "question", id, ...question } satisfies ToWorker);
    return new Promise((resolve) => this.answers.set(id, resolve));
  }

  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.stopWatchdog();
    for (const answer of this.answers.values()) answer(null);
    this.answers.clear();
  }

  private send(change: Change): void {
    const revision = Atomics.add(this.newestRevision, 0, 1) + 1;
    this.worker!.postMessage({ kind: "change", revision, ...change } satisfies ToWorker);
    this.watchdog ??= setTimeout(() => this.replace("did not answer"), PATIENCE_MS).unref();
  }

  private start(): void {
    const worker = new Worker(this.script, {
      workerData: { newestRevision: this.newestRevision } satisfies WorkerStart,
      resourceLimits: { stackSizeMb: STACK_MB, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      // Standard output carries the protocol.
      stdout: true,
    });
    const ifCurrent = (act: () => void) => this.worker === worker && act();
    worker.on("message", (message: FromWorker) => ifCurrent(() => this.receive(message)));
    worker.on("error", (error) => ifCurrent(() => this.replace(`failed: ${error.stack ?? error.message}`)));
    worker.on("exit", (code) => ifCurrent(() => this.replace(`ended with status ${code}`)));
    this.worker = worker;
  }

  private restart(): void {
    this.start();
    this.send(this.listener!.everything());
  }

  private replace(reason: string): void {
    this.listener?.log(`The analysis worker ${reason}`);
    this.stop();
    if (this.listener && this.retries++ < MOST_RETRIES) this.restart();
    else this.listener?.failed();
  }

  private stopWatchdog(): void {
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
  }

  private receive(message: FromWorker): void {
    if (message.kind === "answer") {
      this.answers.get(message.id)?.(message.text);
      this.answers.delete(message.id);
      return;
    }
    if (message.kind === "alive") this.stopWatchdog();
    else if (message.kind === "log") this.listener?.log(message.text);
    else if (message.kind === "changedOnDisk") this.listener?.changedOnDisk(message.paths);
    else if (message.revision === Atomics.load(this.newestRevision, 0)) this.listener?.result(message);
  }
}
