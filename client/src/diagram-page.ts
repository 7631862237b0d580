// The block diagram of one module: its children, what connects them, and the races between them.
import { Graph, layout } from "@dagrejs/dagre";
import type { Hierarchy, HierarchyEntry } from "../../server/src/lsp/protocol";
import { baseName } from "../../server/src/pipeline/wording";
import { REVEAL, SHOW_DIAGRAM, SHOW_RACE } from "./commands";
import { commandLink, html, type Markup } from "./html";

export const CHARACTER_WIDTH = 7.3;
/** Beyond this a layout takes seconds, and nobody can read it. */
const MOST_BLOCKS = 300;
/** A wider drawing is scrolled: shrunk to fit half a window, it could not be read. */
const WIDEST_SCALED = 1000;

export const ARROW = html`<marker
  id="arrow"
  viewBox="0 0 8 8"
  refX="8"
  refY="4"
  markerWidth="7"
  markerHeight="7"
  orient="auto"
>
  <path d="M0,0 L8,4 L0,8 z" />
</marker>`;

export interface Wire {
  readonly from: string;
  readonly to: string;
  readonly label: string;
  readonly kind: "binding" | "sensitivity" | "race";
  readonly race?: string;
}

const title = ({ name, member }: HierarchyEntry) => member ?? baseName(name);

/** The blocks directly inside `module`, or at the top level, and the wires between them. */
export function blocksAndWires({ entries, races }: Hierarchy, module: string | undefined) {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const blocks = entries.filter(({ parent, role }) => parent === module && role !== "other");
  const ownPorts = blocks.filter(({ role }) => role === "port");

  /** The block that holds an object. A channel outside the module is seen through the port that it is bound to. */
  const blockOf = (name: string): string | undefined => {
    let entry = byName.get(name);
    while (entry && entry.parent !== module) entry = entry.parent === undefined ? undefined : byName.get(entry.parent);
    return entry ? entry.name : ownPorts.find(({ channels }) => channels.includes(name))?.name;
  };

  const wires: Wire[] = [];
  const connect = (from: string | undefined, to: string | undefined, rest: Omit<Wire, "from" | "to">) => {
    if (from !== undefined && to !== undefined && from !== to) wires.push({ from, to, ...rest });
  };
  for (const entry of entries) {
    const own = entry.parent === module;
    if (entry.role === "process" && own) {
      for (const trigger of entry.sensitivity) {
        const source = blockOf(trigger) ?? blockOf(trigger.slice(0, trigger.lastIndexOf(".")));
        connect(source, entry.name, { kind: "sensitivity", label: "" });
      }
    }
    if (entry.role !== "port" || !(own || byName.get(entry.parent ?? "")?.parent === module)) continue;
    for (const channel of entry.channels) {
      const [near, far] = [blockOf(entry.name), blockOf(channel)];
      const label = own ? "" : title(entry);
      if (entry.direction === "in") connect(far, near, { kind: "binding", label });
      else connect(near, far, { kind: "binding", label });
    }
  }
  for (const { id, processes, variables } of races) {
    connect(blockOf(processes[0]), blockOf(processes[1]), { kind: "race", label: variables.join(", "), race: id });
  }
  return { blocks, wires };
}

export interface Box {
  x?: number;
  y?: number;
  width: number;
  height: number;
  points?: { x: number; y: number }[];
}

const caption = (entry: HierarchyEntry) => entry.className ?? entry.kind;

function drawBlock(entry: HierarchyEntry, { x = 0, y = 0, width, height }: Box, troubled: boolean): Markup {
  const corner = entry.role === "module" ? 3 : entry.role === "process" ? 10 : height / 2;
  const link = entry.role === "module" ? commandLink(SHOW_DIAGRAM, entry.name) : commandLink(REVEAL, entry.location);
  return html`<a href="${link}" class="block ${entry.role} ${troubled ? "troubled" : ""}">
    <title>${[entry.name, ...entry.findings].join("\n")}</title>
    <rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="${corner}" />
    <text x="${x}" y="${y - 2}">${title(entry)}</text>
    <text class="label" x="${x}" y="${y + 12}">${caption(entry)}</text>
  </a>`;
}

function drawWire({ kind, label, race }: Wire, { x, y = 0, points = [] }: Box): Markup {
  const wire = html`<g class="wire ${kind}">
    <polyline
      points="${points.map((point) => `${point.x},${point.y}`).join(" ")}"
      marker-end="${kind === "race" ? "none" : "url(#arrow)"}"
    />
    ${x !== undefined && html`<text x="${x}" y="${y - 4}">${label}</text>`}
  </g>`;
  return race === undefined ? wire : html`<a href="${commandLink(SHOW_RACE, race)}">${wire}</a>`;
}

function drawing(hierarchy: Hierarchy, module: string | undefined): Markup {
  const { blocks, wires } = blocksAndWires(hierarchy, module);
  if (blocks.length === 0) return html`<p>There is nothing inside this module.</p>`;
  if (blocks.length > MOST_BLOCKS) {
    return html`<p>${blocks.length} blocks are too many to draw. Choose a module in the hierarchy view.</p>`;
  }
  const graph = new Graph<object, Box, Box>({ multigraph: true });
  const size = { rankdir: "LR", nodesep: 18, ranksep: 44, edgesep: 14, marginx: 8, marginy: 14, width: 0, height: 0 };
  graph.setGraph(size);
  for (const block of blocks) {
    const width = Math.max(title(block).length, caption(block).length * 0.85) * CHARACTER_WIDTH + 28;
    graph.setNode(block.name, { width, height: block.role === "module" ? 60 : 38 });
  }
  const routes = wires.map(({ from, to, label }, index) => {
    const route = { width: label.length * CHARACTER_WIDTH, height: label ? 14 : 0, labelpos: "c" };
    graph.setEdge(from, to, route, String(index));
    return route;
  });
  layout(graph);

  const withFindings = hierarchy.entries.filter(({ findings }) => findings.length > 0);
  const troubled = ({ name }: HierarchyEntry) => withFindings.some((entry) => `${entry.name}.`.startsWith(`${name}.`));
  return html`<svg
    class="diagram ${size.width < WIDEST_SCALED ? "fitted" : ""}"
    width="${size.width}"
    viewBox="0 0 ${size.width} ${size.height}"
  >
    ${ARROW} ${wires.map((wire, index) => drawWire(wire, routes[index]!))}
    ${blocks.map((block) => drawBlock(block, graph.node(block.name), troubled(block)))}
  </svg>`;
}

export function diagramPage(hierarchy: Hierarchy, module: string | undefined): Markup {
  const path = module?.split(".") ?? [];
  const crumbs = path.map(
    (name, depth) => html` › <a href="${commandLink(SHOW_DIAGRAM, path.slice(0, depth + 1).join("."))}">${name}</a>`,
  );
  const location = hierarchy.entries.find(({ name }) => name === module)?.location;
  return html`<h2>
      <a href="${commandLink(SHOW_DIAGRAM)}">Top level</a>${crumbs}
      ${location && html`<a class="place" href="${commandLink(REVEAL, location)}">source</a>`}
    </h2>
    <div class="scroll">${drawing(hierarchy, module)}</div>`;
}
