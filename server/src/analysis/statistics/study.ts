// Plans the runs that some properties need, and gathers their outcomes into results.
import { errorAfter, estimatorOf, runsFor, type Accuracy, type Estimate, type Estimator } from "./estimators";
import { StudyError, type Property } from "./property";
import { parseProperty } from "./property-parser";
import type { Row, RunSettings } from "./sampler";
import { parseSweep, withBound, type Sweep } from "./sweep";

/** All that the results depend on, besides the design. */
export interface StudySettings extends RunSettings, Accuracy {
  readonly properties: readonly string[];
  /** Takes the place of `error`. */
  readonly runs?: number | undefined;
  readonly sweep?: string | undefined;
}

interface Question {
  /** Before a bound was put into it. */
  readonly written: string;
  /** The value of the sweep. */
  readonly point: string | undefined;
  readonly property: Property;
}

/** Questions that share their runs. */
export interface Experiment {
  /** As for `-D`. */
  readonly defines: readonly string[];
  readonly questions: readonly Question[];
}

export interface Study {
  readonly settings: StudySettings;
  readonly accuracy: Accuracy;
  /** Of each experiment, unless tests finish sooner. */
  readonly runs: number;
  readonly sweep: Sweep | undefined;
  readonly experiments: readonly Experiment[];
}

export interface Answer extends Estimate {
  readonly property: string;
  readonly kind: Property["kind"];
  readonly point: string | undefined;
}

/** Runs times properties. Each outcome takes eight bytes until its experiment ends. */
const MAX_OUTCOMES = 50_000_000;

function experimentsOf(properties: readonly string[], sweep: Sweep | undefined): Experiment[] {
  const questionsAt = (point?: string, texts = properties): Question[] =>
    properties.map((written, i) => ({ written, point, property: parseProperty(texts[i]!) }));
  if (!sweep) return [{ defines: [], questions: questionsAt() }];
  const { name, values } = sweep;
  const bounded = (value: string) => properties.map((text) => withBound(text, name, value));
  return bounded("").some((text, i) => text !== properties[i])
    ? [{ defines: [], questions: values.flatMap((value) => questionsAt(value, bounded(value))) }]
    : values.map((value) => ({ defines: [`${name}=${value}`], questions: questionsAt(value) }));
}

/** Throws `StudyError` and `PropertyError`. */
export function planStudy(settings: StudySettings): Study {
  const { confidence } = settings;
  if (settings.properties.length === 0) throw new StudyError("there is no property to check");
  if (!(confidence > 0 && confidence < 1)) throw new StudyError("the confidence lies strictly between 0 and 1");
  if (!(settings.error > 0 && settings.error < 0.5)) throw new StudyError("the error lies strictly between 0 and 0.5");
  if (settings.runs !== undefined && settings.runs < 2) throw new StudyError("it takes two runs at least");
  const runs = settings.runs ?? Math.max(2, runsFor(settings));
  const error = settings.runs === undefined ? settings.error : errorAfter(runs, confidence);
  const sweep = settings.sweep === undefined ? undefined : parseSweep(settings.sweep);
  const experiments = experimentsOf(settings.properties, sweep);
  if (runs * experiments[0]!.questions.length > MAX_OUTCOMES) {
    throw new StudyError(`${runs} runs of each property pass the limit of ${MAX_OUTCOMES} outcomes`);
  }
  return { settings, accuracy: { error, confidence }, runs, sweep, experiments };
}

/** Takes an experiment's rows in the order of their runs, so that it does not matter who made which. */
export class Tally {
  /** Runs that the model ended while a verdict was open and it still had work to do. */
  cutShort = 0;
  private readonly estimators: readonly Estimator[];

  constructor(
    { runs, accuracy }: Study,
    private readonly experiment: Experiment,
  ) {
    this.estimators = experiment.questions.map(({ property }) => estimatorOf(property, runs, accuracy));
  }

  get finished(): boolean {
    return this.estimators.every(({ finished }) => finished);
  }

  add(row: Row): void {
    this.estimators.forEach((estimator, i) => estimator.finished || estimator.add(row[i]!));
    this.cutShort += row[this.estimators.length]!;
  }

  answers(): Answer[] {
    return this.experiment.questions.map(({ written, point, property }, i) => ({
      property: written,
      kind: property.kind,
      point,
      ...this.estimators[i]!.estimate(),
    }));
  }
}
