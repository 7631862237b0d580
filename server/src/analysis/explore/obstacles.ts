// What stops a run for a reason that is ours, and not the model's.
import { mayBeDueToArguments } from "../../kernel/elaboration/open-module";
import type { Ending } from "../../kernel/ending";
import type { Simulation } from "../../kernel/simulation";
import type { Gap } from "../pairs/model";
import type { Failure } from "../../execution/outcome";
import type { ModelFailure } from "./failures";

export interface Obstacle extends Gap {
  /** Undefined for `sc_main`. */
  readonly process: string | undefined;
}

export function obstacleOf(process: string | undefined, failure: Failure | Ending | undefined): Obstacle[] {
  if (failure?.kind === "unmodelled")
    return [{ process, reason: failure.reason, node: failure.node, unseen: failure.unseen }];
  if (failure?.kind !== "budget") return [];
  return [{ process, reason: "it runs for longer than the budget without a wait", node: failure.site?.node }];
}

/** A failure that may come only from our running the model without its data. */
export function obstacleInPlaceOf(ending: ModelFailure, lacked: string): Obstacle[] {
  if (ending.kind === "error" && !mayBeDueToArguments(ending.error)) return [];
  // The iterator checker has weighed that already.
  if (ending.kind === "fault" && ending.fault === "iterator") return [];
  const { site, process } = ending.kind === "error" ? ending.error : ending;
  return [{ process: process?.name, reason: `it fails without ${lacked}, which is not there`, node: site?.node }];
}

/** All that the run has met so far. */
export function obstaclesIn(simulation: Simulation): Obstacle[] {
  const { ending, main, library } = simulation;
  const { processes } = simulation.phases.playback ?? simulation;
  return [
    ...[...main.skipped, ...library.thread.skipped].flatMap((failure) => obstacleOf(undefined, failure)),
    ...obstacleOf(ending && "process" in ending ? ending.process?.name : undefined, ending),
    ...processes.flatMap(({ name, thread, failure }) =>
      [failure, ...thread.skipped].flatMap((each) => obstacleOf(name, each)),
    ),
  ];
}
