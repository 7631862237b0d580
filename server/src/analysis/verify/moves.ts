// What one step of the symbolic search asks of the scheduler, and the tree of such steps.
import type { TimeStep } from "../../kernel/loose-timing";
import type { Process } from "../../kernel/model";
import type { ScalarValue } from "../../ir/scalars";
import { entryOf, type IntrinsicName } from "../../model/intrinsics";
import type { Diagram } from "../../execution/symbolic/conditions/diagram";
import type { State } from "../../execution/symbolic/state";
import type { Term } from "../../execution/symbolic/terms/term";

/** A call of one of the scheduler's intrinsics. A list of events follows the other arguments. */
export interface Action<Argument = ScalarValue> {
  readonly name: IntrinsicName;
  readonly args: readonly Argument[];
}

export function eventsAmong<Argument>(name: IntrinsicName, args: readonly Argument[]): readonly Argument[] {
  if (name === "__dl_wait_list" || name === "__dl_next_trigger") return args.slice(3);
  return entryOf(name).onEvent ? args.slice(0, 1) : [];
}

/**
 * - `process`: one activation.
 * - `phase`: the update phase, and all that the scheduler does up to the next evaluation phase.
 * - `time`: under loose timing, one step of time. A `phase` then ends before it.
 * - `outside`: `sc_main` between two calls of `sc_start`, or the inputs of a module that stands alone.
 */
export type Actor =
  | { readonly kind: "process"; readonly process: Process }
  | { readonly kind: "time"; readonly step: TimeStep; readonly isPunctual: boolean }
  | { readonly kind: "phase" | "outside" };

export interface Move {
  readonly actor: Actor;
  readonly actions: readonly Action[];
  /** The process's function, or `sc_main`, has returned. */
  readonly returns: boolean;
}

/** An arbitrary value, which a witness must give if it was drawn `when` the witness's path is taken. */
export type Choice = { readonly value: Term; readonly when: Diagram } & (
  { readonly source: "rand" | "result" } | { readonly source: "input"; readonly port: string; readonly tick: number }
);

/** How the search came to a set of states, or to the end of a path. */
export interface Trail {
  readonly parent: SearchNode | undefined;
  readonly move: Move | undefined;
  /** Under which the move was taken. */
  readonly guard: Diagram;
  readonly choices: readonly Choice[];
  /** What the values that were left open on the way really are. With these, the guards are exact. */
  readonly truths: Term[];
}

/** A set of the model's states, in all of which the scheduler stands alike. */
export interface SearchNode extends Trail {
  readonly depth: number;
  state: State;
}

/** From the start on. */
export function pathTo(trail: Trail): Trail[] {
  const path: Trail[] = [];
  for (let each: Trail | undefined = trail; each; each = each.parent) path.push(each);
  return path.reverse();
}
