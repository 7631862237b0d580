// What a program writes that its runs under analysis leave out: the samples of traces, and the words of exit handlers.
import type { Simulation } from "../kernel/simulation";
import { type ByteString, decodeText } from "../runtime/host";
import type { Callable, Machine } from "../runtime/machine";
import { Thread } from "../runtime/thread";

/** Enough to destroy a design that lies in global variables. */
const MOST_STEPS = 200_000;

/** Undefined where one of the calls does not return. They leave no trace in the state. */
function printedBy(machine: Machine, calls: readonly (readonly [Callable, number])[]): ByteString | undefined {
  if (calls.length === 0) return "";
  const { memory, stepLimit } = machine;
  const { observer } = memory;
  memory.observer = undefined;
  machine.stepLimit = machine.steps + MOST_STEPS;
  try {
    return machine.journal.attempt(() => {
      const thread = new Thread(-1, true);
      const returns = ([entry, argument]: (typeof calls)[number]) => {
        machine.start(thread, entry, [argument]);
        return machine.run(thread).kind === "returned" && thread.skipped.length === 0;
      };
      return calls.every(returns) ? thread.output : undefined;
    });
  } finally {
    memory.observer = observer;
    machine.stepLimit = stepLimit;
  }
}

/** By their names in the traces, as VCD has them: `b0110`, `r0.5`. Signals are left out. */
export function tracedValues({ machine, library, lifecycle }: Simulation): Map<string, string> {
  const calls = lifecycle.watchers.map(({ address }) => [library.function("print_traced"), address] as const);
  const lines = decodeText(printedBy(machine, calls) ?? "").matchAll(/^(\S+) (.*)$/gm);
  return new Map([...lines].map(([, value, name]) => [name!, value!]));
}

/** What the destructors of static objects print, and the functions behind `atexit`. Undefined before the program's end. */
export function printedAtExit({ machine, ending }: Simulation): ByteString | undefined {
  if (ending?.kind !== "finished") return undefined;
  const calls = machine.atExit.toReversed().map(({ destroy, object }) => [destroy, object] as const);
  return printedBy(machine, calls);
}
