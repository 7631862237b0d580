// Gathers the sources that a root needs, as a linker takes objects from an archive.
import { dirname } from "node:path";
import { addTo, groupBy } from "../query/groups";
import { isLibraryPath } from "../source/library-path";
import type { ParsedFile } from "../syntax/ast";
import type { DesignSources, UnitSource } from "./design-sources";
import { nearestFirst, stemOf } from "./file-tree";
import type { Survey } from "./survey";
import { symbolsOf, type LinkSymbol } from "./symbols";

interface Unit {
  readonly source: UnitSource;
  readonly files: readonly ParsedFile[];
  /** Also the files that gave it nothing but macros. */
  readonly paths: ReadonlySet<string>;
  readonly defined: readonly LinkSymbol[];
  readonly definesScMain: boolean;
  readonly definesMain: boolean;
}

/** The units chosen so far for one design. */
class Link {
  readonly units = new Set<Unit>();
  readonly files = new Set<ParsedFile>();
  readonly signatures = new Set<string>();
  readonly keys = new Set<string>();
  private readonly strong = new Set<string>();

  add(unit: Unit): void {
    this.units.add(unit);
    for (const file of unit.files) {
      if (this.files.has(file)) continue;
      this.files.add(file);
      for (const { key, signature } of symbolsOf(file).defined) {
        this.keys.add(key);
        this.signatures.add(signature);
      }
    }
    for (const { signature, strong } of symbolsOf(unit.files.at(-1)!).defined) if (strong) this.strong.add(signature);
  }

  accepts(unit: Unit): boolean {
    const own = symbolsOf(unit.files.at(-1)!).defined;
    const clashes = own.some(({ signature, strong }) => strong && this.strong.has(signature));
    return !clashes && !unit.definesScMain && !unit.definesMain && !this.units.has(unit);
  }
}

export class Linker {
  private readonly units = new Map<string, Unit>();
  /** By symbol key, the sources parsed so far that define it. */
  private readonly definers = new Map<string, Unit[]>();
  private readonly searched = new Set<string>();
  private byStem: Map<string, string[]> | undefined;

  constructor(private readonly survey: Survey) {}

  isProgram(path: string): boolean {
    return this.survey.of(path).mentionsMain && this.unit(path).definesScMain;
  }

  /** The design of `root` and the `companions`, with whatever else defines what they declare. */
  link(root: string, companions: readonly string[] = []): DesignSources {
    const link = new Link();
    for (const path of [root, ...companions]) link.add(this.unit(path));
    for (const file of link.files) {
      for (const symbol of symbolsOf(file).declared) {
        const definer = link.signatures.has(symbol.signature) ? undefined : this.definer(symbol, file.path, root, link);
        if (definer) link.add(definer);
      }
    }
    const units = [...link.units];
    return {
      kind: units[0]!.definesScMain ? "program" : "open",
      root,
      units: units.map(({ source }) => source),
      files: new Set(units.flatMap(({ paths }) => [...paths])),
    };
  }

  private unit(path: string): Unit {
    let unit = this.units.get(path);
    if (unit) return unit;
    const source = this.survey.of(path).unit;
    const parsed = this.survey.parser.parse(path, source.options);
    const files = parsed.files.filter((file) => !file.library);
    const included = parsed.inclusions.flatMap(({ target }) => (target && !isLibraryPath(target) ? target : []));
    const defined = files.flatMap((file) => symbolsOf(file).defined);
    const defines = (name: string): boolean => defined.some(({ signature }) => signature.startsWith(`${name}(`));
    const paths = new Set([path, ...included]);
    unit = { source, files, paths, defined, definesScMain: defines("sc_main"), definesMain: defines("main") };
    this.units.set(path, unit);
    return unit;
  }

  /** Likely sources are parsed first, so that a large project is searched through only for what they lack. */
  private definer(symbol: LinkSymbol, declaredIn: string, root: string, link: Link): Unit | undefined {
    const { survey } = this;
    this.byStem ??= groupBy(survey.sources, stemOf);
    this.offer(`folder ${dirname(root)}`, () => survey.sources.filter((path) => dirname(path) === dirname(root)));
    this.offer(`header ${declaredIn}`, () => [
      ...(this.byStem!.get(stemOf(declaredIn)) ?? []),
      ...(this.byStem!.has(stemOf(declaredIn)) ? [] : survey.sourcesBeside(declaredIn)),
    ]);
    const likely = this.choose(symbol, declaredIn, root, link);
    if (likely?.paths.has(declaredIn) || (!likely && link.keys.has(symbol.key))) return likely;
    this.offer(`word ${symbol.word}`, () =>
      survey.sources.filter((path) => survey.parser.text(path)?.includes(symbol.word)),
    );
    return this.choose(symbol, declaredIn, root, link);
  }

  /** Parses some sources and notes what they define, once for each `reason`. */
  private offer(reason: string, paths: () => readonly string[]): void {
    if (this.searched.has(reason)) return;
    this.searched.add(reason);
    for (const path of paths()) {
      if (this.searched.has(path) || /\bsc_main\s*\([^)]*\)\s*\{/.test(this.survey.parser.text(path) ?? "")) continue;
      this.searched.add(path);
      const unit = this.unit(path);
      const own = unit.defined.filter(({ strong }) => strong).concat(symbolsOf(unit.files.at(-1)!).defined);
      for (const key of new Set(own.map((symbol) => symbol.key))) addTo(this.definers, key, unit);
    }
  }

  private choose({ key, signature, word }: LinkSymbol, declaredIn: string, root: string, link: Link): Unit | undefined {
    const candidates = (this.definers.get(key) ?? []).filter((unit) => link.accepts(unit));
    const seesDeclaration = (unit: Unit): boolean => unit.paths.has(declaredIn);
    const exact = candidates.filter((unit) => unit.defined.some((symbol) => symbol.signature === signature));
    // A member can be defined only where its class is seen; a function needs no header.
    const isMember = key.startsWith(`${word}::`);
    const tiers = [exact.filter(seesDeclaration), link.keys.has(key) ? [] : candidates.filter(seesDeclaration)];
    if (!isMember) tiers.push(exact);
    const best = tiers.find((tier) => tier.length > 0) ?? [];
    const paths = best.map((unit) => unit.source.path).sort();
    return this.units.get(nearestFirst(paths, root)[0] ?? "");
  }
}
