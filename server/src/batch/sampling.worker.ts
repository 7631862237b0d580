// A worker of `smc`: builds the model for itself, and makes runs until none is left.
import { workerData } from "node:worker_threads";
import { disk } from "../base/source/disk";
import { planStudy } from "../analysis/statistics/study";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { RunTable } from "./run-table";
import { samplerOf, type WorkerStart } from "./sampling";

async function work({ model, settings, experiment: index, share, table: buffer }: WorkerStart): Promise<void> {
  const study = planStudy(settings);
  const experiment = study.experiments[index]!;
  const sampler = samplerOf(await UnitParser.create(disk), model, study, experiment);
  const table = new RunTable(study, experiment, share, buffer);
  for (let place = table.claim(); place !== undefined; place = table.claim()) table.tryToFill(place, sampler);
}

void work(workerData as WorkerStart);
