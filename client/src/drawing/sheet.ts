// A drawing with all that its viewer shows, as a page and as an SVG file.
import { commandLink, html, Markup } from "../html";
import { EXPORT_DRAWING } from "./commands";

/** What can be selected and searched for: a block, a net, a state or a transition. */
export interface Item {
  readonly name: string;
  readonly classes: readonly string[];
  readonly symbol: Markup;
  readonly words: readonly string[];
  /** What a double click follows. */
  readonly link?: string | undefined;
  /** Shown while it is selected. */
  readonly details: Markup;
  /** They are highlighted with it. */
  readonly related: Item[];
}

export interface Sheet {
  /** Sheets with one key are versions of one drawing, and keep its zoom. */
  readonly key: string;
  readonly name: string;
  readonly heading: Markup;
  readonly notes: readonly string[];
  readonly switches: readonly { readonly text: string; readonly isOn: boolean; readonly link: string }[];
  readonly width: number;
  readonly height: number;
  /** The later ones lie on top. */
  readonly items: readonly Item[];
}

/** For a file, in which no theme gives the colours of drawing.css. */
const PAPER: Readonly<Record<string, string>> = {
  ink: "#1f1f1f",
  faint: "#616161",
  paper: "#ffffff",
  fill: "#f4f6f8",
  module: "#1a6fc4",
  process: "#7a3fa8",
  wire: "#2e7d32",
  call: "#b25a00",
  trouble: "#c62828",
};

/** `viewer` names the viewer for its button that exports. client/webview brings the page to life. */
export function sheetPage({ key, heading, notes, switches, width, height, items }: Sheet, viewer: string): Markup {
  const numbers = new Map(items.map((item, index) => [item, index]));
  const drawn = ({ name, classes, symbol, words, related }: Item) =>
    html`<g
      class="item ${classes.join(" ")}"
      tabindex="0"
      role="button"
      aria-label="${name}"
      data-words="${[...new Set(words)].join("\n")}"
      data-related="${related.map((item) => numbers.get(item)!).join(" ")}"
      ><title>${name}</title>${symbol}</g
    >`;
  return html`<header>
      <h1>${heading}</h1>
      <nav>
        <input id="search" type="search" placeholder="Search" aria-label="Search" /><output id="found"></output>
        ${switches.map(({ text, isOn, link }) => html`<a role="switch" aria-checked="${String(isOn)}" href="${link}">${text}</a>`)}
        <button id="out" aria-label="Zoom out">−</button><button id="in" aria-label="Zoom in">+</button>
        <button id="fit">Fit</button>
        <a href="${commandLink(EXPORT_DRAWING, viewer)}">Export SVG</a>
      </nav>
    </header>
    ${notes.map((note) => html`<p class="note">${note}</p>`)}
    <main>
      <svg id="canvas" class="drawing" tabindex="0" data-key="${key}" data-width="${width}" data-height="${height}">
        <g id="sheet">${items.map(drawn)}</g>
      </svg>
      <aside id="details" hidden></aside>
    </main>
    <footer>
      ${items.length > 0 ? "Drag to pan, scroll to zoom. Click to highlight, double-click to open." : "There is nothing in here."}
    </footer>
    ${items.map(({ details, link }) => html`<template>${details}${link && html`<a class="default" href="${link}" hidden></a>`}</template>`)}`;
}

/** `styleSheet` is drawing.css. Programs other than browsers know no CSS variables. */
export function sheetFile({ name, width, height, items }: Sheet, styleSheet: string): string {
  const style = styleSheet.replace(/var\(--(\w+)\)/g, (_, colour: string) => PAPER[colour]!);
  const { source } = html`<svg
    xmlns="http://www.w3.org/2000/svg"
    class="drawing"
    width="${width}"
    height="${height}"
    viewBox="0 0 ${width} ${height}"
  >
    <title>${name}</title>
    ${new Markup(`<style>${style}</style>`)}
    <rect width="100%" height="100%" fill="${PAPER.paper}" />
    ${items.map((item) => html`<g class="${item.classes.join(" ")}"><title>${item.name}</title>${item.symbol}</g>`)}
  </svg>`;
  // XML allows no control characters, not even as references.
  return `${source.replace(/(?!\n)\p{Cc}|[\ufffe\uffff]/gu, " ")}\n`;
}
