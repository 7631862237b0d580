// The stage callbacks that the fast path makes, such as those of trace files.
import { Stage } from "../protocol";
import type { Simulation } from "../simulation";
import type { Scratch } from "./scratch";
import type { Structs } from "./structs";

export function writeWatchers({ lifecycle }: Simulation, { address, state, watcher }: Structs, scratch: Scratch): void {
  const { watchers } = lifecycle;
  const first = scratch.take(watcher.size * watchers.length);
  let stages = 0;
  watchers.forEach(({ address: callback, mask }, index) => {
    watcher.set(first + index * watcher.size, { callback, mask });
    stages |= mask;
  });
  state.set(address, { watchers: first, watcherCount: watchers.length, watchedStages: stages, stage: 0 });
}

/** Goes on from the middle of a callback, whose rest `finish` runs. */
export function resumeStage(simulation: Simulation, { address, state }: Structs, finish: () => void): void {
  const { lifecycle, library, phases } = simulation;
  const stage = state.get(address, "stage");
  const isAfterUpdate = stage === Stage.SC_POST_UPDATE;
  lifecycle.stage = isAfterUpdate ? "SC_POST_UPDATE" : "SC_PRE_TIMESTEP";
  finish();
  // A callback may add others.
  for (let index = state.get(address, "watcherIndex") + 1; index < lifecycle.watchers.length; index++) {
    const { address: callback, mask } = lifecycle.watchers[index]!;
    if (mask & stage) library.call("run_stage_callback", callback, stage);
  }
  lifecycle.stage = undefined;
  if (isAfterUpdate) phases.notifyAfterUpdate();
  else phases.resumeTimeStep(state.wide(address, "nextTime"));
}
