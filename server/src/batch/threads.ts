// Spreads rounds of designs over this thread and, where that pays, further ones.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { addReads, type Reads } from "../base/cache/reads";
import type { DesignSources } from "../project/design-sources";
import { lengthOf } from "./budget";
import { type Assignment, type BatchChecker, type Outcome, uncheckedOutcome } from "./checker";
import type { Configuration } from "../project/configuration";
import { stackOf } from "../pipeline/services";
import type { Interruption } from "./watchdog";

export interface BatchStart {
  readonly settings: Omit<Configuration, "exclude">;
  readonly excluded: ReadonlySet<string>;
  readonly interruption: Interruption;
}

export interface Round {
  readonly assignments: readonly Assignment[];
  /** Its one element is the index of the next assignment that no thread has taken. */
  readonly next: Int32Array;
}

export type BatchMessage =
  | { readonly kind: "taken"; readonly index: number }
  /** With what the worker has read since its last outcome. */
  | { readonly kind: "outcome"; readonly index: number; readonly outcome: Outcome; readonly reads: Reads }
  | { readonly kind: "fault"; readonly fault: string }
  | { readonly kind: "idle" };

export interface RoundListener {
  /** Only for those that this thread takes. */
  onStart(assignment: Assignment): void;
  onOutcome(assignment: Assignment, outcome: Outcome): void;
}

/** A thread has to parse and warm up for itself, which takes some seconds. */
const WORTH_THREADS_MS = 8000;
/** What a design is taken to cost before any has been timed: so much for itself, and so much for its source. */
const LEAST_DESIGN_MS = 250;
const MS_PER_CHARACTER = 1 / 1000;
/** Each holds a whole design, which can be half a gigabyte. */
const MAX_THREADS = 3;

/** As much as the main thread has, for deep templates. */
const STACK_MB = 8;
/** Four times the default, so that fewer of a design's short-lived objects are copied. */
const YOUNG_GENERATION_MB = 192;

export class BatchThreads {
  private readonly workers = new Set<Worker>();
  private hasStarted = false;

  constructor(
    private readonly checker: BatchChecker,
    private readonly designs: readonly DesignSources[],
    private readonly interruption: Interruption,
    /** Is given what the other threads read. */
    private readonly reads: Reads = new Map(),
  ) {}

  async check(assignments: readonly Assignment[], listener: RoundListener): Promise<void> {
    if (assignments.length === 0) return;
    const open = new Set(assignments);
    const finish = (assignment: Assignment, outcome: Outcome): void => {
      open.delete(assignment);
      listener.onOutcome(assignment, outcome);
    };
    const round = { assignments, next: new Int32Array(new SharedArrayBuffer(4)) };
    const enlist = () => [...this.workers].map((worker) => this.enlist(worker, round, finish));
    let helping = enlist();
    const began = performance.now();
    for (let index; (index = Atomics.add(round.next, 0, 1)) < assignments.length;) {
      const left = assignments.length - index;
      const expected = index === 0 ? this.guessedMs(assignments) : ((performance.now() - began) / index) * left;
      if (!this.hasStarted && left > 1 && expected > WORTH_THREADS_MS) {
        this.start(Math.min(availableParallelism(), MAX_THREADS, left) - 1);
        helping = enlist();
      }
      const assignment = assignments[index]!;
      listener.onStart(assignment);
      finish(assignment, await this.checker.check(assignment));
      // The workers' outcomes are taken in meanwhile, so that a command which is killed has kept them.
      if (helping.length > 0) await new Promise(setImmediate);
    }
    await Promise.all(helping);
    // What a worker took just as it ended.
    for (const assignment of open) finish(assignment, await this.checker.check(assignment));
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  private guessedMs(assignments: readonly Assignment[]): number {
    const files = assignments.flatMap(({ design }) => [...design.files]);
    return assignments.length * LEAST_DESIGN_MS + lengthOf(this.checker.services.parser, files) * MS_PER_CHARACTER;
  }

  private start(count: number): void {
    this.hasStarted = true;
    // With no core to spare, the collector's helpers only take time from the other designs.
    if (count + 1 >= availableParallelism()) setFlagsFromString("--no-parallel-scavenge");
    // Collecting is a fifth of the work of a long batch, which is worth more memory than a quick check is.
    setFlagsFromString("--heap-growing-percent=100");
    const { exclude, ...settings } = this.checker.configuration;
    const excluded = new Set(this.designs.flatMap(({ files }) => [...files].filter(exclude)));
    const workerData: BatchStart = { settings, excluded, interruption: this.interruption };
    while (this.workers.size < count) {
      const worker = new Worker(join(import.meta.dirname, "batch.worker.js"), {
        workerData,
        resourceLimits: { stackSizeMb: STACK_MB, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      });
      this.workers.add(worker.on("error", () => undefined).on("exit", () => this.workers.delete(worker)));
    }
  }

  /** Settles when the worker is through with the round, or has ended in whatever way. */
  private enlist(worker: Worker, round: Round, finish: RoundListener["onOutcome"]): Promise<void> {
    const { services, configuration } = this.checker;
    return new Promise((resolve) => {
      let taken: Assignment | undefined;
      // Trying its design again on this thread could end the whole command.
      const fail = (error: NodeJS.ErrnoException): void => {
        const reason = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "memory" : "crash";
        if (taken === undefined) return;
        if (reason === "crash") services.logFault(stackOf(error));
        finish(taken, uncheckedOutcome(taken, configuration, reason));
      };
      const receive = (message: BatchMessage): void => {
        if (message.kind === "taken") taken = round.assignments[message.index];
        else if (message.kind === "outcome") {
          taken = undefined;
          addReads(this.reads, message.reads);
          finish(round.assignments[message.index]!, message.outcome);
        } else if (message.kind === "fault") services.logFault(message.fault);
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
