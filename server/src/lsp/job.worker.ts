// The worker of one job. It reads the design anew, from the editor's texts and with the editor's settings.
import { parentPort, workerData } from "node:worker_threads";
import { disk } from "../base/source/disk";
import { Z3Solver } from "../execution/symbolic/solver/z3";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { OpenDesigns } from "../editor/open-designs";
import { OpenFiles } from "../editor/open-files";
import { createServices } from "../pipeline/services";
import { Documents } from "./documents";
import { DesignJobs } from "./jobs";
import { DESIGN_CLOSED, type FromJob, type JobStart } from "./messages";
import type { JobResult } from "./protocol";

const PROGRESS_INTERVAL_MS = 200;

const send = (message: FromJob) => parentPort!.postMessage(message);
let reportedAt = -Infinity;

function progress(text: string): void {
  if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
  reportedAt = performance.now();
  send({ kind: "progress", text });
}

async function run({ job, design, documents: state, settings }: JobStart): Promise<JobResult> {
  progress("reading the design");
  const files = new OpenFiles(disk);
  for (const [file, { text }] of state.open) files.write(file, text);
  const open = new OpenDesigns(createServices(await UnitParser.create(files), new Z3Solver()), () => undefined);
  await open.discover(files, settings);
  const live = open.designs.get(job.design);
  if (!live) return DESIGN_CLOSED;
  const documents = new Documents(files);
  documents.encoding = state.encoding;
  for (const [file, document] of state.open) documents.set(file, document);
  return new DesignJobs(live, design, documents, progress).run(job);
}

void run(workerData as JobStart).then(send);
