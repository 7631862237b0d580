// Finds the code that the designs of a project have in common, so that it is not checked alone in each of them.
import type { DesignSources } from "../project/design-sources";
import type { UnitCache } from "./cache/unit-cache";

/** For each design, the files that one before it has too. Where macros make another text of a file, it is another. */
export function sharedFiles(units: UnitCache, designs: readonly DesignSources[]): Set<string>[] {
  if (designs.length === 1) return [new Set()];
  const seen = new Set<string>();
  return designs.map((design) => {
    const files = [...new Set(design.units.flatMap((unit) => units.digestsOf(unit).files))];
    const own = new Set(files.filter(({ whole }) => !seen.has(whole)).map(({ path }) => path));
    for (const { whole } of files) seen.add(whole);
    return new Set(files.map(({ path }) => path).filter((path) => !own.has(path)));
  });
}
