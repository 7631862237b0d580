// Spreads rounds of designs over this thread and, where that pays, further ones.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { DesignSources } from "../project/design-sources";
import type { Assignment, BatchChecker, DesignResult } from "./checker";
import type { Configuration } from "../project/configuration";
import { cutShort } from "./cut-short";
import { stackOf } from "../pipeline/services";
import type { Interruption } from "./watchdog";

export interface BatchStart {
  readonly settings: Omit<Configuration, "exclude">;
  readonly excluded: ReadonlySet<string>;
  readonly claimsName: string;
  readonly interruption: Interruption;
}

export interface Round {
  readonly assignments: readonly Assignment[];
  /** Its one element is the index of the next assignment that no thread has taken. */
  readonly next: Int32Array;
}

export type BatchMessage =
  | { readonly kind: "taken"; readonly index: number }
  | { readonly kind: "result"; readonly index: number; readonly result: DesignResult | null }
  | { readonly kind: "fault"; readonly fault: string }
  | { readonly kind: "idle" };

/** A thread has to parse and warm up for itself, which takes some seconds. */
const WORTH_THREADS_MS = 8000;
/** What a design is taken to cost before any has been timed. */
const LEAST_DESIGN_MS = 250;
/** Each holds a whole design, which can be half a gigabyte. */
const MAX_THREADS = 3;

/** As much as the main thread has, for deep templates. */
const STACK_MB = 8;

export class BatchThreads {
  private readonly workers = new Set<Worker>();
  private hasStarted = false;

  constructor(
    private readonly checker: BatchChecker,
    private readonly designs: readonly DesignSources[],
    private readonly interruption: Interruption,
  ) {}

  async check(assignments: readonly Assignment[], announce: (index: number) => void): Promise<(DesignResult | null)[]> {
    const results: (DesignResult | null | undefined)[] = assignments.map(() => undefined);
    const round = { assignments, next: new Int32Array(new SharedArrayBuffer(4)) };
    const enlist = () => [...this.workers].map((worker) => this.enlist(worker, round, results));
    let helping = enlist();
    const began = performance.now();
    for (let index; (index = Atomics.add(round.next, 0, 1)) < assignments.length;) {
      const left = assignments.length - index;
      const expected = index === 0 ? LEAST_DESIGN_MS * left : ((performance.now() - began) / index) * left;
      if (!this.hasStarted && expected > WORTH_THREADS_MS) {
        this.start(Math.min(availableParallelism(), MAX_THREADS, left) - 1);
        helping = enlist();
      }
      announce(index);
      results[index] = await this.checker.check(assignments[index]!);
    }
    await Promise.all(helping);
    // What a worker took just as it ended.
    for (const [index, assignment] of assignments.entries())
      if (results[index] === undefined) results[index] = await this.checker.check(assignment);
    return results as (DesignResult | null)[];
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  private start(count: number): void {
    this.hasStarted = true;
    // With no core to spare, the collector's helpers only take time from the other designs.
    if (count + 1 >= availableParallelism()) setFlagsFromString("--no-parallel-scavenge");
    const { exclude, ...settings } = this.checker.configuration;
    const excluded = new Set(this.designs.flatMap(({ files }) => [...files].filter(exclude)));
    const workerData: BatchStart = {
      settings,
      excluded,
      claimsName: this.checker.claims.name,
      interruption: this.interruption,
    };
    while (this.workers.size < count) {
      const worker = new Worker(join(import.meta.dirname, "batch.worker.js"), {
        workerData,
        resourceLimits: { stackSizeMb: STACK_MB },
      });
      this.workers.add(worker.on("error", () => undefined).on("exit", () => this.workers.delete(worker)));
    }
  }

  /** Settles when the worker is through with the round, or has ended in whatever way. */
  private enlist(worker: Worker, round: Round, results: (DesignResult | null | undefined)[]): Promise<void> {
    const { services, configuration } = this.checker;
    return new Promise((resolve) => {
      let taken: number | undefined;
      // Trying its design again on this thread could end the whole command.
      const fail = (error: NodeJS.ErrnoException): void => {
        const reason = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "memory" : "crash";
        if (taken === undefined) return;
        if (reason === "crash") services.logFault(stackOf(error));
        results[taken] ??= cutShort(round.assignments[taken]!.design, configuration, reason);
      };
      const receive = (message: BatchMessage): void => {
        if (message.kind === "taken") taken = message.index;
        else if (message.kind === "result") [results[message.index], taken] = [message.result, undefined];
        else if (message.kind === "fault") services.logFault(message.fault);
        else {
          worker.off("message", receive);
          resolve();
        }
      };
      let failure: Error | undefined;
      worker.on("message", receive).on("error", (error: Error) => (failure = error));
      // Its messages have all arrived by then, which they need not have at its error.
      worker.on("exit", () => {
        fail(failure ?? new Error("a worker ended early"));
        resolve();
      });
      worker.postMessage(round);
    });
  }
}
