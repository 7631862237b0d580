// Sleeps until SIGINT breaks its script. Then the signal has its usual effect again, so a second Ctrl-C ends the command.
import { runInNewContext } from "node:vm";
import { workerData } from "node:worker_threads";

const interruption = workerData as Int32Array;
try {
  runInNewContext("Atomics.wait(interruption, 0, 0)", { interruption }, { breakOnSigint: true });
} catch {
  Atomics.store(interruption, 0, 1);
}
