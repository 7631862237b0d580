// The trace view: what `explore` or `verify` came to, and each run that fails.
import type { Counterexample, SearchResult, ViewNote } from "../../server/src/lsp/protocol";
import { SAVE_COUNTEREXAMPLE } from "./commands";
import { commandLink, html, type Markup } from "./html";
import { place, values } from "./race-page";

const note = ({ text, location }: ViewNote) =>
  html`<div class="step"><span>${text}</span>${location && place(location)}</div>`;

function schedule(phases: Counterexample["phases"]): Markup {
  const turns = phases.map(
    ({ delta, order }) =>
      html`<div class="turn">
        <div class="process">Delta cycle ${delta} starts with</div>
        ${order.map((process) => html`<div class="step">${process}</div>`)}
      </div>`,
  );
  return html`${turns}
    <p class="label">${phases.length > 0 ? "All else runs" : "All processes run"} in the kernel's default order.</p>`;
}

function trace({ failure, callers, inputs, phases, output }: Counterexample, index: number, canSave: boolean): Markup {
  const buttons = html`<p>
    <a class="button" href="${commandLink(SAVE_COUNTEREXAMPLE, index, "json")}">Save witness</a>
    <a class="button" href="${commandLink(SAVE_COUNTEREXAMPLE, index, "vcd")}">Save as VCD</a>
  </p>`;
  return html`<h2>Counterexample</h2>
    <div class="condition">${[failure, ...callers].map(note)}</div>
    ${values("Inputs", inputs)} ${schedule(phases)}
    ${output !== "" && [html`<h3>Output up to the failure</h3>`, html`<pre class="scroll">${output}</pre>`]}
    ${canSave && buttons}`;
}

export function searchPage(title: string, result: SearchResult, canSave: boolean): Markup {
  const { verdict, summary, notes, counterexamples, outputs } = result;
  return html`<h1>${title}: ${verdict}</h1>
    <p>${summary}</p>
    ${notes.map(note)} ${counterexamples.map((each, index) => trace(each, index, canSave))}
    ${outputs.map((output, index) => [html`<h2>Output ${index + 1} of sc_main</h2>`, html`<pre class="scroll">${output}</pre>`])}`;
}
