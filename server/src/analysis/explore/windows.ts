// Takes a long run forward without observing it, and says where a search should look closely.
//
// A slice that runs code for the first time, or in which anything ends, is taken back and becomes a window. So does
// one slice in every few dozen, for a race that begins at no new code and then goes on.
import type { Stepper } from "./stepper";

/** In steps. A longer one costs more to search, and a shorter one more to look over for new code. */
const SLICE = 100_000;
const SLICES_BETWEEN_SAMPLES = 64;

export class Windows {
  /** The delta count at which the program ends, once a slice has come to that. */
  lastDelta = Infinity;
  /** The delta count up to which the present window is open. */
  private openUntil = -1;
  private blocksRun: number;
  private slices = 0;

  /** No window opens before the delta count `from`, up to which the run has been searched already. */
  constructor(
    private readonly stepper: Stepper,
    private readonly from: number,
    private readonly checkCancelled: () => void,
  ) {
    this.blocksRun = this.countBlocksRun();
  }

  get isOpen(): boolean {
    return this.stepper.simulation.deltaCount <= this.openUntil;
  }

  /** Goes from the start of one evaluation phase to that of a later one, and returns the cost; or opens a window, and stays. */
  skip(): number {
    const { stepper } = this;
    const { simulation, machine } = stepper;
    const [{ cost }, { now }] = [stepper, simulation];
    const mark = machine.journal.mark();
    const isWhole = this.runSlice();
    const blocksRun = this.countBlocksRun();
    const isNew = blocksRun > this.blocksRun || ++this.slices % SLICES_BETWEEN_SAMPLES === 0;
    this.blocksRun = blocksRun;
    // Time that stands still may be an endless loop, which the search knows how to tell.
    const isEventful = !isWhole || simulation.now === now || (isNew && simulation.deltaCount >= this.from);
    if (simulation.ending) this.lastDelta = simulation.deltaCount;
    if (isEventful) {
      this.openUntil = simulation.deltaCount;
      machine.journal.rollback(mark);
    }
    machine.journal.release(mark);
    return isEventful ? 0 : stepper.cost - cost;
  }

  /** False where the program or a process has ended otherwise than by returning, or a phase does not end. */
  private runSlice(): boolean {
    const { stepper } = this;
    const { simulation } = stepper;
    const end = stepper.cost + SLICE;
    this.checkCancelled();
    while (stepper.cost < end) {
      const limit = stepper.cost + SLICE * SLICES_BETWEEN_SAMPLES;
      while (simulation.hasRunnable) {
        const process = simulation.next();
        stepper.step(process);
        if (process.failure || stepper.cost > limit) return false;
      }
      if (!stepper.advance()) return false;
    }
    return true;
  }

  private countBlocksRun(): number {
    let count = 0;
    for (const blocks of this.stepper.machine.linker.coverage().values()) for (const hasRun of blocks) count += hasRun;
    return count;
  }
}
