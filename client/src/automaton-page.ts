// A process as an automaton: its waits are the states, and what it does between them labels the transitions.
import { Graph, layout } from "@dagrejs/dagre";
import type { ViewAutomaton } from "../../server/src/lsp/protocol";
import { REVEAL } from "./commands";
import { ARROW, CHARACTER_WIDTH, type Box } from "./diagram-page";
import { commandLink, html, type Markup } from "./html";

const LINE_HEIGHT = 13;
const LOOP_WIDTH = 22;
/** Beyond this a layout takes seconds, and nobody can read it. */
const MOST_TRANSITIONS = 300;

type State = ViewAutomaton["states"][number];

const widthOf = (lines: readonly string[]) => Math.max(0, ...lines.map(({ length }) => length)) * CHARACTER_WIDTH;

function drawState({ label, location }: State, { x = 0, y = 0, width, height }: Box, isFirst: boolean): Markup {
  const state = html`<g class="block ${isFirst ? "module" : "process"}">
    <rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="10" />
    <text x="${x}" y="${location ? y - 2 : y + 4}">${label}</text>
    ${location && html`<text class="label" x="${x}" y="${y + 12}">line ${location.range.start.line + 1}</text>`}
  </g>`;
  return location ? html`<a href="${commandLink(REVEAL, location)}">${state}</a>` : state;
}

function drawTransition(actions: readonly string[], { x = 0, y = 0, height, points = [] }: Box): Markup {
  const top = y - height / 2 + LINE_HEIGHT - 3;
  return html`<g class="wire">
    <polyline points="${points.map((point) => `${point.x},${point.y}`).join(" ")}" marker-end="url(#arrow)" />
    ${actions.map((action, line) => html`<text x="${x}" y="${top + line * LINE_HEIGHT}">${action}</text>`)}
  </g>`;
}

/** A transition back to its own state: a loop at the state's right, in the room that was kept for it. */
function loopBeside({ x = 0, y = 0, width }: Box, label: Box): Box {
  const [side, far] = [x + width / 2, x + width / 2 + LOOP_WIDTH];
  const points = [
    { x: side, y: y - 8 },
    { x: far, y: y - 8 },
    { x: far, y: y + 8 },
    { x: side, y: y + 8 },
  ];
  return { ...label, x: far + 4 + label.width / 2, y, points };
}

function drawing({ states, transitions }: ViewAutomaton): Markup {
  if (transitions.length > MOST_TRANSITIONS) {
    return html`<p>${transitions.length} transitions are too many to draw. Use deltalens export --to dot.</p>`;
  }
  const graph = new Graph<object, Box, Box>({ multigraph: true });
  const size = { rankdir: "TB", nodesep: 30, ranksep: 44, edgesep: 20, marginx: 8, marginy: 14, width: 0, height: 0 };
  graph.setGraph(size);
  const boxes = states.map(({ label }, index) => {
    const box: Box = { width: Math.max(64, widthOf([label]) + 28), height: 38 };
    graph.setNode(String(index), box);
    return box;
  });
  const routes = transitions.map(({ from, to, actions }, index) => {
    const width = widthOf(actions) + (from === to ? LOOP_WIDTH : 0);
    const route = { width, height: actions.length * LINE_HEIGHT, labelpos: from === to ? "c" : "r" };
    graph.setEdge(String(from), String(to), route, String(index));
    return route;
  });
  layout(graph);
  const placed = transitions.map(({ from, to, actions }, index): Box => {
    const route = routes[index]!;
    return from === to ? loopBeside(boxes[from]!, { width: widthOf(actions), height: route.height }) : route;
  });
  const width = Math.max(size.width, ...placed.map(({ x = 0, width: label }) => x + label / 2 + 8));
  return html`<svg class="diagram" width="${width}" viewBox="0 0 ${width} ${size.height}">
    ${ARROW} ${transitions.map(({ actions }, index) => drawTransition(actions, placed[index]!))}
    ${states.map((state, index) => drawState(state, boxes[index]!, index === 0))}
  </svg>`;
}

/** The instances of a process share a drawing where their automata are alike. */
export function automatonPage(automata: readonly ViewAutomaton[]): Markup {
  const alike = new Map<string, ViewAutomaton[]>();
  for (const automaton of automata) {
    const shape = JSON.stringify([automaton.states, automaton.transitions, automaton.gaps]);
    if (!alike.get(shape)?.push(automaton)) alike.set(shape, [automaton]);
  }
  const sections = [...alike.values()].map(
    (instances) =>
      html`<h2>${instances.map(({ process }) => process).join(", ")}</h2>
        ${instances[0]!.gaps.map((gap) => html`<div class="condition">Not analysed: ${gap}</div>`)}
        <div class="scroll">${drawing(instances[0]!)}</div>`,
  );
  return html`${sections}`;
}
