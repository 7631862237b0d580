// Turns a path of the search into a witness: inputs from the solver, and the order in which its processes ran.
import type { PhaseOrder } from "../explore/schedule";
import { WITNESS_VERSION, type Delay, type Witness } from "../explore/witness";
import { evaluateAll, type Valuation } from "../../execution/symbolic/terms/rewriting";
import { pathTo, type Choice, type Trail } from "./moves";
import type { Search } from "./search";

/** One query holds the whole path, and the verdict hangs on it. */
const EFFORT = 20_000_000;

/** `spurious` where the model cannot take the path: widening let it through. */
export async function witnessOf(
  search: Search,
  end: Trail,
  earlierDraws: readonly number[],
): Promise<Witness | "spurious" | "undecided"> {
  const { diagrams, memory } = search.environment;
  const path = pathTo(end);
  const claims = new Set(path.flatMap(({ guard, truths }) => [diagrams.toTerm(guard), ...truths]));
  const answer = await search.feasibility.solve([...claims], EFFORT);
  if (answer.verdict !== "possible") return answer.verdict === "impossible" ? "spurious" : "undecided";

  const chosen = takenChoices(search, path, answer.model);
  const from = (source: Choice["source"]) =>
    chosen.filter(({ choice }) => choice.source === source).map(({ value }) => value);
  const unlessEmpty = <T>(list: readonly T[]) => (list.length > 0 ? list : undefined);
  const { open, simulation } = search.setting.design;
  const schedule = { phases: ordersOf(search, path) };
  return {
    version: WITNESS_VERSION,
    schedule,
    delays: search.setting.looseTiming ? delaysOf(path) : undefined,
    draws: unlessEmpty([...earlierDraws, ...from("rand").map(Number)]),
    results: search.environment.callsUndefined ? from("result").map(String) : undefined,
    initial: unlessEmpty(memory.forWitness(answer.model)),
    ...(open && {
      module: open.moduleClass.type.name,
      inputs: chosen.flatMap(({ choice, value }) =>
        choice.source === "input" ? { tick: choice.tick, port: choice.port, value: String(value) } : [],
      ),
      ticks: simulation.phases.ticks,
    }),
  };
}

/** The steps of time that a replay would not take by itself. */
function delaysOf(path: readonly Trail[]): Delay[] {
  const steps = path.flatMap(({ move }) => (move?.actor.kind === "time" ? move.actor : []));
  return steps.flatMap(({ step: { advances, late }, isPunctual }, step) =>
    isPunctual ? [] : { step, advances, late },
  );
}

function takenChoices(
  { environment }: Search,
  path: readonly Trail[],
  model: Valuation,
): { choice: Choice; value: bigint }[] {
  const choices = path.flatMap((trail) => trail.choices);
  const values = evaluateAll(
    choices.flatMap(({ when, value }) => [environment.diagrams.toTerm(when), value]),
    model,
  );
  return choices.flatMap((choice, i) => (values[2 * i] === 1n ? { choice, value: values[2 * i + 1]! } : []));
}

/** The phases that leave the default order. The scheduler comes to stand before the path's last move. */
function ordersOf({ scheduler }: Search, path: readonly Trail[]): PhaseOrder[] {
  const { simulation } = scheduler;
  const phases = new Map<number, { order: string[]; departed: number }>();
  for (const { parent, move } of path) {
    if (parent) scheduler.goTo(parent);
    if (move?.actor.kind !== "process") continue;
    const phase = phases.get(simulation.deltaCount) ?? { order: [], departed: 0 };
    phases.set(simulation.deltaCount, phase);
    phase.order.push(move.actor.process.name);
    if (move.actor.process !== simulation.next()) phase.departed = phase.order.length;
  }
  return [...phases].flatMap(([delta, { order, departed }]) =>
    departed > 0 ? { delta, order: order.slice(0, departed) } : [],
  );
}
