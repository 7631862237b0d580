// Finds the signals that only one process can write, whose writer policy therefore needs no check.
import { addressIn } from "./settled-values";
import { Routine, targetOf } from "./routine";

/** A process's routine, or "any" for code that several processes may run. */
type Runner = Routine | "any";

const joined = (known: Runner | undefined, runner: Runner): Runner => (!known || known === runner ? runner : "any");

/**
 * Their addresses. `processes` has the routine of each process, and `shared` those that the scheduler may call within any
 * of them.
 */
export function signalsWithOneWriter(processes: readonly Routine[], shared: readonly Routine[]): Set<number> {
  const runners = new Map<Routine, Runner>();
  const waiting: Routine[] = [];
  const reach = (routine: Routine, runner: Runner) => {
    const before = runners.get(routine);
    runners.set(routine, joined(before, runner));
    if (runners.get(routine) !== before) waiting.push(routine);
  };
  for (const routine of processes) reach(routine, runners.has(routine) ? "any" : routine);
  for (const routine of shared) reach(routine, "any");

  const writers = new Map<number, Runner>();
  let ofUnknownSignals: Runner | undefined;
  for (let routine; (routine = waiting.pop());) {
    const runner = runners.get(routine)!;
    for (const call of routine.calls()) {
      const target = targetOf(call);
      if (target instanceof Routine) reach(target, runner);
      if (target.intrinsic !== "__dl_note_writer") continue;
      const signal = addressIn(call.args[0]);
      if (signal === undefined) ofUnknownSignals = joined(ofUnknownSignals, runner);
      else writers.set(signal, joined(writers.get(signal), runner));
    }
  }
  return new Set(
    [...writers].flatMap(([signal, writer]) => (joined(ofUnknownSignals, writer) === "any" ? [] : [signal])),
  );
}
