// Cuts short one call that takes too much work, so that it is approximated and the rest of the run is not lost.
import type { Frame } from "../../execution/symbolic/frames";
import { Stuck } from "../../execution/symbolic/state";
import type { Step } from "../../ir/visitors";

/** In terms and steps on diagrams. A container's operation takes a few hundred. */
const WORK_FOR_A_CALL = 1500;

export class Allowance {
  private readonly spent = new Set<Step>();
  private call: { readonly frame: Frame; readonly step: Step; readonly limit: number } | undefined;

  constructor(private readonly work: () => number) {}

  /** Hears of each step of the user's before it is followed. False for a call that has been too much before. */
  admits(frame: Frame, step: Step, mayBeCut: () => boolean): boolean {
    if (this.call && !this.isWithin(frame)) this.call = undefined;
    if (this.spent.has(step)) return false;
    if (!this.call && step.op === "call" && mayBeCut())
      this.call = { frame, step, limit: this.work() + WORK_FOR_A_CALL };
    return true;
  }

  check(running: Frame | undefined): void {
    if (!this.call || this.work() <= this.call.limit || !running || !this.isWithin(running)) return;
    this.spent.add(this.call.step);
    throw new Stuck("a call takes too long");
  }

  private isWithin({ owner, depth }: Frame): boolean {
    return owner === this.call!.frame.owner && depth > this.call!.frame.depth;
  }
}
