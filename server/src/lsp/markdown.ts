// Writes Markdown in which the user's names and strings stay text.
import { shortName } from "../editor/untitled";
import type { Span } from "../base/source/span";
import type { Documents, Snapshot } from "./documents";

const oneLine = (text: string) => text.replace(/\s+/g, " ");

export const plain = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|~&!#$:@]/g, "\\$&");

/** VS Code finds links in a notification, and icons in a label. Neither is Markdown. */
export const notificationText = (text: string): string => text.replaceAll("](", "] (");
export const labelText = (text: string): string => text.replaceAll("$(", "\\$(");

/** A link that runs a command of the extension. VS Code decodes its arguments twice, so they must hold no `%`. */
export const commandLink = (command: string, ...args: unknown[]): string =>
  `command:${command}?${encodeURIComponent(JSON.stringify(args).replaceAll("%", "\\u0025"))}`;

export function code(text: string): string {
  const longestRun = Math.max(0, ...[...text.matchAll(/`+/g)].map(([run]) => run.length));
  const fence = "`".repeat(longestRun + 1);
  const padding = longestRun > 0 ? " " : "";
  return fence + padding + oneLine(text) + padding + fence;
}

/** A link's target may hold no bracket. */
export const link = (label: string, target: string): string =>
  `[${plain(label)}](${target.replaceAll("(", "%28").replaceAll(")", "%29")})`;

export function lineLink(documents: Documents, span: Span, then: Snapshot): string {
  const { uri, range } = documents.location(span, then);
  return link(`${shortName(span.file)}:${range.start.line + 1}`, `${uri}#L${range.start.line + 1}`);
}

export type Linker = (span: Span) => string;

export function atMost(limit: number, items: readonly string[]): string[] {
  return items.length > limit ? [...items.slice(0, limit), `and ${items.length - limit} more`] : [...items];
}
