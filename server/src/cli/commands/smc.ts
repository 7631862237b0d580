// `deltalens smc`: estimates how likely properties are, from seeded runs of the model.
import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import type { DesignSources } from "../../project/design-sources";
import { RunFailure, type Row } from "../../analysis/statistics/sampler";
import { planStudy, Tally, type Experiment, type Study, type StudySettings } from "../../analysis/statistics/study";
import { sampleRows } from "../../batch/sampling";
import type { Invocation } from "../invocation";
import { inputsOf } from "../outputs";
import { fingerprintOf, shardText, type Shard } from "../shards";
import { destinationOf, explainingMistakes, printStudy, type Destination, type OutputOptions } from "../study-output";
import { EXIT, printable, UsageError } from "../terminal";

export interface Options extends OutputOptions {
  readonly property?: readonly string[];
  readonly error?: number;
  readonly confidence?: number;
  readonly runs?: number;
  readonly seed?: number;
  readonly sample?: string;
  readonly shuffle?: boolean;
  readonly sweep?: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly progress?: boolean;
}

const DEFAULTS = { error: 0.02, confidence: 0.98, seed: 1, sample: "time", shuffle: false };
const PROGRESS_MS = 200;

function settingsOf({ project: { configuration } }: Invocation, options: Options): StudySettings {
  // A sweep in the file belongs to the properties in the file.
  const { sweep: configuredSweep, properties = [], ...configured } = configuration.smc;
  const pick = <Key extends keyof typeof DEFAULTS>(key: Key) =>
    (options[key] ?? configured[key] ?? DEFAULTS[key]) as (typeof DEFAULTS)[Key];
  if (!options.property && properties.length === 0) {
    throw new UsageError('give a --property, or list some under "smc" in deltalens.json');
  }
  return {
    properties: options.property ?? properties,
    error: pick("error"),
    confidence: pick("confidence"),
    runs: options.runs,
    seed: pick("seed"),
    sampling: pick("sample"),
    shuffle: pick("shuffle"),
    sweep: options.sweep ?? (options.property ? undefined : configuredSweep),
    arguments: configuration.arguments,
  };
}

class StudyRunner {
  /** The one whose runs are being made. */
  private experiment: Experiment;
  private reportedAt = 0;

  constructor(
    private readonly invocation: Invocation,
    private readonly design: DesignSources,
    private readonly study: Study,
    private readonly options: Options,
  ) {
    this.experiment = study.experiments[0]!;
  }

  whole(destination: Destination): number {
    const { study } = this;
    const tallies = study.experiments.map((experiment) => {
      const tally = new Tally(study, experiment);
      for (const row of this.rows(experiment)) {
        tally.add(row);
        if (tally.finished) break;
      }
      return tally;
    });
    return printStudy(this.invocation.terminal, study, tallies, destination);
  }

  /** A shard cannot know when a test has seen enough, so it makes all of its runs. */
  shard(shard: Shard): number {
    const { project, terminal } = this.invocation;
    const { experiments, settings } = this.study;
    const part = experiments.map((each) => Array.from(this.rows(each, shard), (row) => Array.from(row)));
    const design = fingerprintOf(project.parser, [this.design]);
    terminal.out(shardText({ command: "smc", shard, design, settings, part }));
    return EXIT.clean;
  }

  explain(failure: RunFailure): number {
    const { seed } = failure;
    const flags = [
      ...this.experiment.defines.map((define) => `-D${define}`),
      `--random-seed ${seed}`,
      ...(this.study.settings.shuffle ? [`--seed ${seed}`] : []),
    ];
    this.invocation.explain(failure);
    this.invocation.terminal.error(printable(`To repeat this run, use deltalens sim with ${flags.join(" ")}\n`));
    return failure.isModelsFault ? EXIT.found : EXIT.undecided;
  }

  private *rows(experiment: Experiment, { index, count }: Shard = { index: 1, count: 1 }): Generator<Row> {
    const { study, design, options } = this;
    const { project, terminal } = this.invocation;
    const { folder = terminal.folder, root = folder, stubs, reads } = project.configuration;
    const folders = [folder, dirname(design.root), root];
    const model = { units: design.units, stubs: stubs.functions, folders, readable: reads };
    const work = { share: { first: index - 1, stride: count }, threads: options.jobs || availableParallelism() };
    const each = Math.ceil(study.runs / count);
    let done = study.experiments.indexOf(experiment) * each;
    this.experiment = experiment;
    for (const row of sampleRows(project.parser, model, study, experiment, work)) {
      this.report(++done, each * study.experiments.length);
      yield row;
    }
  }

  private report(done: number, total: number): void {
    if (performance.now() - this.reportedAt < PROGRESS_MS) return;
    this.reportedAt = performance.now();
    const { terminal } = this.invocation;
    if (this.options.progress) terminal.error(`run ${done} of ${total}\n`);
    else terminal.progress(`run ${done} of ${total}`);
  }
}

export function run(invocation: Invocation, options: Options): number {
  return explainingMistakes(() => {
    const study = planStudy(settingsOf(invocation, options));
    if (options.shard && options.plot !== undefined) throw new UsageError("give --plot to merge, and not to a shard");
    const destination = destinationOf(study, options, inputsOf(invocation.project));
    const design = invocation.design();
    invocation.noteProblems(design);
    const runner = new StudyRunner(invocation, design, study, options);
    try {
      return options.shard ? runner.shard(options.shard) : runner.whole(destination);
    } catch (error) {
      if (error instanceof RunFailure) return runner.explain(error);
      throw error;
    }
  });
}
