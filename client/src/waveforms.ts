// Draws each variable's values along the steps of both orders, and marks where they part for good.
import type { ViewOrder, ViewValue } from "../../server/src/lsp/protocol";
import { shortNames } from "../../server/src/pipeline/wording";
import { html, type Markup } from "./html";

const ROW_HEIGHT = 26;
const HEADING_HEIGHT = 22;
const CHARACTER_WIDTH = 7.5;
const LONGEST_LABEL = 18;
const SLOPE = 4;

const shorten = (text: string) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);

/** Long values that start alike are shown from just before their first difference. */
function labelsOf(values: readonly string[]): (value: string) => string {
  const [first = "", ...others] = new Set(values.filter(({ length }) => length > LONGEST_LABEL));
  const differsAt = first.split("").findIndex((character, at) => others.some((other) => other[at] !== character));
  const from = differsAt - LONGEST_LABEL / 2;
  return (value) => shorten(from > 0 && value.length > LONGEST_LABEL ? `…${value.slice(from)}` : value);
}

/** The variable's value before the phase, then after each write of any variable, then at the end. */
export function history(name: string, before: readonly ViewValue[], order: ViewOrder, length: number): string[] {
  const valueIn = (list: readonly ViewValue[]) => list.find((entry) => entry.name === name)?.value;
  const values = [valueIn(before) ?? "?"];
  for (const { writes } of order.steps) if (writes) values.push(writes.name === name ? writes.value : values.at(-1)!);
  while (values.length < length - 1) values.push(values.at(-1)!);
  return [...values, valueIn(order.after) ?? values.at(-1)!];
}

/** The column from which two histories differ to their end, or their length where they end alike. */
export function partingColumn(a: readonly string[], b: readonly string[]): number {
  return a.findLastIndex((value, column) => value === b[column]) + 1;
}

function bus(
  values: readonly string[],
  label: (value: string) => string,
  parting: number,
  left: number,
  top: number,
  columnWidth: number,
): Markup[] {
  const starts = values.flatMap((value, column) => (value === values[column - 1] ? [] : [column]));
  return starts.map((start, index) => {
    const end = starts[index + 1] ?? values.length;
    const [x0, x1] = [left + start * columnWidth, left + end * columnWidth];
    const [high, middle, low] = [top + 3, top + ROW_HEIGHT / 2, top + ROW_HEIGHT - 3];
    const outline = `${x0},${middle} ${x0 + SLOPE},${high} ${x1 - SLOPE},${high} ${x1},${middle} ${x1 - SLOPE},${low} ${x0 + SLOPE},${low}`;
    return html`<g>
      <title>${values[start]}</title>
      <polygon class="${end > parting ? "wave differs" : "wave"}" points="${outline}" />
      <text x="${x0 + 2 * SLOPE}" y="${middle + 4}">${label(values[start]!)}</text>
    </g>`;
  });
}

export function waveforms(before: readonly ViewValue[], orders: readonly ViewOrder[]): Markup | undefined {
  const writes = orders.map(({ steps }) => steps.flatMap((step) => step.writes ?? []));
  const names = [...new Set([...writes.flat(), ...orders.flatMap(({ after }) => after)].map(({ name }) => name))];
  if (names.length === 0) return undefined;

  const columns = Math.max(...writes.map((list) => list.length)) + 2;
  const histories = names.map((name) => orders.map((order) => history(name, before, order, columns)));
  const labels = shortNames(orders[0]!.first, orders[1]!.first).map((name) => `${name} first`);
  const widthOf = (texts: string[]) => Math.max(...texts.map(({ length }) => length)) * CHARACTER_WIDTH + 20;
  const left = widthOf(labels) + 8;
  const columnWidth = Math.max(44, widthOf(histories.flat(2).map(shorten)));
  const groupHeight = HEADING_HEIGHT + orders.length * ROW_HEIGHT + 6;

  const groups = histories.map((rows, index) => {
    const top = index * groupHeight + HEADING_HEIGHT;
    const parting = partingColumn(rows[0]!, rows[1]!);
    const x = left + parting * columnWidth;
    const marker = html`<line class="parting" x1="${x}" x2="${x}" y1="${top - 16}" y2="${top + 2 * ROW_HEIGHT + 2}" />
      <text class="parting" x="${x + 5}" y="${top - 5}">they part</text>`;
    return html`<text class="variable" x="0" y="${top - 5}">${names[index]}</text> ${rows.map((values, row) => [
        html`<text class="label" x="8" y="${top + row * ROW_HEIGHT + 17}">${labels[row]}</text>`,
        bus(values, labelsOf(rows.flat()), parting, left, top + row * ROW_HEIGHT, columnWidth),
      ])}
      ${parting < columns && marker}`;
  });
  const [width, height] = [left + columns * columnWidth + 24, names.length * groupHeight];
  return html`<svg class="waveforms" width="${width}" height="${height}">${groups}</svg>`;
}
