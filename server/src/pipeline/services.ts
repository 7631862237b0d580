// What all the designs of one command or one editor share.
import { ConditionCache } from "../analysis/pairs/condition-cache";
import type { Host } from "../execution/host";
import type { Solver } from "../execution/symbolic/solver/solver";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { type Access, hostOf } from "./read-only-host";

/** Thrown through the analysis when an edit has outdated it. */
export class Cancelled extends Error {}

export interface Services {
  readonly parser: UnitParser;
  readonly solver: Solver;
  readonly conditions: ConditionCache;
  /** The files that a model sees. */
  readonly hostOf: (access: Access) => Host;
  /** Throws `Cancelled`. */
  readonly checkCancelled: () => void;
  /** Told of each piece of work that is done afresh, such as `elaborated sc_main`. */
  readonly trace: (work: string) => void;
  /** Told of an exception that should not have happened. */
  readonly logFault: (error: unknown) => void;
}

export function createServices(parser: UnitParser, solver: Solver, given: Partial<Services> = {}): Services {
  const nothing = () => undefined;
  return {
    conditions: new ConditionCache(given.trace),
    hostOf,
    checkCancelled: nothing,
    trace: nothing,
    logFault: nothing,
    ...given,
    parser,
    solver,
  };
}

export const stackOf = (error: unknown): string => (error instanceof Error && error.stack) || String(error);
