// What all drawings are made of: places, the room that text takes, lines and arrow heads.
import type { ElkNode, ElkShape } from "elkjs";
import { html, type Markup } from "../html";

export type LayOut = (graph: ElkNode) => Promise<ElkNode>;

export interface Spot {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Spot {
  readonly width: number;
  readonly height: number;
}

export interface Route {
  readonly points: readonly Spot[];
  readonly junctions: readonly Spot[];
}

/** The font sizes of drawing.css. */
export const TEXT = { title: 14, plain: 11, small: 10 };
/** Of the widest of the usual monospaced fonts, by their size. */
const ADVANCE = 0.61;

export function textWidth(text: string, size: number): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu)?.length ?? 0;
  return Math.ceil((text.length + wide) * size * ADVANCE);
}

export const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: ElkShape): Box => ({ x, y, width, height });

/** One for each edge of a graph that has been laid out. */
export const routesOf = ({ edges = [] }: ElkNode): Route[] =>
  edges.map(({ sections = [], junctionPoints = [] }) => ({
    points: sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]),
    junctions: junctionPoints,
  }));

const pointsText = (points: readonly Spot[]) => points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

export const polyline = (points: readonly Spot[], part: string): Markup =>
  html`<polyline class="${part}" points="${pointsText(points)}" />`;

export const outline = (corners: readonly Spot[], part: string): Markup =>
  html`<polygon class="${part}" points="${pointsText(corners)}" />`;

/** At `tip`, on a line that comes from `from`. */
export function arrowHead(from: Spot, tip: Spot): Markup {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const corner = (turn: number) => ({ x: tip.x - 9 * Math.cos(angle + turn), y: tip.y - 9 * Math.sin(angle + turn) });
  return outline([tip, corner(0.45), corner(-0.45)], "head");
}
