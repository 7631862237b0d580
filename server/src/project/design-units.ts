// A design's translation units. After an edit it asks the parser only for those that read the edited file.
import type { DesignSources, UnitSource } from "./design-sources";
import type { ParsedUnit, UnitParser } from "../frontend/syntax/unit-parser";
import { sameItems } from "../base/groups";
import type { ParsedFile } from "../frontend/syntax/ast";
import { linkageOf } from "./symbols";

interface Known {
  readonly unit: ParsedUnit;
  readonly reads: ReadonlySet<string | undefined>;
}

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

export class DesignUnits {
  private known: (Known | undefined)[] = [];

  constructor(
    private readonly parser: UnitParser,
    private readonly sources: DesignSources,
  ) {}

  current(): ParsedUnit[] {
    return this.sources.units.map((source, index) => (this.known[index] ??= this.parse(source)).unit);
  }

  /** For a file that was there before, and still is. */
  textChanged(file: string): void {
    this.known = this.known.map((known) => (known?.reads.has(file) ? undefined : known));
  }

  /** A file that comes or goes can change what any `#include` finds. */
  anythingChanged(): void {
    this.known = [];
  }

  private parse({ path, options }: UnitSource): Known {
    const unit = this.parser.parse(path, options);
    return {
      unit,
      reads: new Set([path, ...(options.forcedIncludes ?? []), ...unit.inclusions.map(({ target }) => target)]),
    };
  }
}
