// The page behind the status item: the next step, what was analysed, and what was not.
import type { AnalysedDesign, Coverage, Gap } from "../../server/src/lsp/protocol";
import { capitalise, counted } from "../../server/src/pipeline/wording";
import { CHOOSE_RUN, INIT, RESTART, REVEAL, SHOW_LOG, SHOW_PROBLEMS } from "./commands";
import { commandLink, html, type Markup } from "./html";
import { button, note } from "./page-parts";

const fact = (name: string, value: Markup | string | readonly Markup[]) =>
  html`<dt>${name}</dt>
    <dd>${value}</dd>`;
const lines = (texts: readonly string[]) => texts.map((text) => html`<div>${text}</div>`);

function design(each: AnalysedDesign): Markup {
  const { name, location, total, analysed, reach, sources, flagsFrom, modulesAlone, assumptions } = each;
  return html`<section class="card">
    <h3><a href="${commandLink(REVEAL, location)}">${name}</a></h3>
    <dl>
      ${fact("Processes", `${analysed} of ${total} analysed in full`)} ${reach !== undefined && fact("Search", reach)}
      ${fact("Sources", `${counted(sources, "file")}, ${flagsFrom}`)}
      ${modulesAlone.length > 0 && fact("Checked alone", modulesAlone.join(", "))}
      ${assumptions.length > 0 && fact("Assumed", lines(assumptions.map(capitalise)))}
    </dl>
  </section>`;
}

function gap({ first, advice, others }: Gap): Markup {
  return html`<section class="card gap">
    ${note(first)} ${advice !== undefined && html`<p class="advice">${advice}</p>`}
    ${
      others.length > 0 &&
      html`<details>
        <summary>${counted(others.length, "more place has", "more places have")} this cause</summary>
        ${others.map(note)}
      </details>`
    }
  </section>`;
}

function buttons({ nextStep: { action }, project }: Coverage, canWrite: boolean): Markup {
  const offer = (name: typeof action, label: string, link: string) =>
    button(label, link, name === action ? "primary" : "secondary");
  const configure = project?.configuration
    ? offer("configure", "Open deltalens.json", commandLink(REVEAL, project.configuration))
    : project && canWrite && offer("configure", "Create deltalens.json (init)", commandLink(INIT));
  return html`<p class="buttons">
    ${action === "findings" && offer("findings", "Show the findings", commandLink(SHOW_PROBLEMS))} ${configure}
    ${project && canWrite && button("Choose a run…", commandLink(CHOOSE_RUN))}
    ${offer("log", "Show the log", commandLink(SHOW_LOG))} ${button("Restart the server", commandLink(RESTART))}
  </p>`;
}

function heading({ state, designs }: Coverage): string {
  if (state === "failed") return "The analysis has stopped";
  if (state === "working") return "Analysing…";
  if (designs.length === 0) return "No design is open";
  const sum = (part: "total" | "analysed") => designs.reduce((count, each) => count + each[part], 0);
  return `${sum("analysed")} of ${counted(sum("total"), "process", "processes")} analysed in full`;
}

/** `printed` is what `init` has just said. */
export function statusPage(coverage: Coverage, canWrite: boolean, printed?: string): Markup {
  const { state, nextStep, designs, gaps, project } = coverage;
  const chosen = project?.chosenRun;
  const nothing =
    state === "ready" ? "Nothing: all the code that the processes reach was understood." : "Not yet known.";
  return html`<h1>${heading(coverage)}</h1>
    <section class="condition next">
      <h2>Next step</h2>
      ${note(nextStep)} ${buttons(coverage, canWrite)}
    </section>
    ${
      printed !== undefined &&
      html`<h2>deltalens init</h2>
        <pre class="wrapped">${printed}</pre>`
    }
    ${designs.length > 0 && html`<h2>Analysed</h2>`}
    ${chosen !== undefined && html`<p>Files that are part of the run <b>${chosen}</b> are analysed in it alone.</p>`}
    ${designs.map(design)} ${designs.length + gaps.length > 0 && html`<h2>Not analysed</h2>`}
    ${gaps.length > 0 ? gaps.map(gap) : designs.length > 0 && html`<p>${nothing}</p>`}`;
}
