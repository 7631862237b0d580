// `export --to dot`: automata for Graphviz.
import type { Automaton } from "./automaton";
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

export function automataDot(automata: readonly Automaton[]): string {
  const clusters = automata.flatMap(({ process, states, transitions, gaps }, index) => {
    const id = (state: number) => `p${index}s${state}`;
    return [
      `  subgraph cluster_${index} {`,
      `    label=${quoted(process, ...gaps.map((gap) => `not analysed: ${gap}`))};`,
      ...states.map(({ label, line }, state) => {
        const text = line === undefined ? quoted(label) : quoted(label, `line ${line}`);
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
