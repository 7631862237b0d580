// All that the runs of a design have shown.
import type { Coverage } from "../../execution/linker";
import type { Misuse } from "../../execution/sanitizer/faults";
import type { Breach } from "../monitors/breach";
import type { EndlessLoop } from "./endless";
import type { ModelFailure } from "./failures";
import type { Standing } from "./meetings";
import type { FoundMisuse } from "./misuses";
import type { Obstacle } from "./obstacles";
import type { Race } from "./race";
import type { Recording } from "./recording";
import type { Standstill } from "./standstill";
import type { SweepResult } from "./sweep";
import type { Witness } from "./witness";

/** How a run came to something. */
export interface Occurrence {
  readonly witness: Witness;
  /** In the order that Accellera's kernel takes. */
  readonly isDefault: boolean;
  readonly time: string;
}

/** The run in the default order. */
export interface DefaultRun {
  readonly result: SweepResult;
  readonly recording: Recording | undefined;
  /** What it was allowed to cost. */
  readonly budget: number;
  /** It went on beyond the usual budget, because of what had been found by then. */
  readonly isExtended: boolean;
}

export interface Outcomes {
  readonly races: Race[];
  readonly failures: (Occurrence & { readonly ending: ModelFailure; readonly after: readonly Misuse[] })[];
  readonly misuses: readonly FoundMisuse[];
  readonly loops: (Occurrence & EndlessLoop)[];
  readonly standstills: (Occurrence & Standstill)[];
  readonly breaches: (Occurrence & Breach)[];
  readonly obstacles: Obstacle[];
  /**
   * Proved: under every schedule the program ends, with the same output from each process and the same values on the
   * signals. Never so for one that draws random numbers.
   */
  isExhaustive: boolean;
  /** The simulated time up to which the default order was searched, as SystemC prints it. */
  reached: string;
  /** Whether the program came to its end in that run. A failure may leave much of it unsearched. */
  finished: boolean;
  /** Whether the budget ended it, with the program still going. */
  isCut: boolean;
  /** Where it was cut and a far run went on, which looked for races only in windows: how far that came. */
  far: { readonly reached: string; readonly finished: boolean } | undefined;
  /** What a far run could cost, in steps. */
  farSteps: number;
  /** The user's code that any of the runs came to. */
  coverage: Coverage;
  /** Undefined for a module alone. */
  defaultRun: DefaultRun | undefined;
  /** The names of the processes whose order has made any difference. */
  readonly differing: ReadonlySet<string>;
  standing(a: string, b: string): Standing;
}
