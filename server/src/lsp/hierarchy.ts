// The data behind the extension's tree and block diagram.
import type { Span } from "../base/source/span";
import type { ReportedFinding } from "../pipeline/report";
import type { Knowledge } from "./knowledge";
import type { Hierarchy, ListedDesign } from "./protocol";

export function listedDesigns(knowledge: Knowledge): ListedDesign[] {
  const files = new Map(knowledge.overviews().map(({ design, value }) => [design, value.structure.files]));
  return knowledge.designs.map((design) => ({
    ...design,
    documents: (files.get(design.id) ?? []).map((file) => knowledge.documents.uriOf(file)),
  }));
}

export function hierarchy(knowledge: Knowledge, design: string): Hierarchy | null {
  const overview = knowledge.overviews().find((known) => known.design === design);
  if (!overview) return null;
  const { objects, structure } = overview.value;
  const locate = (span: Span) => knowledge.documents.location(span, overview.then);
  const findings = knowledge.findingsOf(design).map(({ value }) => value);
  const loud = findings.filter(({ severity }) => severity !== "information");
  const concerns = (name: string, { race, steps, message }: ReportedFinding) =>
    race
      ? race.processes.some((racer) => racer.name === name)
      : message.includes(`'${name}'`) || steps?.some(({ process }) => process === name);
  const usesOf = new Map(structure.uses.map((uses) => [uses.name, uses]));
  return {
    entries: objects.map(({ span, definition, ...object }) => {
      const uses = usesOf.get(object.name);
      // Only the static pass can tell which function a process was spawned with.
      const body = object.role === "process" ? (uses?.definition ?? definition) : undefined;
      return {
        ...object,
        label: uses?.label ?? object.label,
        location: locate(body ?? span),
        classLocation: object.role === "module" && definition ? locate(definition) : undefined,
        uses: uses && { reads: uses.reads, drives: uses.drives, calls: uses.calls },
        findings: loud.filter((finding) => concerns(object.name, finding)).map(({ message }) => message),
      };
    }),
    note: structure.note,
    races: loud.flatMap(({ key, race }) =>
      race
        ? [{ id: key, processes: [race.processes[0].name, race.processes[1].name] as const, variables: race.variables }]
        : [],
    ),
  };
}
