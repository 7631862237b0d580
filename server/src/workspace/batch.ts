// Checks the many designs of a project, on further threads where that pays.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { DesignSources } from "../project/design-sources";
import { Check } from "./check";
import type { Configuration } from "./configuration";
import { LiveDesign } from "./live-design";
import { repairRaces } from "./repairs";
import type { Report } from "./report";
import type { Services } from "./services";
import type { Checked } from "./unused-suppressions";

/** Plain data, so that it can pass between threads. */
export type DesignResult = Pick<Report, "findings" | "processes"> & Omit<Checked, "configuration">;

export interface BatchStart {
  readonly designs: readonly DesignSources[];
  readonly settings: Omit<Configuration, "exclude">;
  readonly excluded: ReadonlySet<string>;
  /** Its one element is the index of the next design that no thread has taken. */
  readonly next: Int32Array;
}

export type BatchMessage = { readonly index: number; readonly result: DesignResult } | { readonly fault: string };

/** A thread has to parse and warm up for itself, which takes some seconds. */
const WORTH_THREADS_MS = 8000;
/** Each holds a whole design, which can be half a gigabyte. */
const MAX_THREADS = 3;

export async function checkDesign(
  services: Services,
  configuration: Configuration,
  design: DesignSources,
): Promise<DesignResult> {
  const check = new Check(new LiveDesign(services, configuration, design));
  await check.run();
  await repairRaces(check);
  const { findings, processes } = check.report();
  const { files, usedSuppressions, hasGaps } = check.summary();
  return { findings, processes, files, usedSuppressions, hasGaps };
}

/** Settles when the worker has ended, in whatever way. */
function runWorker(start: BatchStart, receive: (message: BatchMessage) => void): Promise<unknown> {
  const worker = new Worker(join(import.meta.dirname, "batch.worker.js"), { workerData: start });
  return new Promise((resolve) =>
    worker
      .on("message", receive)
      .on("error", () => undefined)
      .on("exit", resolve),
  );
}

/** The results are in the order of the designs, whichever thread made them. */
export async function checkDesigns(
  services: Services,
  configuration: Configuration,
  designs: readonly DesignSources[],
  announce: (index: number) => void,
): Promise<DesignResult[]> {
  const results: (DesignResult | undefined)[] = designs.map(() => undefined);
  const next = new Int32Array(new SharedArrayBuffer(4));
  const startWorkers = (count: number) => {
    const { exclude, ...settings } = configuration;
    const excluded = new Set(designs.flatMap(({ files }) => [...files].filter(exclude)));
    const receive = (message: BatchMessage) =>
      "fault" in message ? services.logFault(message.fault) : void (results[message.index] = message.result);
    return Array.from({ length: count }, () => runWorker({ designs, settings, excluded, next }, receive));
  };

  const began = performance.now();
  let workers: Promise<unknown>[] | undefined;
  for (let index; (index = Atomics.add(next, 0, 1)) < designs.length;) {
    const left = designs.length - index;
    if (!workers && index > 0 && ((performance.now() - began) / index) * left > WORTH_THREADS_MS) {
      workers = startWorkers(Math.min(availableParallelism(), MAX_THREADS, left) - 1);
    }
    announce(index);
    results[index] = await checkDesign(services, configuration, designs[index]!);
  }
  await Promise.all(workers ?? []);
  // What a worker took and did not finish.
  for (const [index, design] of designs.entries())
    results[index] ??= await checkDesign(services, configuration, design);
  return results as DesignResult[];
}
