// Says on standard error how a model that `sim` runs misuses memory. The run goes on, as a native one may.
import { awaitsReset } from "../analysis/explore/resets";
import { decodeText } from "../execution/host";
import type { Misuse } from "../execution/sanitizer/faults";
import { describeMisuse } from "../execution/sanitizer/wording";
import type { Program } from "../ir/ir";
import type { Invocation } from "./invocation";
import { EXIT } from "./terminal";

export class ToldMisuses {
  /** For a model that exits with 0. An unwritten value leaves it so, since a native build mostly finds the same zero. */
  status: number = EXIT.clean;

  /** `flush` writes what the model has printed so far. */
  constructor(
    private readonly invocation: Invocation,
    private readonly program: Program,
    private readonly flush: () => void,
  ) {}

  tell(misuse: Misuse): void {
    const { rule, used } = misuse;
    if (this.invocation.project.configuration.severities[rule] === "off" || misuse.isInDoubt) return;
    if (misuse.rule === "uninitialised-read" && awaitsReset(misuse.detail, undefined, this.program)) return;
    if (rule !== "uninitialised-read") this.status = EXIT.found;
    const process = used.process ? `, in process '${decodeText(used.process)}'` : "";
    this.flush();
    this.invocation.explain({ message: `${describeMisuse(misuse)}${process}.`, node: used.site.node });
  }
}
