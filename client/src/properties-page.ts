// The page that shows what `smc` found: the plot of a sweep, and a table of the estimates.
import { plotSweep } from "../../server/src/analysis/statistics/plot";
import { html, Markup } from "./html";

/** What `smc --format json` prints. */
export interface StudyDocument {
  readonly seed: number;
  readonly confidence: number;
  readonly sweep?: string;
  readonly results: readonly {
    readonly property: string;
    readonly at?: string;
    readonly probability?: number;
    readonly mean?: number;
    readonly interval: readonly [number, number];
    readonly runs: number;
    readonly holds?: boolean;
  }[];
}

const rounded = (value: number): number => Number(value.toPrecision(4));

export function propertiesPage({ seed, confidence, sweep, results }: StudyDocument, notes: readonly string[]): Markup {
  const points = results.map((result) => ({ ...result, point: result.at, value: result.probability ?? result.mean! }));
  const values = [...new Set(results.flatMap(({ at }) => at ?? []))];
  const rows = points.map(
    ({ property, point, value, interval, runs, holds }) =>
      html`<tr>
        <td><code>${property}</code></td>
        ${sweep !== undefined && html`<td>${point}</td>`}
        <td>${rounded(value)}${holds !== undefined && (holds ? ": holds" : ": does not hold")}</td>
        <td>${rounded(interval[0])} to ${rounded(interval[1])}</td>
        <td>${runs}</td>
      </tr>`,
  );
  return html`<h1>Properties</h1>
    ${sweep !== undefined && new Markup(plotSweep({ name: sweep, values }, points, "none"))}
    <table cellpadding="6">
      <tr>
        ${["Property", sweep, "Estimate", "Interval", "Runs"].map((name) => name && html`<th align="left">${name}</th>`)}
      </tr>
      ${rows}
    </table>
    <p class="label">Confidence ${confidence}, seed ${seed}.</p>
    ${notes.map((note) => html`<p>${note}</p>`)}`;
}
