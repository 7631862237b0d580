// The outcomes of an experiment's runs, in memory that all of its threads share.
import { Sampler, type Row } from "../analysis/statistics/sampler";
import type { Experiment, Study } from "../analysis/statistics/study";

/** The runs `first`, `first + stride` and so on. */
export interface RunShare {
  readonly first: number;
  readonly stride: number;
}

/** Each thread claims the next run that none has, and enters its row. */
export class RunTable {
  readonly length: number;
  readonly buffer: SharedArrayBuffer;
  private readonly width: number;
  private readonly outcomes: Float64Array;
  private readonly done: Int32Array;
  private readonly claimed: Int32Array;

  constructor(
    study: Study,
    experiment: Experiment,
    private readonly share: RunShare,
    buffer?: SharedArrayBuffer,
  ) {
    this.length = Math.max(0, Math.ceil((study.runs - share.first) / share.stride));
    this.width = experiment.questions.length + 1;
    const cells = this.length * this.width;
    this.buffer = buffer ?? new SharedArrayBuffer(8 * cells + 4 * (this.length + 1));
    this.outcomes = new Float64Array(this.buffer, 0, cells);
    this.done = new Int32Array(this.buffer, 8 * cells, this.length);
    this.claimed = new Int32Array(this.buffer, 8 * cells + 4 * this.length, 1);
  }

  claim(): number | undefined {
    const place = Atomics.add(this.claimed, 0, 1);
    return place < this.length ? place : undefined;
  }

  fill(place: number, sampler: Sampler): void {
    this.outcomes.set(sampler.run(this.share.first + place * this.share.stride), place * this.width);
    Atomics.store(this.done, place, 1);
  }

  /** Says whether it worked. Whoever needs a run that fails makes it again, and so the first failure is reported. */
  tryToFill(place: number, sampler: Sampler): boolean {
    try {
      this.fill(place, sampler);
      return true;
    } catch {
      return false;
    }
  }

  row(place: number): Row | undefined {
    const { width } = this;
    return Atomics.load(this.done, place) ? this.outcomes.subarray(place * width, (place + 1) * width) : undefined;
  }
}
