// `deltalens hierarchy`: the objects that elaboration builds.
import { problemOf } from "../../design/simulate";
import { elaborateAll, summariseObjects } from "../../workspace/elaborations";
import type { ObjectSummary } from "../../workspace/report";
import { jsonDocument } from "../findings-json";
import { hierarchyDot, hierarchyText } from "../hierarchy-formats";
import type { CommonOptions, Invocation } from "../invocation";
import { ModelHost } from "../model-host";
import { EXIT } from "../terminal";

export function run(invocation: Invocation, { format }: CommonOptions): number {
  const { terminal, project, sources } = invocation;
  const { arguments: args, budgets } = project.configuration;
  const files = new ModelHost(terminal);
  const host = { readFile: (path: string) => files.readFile(path) };
  const design = invocation.design();
  const objects: ObjectSummary[] = [];
  let status: number = EXIT.clean;
  for (const elaboration of elaborateAll(invocation.program(design), { host, args, steps: budgets.elaboration })) {
    for (const object of summariseObjects(elaboration, { file: design.root, start: 0, end: 0 })) objects.push(object);
    const { ending } = elaboration.simulation;
    const problem = elaboration.elaborated || !ending ? undefined : problemOf(ending);
    if (!problem) continue;
    invocation.explain(problem);
    status = ending?.kind === "unmodelled" || ending?.kind === "budget" ? EXIT.undecided : EXIT.found;
  }

  if (format === "json") {
    const entries = objects.map(({ name, kind, channels, span }) => ({
      name,
      kind,
      channel: channels[0],
      location: sources.locate(span),
    }));
    terminal.out(jsonDocument({ objects: entries }));
  } else {
    terminal.out(format === "dot" ? hierarchyDot(objects) : hierarchyText(objects, terminal.colours));
  }
  return status;
}
