// What a program writes that its runs under analysis leave out: the samples of traces, and the words of exit handlers.
import type { Ending } from "../../kernel/ending";
import type { Simulation } from "../../kernel/simulation";
import { type ByteString, decodeText } from "../../execution/host";
import type { Callable, Machine } from "../../execution/machine";
import { QUIET } from "../../execution/memory";
import type { DataType } from "../../ir/data-type";
import { memberTagged } from "../../ir/layout";
import { Thread } from "../../execution/thread";
import { ACTIVATION_STEPS } from "./stepper";

const THROWN_AT_EXIT = "an exception is thrown as the program exits";

/** Enough to destroy a design that lies in global variables. */
const MOST_STEPS = 200_000;

/** Undefined where we cannot follow the calls; a failure counts as their last words. They leave no trace in the state. */
function printedBy(machine: Machine, calls: readonly (readonly [Callable, number])[]): ByteString | undefined {
  if (calls.length === 0) return "";
  const { memory, stepLimit } = machine;
  const { observer } = memory;
  memory.observer = undefined;
  machine.stepLimit = machine.steps + MOST_STEPS;
  try {
    return machine.journal.attempt(() => {
      const thread = new Thread(-1, true);
      for (const [entry, argument] of calls) {
        machine.start(thread, entry, [argument]);
        const outcome = machine.run(thread);
        if (thread.skipped.length > 0) return undefined;
        if (outcome.kind !== "returned") return outcome.kind === "fault" ? thread.output + outcome.message : undefined;
      }
      return thread.output;
    });
  } finally {
    memory.observer = observer;
    machine.stepLimit = stepLimit;
  }
}

/** What a function of the library prints of each traced variable, by its name in the trace. */
function askTraces({ machine, library, lifecycle }: Simulation, printer: string): (readonly [string, string])[] {
  const calls = lifecycle.watchers.map(({ address }) => [library.function(printer), address] as const);
  const lines = decodeText(printedBy(machine, calls) ?? "").matchAll(/^(\S+) (.*)$/gm);
  return [...lines].map(([, answer, name]) => [name!, answer!]);
}

/** By their names in the traces, as VCD has them: `b0110`, `r0.5`. Signals are left out. */
export const tracedValues = (simulation: Simulation): Map<string, string> =>
  new Map(askTraces(simulation, "print_traced"));

/** All that the open trace files follow, signals too. */
export function tracedObjects(simulation: Simulation): { name: string; type: DataType; start: number }[] {
  const { memory, program } = simulation.machine;
  return askTraces(simulation, "list_traced").flatMap(([name, address]) => {
    const entry = Number(address);
    const type = program.tableById(memory.pointer(entry, QUIET))?.dynamicType;
    const object = type && memberTagged(type, "value");
    if (object?.field.type.kind !== "pointer") return [];
    return { name, type: object.field.type.target(), start: memory.pointer(entry + object.offset, QUIET) };
  });
}

/** How the program ends once its static objects are destroyed too, which may check something. It leaves no trace in the state. */
export function endingAfterExit(simulation: Simulation): Ending {
  const { machine } = simulation;
  const ending = simulation.ending!;
  if (ending.kind !== "finished" || machine.atExit.length === 0) return ending;
  machine.stepLimit = machine.steps + ACTIVATION_STEPS;
  try {
    return machine.journal.attempt(() => {
      machine.journal.set(simulation, "ending", undefined);
      for (let handler; !simulation.ending && (handler = machine.journal.pop(machine.atExit));) {
        const outcome = machine.evaluate(handler.destroy, [handler.object]);
        if (outcome.kind === "threw")
          simulation.fail({ ...outcome, kind: "fault", fault: "abort", message: THROWN_AT_EXIT }, undefined);
        else if (outcome.kind !== "returned" && outcome.kind !== "suspended") simulation.fail(outcome, undefined);
      }
      return simulation.ending ?? ending;
    });
  } finally {
    machine.stepLimit = Infinity;
  }
}

/** What the destructors of static objects print, and the functions behind `atexit`. Undefined before the program's end. */
export function printedAtExit({ machine, ending }: Simulation): ByteString | undefined {
  if (ending?.kind !== "finished") return undefined;
  const calls = machine.atExit.toReversed().map(({ destroy, object }) => [destroy, object] as const);
  return printedBy(machine, calls);
}
