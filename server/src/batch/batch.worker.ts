// A worker of `check`: in each round it takes designs until none is left.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { type Reads, recorded } from "../base/cache/reads";
import { disk } from "../base/source/disk";
import { Z3Solver } from "../execution/symbolic/solver/z3";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { createServices, stackOf } from "../pipeline/services";
import { BatchChecker } from "./checker";
import type { BatchMessage, BatchStart, Round } from "./threads";
import { watchdog } from "./watchdog";

const send = (message: BatchMessage) => parentPort!.postMessage(message);

async function work({ settings, excluded, interruption }: BatchStart): Promise<void> {
  const reads: Reads = new Map();
  const services = createServices(await UnitParser.create(recorded(disk, reads)), new Z3Solver(), {
    checkCancelled: watchdog(interruption),
    logFault: (error) => send({ kind: "fault", fault: stackOf(error) }),
  });
  const configuration = { ...settings, exclude: (path: string) => excluded.has(path) };
  const checker = new BatchChecker(services, configuration);
  for await (const [{ assignments, next }] of on(parentPort!, "message") as AsyncIterable<[Round]>) {
    for (let index; (index = Atomics.add(next, 0, 1)) < assignments.length;) {
      send({ kind: "taken", index });
      const outcome = await checker.check(assignments[index]!);
      send({ kind: "outcome", index, outcome, reads });
      reads.clear();
    }
    send({ kind: "idle" });
  }
}

void work(workerData as BatchStart);
