// The properties that can be verified beside the assertions, and those of them that the scheduler's state decides.
import { functionOf } from "../../kernel/elaboration/objects";
import type { Process } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import type { Node } from "../../frontend/syntax/ast";
import type { Move } from "./moves";

export const PROPERTIES = ["no-deadlock", "no-thread-ends", "single-write", "time-advances", "no-race"] as const;
export type Property = (typeof PROPERTIES)[number];

export interface Violation {
  readonly property: Property | "exclusive";
  /** A clause. */
  readonly reason: string;
  readonly node: Node | undefined;
}

export const placeOf = (process: Process | undefined): Node | undefined =>
  process && functionOf(process)?.declaration?.name;

/** Just after a move. `isOver` where the program does nothing more. */
export function violationAfter(
  simulation: Simulation,
  move: Move | undefined,
  isOver: boolean,
  wanted: ReadonlySet<Property>,
): Violation | undefined {
  const { events, lifecycle, processes, queue, timeText } = simulation;
  const ended = move?.returns && move.actor.kind === "process" ? move.actor.process : undefined;
  if (wanted.has("no-thread-ends") && ended?.terminated) {
    return { property: "no-thread-ends", reason: `'${ended.name}' ends at ${timeText}`, node: placeOf(ended) };
  }
  if (!wanted.has("no-deadlock") || !isOver || lifecycle.stopRequested) return undefined;
  const isStarved = queue.size === 0 && events.deltas.length === 0 && !events.timed.earliest();
  const waiter = isStarved ? processes.find(({ kind, terminated }) => kind !== "method" && !terminated) : undefined;
  return (
    waiter && {
      property: "no-deadlock",
      reason: `no event is left, and '${waiter.name}' still waits`,
      node: placeOf(waiter),
    }
  );
}
