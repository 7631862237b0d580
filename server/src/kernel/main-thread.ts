// Runs `sc_main`: up to its first `sc_start`, from each to the next, and to its end.
import type { IrFunction } from "../ir/ir";
import type { ScalarValue } from "../ir/scalars";
import type { Failure, Outcome } from "../execution/outcome";
import type { Simulation } from "./simulation";

export interface MainCall {
  readonly entry: IrFunction;
  readonly args: readonly ScalarValue[];
}

/**
 * Runs the `prelude` and then `main`, up to the end of elaboration in its first `sc_start`: every port is bound and
 * no process has run. Says whether it got there; if not, the simulation's `ending` says why.
 */
export function runToFirstStart(simulation: Simulation, prelude: readonly IrFunction[], main: MainCall): boolean {
  const { machine } = simulation;
  for (const entry of prelude) {
    machine.start(simulation.main, entry);
    const outcome = machine.run(simulation.main);
    if (outcome.kind === "returned") continue;
    endProgram(simulation, outcome.kind === "suspended" ? startedTooEarly(entry) : outcome);
    return false;
  }
  machine.start(simulation.main, main.entry, main.args);
  runMain(simulation);
  return !simulation.ending;
}

/** Up to its next `sc_start`, or to its end. `result` is that of the call in which it stands. */
export function runMain(simulation: Simulation, result: ScalarValue = 0): void {
  const outcome = simulation.machine.run(simulation.main, result);
  if (outcome.kind !== "suspended") endProgram(simulation, outcome);
}

function endProgram(simulation: Simulation, outcome: Exclude<Outcome, { kind: "suspended" }>): void {
  if (outcome.kind === "returned") return simulation.fail({ kind: "exited", status: Number(outcome.value) }, undefined);
  if (outcome.kind !== "threw") return simulation.fail(outcome, undefined);
  const { site, callSites, type } = outcome;
  const isReport = type?.kind === "record" && type.tags.includes("report");
  if (isReport) simulation.machine.journal.set(simulation.library, "errorEndsRun", true);
  const message = `nothing catches an exception of type ${type?.name ?? "unknown"}`;
  simulation.fail({ kind: "fault", fault: "abort", message, site, callSites }, undefined);
}

function startedTooEarly({ declaration }: IrFunction): Failure {
  const reason = "sc_start runs before sc_main";
  return { kind: "unmodelled", reason, node: declaration, site: undefined, callSites: [] };
}
