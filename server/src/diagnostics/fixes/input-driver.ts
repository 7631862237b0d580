// Drives a module that is analysed alone with inputs that depend only on the tick, so that two versions get the same.
import type { Input, OpenModule } from "../../kernel/elaboration/open-module";
import { scramble } from "../../analysis/explore/scramble";

/** Resets are active at the start, and again after this many ticks. */
const RESET_PERIOD = 500;
const RESET_TICKS = 4;

function valueFor({ bits, resetLevel }: Input, tick: number, draw: number): number {
  if (resetLevel !== undefined) return Number(resetLevel === tick % RESET_PERIOD < RESET_TICKS);
  // Small values meet the module's constants and stay within its arrays.
  return draw % 2 ** Math.min(bits, tick < RESET_PERIOD ? 2 : 4);
}

/**
 * Inputs change in the delta cycle after a clock edge, as a register's output does, and without a clock in two delta
 * cycles in a row. So a delayed process that reads an input late, or misses a trigger, behaves differently.
 */
export class InputDriver {
  private readonly previous: OpenModule["stimulus"];
  private pendingTick: number | undefined;

  constructor(private readonly open: OpenModule) {
    this.previous = open.stimulus;
    const isClocked = open.inputs.some(({ isClock }) => isClock);
    open.stimulus = (tick) => {
      open.driveClocks(tick);
      if (!isClocked) this.change(tick, 0);
      this.pendingTick = tick;
    };
  }

  /** To be called before each activation. */
  changeAfterTick(): void {
    if (this.pendingTick !== undefined) this.change(this.pendingTick, 1);
    this.pendingTick = undefined;
  }

  release(): void {
    this.open.stimulus = this.previous;
  }

  private change(tick: number, round: number): void {
    this.open.inputs.forEach((input, index) => {
      if (!input.isClock && input.bits > 0) input.set(valueFor(input, tick, scramble(tick, round, index)));
    });
  }
}
