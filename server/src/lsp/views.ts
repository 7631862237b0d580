// The data behind the extension's race view, hierarchy view and status bar.
import { basename } from "node:path";
import type { ReportedFinding } from "../pipeline/report";
import { capitalise, conditionOf, conditionsOfPairs, reachOf } from "../pipeline/wording";
import type { Knowledge } from "./knowledge";
import type { Hierarchy, RaceView, Status } from "./protocol";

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

export function hierarchy(knowledge: Knowledge, design: string): Hierarchy | null {
  const overview = knowledge.overviews().find((known) => known.design === design);
  if (!overview) return null;
  const findings = knowledge.findingsOf(design).map(({ value }) => value);
  const loud = findings.filter(({ severity }) => severity !== "information");
  const concerns = (name: string, { race, steps, message }: ReportedFinding) =>
    race
      ? race.processes.some((racer) => racer.name === name)
      : message.includes(`'${name}'`) || steps?.some(({ process }) => process === name);
  return {
    entries: overview.value.objects.map(({ span, ...object }) => ({
      ...object,
      location: knowledge.documents.location(span, overview.then),
      findings: loud.filter((finding) => concerns(object.name, finding)).map(({ message }) => message),
    })),
    races: loud.flatMap(({ key, race }) =>
      race
        ? [{ id: key, processes: [race.processes[0].name, race.processes[1].name] as const, variables: race.variables }]
        : [],
    ),
  };
}

export function status(knowledge: Knowledge, state: Status["state"]): Status {
  const obstacles = knowledge
    .findings()
    .filter(({ value }) => value.rule === "not-analysed")
    .map(({ value, then }) => ({ message: value.message, location: knowledge.documents.location(value.span, then) }));
  const reach = knowledge.summaries().map((design) => `${basename(design.root)}: ${reachOf(design)}.`);
  return { state, ...knowledge.processes(), reach, obstacles };
}
