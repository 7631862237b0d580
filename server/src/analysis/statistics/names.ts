// Finds the design's hierarchical names among a property's tokens, and the nearest name to one that is mistyped.
import leven from "leven";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import type { PlacedObject } from "../../ir/ir";
import { Process, SimObject } from "../../kernel/model";
import type { Token } from "../../frontend/preprocess/token";
import { membersOf } from "../../ir/layout";

/** The index after the run of identifiers that dots join from `from`. */
function pathEnd(tokens: readonly Token[], from: number): number {
  let end = from + 1;
  while (tokens[end]?.text === "." && tokens[end + 1]?.kind === "identifier") end += 2;
  return end;
}

export const joined = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join("");

const startsPath = (tokens: readonly Token[], i: number): boolean =>
  tokens[i]!.kind === "identifier" && !/^(?:\.|->|::)$/.test(tokens[i - 1]?.text ?? "") && tokens[i + 1]?.text !== "::";

export function placeOfObject(design: Design, name: string): PlacedObject | undefined {
  const object = design.simulation.hierarchy.find(name);
  return object instanceof SimObject && !(object instanceof Process) ? completeObject(design, object) : undefined;
}

/** Makes one identifier of each longest path that names an object: `top.cpu` in `top.cpu.pc`. */
export function joinObjectNames(design: Design, tokens: readonly Token[]): { tokens: Token[]; names: string[] } {
  const result: Token[] = [];
  const names = new Set<string>();
  for (let i = 0; i < tokens.length;) {
    let end = startsPath(tokens, i) ? pathEnd(tokens, i) : i;
    while (end > i && !placeOfObject(design, joined(tokens.slice(i, end)))) end -= 2;
    if (end <= i) {
      result.push(tokens[i++]!);
      continue;
    }
    const text = joined(tokens.slice(i, end));
    names.add(text);
    result.push({ ...tokens[i]!, text, end: tokens[end - 1]!.end });
    i = end;
  }
  return { tokens: result, names: [...names] };
}

/** Every object, with its own members and its named events. */
function namesOfDesign(design: Design): string[] {
  return [...design.simulation.hierarchy.walk()].flatMap(({ name, events }) => {
    const type = placeOfObject(design, name)?.type;
    const fields = (type ? membersOf(type) : []).filter(({ field }) => !field.declaration.at.library);
    return type ? [name, ...fields.map(({ field }) => `${name}.${field.name}`), ...events.map((e) => e.name)] : [];
  });
}

/** A candidate also matches by its last parts, since the scopes are often left out. */
export function suggestion(written: string, candidates: readonly string[]): string {
  const distance = (name: string): number => {
    const tails = Array.from(name.matchAll(/\.|::/g), (match) => name.slice(match.index + match[0].length));
    return Math.min(leven(written, name), ...tails.map((tail) => leven(written, tail) + 0.5));
  };
  let best: { name: string; distance: number } | undefined;
  for (const name of candidates) if (!best || distance(name) < best.distance) best = { name, distance: distance(name) };
  return best && best.distance > 0 ? `; the nearest name is '${best.name}'` : "";
}

/** For the path that holds the offset `at`. */
export function suggestionAt(design: Design, tokens: readonly Token[], at: number): string {
  const paths = tokens.flatMap((_, i) => (startsPath(tokens, i) ? [tokens.slice(i, pathEnd(tokens, i))] : []));
  const path = paths.find((each) => each[0]!.start <= at && at < each.at(-1)!.end);
  return path ? suggestion(joined(path.filter(({ start }) => start <= at)), namesOfDesign(design)) : "";
}
