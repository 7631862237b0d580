// Counts the work of a search, so that its verdict never depends on the speed of the machine.

/** In steps, each about as long as one instruction takes symbolically. */
const COSTS = { instruction: 1, slot: 1, literal: 40, node: 60, query: 4000, effort: 0.15 };

export class Budget {
  spent = 0;

  constructor(readonly limit: number) {}

  spend(work: keyof typeof COSTS, count = 1): void {
    this.spent += COSTS[work] * count;
  }
}
