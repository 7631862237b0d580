// Makes the runs of one experiment, on this thread and on workers that share its table of outcomes.
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { UnitSource } from "../project/design-sources";
import { readerOf } from "../execution/file-reader";
import { Sampler, type Row } from "../analysis/statistics/sampler";
import type { Experiment, Study, StudySettings } from "../analysis/statistics/study";
import { parseExpression } from "../frontend/syntax/lone-expression";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { Configuration } from "../project/configuration";
import { link } from "../pipeline/project";
import { ReadOnlyHost } from "../pipeline/read-only-host";
import { RunTable, type RunShare } from "./run-table";

/** A design's sources, the folders in which it looks for its data, and what else it may read. */
export interface Model {
  readonly units: readonly UnitSource[];
  readonly stubs: Configuration["stubs"]["functions"];
  readonly folders: readonly string[];
  readonly readable: readonly string[];
}

export interface WorkerStart {
  readonly model: Model;
  readonly settings: StudySettings;
  readonly experiment: number;
  readonly share: RunShare;
  readonly table: SharedArrayBuffer;
}

/** A worker takes about this long to start, so it is of no use to less work. */
const WORKER_START_MS = 1000;
/** By then the compiler has warmed up, and the pace says something. */
const PACE_KNOWN_MS = 300;

export function samplerOf(parser: UnitParser, model: Model, study: Study, experiment: Experiment): Sampler {
  const units = model.units.map(({ path, options }) => ({
    path,
    options: { ...options, defines: [...options.defines, ...experiment.defines] },
  }));
  return new Sampler(
    link(
      units.map(({ path, options }) => parser.parse(path, options)),
      model.stubs,
    ),
    {
      expandMacros: (tokens) => parser.expandMacros(tokens, units[0]!.path, units[0]!.options),
      parse: (tokens) => parseExpression(parser.grammar, tokens),
    },
    experiment.questions.map(({ property }) => property),
    study.settings,
    readerOf(new ReadOnlyHost(model.folders, { args: study.settings.arguments, readable: model.readable })),
  );
}

/** Nothing waits for a worker: a run that one has left undone is made again here. */
function startWorker(start: WorkerStart): Worker {
  return new Worker(join(import.meta.dirname, "sampling.worker.js"), { workerData: start }).on(
    "error",
    () => undefined,
  );
}

/** The rows of a share's runs, in order, for as long as they are asked for. */
export function* sampleRows(
  parser: UnitParser,
  model: Model,
  study: Study,
  experiment: Experiment,
  { share, threads }: { readonly share: RunShare; readonly threads: number },
): Generator<Row> {
  const sampler = samplerOf(parser, model, study, experiment);
  const table = new RunTable(study, experiment, share);
  const start = { model, settings: study.settings, experiment: study.experiments.indexOf(experiment), share };
  let workers: Worker[] | undefined;
  let began = 0;
  try {
    for (let place = 0; place < table.length; place++) {
      while (!table.row(place)) {
        const claimed = table.claim() ?? place;
        if (claimed === place || !table.tryToFill(claimed, sampler)) table.fill(place, sampler);
      }
      yield table.row(place)!;
      began ||= performance.now();
      const spent = performance.now() - began;
      if (!workers && spent > PACE_KNOWN_MS && spent * (table.length - place) > WORKER_START_MS * place) {
        workers = Array.from({ length: threads - 1 }, () => startWorker({ ...start, table: table.buffer }));
      }
    }
  } finally {
    for (const worker of workers ?? []) void worker.terminate();
  }
}
