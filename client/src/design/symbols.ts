// Draws the blocks, pins and wires of a schematic.
import { arrowHead, outline, polyline, textWidth, type Box, type Spot } from "../drawing/geometry";
import { html, type Markup } from "../html";
import type { Bus, Pin } from "./buses";
import type { Block } from "./netlist";
import { captionOf, HEADING, leadText, type Placement } from "./placement";

const LARGEST_NAME = 26;
const STACK_STEP = 4;

/** In one line, or in two where that lets it be larger. */
function largeName(label: string, { x, y, width, height }: Box): Markup {
  const breaks = [...label.matchAll(/[-_ .]|\p{Ll}(?=\p{Lu})/gu)].map(({ index }) => index + 1);
  const sizeOf = (lines: readonly string[]) =>
    Math.min(
      LARGEST_NAME,
      (height - 6) / lines.length / 1.1,
      ...lines.map((line) => (LARGEST_NAME * (width - 14)) / textWidth(line, LARGEST_NAME)),
    );
  const ways = [[label], ...breaks.map((at) => [label.slice(0, at), label.slice(at)])];
  const lines = ways.reduce((best, way) => (sizeOf(way) > sizeOf(best) * 1.1 ? way : best));
  const size = Math.floor(sizeOf(lines));
  const top = y + height / 2 - (lines.length - 1) * size * 0.55 + size * 0.35;
  return html`${lines.map(
    (line, index) =>
      html`<text class="large" x="${x + width / 2}" y="${top + index * size * 1.1}" font-size="${size}">${line}</text>`,
  )}`;
}

function terminalSymbol({ label }: Block, { x, y, width, height }: Box): Markup {
  const [neck, bottom] = [x + width - 8, y + height];
  const corners = [
    { x, y },
    { x: neck, y },
    { x: x + width, y: y + height / 2 },
    { x: neck, y: bottom },
    { x, y: bottom },
  ];
  return html`${outline(corners, "body")}<text class="tag" x="${x + 7}" y="${y + height / 2 + 4}">${label}</text>`;
}

export function blockSymbol(block: Block, box: Box): Markup {
  if (block.kind === "terminal") return terminalSymbol(block, box);
  const { x, y, width, height } = box;
  const corner = block.kind === "module" ? 2 : 10;
  const sheet = (shift: number, part: string) =>
    html`<rect class="${part}" x="${x + shift}" y="${y - shift}" width="${width}" height="${height}" rx="${corner}" />`;
  return html`${block.entries.length > 1 && [sheet(2 * STACK_STEP, "sheet"), sheet(STACK_STEP, "sheet")]}
    ${sheet(0, "body")}
    <text class="name" x="${x + width / 2}" y="${y + 17}">${block.label}</text>
    <text class="caption" x="${x + width / 2}" y="${y + 30}">${captionOf(block)}</text>
    <line class="rule" x1="${x}" x2="${x + width}" y1="${y + HEADING - 1}" y2="${y + HEADING - 1}" />
    ${largeName(block.label, box)}`;
}

/** Only values have a direction. A port for calls is a square, and what serves them a circle. */
function markOf({ nets: [{ carries }], style }: Bus, { block, isSource, contacts }: Pin, at: Spot): Markup | false {
  const { x, y } = at;
  if (carries === "race") return false;
  if (carries === "data") {
    const edge = [
      { x, y: y - 4 },
      { x: x + 6, y },
      { x, y: y + 4 },
    ];
    if (style === "clock" && !isSource) return polyline(edge, "edge");
    return (
      (!isSource || contacts.some(({ entry }) => entry.port?.direction === "inout" && block.kind !== "terminal")) &&
      arrowHead({ x: isSource ? x + 1 : x - 1, y }, at)
    );
  }
  if (block.kind === "terminal") return false;
  return isSource
    ? html`<rect class="caller" x="${x - 4}" y="${y - 4}" width="8" height="8" />`
    : html`<circle class="callee" cx="${x}" cy="${y}" r="4" />`;
}

function pinSymbol(bus: Bus, pin: Pin, { x, y, lead }: Spot & { lead: number }): Markup {
  const out = pin.isSource ? 1 : -1;
  const side = pin.isSource ? "right" : "left";
  const text = leadText(bus, pin);
  const isStub = bus.style !== "wired";
  // A stub's name stands behind its end, and a wire's above it.
  const end = { x: x + out * (isStub ? Math.min(lead, 12) : lead), y };
  const isCounted = !isStub && text !== "" && bus.nets.length > 1 && bus.nets[0].carries !== "race";
  const slash = [
    { x: x + out * 9 - 3, y: y + 5 },
    { x: x + out * 9 + 3, y: y - 5 },
  ];
  return html`${lead > 0 && polyline([{ x, y }, end], "line")} ${isCounted && polyline(slash, "edge")}
  ${markOf(bus, pin, { x, y })}
  ${text !== "" && html`<text class="lead ${side}" x="${x + out * (isStub || isCounted ? 15 : 8)}" y="${isStub ? y + 3 : y - 4}">${text}</text>`}
  ${pin.label !== "" && html`<text class="pin ${side}" x="${x - out * 9}" y="${y + 4}">${pin.label}</text>`}`;
}

export function busSymbol(bus: Bus, placement: Placement): Markup {
  const routes = placement.routes.get(bus) ?? [];
  const dots = routes.flatMap(({ junctions }) => junctions);
  return html`${routes.map(({ points }) => [polyline(points, "grip"), polyline(points, "line")])}
  ${dots.map(({ x, y }) => html`<circle class="junction" cx="${x}" cy="${y}" r="${bus.nets.length > 1 ? 3.5 : 2.5}" />`)}
  ${bus.pins.map((pin) => pinSymbol(bus, pin, placement.pins.get(pin)!))}`;
}
