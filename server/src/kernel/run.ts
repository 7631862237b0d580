// Runs a simulation to its end, in the default order or in another that the standard allows.
import type { Ending } from "./ending";
import type { Process } from "./model";
import type { Simulation } from "./simulation";

/** Picks one of the runnable processes, of which there are at least two. They come in the default order. */
export type Chooser = (runnable: readonly Process[]) => Process;

/** The process to run next. Some must be runnable. */
export const chosen = (simulation: Simulation, choose: Chooser | undefined): Process =>
  choose && simulation.queue.size > 1 ? choose(simulation.runnable()) : simulation.next();

export function runToEnd(simulation: Simulation, choose?: Chooser): Ending {
  while (simulation.advance()) simulation.step(chosen(simulation, choose));
  return simulation.ending!;
}

/** The same seed gives the same schedule. */
export function shuffled(seed: number): Chooser {
  let state = seed | 0;
  return (runnable) => {
    // A Weyl sequence through the finaliser of MurmurHash3, so that neighbouring seeds share nothing.
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return runnable[((bits ^ (bits >>> 16)) >>> 0) % runnable.length]!;
  };
}
