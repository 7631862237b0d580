// How a run of a whole program ends.
import type { Site } from "../ir/ir";
import type { Failure, FaultKind, Located, Unmodelled } from "../execution/outcome";
import type { Library } from "./library";
import { Message } from "./messages";
import type { Process, SimObject } from "./model";

/** A report of severity error or fatal, the kernel's or the model's own. */
export interface KernelError extends Located {
  /** 109 for E109; -1 for a message type of the user's. */
  readonly number: number;
  /** `complete binding failed`. */
  readonly type: string;
  /** What follows the type in the message; may be empty. */
  readonly detail: string;
  readonly process: Process | undefined;
  /** What it is about: the port; for E115 the signal and its two drivers. */
  readonly objects: readonly SimObject[];
  /** For E115 between processes, the first driver's write. */
  readonly earlierSite: Site | undefined;
  readonly duringElaboration: boolean;
  /** It came up as the ports were being checked, at the end of elaboration. */
  readonly completingBinding: boolean;
}

interface InProcess {
  /** Undefined in `sc_main`, a callback or an update. */
  readonly process: Process | undefined;
}

export type Ending =
  | { readonly kind: "finished"; readonly status: number }
  /** An error that nothing caught. Of binding errors `others` has those that the kernel would meet next. */
  | {
      readonly kind: "error";
      readonly error: KernelError;
      readonly others: readonly KernelError[];
      readonly aborted: boolean;
    }
  /** `sc_assert` or `assert`. */
  | ({ readonly kind: "assertion"; readonly message: string } & Located & InProcess)
  | ({ readonly kind: "fault"; readonly fault: FaultKind; readonly message: string } & Located & InProcess)
  | (Unmodelled & InProcess)
  | ({ readonly kind: "budget" } & Located & InProcess);

/** A report that nothing caught says more than the failure to which it led. */
export function endingOf(failure: Failure, process: Process | undefined, library: Library): Ending {
  const { errorEndsRun, latestError: error, otherErrors: others } = library;
  if (errorEndsRun && error) {
    if (error.number !== Message.assertionFailed)
      return { kind: "error", error, others, aborted: failure.kind === "fault" };
    const { detail: message, site, callSites } = error;
    return { kind: "assertion", message, site, callSites, process: error.process };
  }
  if (failure.kind === "exited") return { kind: "finished", status: failure.status };
  if (failure.kind === "fault" && failure.fault === "assertion")
    return { kind: "assertion", message: failure.message, site: failure.site, callSites: failure.callSites, process };
  return { ...failure, process };
}

/** `E109 complete binding failed: port not bound: port 'top.in' (sc_in)`, on one line. */
export function describeError({ number, type, detail }: KernelError): string {
  const text = detail === "" ? type : `${type}: ${detail}`;
  return (number < 0 ? text : `E${number} ${text}`).replace(/\s+/g, " ");
}

/** Whether it lies in how the design is put together, rather than in what one run computes. */
export const isDesignError = ({ number, duringElaboration }: KernelError): boolean =>
  duringElaboration || number === Message.multipleDrivers || number === Message.waitNotAllowed;
