// Turns the outcomes of runs, taken in order, into estimates and verdicts of a stated accuracy.
import type { Property } from "./property";

export interface Accuracy {
  /** Half the width of a probability's interval; for a test, of the region in which either verdict will do. */
  readonly error: number;
  readonly confidence: number;
}

export interface Estimate {
  /** A probability, or an expected value. */
  readonly value: number;
  readonly interval: readonly [number, number];
  readonly runs: number;
  /** The verdict of a test. */
  readonly holds?: boolean;
}

export interface Estimator {
  /** Whether further runs would be ignored. */
  readonly finished: boolean;
  add(outcome: number): void;
  estimate(): Estimate;
}

// The Chernoff-Hoeffding bound: the mean of n outcomes misses by more than e with probability at most 2 exp(-2 n e²).
export const runsFor = ({ error, confidence }: Accuracy): number =>
  Math.ceil(Math.log(2 / (1 - confidence)) / (2 * error ** 2));

export const errorAfter = (runs: number, confidence: number): number =>
  Math.sqrt(Math.log(2 / (1 - confidence)) / (2 * runs));

function proportion(successes: number, runs: number, confidence: number): Estimate {
  const [value, error] = [successes / runs, errorAfter(runs, confidence)];
  return { value, interval: [Math.max(0, value - error), Math.min(1, value + error)], runs };
}

class Proportion implements Estimator {
  protected runs = 0;
  protected successes = 0;

  constructor(
    protected readonly planned: number,
    protected readonly confidence: number,
  ) {}

  get finished(): boolean {
    return this.runs === this.planned;
  }

  add(outcome: number): void {
    this.runs++;
    this.successes += outcome;
  }

  estimate(): Estimate {
    return proportion(this.successes, this.runs, this.confidence);
  }
}

/**
 * Wald's sequential probability ratio test. It takes half of the risk of a wrong verdict. Where it is still open after
 * the planned runs the estimate decides, which by the one-sided Hoeffding bound takes the other half.
 */
class RatioTest extends Proportion {
  private readonly boundary: number;
  private readonly perSuccess: number;
  private readonly perFailure: number;
  /** The log of the likelihood ratio of "above the threshold" to "below". */
  private evidence = 0;

  constructor(
    planned: number,
    { error, confidence }: Accuracy,
    private readonly threshold: number,
    private readonly atLeast: boolean,
  ) {
    super(planned, confidence);
    const [below, above] = [Math.max(0, threshold - error), Math.min(1, threshold + error)];
    this.boundary = Math.log(2 / (1 - confidence));
    this.perSuccess = Math.log(above / below);
    this.perFailure = Math.log((1 - above) / (1 - below));
  }

  override get finished(): boolean {
    return super.finished || Math.abs(this.evidence) >= this.boundary;
  }

  override add(outcome: number): void {
    super.add(outcome);
    this.evidence += outcome ? this.perSuccess : this.perFailure;
  }

  override estimate(): Estimate {
    const { evidence, successes, runs } = this;
    const isAbove = Math.abs(evidence) >= this.boundary ? evidence > 0 : successes / runs >= this.threshold;
    // The test chose when to stop, so the interval has to hold after any number of runs.
    const confidence = 1 - (1 - this.confidence) / this.planned;
    return { ...proportion(successes, runs, confidence), holds: isAbove === this.atLeast };
  }
}

/** The `z` for which a normal variable lies within `z` standard deviations with this probability. */
function normalQuantile(confidence: number): number {
  const within = (z: number): number => {
    let sum = 0;
    for (let term = z, k = 3; sum + term > sum; term *= (z * z) / k, k += 2) sum += term;
    return sum * Math.exp((-z * z) / 2) * Math.sqrt(2 / Math.PI);
  };
  let z = 0;
  for (let stride = 4; stride > 1e-9; stride /= 2) if (within(z + stride) < confidence) z += stride;
  return z;
}

/** Nothing bounds the values, so the interval rests on the central limit theorem. */
class Mean implements Estimator {
  private runs = 0;
  private mean = 0;
  private squaredDeviations = 0;

  constructor(
    private readonly planned: number,
    private readonly confidence: number,
  ) {}

  get finished(): boolean {
    return this.runs === this.planned;
  }

  add(outcome: number): void {
    const deviation = outcome - this.mean;
    this.mean += deviation / ++this.runs;
    this.squaredDeviations += deviation * (outcome - this.mean);
  }

  estimate(): Estimate {
    const { mean, runs } = this;
    const error = normalQuantile(this.confidence) * Math.sqrt(this.squaredDeviations / (runs - 1) / runs);
    return { value: mean, interval: [mean - error, mean + error], runs };
  }
}

export function estimatorOf(property: Property, runs: number, accuracy: Accuracy): Estimator {
  if (property.kind === "test") return new RatioTest(runs, accuracy, property.threshold, property.atLeast);
  return property.kind === "estimate" ? new Proportion(runs, accuracy.confidence) : new Mean(runs, accuracy.confidence);
}
