// The data behind the extension's hierarchy view.
import type { ReportedFinding } from "../pipeline/report";
import type { Knowledge } from "./knowledge";
import type { Hierarchy } from "./protocol";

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
