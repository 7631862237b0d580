// The job of the lens that draws a process as an automaton.
import { processesIn } from "../analysis/components/component";
import { automatonOf } from "../export/automata/automaton";
import { shortened } from "../export/automata/labels";
import { spanOf, type Node } from "../frontend/syntax/ast";
import type { LiveDesign } from "../pipeline/live-design";
import { startOfFile } from "../pipeline/places";
import { summariseObjects } from "../pipeline/structure/objects";
import { designName } from "../project/design-sources";
import type { Documents } from "./documents";
import type { JobResult } from "./protocol";

/** Beyond this a layout takes minutes, and nobody can read it. */
const MOST_TRANSITIONS = 1000;

export function automata(live: LiveDesign, documents: Documents, processes: readonly string[]): JobResult {
  const locate = (node: Node) => documents.location(spanOf(node), documents.snapshot);
  const isWanted = ({ name }: { name: string }) => processes.includes(name);
  const found = live
    .update()
    .filter(({ design }) => design.elaborated)
    .flatMap((elaboration) => elaboration.components.allIfAny() ?? [])
    .filter((component) => component.get(processesIn).some(isWanted))
    .flatMap(({ pairs }) =>
      pairs.analysed.all.filter(isWanted).map((process) => {
        const automaton = automatonOf(process, pairs, locate);
        const objects = summariseObjects(pairs.design, startOfFile(live.sources.root));
        const { triggers = [] } = objects.find(({ name }) => name === process.name) ?? {};
        const isStatic = process.kind === "method" && process.segments[0]!.stretch.summary.triggers.length === 0;
        if (!isStatic || triggers.length === 0) return automaton;
        const label = shortened(`awaits ${triggers.map(({ text }) => text).join(", ")}`);
        return { ...automaton, states: [{ ...automaton.states[0], label }] };
      }),
    );
  if (found.length === 0)
    return { kind: "refusal", reason: "The design, as it is now, does not elaborate to this process." };
  const largest = Math.max(...found.map(({ transitions, isDetailed }) => (isDetailed ? transitions.length : Infinity)));
  if (largest > MOST_TRANSITIONS)
    return {
      kind: "refusal",
      reason: `${found[0]!.states.length} waits have too many transitions to draw. deltalens export --to dot writes them.`,
    };
  return { kind: "automata", design: designName(live.sources), automata: found };
}
