// Runs a job in a worker of its own, so that typing neither waits for it nor disturbs it, and cancelling is immediate.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { LSPErrorCodes, ResponseError, type CancellationToken } from "vscode-languageserver";
import { STACK_MB } from "./analyser";
import type { FromJob, JobStart } from "./messages";
import type { JobResult } from "./protocol";

export async function runJob(
  start: JobStart,
  progress: (text: string) => void,
  cancellation: CancellationToken,
): Promise<JobResult> {
  const worker = new Worker(join(__dirname, "job.worker.js"), {
    workerData: start,
    resourceLimits: { stackSizeMb: STACK_MB },
    // Standard output carries the protocol.
    stdout: true,
  });
  try {
    return await new Promise((resolve, reject) => {
      const cancel = () => reject(new ResponseError(LSPErrorCodes.RequestCancelled, "The job was cancelled."));
      if (cancellation.isCancellationRequested) cancel();
      else cancellation.onCancellationRequested(cancel);
      worker.on("message", (message: FromJob) =>
        message.kind === "progress" ? progress(message.text) : resolve(message),
      );
      worker.on("error", (error) => resolve({ kind: "refusal", reason: `The job failed: ${error.message}` }));
      worker.on("exit", (code) => resolve({ kind: "refusal", reason: `The job ended with status ${code}.` }));
    });
  } finally {
    worker.removeAllListeners("message");
    void worker.terminate();
  }
}
