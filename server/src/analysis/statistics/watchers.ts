// Follows one property through one run, to the number that the run contributes.
import { advance, conclude, type Meanings, type Moment, type Obligation, obligationOf } from "./monitor";
import type { Formula } from "./property";

export interface Watcher {
  /** While the horizon is not past this, a sample changes nothing unless an atom has changed. */
  readonly steadyUntil: number;
  /** Takes a sample. Returns the outcome once that is known. */
  sample(now: Moment): number | undefined;
  /** Says, and does not keep, what a sample would show; the function then gives the outcome if that state lasts. */
  preview(now: Moment | undefined): number | (() => number);
}

interface Reading {
  readonly holds: () => boolean;
  value: boolean;
}

/** Most samples change nothing. One that reads as the last such sample did is not taken through the formula. */
export class FormulaWatcher<Atom> implements Watcher {
  private obligation: Obligation;
  /** The first `asked` are the atoms that the latest sample needed, in order. */
  private readonly readings: Reading[] = [];
  private asked = 0;
  steadyUntil = -1;

  constructor(formula: Formula<Atom>, { observe, ticksOf }: Meanings<Atom>) {
    const noting = (atom: Atom) => {
      const reading = { holds: observe(atom), value: false };
      return () => {
        this.readings[this.asked++] = reading;
        return (reading.value = reading.holds());
      };
    };
    this.obligation = obligationOf(formula, { observe: noting, ticksOf });
  }

  sample(now: Moment): number | undefined {
    if (now.horizon <= this.steadyUntil && this.readsAsBefore()) return undefined;
    const before = this.obligation;
    this.asked = 0;
    const next = (this.obligation = advance(before, now));
    if (typeof next === "boolean") return Number(next);
    this.steadyUntil = next === before ? next.steadyUntil : -1;
    return undefined;
  }

  private readsAsBefore(): boolean {
    for (let index = 0; index < this.asked; index++) {
      const reading = this.readings[index]!;
      if (reading.holds() !== reading.value) return false;
    }
    return true;
  }

  preview(now: Moment | undefined): number | (() => number) {
    this.steadyUntil = -1;
    this.asked = 0;
    const next = now ? advance(this.obligation, now) : this.obligation;
    return typeof next === "boolean" ? Number(next) : () => Number(conclude(next));
  }
}

/** The value of an expression at `deadline`, or its average up to then. */
export class ValueWatcher implements Watcher {
  readonly steadyUntil = -1;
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
