// Counts a machine's steps, which are calls and turns of loops, and stops it at a limit.
import type { Processor } from "./processor";

/** About a millisecond of work. */
const STEPS_BETWEEN_POLLS = 20_000;

/** Generated code only counts the processor's fuel down. When that runs out, this takes stock and hands out more. */
export class StepBudget {
  private currentLimit = Infinity;
  /** The value of `steps` when the fuel runs out. */
  private fuelledUntil = 0;

  constructor(
    private readonly processor: Processor,
    private readonly poll: (() => void) | undefined,
    private readonly overrun: () => never,
  ) {}

  get steps(): number {
    return this.fuelledUntil - this.processor.fuel;
  }

  get limit(): number {
    return this.currentLimit;
  }

  set limit(limit: number) {
    this.currentLimit = limit;
    if (limit < this.fuelledUntil) this.fill(0);
  }

  spend(steps: number): void {
    this.processor.fuel -= steps;
    if (this.processor.fuel < 0) this.refuel();
  }

  refuel(): void {
    this.poll?.();
    const left = this.currentLimit - this.steps;
    this.fill(Math.max(0, Math.min(left, STEPS_BETWEEN_POLLS)));
    if (left < 0) this.overrun();
  }

  private fill(fuel: number): void {
    this.fuelledUntil = this.steps + fuel;
    this.processor.fuel = fuel | 0;
  }
}
