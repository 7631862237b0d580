// Learns of Ctrl-C while the analysis keeps this thread from its event loop, where a signal's listener would run.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { noInterruption } from "../batch/watchdog";

/** Until then there is little to print, and Ctrl-C just ends the command. A short check starts no thread. */
const LISTEN_AFTER_MS = 1000;

export class InterruptionListener {
  readonly interruption = noInterruption();
  private worker: Worker | undefined;
  private readonly timer = setTimeout(() => this.poll(), LISTEN_AFTER_MS).unref();

  /** To be called often. */
  poll(): void {
    if (this.worker || performance.now() < LISTEN_AFTER_MS) return;
    this.worker = new Worker(join(import.meta.dirname, "interruption.worker.js"), { workerData: this.interruption });
    this.worker.on("error", () => undefined).unref();
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.worker?.terminate();
  }
}
