// What all the designs of one command or one editor share.
import { ConditionCache } from "../pairs/condition-cache";
import type { Host } from "../runtime/host";
import { Z3Solver } from "../symbolic/solver/z3";
import type { UnitParser } from "../syntax/unit-parser";

/** Thrown through the analysis when an edit has outdated it. */
export class Cancelled extends Error {}

export interface Services {
  readonly parser: UnitParser;
  readonly solver: Z3Solver;
  readonly conditions: ConditionCache;
  /** What a model may reach under analysis: it reads files, and writes none. */
  readonly host: Pick<Host, "readFile">;
  /** Throws `Cancelled`. */
  readonly checkCancelled: () => void;
  /** Told of each piece of work that is done afresh, such as `elaborated sc_main`. */
  readonly trace: (work: string) => void;
  /** Told of an exception that should not have happened. */
  readonly logFault: (error: unknown) => void;
}

export function createServices(parser: UnitParser, given: Partial<Services> = {}): Services {
  const nothing = () => undefined;
  return {
    solver: new Z3Solver(),
    conditions: new ConditionCache(),
    host: {},
    checkCancelled: nothing,
    trace: nothing,
    logFault: nothing,
    ...given,
    parser,
  };
}

export const stackOf = (error: unknown): string => (error instanceof Error && error.stack) || String(error);
