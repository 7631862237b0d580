// A worker of `check`: takes designs until none is left.
import { parentPort, workerData } from "node:worker_threads";
import { disk } from "../source/disk";
import { Z3Solver } from "../symbolic/solver/z3";
import { UnitParser } from "../syntax/unit-parser";
import { checkDesign, type BatchMessage, type BatchStart } from "./batch";
import { createServices, stackOf } from "./services";

const send = (message: BatchMessage) => parentPort!.postMessage(message);

async function work({ designs, settings, excluded, next }: BatchStart): Promise<void> {
  const configuration = { ...settings, exclude: (path: string) => excluded.has(path) };
  const solver = new Z3Solver();
  const services = createServices(await UnitParser.create(disk), solver, {
    logFault: (error) => send({ fault: stackOf(error) }),
  });
  for (let index; (index = Atomics.add(next, 0, 1)) < designs.length;) {
    send({ index, result: await checkDesign(services, configuration, designs[index]!) });
  }
  await solver.close();
}

void work(workerData as BatchStart);
