// `export --to dot`: each process as an automaton whose states are its waits.
import type { DesignPairs } from "../analysis/pairs/design-pairs";
import type { Effect, EffectKind } from "../analysis/pairs/model";
import type { AnalysedProcess, AnalysedSegment } from "../analysis/pairs/processes";
import { textOf } from "../frontend/syntax/ast";
import type { Locator } from "./refusal";

export interface Automaton {
  readonly process: string;
  /** The first is where the process starts. */
  readonly states: readonly AutomatonState[];
  readonly transitions: readonly Transition[];
  /** What the process can reach and we cannot model, so that transitions or actions may be missing. */
  readonly gaps: readonly string[];
}

export interface AutomatonState {
  readonly label: string;
  readonly file?: string;
  readonly line?: number;
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  /** What may happen on the way out of `from`, such as `writes full`. */
  readonly actions: readonly string[];
}

const VERBS: Partial<Record<EffectKind, string>> = {
  write: "writes",
  "signal-write": "drives",
  notify: "notifies",
  schedule: "schedules",
  cancel: "cancels",
};
const LONGEST_LABEL = 60;

const shortened = (text: string) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}...` : text);

function actionsOf(effects: readonly Effect[]): string[] {
  return Object.entries(VERBS).flatMap(([wanted, verb]) => {
    const names = new Set(effects.flatMap(({ kind, site }) => (kind === wanted && site?.name) || []));
    return names.size === 0 ? [] : [shortened(`${verb} ${[...names].join(", ")}`)];
  });
}

function automatonOf(process: AnalysedProcess, locate: Locator): Automaton {
  const { name, kind, segments, gaps } = process;
  const stateOf = ({ start, waitSites }: AnalysedSegment): AutomatonState => {
    const label = waitSites.length > 0 ? shortened(textOf(start!)) : kind === "method" ? "idle" : "start";
    return start && !start.at.library ? { label, ...locate(start) } : { label };
  };
  const states = segments.map(stateOf);
  const transitions = segments.flatMap((segment, from) => {
    const actions = actionsOf(segment.effects);
    const targets = segment.stretch.to.map((wait) => segments.findIndex(({ stretch }) => stretch.from === wait));
    if (kind === "method") targets.push(0);
    else if (segment.stretch.ends) targets.push(segments.length);
    return targets.map((to) => ({ from, to, actions }));
  });
  if (transitions.some(({ to }) => to === segments.length)) states.push({ label: "end" });
  const placed = gaps.map(({ reason, node }) =>
    node && !node.at.library ? `line ${locate(node).line}: ${reason}` : reason,
  );
  return { process: name, states, transitions, gaps: placed };
}

export const automataOf = (pairs: DesignPairs, locate: Locator): Automaton[] =>
  pairs.analysed.all.map((process) => automatonOf(process, locate));

/** The lines of a label. Graphviz reads entities in it, and escapes after a backslash. */
function quoted(...lines: string[]): string {
  const escaped = lines.map((line) =>
    line
      .replace(/\p{Cc}/gu, " ")
      .replace(/["\\]/g, "\\$&")
      .replaceAll("&", "&amp;"),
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
      ...transitions.map(({ from, to, actions }) => `    ${id(from)} -> ${id(to)} [label=${quoted(...actions)}];`),
      "  }",
    ];
  });
  return ["digraph automata {", "  node [shape=box, style=rounded];", ...clusters, "}\n"].join("\n");
}
