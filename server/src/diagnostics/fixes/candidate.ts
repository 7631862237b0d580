// An edit that may repair a race, before anything has been checked.
import type { DataField, RecordType } from "../../ir/data-type";
import type { Design } from "../../kernel/elaboration/design";
import type { RaceDetails, Racer, TextEdit } from "../rules/finding";
import type { RaceGraph, Side } from "./race-graph";
import type { UserCode } from "./user-code";
import type { Waits } from "./waits";

/** How the instances of one body are delayed, each by its own number of delta cycles. */
export interface InstanceDelays {
  /** One condition for each wait. */
  readonly guards: readonly string[];
  /** The member that they test, and its class. */
  readonly field: DataField;
  readonly owner: RecordType;
}

/** The order that a fix is to bring about. */
export interface Goal {
  readonly race: RaceDetails;
  readonly first: Side;
  readonly second: Side;
  readonly graph: RaceGraph;
  readonly design: Design;
  readonly code: UserCode;
  readonly waits: Waits;
  readonly instances?: InstanceDelays;
}

/** Why there is no fix of some kind, as a clause. */
export interface Obstacle {
  readonly why: string;
}

/** Why the analysis of the patched text turned a candidate down. */
export interface Rejection extends Obstacle {
  /** The second process's part in what is left of the race. `retry` gets its places in the original text. */
  readonly left?: readonly Racer[];
}

export interface Candidate {
  readonly title: string;
  /** Names the edit in a reason: `delaying 'tick'`. */
  readonly action: string;
  readonly edits: readonly TextEdit[];
  /** For each process that it adds, those of the original that it runs, in order. */
  readonly merged?: ReadonlyMap<string, readonly string[]>;
  /** It is right by its construction, even where the runs end before the race. */
  readonly needsNoRun?: boolean;
  /** A member that it takes to keep the value which elaboration gave it. */
  readonly reliesOn?: DataField | undefined;
  /** What is wrong with the patched design on some path, as a clause that goes on from `action`. */
  flawIn?(patched: Design): string | undefined;
  /** Another try that the rejection suggests. */
  retry?(rejection: Rejection): Candidate | undefined;
}

/** The candidates of one kind, best first. It gives none where the kind has nothing to do with the race. */
export type Strategy = (goal: Goal) => Iterable<Candidate | Obstacle>;
