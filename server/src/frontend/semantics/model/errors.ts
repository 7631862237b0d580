// The ways in which typing gives up.
import type { Node } from "../../syntax/ast";

/** Substitution failures are common and expected, so these carry no stack trace. */
class Traceless extends Error {
  constructor(message: string) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = limit;
  }
}

/** Code that is ill-formed, or that we cannot model. */
export class CompileError extends Traceless {
  constructor(
    message: string,
    public node?: Node,
    /** The cause is a name that nothing we can see declares. */
    readonly unseen = false,
  ) {
    super(message);
  }

  /** Set where no compiler would take it for a failed substitution. As the program compiles, the fault is then ours. */
  hard = false;
}

/** A class whose definition we see whole lacks the member that is named, so that has yet to be written. */
export class MissingMember extends CompileError {}

/** A template parameter was needed before it was deduced. */
export class StillDependent extends Traceless {}

export const STILL_DEPENDENT = new StillDependent("depends on a template parameter");

export function fail(message: string, node?: Node): never {
  throw new CompileError(message, node);
}

/** Marks a `CompileError` as one that no substitution may pass over. */
export function hardened<T>(error: T): T {
  if (error instanceof CompileError) error.hard = true;
  return error;
}

/** For what we cannot read, or have no room for. */
export function refuse(message: string, node?: Node): never {
  throw hardened(new CompileError(message, node));
}

/** Undefined where the substitution fails. To pass over a fault of ours here would silently choose other code. */
export function substituted<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof CompileError && !error.hard) return undefined;
    throw error;
  }
}

/** Undefined where `attempt` fails for any reason. */
export function tentatively<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Turns anything thrown while typing `node` into a cause with a place, so that it spoils only that construct. */
export function asCompileError(error: unknown, node: Node | undefined): CompileError {
  if (error instanceof CompileError) {
    if (!error.node || (error.node.at.library && node && !node.at.library)) {
      return new CompileError(error.message, node, error.unseen);
    }
    return error;
  }
  if (error instanceof RangeError) return new CompileError("this code is nested too deeply", node);
  if (error instanceof TypeError || error instanceof StillDependent) {
    return new CompileError(`the front end failed here (${error.message})`, node);
  }
  throw error;
}
