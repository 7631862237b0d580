// The data behind the extension's race view.
import { capitalise, conditionOf, conditionsOfPairs } from "../pipeline/wording";
import type { Knowledge } from "./knowledge";
import type { RaceView } from "./protocol";

export function raceView(knowledge: Knowledge, id: string): RaceView | null {
  const known = knowledge.finding(id);
  if (!known?.value.race) return null;
  const { message, race, fixes = [], whyNoFix, witness } = known.value;
  const locate = knowledge.documents.location.bind(knowledge.documents);
  const { words, predicate } = conditionOf(race);
  const whole = knowledge.showing(id)?.value ?? known.value;
  const racers = [...race.processes, ...(whole.pairs ?? []).flatMap((pair) => pair.race?.processes ?? [])];
  return {
    id,
    message,
    variables: race.variables,
    processes: racers
      .filter((racer, index) => index === racers.findIndex(({ name }) => name === racer.name))
      .map(({ name, definition }) => ({ name, location: locate(definition, known.then) })),
    pairs: whole.pairs && conditionsOfPairs(whole),
    condition: capitalise(words) + (predicate === undefined ? "." : ""),
    predicate,
    exactlyWhen: race.exactlyWhen,
    trace: race.trace && {
      ...race.trace,
      inputs: race.trace.inputs ?? [],
      orders: race.trace.orders.map((order) => ({
        ...order,
        steps: order.steps.map(({ span, ...step }) => ({ ...step, location: span && locate(span, known.then) })),
      })),
    },
    fixes: fixes.map(({ title }) => title),
    whyNoFix,
    hasWitness: witness !== undefined,
  };
}
