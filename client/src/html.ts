// Builds the pages of the views. Whatever is put into a template is text, unless it came from another template.
import { randomUUID } from "node:crypto";

export { commandLink } from "../../server/src/lsp/markdown";

export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, index) => source + render(contents[index - 1]) + part));
}

/** A whole page, under a policy that allows nothing but its one style sheet, and its one script if it has one. */
export function page(styleSheet: string, body: Markup, script?: string): string {
  const nonce = randomUUID();
  const style = new Markup(`<style nonce="${nonce}">${styleSheet}</style>`);
  const policy = new Markup(
    `default-src 'none'; style-src 'nonce-${nonce}'${script ? `; script-src 'nonce-${nonce}'` : ""}`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        ${style}
      </head>
      <body>
        ${body} ${script !== undefined && new Markup(`<script nonce="${nonce}">${script}</script>`)}
      </body>
    </html>`.source;
}
