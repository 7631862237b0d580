// A design's translation units, and whether an edit to them can change which they are.
import type { DesignSources } from "./design-sources";
import type { ParsedUnit, UnitParser } from "../frontend/syntax/unit-parser";
import { sameItems } from "../base/groups";
import type { ParsedFile } from "../frontend/syntax/ast";
import { linkageOf } from "./symbols";

const included = ({ inclusions }: ParsedUnit) => inclusions.map(({ target }) => target);

/** Whether a search for the design's sources would find the same ones for both versions of its units. */
export function linkAlike(before: readonly ParsedUnit[], now: readonly ParsedUnit[]): boolean {
  // Each of many units that include an edited header has the same two versions of it.
  const alike = new Map<ParsedFile, ParsedFile>();
  const filesAreAlike = (old: ParsedFile, file: ParsedFile): boolean => {
    if (old === file || alike.get(old) === file) return true;
    if (old.path !== file.path || !sameItems(linkageOf(old), linkageOf(file))) return false;
    alike.set(old, file);
    return true;
  };
  const unitsAreAlike = (old: ParsedUnit, unit: ParsedUnit): boolean =>
    old === unit || (sameItems(included(old), included(unit)) && sameItems(old.files, unit.files, filesAreAlike));
  return sameItems(before, now, unitsAreAlike);
}

export const unitsOf = (parser: UnitParser, { units }: DesignSources): ParsedUnit[] =>
  units.map(({ path, options }) => parser.parse(path, options));
