// Sizes the blocks and pins of a schematic, and has them placed and their wires routed.
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs";
import { groupBy } from "../../../server/src/base/groups";
import { shortened } from "../../../server/src/export/automata/labels";
import { boxOf, routesOf, textWidth, TEXT, type Box, type LayOut, type Route, type Spot } from "../drawing/geometry";
import type { Bus, Pin, Schematic } from "./buses";
import type { Block } from "./netlist";

export interface Placement {
  readonly width: number;
  readonly height: number;
  /** Their headings included. */
  readonly boxes: ReadonlyMap<Block, Box>;
  /** On the edge of its block, with the length of the straight lead before it. */
  readonly pins: ReadonlyMap<Pin, Spot & { readonly lead: number }>;
  readonly routes: ReadonlyMap<Bus, readonly Route[]>;
}

export const HEADING = 38;
const PIN_PITCH = 18;
const SHORTEST_LEAD = 12;
const LONGEST_RACE = 22;
const NARROWEST_BLOCK = 110;
const ONE_PIN_HIGH = 24;
/** From so many blocks or wires on, a long row is folded into several, and the search for few crossings is cut short. */
const MANY_BLOCKS = 30;
const MANY_WIRES = 80;

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.aspectRatio": "1.5",
  "elk.padding": "[top=16,left=16,bottom=16,right=16]",
  "elk.spacing.nodeNode": "22",
  "elk.spacing.componentComponent": "28",
  "elk.spacing.edgeEdge": "10",
  "elk.spacing.edgeNode": "14",
  "elk.spacing.labelNode": "0",
  "elk.spacing.portsSurrounding": `[top=${ONE_PIN_HIGH / 2 + 1},left=0,bottom=0,right=0]`,
  "elk.spacing.portPort": String(PIN_PITCH),
  "elk.layered.spacing.nodeNodeBetweenLayers": "24",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "9",
  "elk.layered.spacing.edgeNodeBetweenLayers": "10",
};
const FOR_FEW = {
  // What the author built first comes first, and what leads back to it is the feedback.
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.layered.considerModelOrder.strategy": "NODES_AND_EDGES",
  "elk.layered.thoroughness": "30",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
};
const FOR_MANY = {
  "elk.layered.thoroughness": "1",
  "elk.layered.wrapping.strategy": "MULTI_EDGE",
  "elk.layered.wrapping.correctionFactor": "2",
};

/** Under a block's name. */
export function captionOf({ entries: [{ type, mark }] }: Block): string {
  const shown = type.length > 30 ? `${type.slice(0, 29)}…` : type;
  return mark ? `${shown} · ${mark.text}` : shown;
}

/** What is written on the lead of a pin: the name of its net, or the width of its bus. */
export function leadText({ nets, style, pins }: Bus, pin: Pin): string {
  const [{ label, hub, carries }] = nets;
  if (style === "unbound") return "unbound";
  if (pin.block.kind === "terminal" && style !== "wired") return "";
  if (style === "clock" || style === "reset") return label;
  if (style === "wired" && pin !== pins.find(({ isSource }) => isSource)) return "";
  if (carries === "race") return nets.length > 1 ? `${nets.length} races` : shortened(`race: ${label}`, LONGEST_RACE);
  if (nets.length > 1) return String(nets.length);
  const isSaid = pins.some((each) => each.label === label || each.block.label === label);
  return hub.role === "signal" && !isSaid ? label : "";
}

function leadOf(bus: Bus, pin: Pin): number {
  const text = leadText(bus, pin);
  const isStraight = bus.style === "wired" || pin.block.kind === "terminal";
  return text === "" ? (isStraight ? 0 : SHORTEST_LEAD) : SHORTEST_LEAD + textWidth(text, TEXT.small) + 6;
}

function nodeOf(block: Block, pins: readonly Pin[], ports: ElkPort[], id: string, column: string): ElkNode {
  const sides = [false, true].map((isSource) => pins.filter((pin) => pin.isSource === isSource));
  const rows = Math.max(1, ...sides.map(({ length }) => length));
  const height = ONE_PIN_HIGH + (rows - 1) * PIN_PITCH;
  const layoutOptions = { "elk.portConstraints": "FIXED_SIDE", "elk.portAlignment.default": "BEGIN" };
  if (block.kind === "terminal") {
    const options = { ...layoutOptions, "elk.layered.layering.layerConstraint": column };
    return { id, ports, width: textWidth(block.label, TEXT.plain) + 24, height, layoutOptions: options };
  }
  const [left, right] = sides.map((side) => Math.max(0, ...side.map(({ label }) => textWidth(label, TEXT.plain))));
  const heading = Math.max(textWidth(block.label, TEXT.title), textWidth(captionOf(block), TEXT.small));
  const width = Math.max(NARROWEST_BLOCK, heading + 20, left! + right! + 36);
  // Pins are spread over all of a node, so its heading is a label above it.
  const above = { "elk.nodeLabels.placement": "OUTSIDE V_TOP H_CENTER" };
  const labels = [{ text: block.label, width, height: HEADING, layoutOptions: above }];
  return { id, ports, labels, width, height, layoutOptions };
}

/** Enough to join them all: the first source leads to each sink, and each other source to the first sink. */
function pairsOf({ pins, style }: Bus): (readonly [Pin, Pin])[] {
  if (style !== "wired") return [];
  const [first, ...others] = pins.toSorted((a, b) => Number(b.isSource) - Number(a.isSource));
  const sink = others.find(({ isSource }) => !isSource);
  return others.map((pin) => (pin.isSource && sink ? [pin, sink] : [first!, pin]));
}

export async function place({ blocks, buses }: Schematic, layOut: LayOut): Promise<Placement> {
  const leads = new Map(buses.flatMap((bus) => bus.pins.map((pin) => [pin, leadOf(bus, pin)])));
  const allPins = [...leads.keys()];
  const ids = new Map(allPins.map((pin, index) => [pin, `p${index}`]));
  const pinsOf = groupBy(allPins, ({ block }) => block);
  const portOf = (pin: Pin): ElkPort => ({
    id: ids.get(pin)!,
    width: leads.get(pin)!,
    height: 0,
    layoutOptions: { "elk.port.side": pin.isSource ? "EAST" : "WEST" },
  });
  const wires = buses.flatMap((bus) => pairsOf(bus).map((pair) => ({ bus, pair })));
  const origins = new Set(wires.map(({ pair: [from] }) => from.block));
  const goals = new Set(wires.map(({ pair: [, to] }) => to.block));
  const wired = new Set([...origins, ...goals]);
  // ELK refuses a wire into the first column, or out of the last.
  const columnOf = (block: Block) => {
    if (origins.has(block) === goals.has(block)) return "NONE";
    return origins.has(block) ? "FIRST_SEPARATE" : "LAST_SEPARATE";
  };
  // One or two blocks without wires fit into the gaps between the others.
  const arePartsApart = { "elk.separateConnectedComponents": String(blocks.length - wired.size > 2) };
  const graph = await layOut({
    id: "schematic",
    layoutOptions: {
      ...OPTIONS,
      ...arePartsApart,
      ...(blocks.length < MANY_BLOCKS && wires.length < MANY_WIRES ? FOR_FEW : FOR_MANY),
    },
    children: blocks.map((block, index) => {
      const pins = pinsOf.get(block) ?? [];
      return nodeOf(block, pins, pins.map(portOf), `b${index}`, columnOf(block));
    }),
    edges: wires.map(({ pair: [from, to] }, index): ElkExtendedEdge => ({
      id: `w${index}`,
      sources: [ids.get(from)!],
      targets: [ids.get(to)!],
    })),
  });

  const boxes = new Map<Block, Box>();
  const pins = new Map<Pin, Spot & { lead: number }>();
  blocks.forEach((block, index) => {
    const node = graph.children![index]!;
    const { x, y, width, height } = boxOf(node);
    const heading = block.kind === "terminal" ? 0 : HEADING;
    boxes.set(block, { x, y: y - heading, width, height: height + heading });
    const heights = new Map(node.ports?.map((port) => [port.id, boxOf(port).y]));
    for (const pin of pinsOf.get(block) ?? [])
      pins.set(pin, { x: pin.isSource ? x + width : x, y: y + heights.get(ids.get(pin)!)!, lead: leads.get(pin)! });
  });
  const routed = groupBy(routesOf(graph).entries(), ([index]) => wires[index]!.bus);
  const routes = new Map([...routed].map(([bus, each]) => [bus, each.map(([, route]) => route)]));
  const { width, height } = boxOf(graph);
  return { width, height, boxes, pins, routes };
}
