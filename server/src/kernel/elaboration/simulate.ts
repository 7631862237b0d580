// Runs a design from start to end, for the `sim` command.
import type { Program } from "../../ir/ir";
import { describeError, type Ending } from "../ending";
import { type Chooser, runToEnd, shuffled } from "../run";
import type { Simulation } from "../simulation";
import { FastPath } from "../fast-path/fast-path";
import type { ByteString, Host } from "../../execution/host";
import type { FaultKind } from "../../execution/outcome";
import type { Node } from "../../frontend/syntax/ast";
import type { CheckedStart } from "./checked-start";
import { type Design, elaborate, type ElaborationOptions } from "./design";
import { VcdRecorder } from "./vcd";

export interface RunOptions {
  /** Shuffles the runnable processes. Without it or `choose`, they run as on Accellera's kernel. */
  readonly seed?: number | undefined;
  readonly choose?: Chooser | undefined;
  /** Makes what runs them in the kernel's order. */
  readonly fastPath?: ((simulation: Simulation) => FastPath) | undefined;
  /** Takes the text of a value change dump of every signal, piece by piece. */
  readonly vcd?: ((text: ByteString) => void) | undefined;
  /** Looks for misuses of memory. */
  readonly checked?: CheckedStart | undefined;
}

export interface SimulationOptions extends RunOptions {
  readonly host: Host;
  readonly args?: readonly string[] | undefined;
  readonly prepare?: ElaborationOptions["prepare"];
}

export interface SimulationResult {
  /** The model's own exit status, or what a shell gives for the signal that would end it; 3 where we had to stop. */
  readonly status: number;
  readonly ending: Ending;
  /** Why it ended early, for standard error: one sentence, and the user's place. */
  readonly problem: { readonly message: string; readonly node: Node | undefined } | undefined;
}

const UNDECIDED = 3;
const ABORTED = 134;
const SIGNALLED: Partial<Record<FaultKind, number>> = {
  "null-pointer": 139,
  "wild-pointer": 139,
  "stack-overflow": 139,
  "division-by-zero": 136,
  unreachable: 132,
};

/** Undefined where the program has no `sc_main`. */
export function simulate(program: Program, options: SimulationOptions): SimulationResult | undefined {
  const { host, args, checked } = options;
  const design = elaborate(program, {
    mode: "plain",
    host,
    args,
    prepare(machine, simulation) {
      checked?.prepare(machine, simulation);
      options.prepare?.(machine, simulation);
    },
    poll: checked?.poll,
    steps: Infinity,
    forWebAssembly: true,
  });
  return design && runDesign(design, options);
}

/** Runs an elaborated design on to its end. */
export function runDesign(
  { simulation, machine, elaborated }: Design,
  { seed, choose, vcd, checked, fastPath = (whole) => new FastPath(whole) }: RunOptions,
): SimulationResult {
  const recorder = vcd && elaborated ? VcdRecorder.streaming(simulation, vcd) : undefined;
  if (recorder) simulation.listener = recorder;
  const chooser = choose ?? (seed === undefined ? undefined : shuffled(seed));
  const fast = chooser ? undefined : fastPath(simulation);
  const activations = checked?.run(simulation, chooser) ?? 0;
  fast?.noteActivations(activations);
  let ending = fast ? fast.runToEnd() : runToEnd(simulation, chooser);
  recorder?.finish();
  const exits = ending.kind === "finished" || (ending.kind === "error" && !ending.aborted);
  for (let handler; exits && (handler = machine.journal.pop(machine.atExit));) {
    const outcome = machine.evaluate(handler.destroy, [handler.object]);
    if (outcome.kind !== "unmodelled" && outcome.kind !== "fault") continue;
    ending = { ...outcome, process: undefined };
    break;
  }
  return { status: statusOf(ending), ending, problem: problemOf(ending) };
}

function statusOf(ending: Ending): number {
  switch (ending.kind) {
    case "finished":
      return ending.status & 0xff;
    case "error":
      return ending.aborted ? ABORTED : 1;
    case "assertion":
      return ABORTED;
    case "fault":
      return SIGNALLED[ending.fault] ?? ABORTED;
    default:
      return UNDECIDED;
  }
}

/** Undefined where the program ran to its end. */
export function problemOf(ending: Ending): SimulationResult["problem"] {
  if (ending.kind === "finished") return undefined;
  const { process, site } = ending.kind === "error" ? ending.error : ending;
  const node = ending.kind === "unmodelled" ? ending.node : site?.node;
  return { message: `${causeOf(ending)}${process ? `, in process '${process.name}'` : ""}.`, node };
}

function causeOf(ending: Exclude<Ending, { kind: "finished" }>): string {
  switch (ending.kind) {
    case "error":
      return `The model ended with the error ${describeError(ending.error)}`;
    case "assertion":
      return `The assertion '${ending.message}' failed`;
    case "fault":
      return ending.fault === "memory" ? ending.message : `The model crashed: ${ending.message}`;
    case "unmodelled":
      return `Stopped at code that cannot be modelled: ${ending.reason}`;
    case "budget":
      return "Stopped after the budget of steps, perhaps in an endless loop";
  }
}
