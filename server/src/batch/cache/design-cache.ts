// The results of single designs on disk, keyed by their tokens. They outlive an edit to another design, to comments,
// or to a function that they did not use.
import { stillHold } from "../../base/cache/reads";
import type { Store } from "../../base/cache/store";
import { isLibraryPath } from "../../base/source/library-path";
import { mapSpans, type Span } from "../../base/source/span";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import { Collector, suppressionKey } from "../../pipeline/collector";
import { accessOf, hostOf } from "../../pipeline/read-only-host";
import { findSuppressions } from "../../pipeline/suppressions";
import { type Configuration, configurationOf } from "../../project/configuration";
import type { Assignment, DesignResult, Outcome } from "../checker";
import { Relocation, spansIn } from "./relocation";
import type { UnitCache } from "./unit-cache";
import { digestOfBodies } from "./used-bodies";

interface Entry {
  readonly outcome: Outcome;
  /** The digest of those that it used. The key covers only the declarations. */
  readonly bodies: string;
  /** The module classes in its files that it left to other designs. */
  readonly builtElsewhere: readonly Span[];
  /** As they were, of the files in which the rest of the entry names a place, or a comment silences something. */
  readonly texts: ReadonlyMap<string, string>;
}

const placeKeys = (spans: readonly Span[]): string =>
  JSON.stringify(spans.map(({ file, start }) => [file, start]).sort());

export class DesignCache {
  private readonly keys = new WeakMap<Assignment, unknown>();

  constructor(
    private readonly store: Store,
    private readonly parser: UnitParser,
    private readonly configuration: Configuration,
    private readonly units: UnitCache,
  ) {}

  recall(assignment: Assignment): Outcome | undefined {
    const stored = this.store.read(this.keyOf(assignment)) as Entry | undefined;
    if (!stored || stored.bodies !== this.bodiesOf(assignment, stored.outcome)) return undefined;
    const { access, reads } = stored.outcome.modelReads;
    const entry = stillHold(reads, hostOf(access)) ? this.relocated(stored) : undefined;
    return entry && placeKeys(entry.builtElsewhere) === placeKeys(builtElsewhere(assignment))
      ? entry.outcome
      : undefined;
  }

  keep(assignment: Assignment, outcome: Outcome): void {
    const places = { outcome, builtElsewhere: builtElsewhere(assignment) };
    const files = new Set([...spansIn(places).map(({ file }) => file), ...this.filesWithSuppressions(assignment)]);
    const texts = new Map([...files].map((file) => [file, this.textOf(file)]));
    this.store.write(this.keyOf(assignment), {
      ...places,
      texts,
      bodies: this.bodiesOf(assignment, outcome),
    } satisfies Entry);
  }

  private bodiesOf({ design }: Assignment, { usedBodies }: Outcome): string {
    return digestOfBodies(
      design.units.map((unit) => this.units.digestsOf(unit)),
      usedBodies,
    );
  }

  private keyOf(assignment: Assignment): unknown {
    if (!this.keys.has(assignment)) this.keys.set(assignment, this.makeKey(assignment));
    return this.keys.get(assignment);
  }

  private makeKey(assignment: Assignment): unknown {
    const { design, sharedFiles, notAlone } = assignment;
    // The design has its own run, and the others are nothing to it.
    const { exclude, runs: _, ...settings } = configurationOf(design, this.configuration);
    return {
      ...design,
      units: design.units.map((unit) => [unit, this.units.digestsOf(unit).declarations]),
      settings,
      access: accessOf(design, this.configuration),
      excluded: [...design.files].filter(exclude),
      silenced: this.filesWithSuppressions(assignment),
      sharedFiles,
      leftToOthers: notAlone?.files,
    };
  }

  private filesWithSuppressions({ design }: Assignment): string[] {
    return [...design.files].filter((file) => findSuppressions(file, this.textOf(file)).length > 0);
  }

  private textOf(file: string): string {
    return isLibraryPath(file) ? "" : (this.parser.text(file) ?? "");
  }

  private relocated(entry: Entry): Entry | undefined {
    const { result } = entry.outcome;
    const relocations = new Map<string, Relocation>();
    for (const [file, text] of entry.texts) {
      if (text === this.textOf(file)) continue;
      const relocation = Relocation.of(file, text, this.textOf(file), result?.findings ?? []);
      if (!relocation) return undefined;
      relocations.set(file, relocation);
    }
    if (relocations.size === 0) return entry;

    const move = (span: Span) => (relocations.has(span.file) ? relocations.get(span.file)!.move(span) : span);
    if (spansIn(entry).some((span) => !move(span))) return undefined;
    const moved = mapSpans(entry, (span) => move(span) ?? span);
    const { outcome } = moved;
    return { ...moved, outcome: { ...outcome, result: outcome.result && this.renamed(outcome.result, entry.texts) } };
  }

  /** A finding's key quotes its line, and a suppression's is the place of its comment. */
  private renamed(result: DesignResult, oldTexts: Entry["texts"]): DesignResult {
    const collector = new Collector(this.configuration, (file) => this.textOf(file));
    const usedSuppressions = new Set<string>();
    for (const [file, text] of oldTexts) {
      const present = findSuppressions(file, this.textOf(file));
      for (const [index, old] of findSuppressions(file, text).entries())
        if (result.usedSuppressions.has(suppressionKey(old))) usedSuppressions.add(suppressionKey(present[index]!));
    }
    for (const finding of result.findings) collector.add(finding);
    return { ...result, findings: collector.findings(), usedSuppressions };
  }
}

const builtElsewhere = ({ design, notAlone }: Assignment): Span[] =>
  notAlone?.built.filter(({ file }) => design.files.has(file)) ?? [];
