// Changes what unseen calls give during simulation, where the design fails with their present results.
import { type Attempt, failureOf, goOn } from "../../kernel/elaboration/going-on";
import { type Assumption, keyOfCall } from "../../execution/unknown-values";
import type { Stepper } from "./stepper";

/** The design stands at its start. Says whether it has changed any. */
export function reviseAssumptions(stepper: Stepper, cost: number, checkCancelled: () => void): boolean {
  const { simulation, machine } = stepper;
  const { unknown } = machine;
  const assume = (assumptions: readonly Assumption[]) => {
    for (const { result, writes, counts, ...name } of assumptions)
      unknown.calls.get(keyOfCall(name))!.answer = { result, writes, counts };
  };
  const attempt = (assumptions: readonly Assumption[]): Attempt =>
    machine.journal.attempt(() => {
      assume(assumptions);
      const [began, clock] = [stepper.cost, unknown.clock];
      let stuck: Attempt["failure"];
      while (!stuck && stepper.cost < began + cost && stepper.advance()) {
        checkCancelled();
        const process = simulation.next();
        stepper.step(process);
        if (process.failure?.kind === "budget") stuck = { identity: process.name, site: process.failure.site };
      }
      const { ending } = simulation;
      const endsWell = ending?.kind === "finished" && ending.status === 0;
      const calls = unknown.ofSimulation.filter(({ latest }) => latest > clock).sort((a, b) => b.latest - a.latest);
      return {
        failure: stuck ?? (endsWell ? undefined : failureOf(simulation)),
        calls,
        assumptions: unknown.assumed,
        progress: simulation.deltaCount + calls.length,
        steps: stepper.cost - began,
      };
    });
  const first = attempt([]);
  const best = goOn(first, attempt, 8 * cost);
  assume(best.assumptions);
  return best !== first;
}
