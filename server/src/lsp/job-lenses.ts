// The lenses that start a job: explore and verify on `sc_main` and each assertion, and the automaton of each process.
import type { CodeLens } from "vscode-languageserver";
import { groupBy } from "../base/groups";
import type { Span } from "../base/source/span";
import type { Knowledge } from "./knowledge";
import type { Landmarks } from "./landmarks";
import { RUN_JOB, type Job } from "./protocol";

interface Offer {
  readonly span: Span;
  readonly title: string;
  readonly job: Job;
}

function offersOf(design: string, { main, assertions, processes }: Landmarks, file: string): Offer[] {
  const searches = [...(main ? [main] : []), ...assertions]
    .filter((span) => span.file === file)
    .flatMap((span): Offer[] => {
      const verify: Offer = { span, title: "Verify design", job: { kind: "verify", design } };
      return main ? [{ span, title: "Explore schedules", job: { kind: "explore", design } }, verify] : [verify];
    });
  const defined = processes.filter(({ definition }) => definition.file === file);
  const automata = [...groupBy(defined, ({ definition }) => definition.start).values()].map((instances): Offer => ({
    span: instances[0]!.definition,
    title: "Automaton",
    job: { kind: "automata", design, processes: instances.map(({ name }) => name) },
  }));
  return [...automata, ...searches];
}

export function jobLenses(knowledge: Knowledge, file: string): CodeLens[] {
  const designs = knowledge
    .landmarks()
    .map(({ design, value, then }) => ({ design, then, offers: offersOf(design, value, file) }))
    .filter(({ offers }) => offers.length > 0);
  const found = new Map<string, CodeLens>();
  for (const { design, then, offers } of designs) {
    const suffix = designs.length > 1 ? ` (${knowledge.designs.find(({ id }) => id === design)!.name})` : "";
    for (const { span, title, job } of offers) {
      const range = knowledge.documents.range(span, then);
      // The assertions of one line share their lenses, since a search covers the whole design.
      const key = `${range.start.line} ${JSON.stringify(job)}`;
      found.set(key, { range, command: { title: title + suffix, command: RUN_JOB, arguments: [job] } });
    }
  }
  return [...found.values()];
}
