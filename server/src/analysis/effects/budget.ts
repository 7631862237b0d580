// Bounds the static pass, whose work on a large simulator can outgrow any time and memory.

/** The static pass gave up. Only its own results are lost. */
export class OverBudget extends Error {}

/** A unit is about one instruction in one context. Some four seconds, and over ten times what any of Accellera's examples takes. */
const WORK = 1_500_000;
/** The work grows with the design, however plain that is. */
const WORK_FOR_A_PROCESS = 2000;
const WORK_BETWEEN_POLLS = 2000;

export class Budget {
  spent = 0;
  private limit: number;
  private nextPoll = WORK_BETWEEN_POLLS;

  /** `poll` cancels by throwing. */
  constructor(
    processes: number,
    work = WORK,
    private readonly poll?: () => void,
  ) {
    this.limit = work + processes * WORK_FOR_A_PROCESS;
  }

  /** What is asked of a finished pass has budgets of its own. */
  lift(): void {
    this.limit = Infinity;
  }

  spend(work: number): void {
    if ((this.spent += work) < this.nextPoll) return;
    if (this.spent > this.limit) throw new OverBudget("the static analysis takes more work than its budget");
    this.nextPoll = this.spent + WORK_BETWEEN_POLLS;
    this.poll?.();
  }
}

/** What handling one address of a set, or one effect, is worth. */
export const ADDRESS_WORK = 1 / 8;
