// Follows one property through one run, to the number that the run contributes.
import { advance, conclude, type Moment, type Obligation } from "./monitor";

export interface Watcher {
  /** Takes a sample. Returns the outcome once that is known. */
  sample(now: Moment): number | undefined;
  /** Says, and does not keep, what a sample would show; the function then gives the outcome if that state lasts. */
  preview(now: Moment | undefined): number | (() => number);
}

export class FormulaWatcher implements Watcher {
  constructor(private obligation: Obligation) {}

  sample(now: Moment): number | undefined {
    const next = (this.obligation = advance(this.obligation, now));
    return typeof next === "boolean" ? Number(next) : undefined;
  }

  preview(now: Moment | undefined): number | (() => number) {
    const next = now ? advance(this.obligation, now) : this.obligation;
    return typeof next === "boolean" ? Number(next) : () => Number(conclude(next));
  }
}

/** The value of an expression at `deadline`, or its average up to then. */
export class ValueWatcher implements Watcher {
  private value = 0;
  private since = 0;
  private integral = 0;

  constructor(
    private readonly read: () => number,
    private readonly deadline: number,
    private readonly averages: boolean,
  ) {}

  sample({ time, horizon }: Moment): number | undefined {
    if (time <= this.deadline) {
      this.integral += this.value * (time - this.since);
      this.value = this.read();
      this.since = time;
    }
    return horizon > this.deadline ? this.outcome() : undefined;
  }

  preview(now: Moment | undefined): number | (() => number) {
    const copy = Object.assign(new ValueWatcher(this.read, this.deadline, this.averages), this);
    return (now && copy.sample(now)) ?? (() => copy.outcome());
  }

  private outcome(): number {
    const { value, deadline } = this;
    return this.averages && deadline > 0 ? (this.integral + value * (deadline - this.since)) / deadline : value;
  }
}
