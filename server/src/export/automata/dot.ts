// `export --to dot`: automata for Graphviz.
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Node } from "../../frontend/syntax/ast";
import type { Locator } from "../refusal";
import { automatonOf } from "./automaton";
import { labelOf } from "./labels";

/** The lines of a label. Graphviz reads entities in it, and escapes after a backslash. */
export function quoted(...lines: string[]): string {
  const escaped = lines.map((line) =>
    line
      .replace(/\p{Cc}/gu, " ")
      .replace(/["\\]/g, "\\$&")
      .replace(/&(?=[#\w])/g, "&amp;"),
  );
  return `"${escaped.join("\\n")}"`;
}

export function automataDot(designs: readonly DesignPairs[], locate: Locator): string {
  const lineOf = (node: Node) => `line ${locate(node).line}`;
  const automata = designs.flatMap((pairs) => pairs.analysed.all.map((process) => automatonOf(process, pairs, lineOf)));
  const clusters = automata.flatMap(({ process, states, transitions, gaps, isDetailed }, index) => {
    const id = (state: number) => `p${index}s${state}`;
    return [
      `  subgraph cluster_${index} {`,
      `    label=${quoted(process, ...(isDetailed ? [] : ["too large for a guard on each edge"]), ...gaps.map(({ reason, location }) => ["not analysed", location, reason].filter(Boolean).join(": ")))};`,
      ...states.map(({ label, location }, state) => {
        const text = location === undefined ? quoted(label) : quoted(label, location);
        return `    ${id(state)} [label=${text}${state === 0 ? ", penwidth=2" : ""}];`;
      }),
      ...transitions.map((transition) => {
        const { guard, actions } = labelOf(transition);
        return `    ${id(transition.from)} -> ${id(transition.to)} [label=${quoted(...guard, ...actions)}];`;
      }),
      "  }",
    ];
  });
  return ["digraph automata {", "  node [shape=box, style=rounded];", ...clusters, "}\n"].join("\n");
}
