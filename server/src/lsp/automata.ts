// The job of the lens that draws a process as an automaton.
import { basename } from "node:path";
import type { Location } from "vscode-languageserver";
import { processesIn } from "../analysis/components/component";
import { automatonOf } from "../export/automata/automaton";
import type { Locator } from "../export/refusal";
import { spanOf } from "../frontend/syntax/ast";
import type { LiveDesign } from "../pipeline/live-design";
import { designName } from "../project/design-sources";
import type { Documents } from "./documents";
import type { JobResult } from "./protocol";

export function automata(live: LiveDesign, documents: Documents, processes: readonly string[]): JobResult {
  const locate: Locator = (node) => ({ file: spanOf(node).file, line: documents.range(spanOf(node)).start.line + 1 });
  const startOfLine = (file: string, line: number): Location => {
    const start = { line: line - 1, character: 0 };
    return { uri: documents.uriOf(file), range: { start, end: start } };
  };
  const isWanted = ({ name }: { name: string }) => processes.includes(name);
  const found = live
    .update()
    .filter(({ design }) => design.elaborated)
    .flatMap((elaboration) => elaboration.components.allIfAny() ?? [])
    .filter((component) => component.get(processesIn).some(isWanted))
    .flatMap(({ pairs }) => pairs.analysed.all.filter(isWanted).map((process) => automatonOf(process, pairs, locate)))
    .map(({ states, ...automaton }) => ({
      ...automaton,
      states: states.map(({ label, file, line }) => ({
        label,
        location: file === undefined || line === undefined ? undefined : startOfLine(file, line),
      })),
    }));
  if (found.length === 0)
    return { kind: "refusal", reason: "The design, as it is now, does not elaborate to this process." };
  return { kind: "automata", design: designName(live.sources, basename(live.sources.root)), automata: found };
}
