// Bounds the work of checking many programs that link one large library, each of which elaborates it anew.
import type { DesignSources } from "../project/design-sources";

/** In characters of source that an earlier design has too. It allows a dozen programs on a library the size of UVM. */
export const DEFAULT_REPEATED_SOURCE = 20_000_000;
/** A design that repeats less than this costs a fraction of a second, and is always checked. */
const FREE_REPETITION = 400_000;

/** Those that do not fit. A run was asked for by name, and always does. */
export function beyondBudget(
  designs: readonly DesignSources[],
  lengthOf: (file: string) => number,
  budget = DEFAULT_REPEATED_SOURCE,
): Set<DesignSources> {
  const seen = new Set<string>();
  const beyond = new Set<DesignSources>();
  let spent = 0;
  for (const design of designs) {
    const repeated = [...design.files].reduce((sum, file) => sum + (seen.has(file) ? lengthOf(file) : 0), 0);
    const cost = design.run || repeated < Math.min(FREE_REPETITION, budget) ? 0 : repeated;
    if (spent + cost > budget) beyond.add(design);
    else {
      spent += cost;
      for (const file of design.files) seen.add(file);
    }
  }
  return beyond;
}
