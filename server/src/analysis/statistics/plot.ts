// Draws the answers of a sweep as an SVG plot: for each property a line within its confidence band.
import { groupBy } from "../../base/groups";
import { splitQuantity } from "./property-parser";
import type { Answer } from "./study";
import type { Sweep } from "./sweep";

type Point = Pick<Answer, "property" | "point" | "value" | "interval">;

const WIDTH = 720;
const AREA = { left: 64, right: 696, top: 20, bottom: 340 };
const LEGEND_TOP = 400;
const LEGEND_LINE = 20;
const MOST_LABELS = 12;
const DIVISIONS = 5;
/** Okabe and Ito's colours, which stay apart for the colour-blind. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999"];

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

const label = (x: number, y: number, anchor: string, text: string): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped(text)}</text>`;

function scale(low: number, high: number, from: number, to: number): (value: number) => number {
  return (value) => Math.round(10 * (from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5))) / 10;
}

/** Numbers of one unit lie at their values, and anything else at even distances. */
function positionsOf({ values }: Sweep): number[] {
  const quantities = values.map(splitQuantity);
  const areAlike = quantities.every((quantity) => quantity && quantity.unit === quantities[0]?.unit);
  return quantities.map((quantity, i) => (areAlike ? quantity!.value : i));
}

/** Round values that span the intervals, and 0. */
function ticksOf(answers: readonly Point[]): number[] {
  const ends = answers.flatMap(({ interval }) => interval).filter(Number.isFinite);
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const rough = (high - low || 1) / DIVISIONS;
  const stride = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough)!;
  const first = Math.floor(low / stride);
  const length = Math.max(2, Math.ceil(high / stride) - first + 1);
  return Array.from({ length }, (_, i) => Number(((first + i) * stride).toPrecision(6)));
}

/** A page that colours the text by its own theme asks for no `background`. */
export function plotSweep(sweep: Sweep, answers: readonly Point[], background = "#fff"): string {
  const { left, right, top, bottom } = AREA;
  const positions = positionsOf(sweep);
  const across = scale(Math.min(...positions), Math.max(...positions), left, right);
  const x = (point: string | undefined) => across(positions[sweep.values.indexOf(point!)]!);
  const ticks = ticksOf(answers);
  const y = scale(ticks[0]!, ticks.at(-1)!, bottom, top);
  const series = [...groupBy(answers, ({ property }) => property)];

  const grid = ticks.flatMap((tick) => [
    `<path d="M${left} ${y(tick)}H${right}" stroke="#888" stroke-opacity="0.3"/>`,
    label(left - 8, y(tick) + 4, "end", String(tick)),
  ]);
  const labelled = sweep.values.filter((_, i) => i % Math.ceil(sweep.values.length / MOST_LABELS) === 0);
  const curves = series.flatMap(([property, own], i) => {
    const colour = COLOURS[i % COLOURS.length]!;
    const sorted = own.filter(({ value }) => Number.isFinite(value)).sort((a, b) => x(a.point) - x(b.point));
    const through = (pick: (answer: Point) => number) => sorted.map((each) => `${x(each.point)},${y(pick(each))}`);
    const band = [...through(({ interval }) => interval[0]), ...through(({ interval }) => interval[1]).reverse()];
    const legend = LEGEND_TOP + i * LEGEND_LINE;
    return [
      `<polygon points="${band.join(" ")}" fill="${colour}" fill-opacity="0.18"/>`,
      `<polyline points="${through(({ value }) => value).join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...sorted.map(({ point, value }) => `<circle cx="${x(point)}" cy="${y(value)}" r="3" fill="${colour}"/>`),
      `<path d="M${left} ${legend - 4}h20" stroke="${colour}" stroke-width="3"/>`,
      label(left + 28, legend, "start", property),
    ];
  });
  const height = LEGEND_TOP + series.length * LEGEND_LINE;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${height}" fill="${background}"/>`,
    ...grid,
    ...labelled.map((point) => label(x(point), bottom + 18, "middle", point)),
    label((left + right) / 2, bottom + 38, "middle", sweep.name),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
