// The page of the race view: the predicate, the two orders side by side, and their waveforms.
import type { Location } from "vscode-languageclient";
import type { RaceView, ViewOrder, ViewStep, ViewValue } from "../../server/src/lsp/protocol";
import { valueText } from "../../server/src/pipeline/wording";
import { REVEAL, SAVE_WITNESS } from "./commands";
import { commandLink, html, type Markup } from "./html";
import { waveforms } from "./waveforms";

type Trace = NonNullable<RaceView["trace"]>;

const lastPart = (name: string, separator: string) => name.slice(name.lastIndexOf(separator) + 1);

export function place(location: Location): Markup {
  const label = `${decodeURIComponent(lastPart(location.uri, "/"))}:${location.range.start.line + 1}`;
  return html`<a class="place" href="${commandLink(REVEAL, location)}">${label}</a>`;
}

export function values(label: string, list: readonly ViewValue[]): Markup | false {
  const items = list.map((value) => html`<code>${valueText(value)}</code> `);
  return list.length > 0 && html`<p><span class="label">${label}</span> ${items}</p>`;
}

/** Steps in runs, each taken by one process without a break. */
function turns(steps: readonly ViewStep[]): ViewStep[][] {
  const runs: ViewStep[][] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (last && last[0]!.process === step.process) last.push(step);
    else runs.push([step]);
  }
  return runs;
}

function lane(race: RaceView, order: ViewOrder): Markup {
  const turn = (steps: ViewStep[]) => {
    const { process } = steps[0]!;
    return html`<div class="turn racer${race.processes.findIndex(({ name }) => name === process)}">
      <div class="process">${process}</div>
      ${steps.map(({ text, location }) => html`<div class="step"><span>${text}</span>${location && place(location)}</div>`)}
    </div>`;
  };
  return html`<section class="lane">
    <h3>${lastPart(order.first, ".")} first</h3>
    ${turns(order.steps).map(turn)}
    <div class="outcome">${values("Leaves", order.after)}</div>
  </section>`;
}

function schedules(race: RaceView, trace: Trace): Markup {
  const waves = waveforms(trace.before, trace.orders);
  return html`<h2>At ${trace.time}, delta ${trace.delta}</h2>
    ${values("Inputs", trace.inputs)} ${values("Before", trace.before)}
    <div class="lanes">${trace.orders.map((order) => lane(race, order))}</div>
    <p>${trace.consequence}</p>
    ${waves && [html`<h2>Waveforms</h2>`, html`<div class="scroll">${waves}</div>`]}`;
}

function repairs({ fixes, whyNoFix }: RaceView): Markup | undefined {
  if (fixes.length === 0 && whyNoFix === undefined) return undefined;
  return html`<h2>Quick fixes</h2>
    <p>${whyNoFix}</p>
    <ul>
      ${fixes.map((title) => html`<li>${title}</li>`)}
    </ul>`;
}

const condition = (words: string, predicate: string | undefined): Markup =>
  html`${words} ${predicate !== undefined && html`<code class="predicate">${predicate}</code>`}`;

function exactCondition(predicate: string): Markup {
  return html`<details>
    <summary>The exact condition</summary>
    <code class="predicate">${predicate}</code>
  </details>`;
}

function saveButtons(id: string): Markup {
  return html`<p>
    <a class="button" href="${commandLink(SAVE_WITNESS, id, "json")}">Save witness</a>
    <a class="button" href="${commandLink(SAVE_WITNESS, id, "vcd")}">Save as VCD</a>
  </p>`;
}

export function racePage(race: RaceView, canSave: boolean): Markup {
  const racers = race.processes.map(
    ({ name, location }, index) =>
      html`<a class="chip racer${index}" href="${commandLink(REVEAL, location)}">${name}</a> `,
  );
  return html`<h1>Race on ${race.variables.join(", ")}</h1>
    <p>${racers}</p>
    <div class="condition">
      ${race.pairs?.map((pair) => html`<div>${condition(pair.words, pair.predicate)}</div>`) ?? condition(race.condition, race.predicate)}
      ${race.exactlyWhen !== undefined && exactCondition(race.exactlyWhen)}
    </div>
    ${race.trace ? schedules(race, race.trace) : html`<p>${race.message}</p>`} ${repairs(race)}
    ${canSave && race.hasWitness && saveButtons(race.id)}`;
}
