// How the paths of one symbolic run end.
import type { Site } from "../../ir/ir";
import type { Term } from "./terms/term";
import type { State } from "./state";

export interface Returned {
  readonly state: State;
  readonly value: Term | undefined;
}

/** Code that cannot be modelled has a node, but no site of its own. */
export type StopSite = Partial<Pick<Site, "id" | "node">>;

export interface Stopped {
  /** `failed` is an error of the model's own; `stuck` is our limit. */
  readonly kind: "failed" | "stuck";
  readonly state: State;
  readonly reason: string;
  readonly site: StopSite | undefined;
}

/** The guards of all these exclude each other, and together make up the guard that the run began with. */
export interface Outcome {
  readonly returned: Returned | undefined;
  /** The thread's position and registers are among each state's facts. */
  readonly suspended: readonly State[];
  readonly stopped: readonly Stopped[];
}
