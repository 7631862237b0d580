// The page of the race view: the predicate, the two orders side by side, their waveforms, and the fixes.
import type { Hunk, RaceAnswer, RaceFate, RaceView, ViewFix, ViewOrder, ViewStep } from "../../server/src/lsp/protocol";
import { APPLY_FIX, REVEAL, SAVE_WITNESS, SHOW_RACE } from "./commands";
import { commandLink, html, type Markup } from "./html";
import { button, note, place, saveButtons, values } from "./page-parts";
import { waveforms } from "./waveforms";

type Trace = NonNullable<RaceView["trace"]>;

/** What the page may offer. One that only recalls a race offers nothing. */
interface Offers {
  readonly canFix: boolean;
  readonly canSave: boolean;
}

const TITLES: Readonly<Record<string, string>> = { "possible-race": "Possible race on", arbitration: "Contention for" };

export const raceTitle = ({ rule, variables }: RaceView): string =>
  `${TITLES[rule] ?? "Race on"} ${variables.join(", ") || "shared state"}`;

/** A long name wraps at its dots. */
const breakable = (name: string) => name.split(/(?=\.)/).map((part) => html`${part}<wbr />`);

/** Without the modules around them all, so that they start where they differ. Each keeps its own module. */
function instanceNames(names: readonly string[]): string[] {
  let paths = names.map((name) => name.split("."));
  while (paths.every((path) => path.length > 2 && path[0] === paths[0]![0])) paths = paths.map((path) => path.slice(1));
  return paths.map((path) => path.join("."));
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

function lane(race: RaceView, order: ViewOrder, heading: string): Markup {
  const turn = (steps: ViewStep[]) => {
    const { process } = steps[0]!;
    return html`<div class="turn racer${race.processes.findIndex(({ name }) => name === process)}">
      <div class="process">${breakable(process ?? "")}</div>
      ${steps.map(({ text, location }) => html`<div class="step"><span>${text}</span>${location && place(location)}</div>`)}
    </div>`;
  };
  return html`<section class="lane">
    <h3>${breakable(heading)} first</h3>
    ${turns(order.steps).map(turn)}
    ${order.after.length > 0 && html`<div class="outcome">${values("Leaves", order.after)}</div>`}
  </section>`;
}

function schedules(race: RaceView, trace: Trace): Markup {
  const headings = instanceNames(trace.orders.map(({ first }) => first));
  const waves = waveforms(trace.before, trace.orders);
  return html`<h2>At ${trace.time}, delta ${trace.delta}</h2>
    ${values("Inputs", trace.inputs)} ${values("Before", trace.before)}
    <div class="lanes">${trace.orders.map((order, index) => lane(race, order, headings[index]!))}</div>
    <p>${trace.consequence}</p>
    ${waves && [html`<h2>Waveforms</h2>`, html`<div class="scroll">${waves}</div>`]}`;
}

const SIGNS = { same: " ", removed: "−", added: "+" };

function hunk({ location, lines }: Hunk): Markup {
  const indents = lines
    .filter(({ text }) => text.trim() !== "")
    .map(({ text }) => text.length - text.trimStart().length);
  const indent = Math.min(...indents);
  const rows = lines.map(
    ({ kind, text }) => html`<div class="${kind}"><b>${SIGNS[kind]}</b><span>${text.slice(indent)}</span></div>`,
  );
  return html`<div class="hunk">${place(location)}${rows}</div>`;
}

function fix(id: string, { title, preferred, silences, hunks }: ViewFix, index: number): Markup {
  const apply = button(title, commandLink(APPLY_FIX, id, title), preferred ? "primary" : "secondary");
  return html`<section class="fix">
    ${apply}
    <details ${index === 0 && !silences && "open"}>
      <summary>Preview</summary>
      ${hunks.map(hunk)}
    </details>
  </section>`;
}

function repairs({ id, fixes, whyNoFix, isSeekingFixes }: RaceView): Markup {
  return html`<h2>Fixes</h2>
    ${isSeekingFixes && html`<p class="label">Trying repairs on a copy of the design…</p>`}
    ${whyNoFix !== undefined && html`<p>${whyNoFix}</p>`} ${fixes.map((each, index) => fix(id, each, index))}`;
}

const condition = (words: string, predicate: string | undefined): Markup =>
  html`${words} ${predicate !== undefined && html`<code class="predicate">${predicate}</code>`}`;

function exactCondition(predicate: string): Markup {
  return html`<details>
    <summary>The exact condition</summary>
    <code class="predicate">${predicate}</code>
  </details>`;
}

function raceBody(race: RaceView, { canFix, canSave }: Offers): Markup {
  const racers = race.processes.map(
    ({ name, location }, index) =>
      html`<a class="chip racer${index}" href="${commandLink(REVEAL, location)}">${name}</a> `,
  );
  return html`<h1>${raceTitle(race)}</h1>
    <p class="chips">${racers} <span class="label">in ${race.design.name}</span></p>
    <div class="condition">
      ${race.pairs?.map((pair) => html`<div>${condition(pair.words, pair.predicate)}</div>`) ?? condition(race.condition, race.predicate)}
      ${race.exactlyWhen !== undefined && exactCondition(race.exactlyWhen)}
    </div>
    ${race.trace ? schedules(race, race.trace) : html`<p>${race.message}</p>`}
    ${canSave && race.waveforms && saveButtons((format) => commandLink(SAVE_WITNESS, format))}
    ${canFix && repairs(race)}`;
}

const FATES: Readonly<Record<RaceFate["kind"], string>> = {
  gone: "This race is gone.",
  silenced: "This race is silenced.",
  unfound: "This race is no longer found.",
  unknown: "It is not known whether this race remains.",
};

function fateBody({ kind, reason, location }: RaceFate, lastSeen: RaceView | undefined): Markup {
  const recalled =
    (kind === "unknown" || kind === "silenced") && lastSeen && raceBody(lastSeen, { canFix: false, canSave: false });
  return html`<div class="fate ${kind}">
      <h2>${FATES[kind]}</h2>
      ${note({ text: reason, location })}
    </div>
    ${
      recalled &&
      html`<p class="label">As it was last seen:</p>
        <div class="recalled">${recalled}</div>`
    }`;
}

function tabs({ among, race }: RaceAnswer): Markup | false {
  const ids = among.map(({ id }) => id);
  const links = among.map(
    ({ id, label }) =>
      html`<a class="tab" aria-current="${String(id === race?.id)}" href="${commandLink(SHOW_RACE, id, ids)}"
        >${label}</a
      >`,
  );
  return ids.some((id) => id !== race?.id) && html`<nav class="tabs">${links}</nav>`;
}

export function racePage(answer: RaceAnswer, canSave: boolean, lastSeen?: RaceView): Markup {
  return html`${tabs(answer)}
  ${answer.race ? raceBody(answer.race, { canFix: true, canSave }) : fateBody(answer.fate, lastSeen)}`;
}
