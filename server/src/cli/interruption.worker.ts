// Sleeps until SIGINT breaks its script. Then the signal has its usual effect again, so a second Ctrl-C ends the command.
import { runInThisContext } from "node:vm";
import { workerData } from "node:worker_threads";

const interruption = workerData as Int32Array;
try {
  runInThisContext("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)", { breakOnSigint: true });
} catch {
  Atomics.store(interruption, 0, 1);
}
