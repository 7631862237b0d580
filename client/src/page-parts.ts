// What the pages have in common: links to the source, values and buttons.
import type { Location } from "vscode-languageclient";
import type { ViewNote, ViewValue } from "../../server/src/lsp/protocol";
import { valueText } from "../../server/src/pipeline/wording";
import { REVEAL } from "./commands";
import { commandLink, html, type Markup } from "./html";

export function place(location: Location): Markup {
  const file = decodeURIComponent(location.uri.split(/[/:]/).at(-1)!);
  return html`<a class="place" href="${commandLink(REVEAL, location)}">${file}:${location.range.start.line + 1}</a>`;
}

export const note = ({ text, location }: ViewNote): Markup =>
  html`<div class="note"><span>${text}</span>${location && place(location)}</div>`;

export function values(label: string, list: readonly ViewValue[]): Markup | false {
  const items = list.map((value) => html`<code>${valueText(value)}</code> `);
  return list.length > 0 && html`<p><span class="label">${label}</span> ${items}</p>`;
}

export const button = (label: string, link: string, look: "primary" | "secondary" = "secondary"): Markup =>
  html`<a class="button ${look}" role="button" href="${link}">${label}</a>`;

/** `save` makes the link that saves one format. */
export const saveButtons = (save: (format: "json" | "vcd") => string): Markup =>
  html`<p class="buttons">${button("Save witness", save("json"))} ${button("Save as VCD", save("vcd"))}</p>`;
