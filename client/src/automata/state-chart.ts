// A process as an automaton, as a sheet for the viewer: its waits are the states.
import type { ElkExtendedEdge, ElkNode } from "elkjs";
import { groupBy } from "../../../server/src/base/groups";
import { labelOf, shortened } from "../../../server/src/export/automata/labels";
import type { ViewAutomaton } from "../../../server/src/lsp/protocol";
import { REVEAL } from "../commands";
import { SHOW_INSTANCE } from "../drawing/commands";
import {
  arrowHead,
  boxOf,
  polyline,
  routesOf,
  TEXT,
  textWidth,
  type Box,
  type LayOut,
  type Route,
} from "../drawing/geometry";
import type { Item, Sheet } from "../drawing/sheet";
import { commandLink, html } from "../html";

type Transition = ViewAutomaton["transitions"][number];
type State = ViewAutomaton["states"][number];

/** For each of guard and actions. The details of a transition have them whole. */
const MOST_LINES = 3;
const LINE_HEIGHT = 13;
const MARGIN = 4;
/** Of the instances that share a drawing, so many are named. */
const MOST_NAMED = 3;

/** So many transitions out of a state, or into it, share one line. */
const FAN = 6;

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.padding": "[top=16,left=16,bottom=16,right=16]",
  "elk.spacing.nodeNode": "14",
  "elk.spacing.edgeEdge": "8",
  "elk.spacing.edgeNode": "10",
  "elk.spacing.nodeSelfLoop": "16",
  "elk.layered.spacing.nodeNodeBetweenLayers": "18",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "6",
  "elk.layered.spacing.edgeNodeBetweenLayers": "14",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.layered.considerModelOrder.strategy": "PREFER_EDGES",
  "elk.layered.thoroughness": "3",
};

const lineOf = ({ location }: Pick<State, "location">) => location && `line ${location.range.start.line + 1}`;
const gapText = (gap: ViewAutomaton["gaps"][number]) => [lineOf(gap), gap.reason].filter(Boolean).join(": ");
const nameOf = (state: State) => [state.label, lineOf(state)].filter(Boolean).join(", ");

function stateItem(state: State, { x, y, width, height }: Box, isFirst: boolean): Item {
  const line = lineOf(state);
  const link = state.location && commandLink(REVEAL, state.location);
  const middle = { x: x + width / 2, y: y + height / 2 };
  return {
    name: nameOf(state),
    classes: ["state", ...(isFirst ? ["first"] : [])],
    symbol: html`<rect class="body" x="${x}" y="${y}" width="${width}" height="${height}" rx="12" />
      <text class="name" x="${middle.x}" y="${middle.y + (line ? -1 : 5)}">${state.label}</text>
      ${line && html`<text class="caption" x="${middle.x}" y="${middle.y + 12}">${line}</text>`}`,
    words: [nameOf(state)],
    link,
    related: [],
    details: html`<p><b>${state.label}</b> ${link && html`<a href="${link}">${line}</a>`}</p>`,
  };
}

function linesOf(transition: Transition) {
  const { guard, actions } = labelOf(transition, MOST_LINES);
  return [...guard.map((text) => ({ text, part: "guard" })), ...actions.map((text) => ({ text, part: "action" }))];
}

function transitionItem(
  transition: Transition,
  { states }: ViewAutomaton,
  { points }: Route,
  label: Box | undefined,
): Item {
  const { from, to, guard, actions, loopActions, statements } = transition;
  const name = `${nameOf(states[from]!)} → ${nameOf(states[to]!)}`;
  const written = ({ x, y, width, height }: Box) =>
    html`<rect class="plate" x="${x}" y="${y}" width="${width}" height="${height}" rx="2" /> ${linesOf(transition).map(
        ({ text, part }, row) =>
          html`<text class="${part}" x="${x + MARGIN}" y="${y + (row + 1) * LINE_HEIGHT}">${text}</text>`,
      )}`;
  return {
    name,
    classes: ["transition"],
    symbol: html`${polyline(points, "grip")}${polyline(points, "line")}${arrowHead(points.at(-2)!, points.at(-1)!)}
    ${label && written(label)}`,
    words: [...guard, ...actions],
    related: [],
    details: html`<p><b>${name}</b></p>
      ${guard.length > 0 && html`<p>if <code>${guard.join(" && ")}</code></p>`}
      ${actions.map((action) => html`<p>${action}</p>`)}
      ${loopActions.length > 0 && html`<p>On earlier turns of a loop: ${loopActions.join("; ")}</p>`}
      ${statements.map(({ text, location }) => html`<p><a href="${commandLink(REVEAL, location)}">line ${location.range.start.line + 1}</a> <code>${text}</code></p>`)}`,
  };
}

function labelsOf(transition: Transition): ElkExtendedEdge["labels"] {
  const lines = linesOf(transition);
  if (lines.length === 0) return [];
  const width = Math.max(...lines.map(({ text }) => textWidth(text, TEXT.plain))) + 2 * MARGIN;
  const height = lines.length * LINE_HEIGHT + MARGIN + 1;
  return [{ text: "label", width, height, layoutOptions: { "elk.edgeLabels.inline": "true" } }];
}

/** A sequence reads downwards. Labels are wider than high, so the many cases of one state stand one below the other. */
function graphOf(states: readonly State[], transitions: readonly Transition[]): ElkNode {
  const onward = transitions.filter(({ from, to }) => from !== to);
  const fewest = states.length === 2 ? 2 : FAN;
  const fansAt = (end: "from" | "to") =>
    new Set(
      [...groupBy(onward, (each) => each[end])].flatMap(([state, { length }]) => (length >= fewest ? state : [])),
    );
  const fans = { from: fansAt("from"), to: fansAt("to") };
  const idOf = (transition: Transition, end: "from" | "to") =>
    transition.from !== transition.to && fans[end].has(transition[end])
      ? `${end}${transition[end]}`
      : `s${transition[end]}`;
  return {
    id: "automaton",
    layoutOptions: { ...OPTIONS, "elk.direction": fans.from.size > 0 ? "RIGHT" : "DOWN" },
    children: states.map(({ label }, state) => ({
      id: `s${state}`,
      width: Math.max(90, textWidth(label, TEXT.title) + 24),
      height: 40,
      ports: (["from", "to"] as const).flatMap((end) => (fans[end].has(state) ? { id: `${end}${state}` } : [])),
    })),
    edges: transitions.map((transition, index) => ({
      id: `t${index}`,
      sources: [idOf(transition, "from")],
      targets: [idOf(transition, "to")],
      labels: labelsOf(transition),
    })),
  };
}

/** The loops of a method's one state would tangle, so they lead to a second picture of it. */
function unrolled(automaton: ViewAutomaton): ViewAutomaton {
  const { states, transitions } = automaton;
  if (states.length > 1 || transitions.length < 2) return automaton;
  return { ...automaton, states: [...states, ...states], transitions: transitions.map((each) => ({ ...each, to: 1 })) };
}

function namesOf(instances: readonly ViewAutomaton[]): string {
  const names = instances.slice(0, MOST_NAMED).map(({ process }) => process);
  return names.join(", ") + (instances.length > MOST_NAMED ? ` and ${instances.length - MOST_NAMED} more` : "");
}

/** The instances of a process share a drawing where their automata are alike. `shown` says which drawing this is. */
export async function automatonSheet(
  design: string,
  automata: readonly ViewAutomaton[],
  shown: number,
  layOut: LayOut,
): Promise<Sheet> {
  const alike = [
    ...groupBy(automata, ({ states, transitions, gaps }) => JSON.stringify([states, transitions, gaps])).values(),
  ];
  const instances = alike[shown] ?? automata;
  const automaton = unrolled(instances[0]!);
  const { process, states, gaps } = automaton;
  const lineAfter = ({ to }: Transition) => states[to]!.location?.range.start.line ?? Number.MAX_SAFE_INTEGER;
  const transitions = automaton.transitions.toSorted((a, b) => a.from - b.from || lineAfter(a) - lineAfter(b));
  const graph = await layOut(graphOf(states, transitions));
  const routes = routesOf(graph);
  const edges = transitions.map((transition, index) => {
    const [label] = graph.edges![index]!.labels ?? [];
    return transitionItem(transition, automaton, routes[index]!, label && boxOf(label));
  });
  const nodes = states.map((state, index) => stateItem(state, boxOf(graph.children![index]!), index === 0));
  transitions.forEach(({ from, to }, index) => {
    edges[index]!.related.push(nodes[from]!, nodes[to]!);
    nodes[from]!.related.push(edges[index]!, nodes[to]!);
  });
  const switches = alike.map((each, index) => ({
    text: shortened(each[0]!.process),
    isOn: index === shown,
    link: commandLink(SHOW_INSTANCE, index),
  }));
  return {
    key: JSON.stringify([design, process]),
    name: process,
    heading: html`${design} › ${namesOf(instances)}`,
    notes: gaps.length > 0 ? [`Not analysed: ${gaps.map(gapText).join("; ")}`] : [],
    switches: switches.length > 1 ? switches : [],
    ...boxOf(graph),
    items: [...edges, ...nodes],
  };
}
