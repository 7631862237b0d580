// Bounds the time for very many programs that link one large library, each of which elaborates it anew.
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { DesignSources } from "../project/design-sources";

/** In millions of characters: two programs on a library the size of UVM, which take most of a minute. */
const DEFAULT_LIMIT = 4;
/** A design that has less than this in common with those before it costs the budget nothing. */
const LARGE_SHARE = 1_000_000;
/** So much code that no design before it has is worth checking, whatever is left. */
const MUCH_NEW_CODE = 200_000;

/** In characters. */
export const lengthOf = (parser: UnitParser, files: Iterable<string>): number =>
  [...files].reduce((sum, file) => sum + (parser.text(file)?.length ?? 0), 0);

/** The designs that are left unchecked. Only their sources decide, so neither threads nor the cache can change that. */
export function beyondBudget(
  designs: readonly DesignSources[],
  parser: UnitParser,
  limit = DEFAULT_LIMIT,
): Set<DesignSources> {
  const beyond = new Set<DesignSources>();
  const seen = new Set<string>();
  let left = limit * 1e6;
  for (const design of designs) {
    const known = [...design.files].filter((file) => seen.has(file));
    const shared = lengthOf(parser, known);
    const isNew = lengthOf(parser, design.files) - shared >= MUCH_NEW_CODE;
    // A run was asked for by name, and code without a program has nothing to elaborate.
    const counts = design.kind === "program" && !design.run && shared >= LARGE_SHARE && !isNew;
    if (counts) left -= shared;
    if (counts && left < 0) beyond.add(design);
    else for (const file of design.files) seen.add(file);
  }
  return beyond;
}
