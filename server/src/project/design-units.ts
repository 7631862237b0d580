// A design's translation units. After an edit it asks the parser only for those that read the edited file.
import type { DesignSources, UnitSource } from "./design-sources";
import type { ParsedUnit, UnitParser } from "../frontend/syntax/unit-parser";

interface Known {
  readonly unit: ParsedUnit;
  readonly reads: ReadonlySet<string | undefined>;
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
