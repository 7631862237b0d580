// The trace view: what `explore` or `verify` came to, and each run that fails.
import type { Counterexample, SearchResult, TraceStep } from "../../server/src/lsp/protocol";
import { counted } from "../../server/src/pipeline/wording";
import { SAVE_COUNTEREXAMPLE } from "./commands";
import { commandLink, html, type Markup } from "./html";
import { note, place, saveButtons } from "./page-parts";

/** The classes `racer0` and so on. */
const COLOURS = 4;

function inputTable({ inputs, inputsLeftOut }: Counterexample): Markup | false {
  const rows = inputs.map(
    ({ name, value, origin, location }) =>
      html`<tr>
        <td class="what">
          ${name}
          <div class="label origin">${origin}</div>
        </td>
        <td class="value">${value}</td>
        <td class="where">${location && place(location)}</td>
      </tr>`,
  );
  return (
    rows.length > 0 &&
    html`<h3>Inputs</h3>
      ${inputsLeftOut > 0 && html`<p class="label">The witness has ${counted(inputsLeftOut, "earlier input")} too.</p>`}
      <table class="inputs">
        ${rows}
      </table>`
  );
}

function stepRows(step: TraceStep, previous: TraceStep | undefined, colour: number): Markup {
  const { time, delta, process, text, value, location, followsGap, fails } = step;
  const isNewTurn = followsGap || previous?.time !== time || previous.delta !== delta || previous.process !== process;
  const heading = html`<tr class="turn-heading racer${colour}">
    <th colspan="3"><span class="when">${time}, delta ${delta}</span> <span class="process">${process}</span></th>
  </tr>`;
  return html`${
      followsGap &&
      html`<tr>
        <td class="label gap" colspan="3">⋯ steps left out</td>
      </tr>`
    }
    ${isNewTurn && heading}
    <tr class="trace-step racer${colour} ${fails && "fails"}">
      <td class="what">${text}</td>
      <td class="value">${value}</td>
      <td class="where">${location && place(location)}</td>
    </tr>`;
}

/** Each process has its own while there are enough, and no two turns in a row ever share one. */
function coloursOf(steps: readonly TraceStep[]): number[] {
  const processes = [...new Set(steps.map(({ process }) => process))];
  const colours: number[] = [];
  for (const [index, { process }] of steps.entries()) {
    const [own, last] = [processes.indexOf(process) % COLOURS, colours.at(-1)];
    if (last !== undefined && steps[index - 1]?.process === process) colours.push(last);
    else colours.push(own === last ? (own + 1) % COLOURS : own);
  }
  return colours;
}

function stepTable({ steps }: Counterexample): Markup {
  const colours = coloursOf(steps);
  return html`<h3>Steps</h3>
    <table class="steps">
      ${steps.map((step, index) => stepRows(step, steps[index - 1], colours[index]!))}
    </table>`;
}

function schedule({ phases }: Counterexample): Markup {
  if (phases.length === 0) return html`<p class="label">All processes run in the kernel's default order.</p>`;
  return html`<details>
    <summary>It leaves the kernel's default order in ${counted(phases.length, "delta cycle")}</summary>
    ${phases.map(({ delta, order }) => html`<p>Delta cycle ${delta} of the run starts with ${order.join(", then ")}.</p>`)}
  </details>`;
}

function trace(counterexample: Counterexample, index: number, canSave: boolean): Markup {
  const { failure, callers, output, module } = counterexample;
  return html`<h2>Counterexample${module !== undefined && ` for ${module} alone`}</h2>
    <div class="condition">${[failure, ...callers].map(note)}</div>
    ${inputTable(counterexample)} ${stepTable(counterexample)} ${schedule(counterexample)}
    ${output !== "" && [html`<h3>Output up to the failure</h3>`, html`<pre class="scroll">${output}</pre>`]}
    ${canSave && saveButtons((format) => commandLink(SAVE_COUNTEREXAMPLE, index, format))}`;
}

export function searchPage(title: string, result: SearchResult, canSave: boolean): Markup {
  const { design, verdict, summary, notes, counterexamples, outputs } = result;
  return html`<h1>${title}: ${verdict}</h1>
    <p class="design"><span class="label">Design</span> ${design.name}</p>
    <p>${summary}</p>
    ${notes.map(note)} ${counterexamples.map((each, index) => trace(each, index, canSave))}
    ${outputs.map((output, index) => [html`<h2>Output ${index + 1} of sc_main</h2>`, html`<pre class="scroll">${output}</pre>`])}`;
}
