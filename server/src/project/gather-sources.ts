// Gathers the sources of a design: those that the build links, and what defines the rest, as from an archive.
import { dirname } from "node:path";
import { addTo, groupBy } from "../base/groups";
import { isWithin } from "../base/source/paths";
import type { Compilation, Target } from "./build";
import type { DesignSources, UnitSource } from "./design-sources";
import { nearestFirst, sharedDepth, stemOf } from "./file-tree";
import { LinkUnit } from "./link-unit";
import type { ProjectIndex, IndexEntry } from "./project-index";
import type { FileSymbols, LinkSymbol } from "./symbols";
import { WordIndex } from "./word-index";

/** An amalgamation such as sqlite3.c would cost more than the design. Calls into it stay unseen. */
const MAX_DEPENDENCY_LENGTH = 2 << 20;
/** Of the sources that no build ties to a program, so many of the nearest are searched for registrations. */
const MAX_LOOSE_SOURCES = 500;

/** The units chosen so far for one design. */
class Link {
  readonly units = new Set<LinkUnit>();
  readonly paths = new Set<string>();
  /** The files whose declarations have not been looked for yet. */
  readonly unresolved = new Set<FileSymbols>();
  readonly signatures = new Set<string>();
  readonly keys = new Set<string>();
  hasScMain = false;
  hasMain = false;
  private readonly files = new Set<FileSymbols>();
  private readonly strong = new Set<string>();

  constructor(
    readonly root: string,
    readonly compilation: Compilation | undefined,
    private readonly withInstalled: boolean,
  ) {}

  get target(): Target | undefined {
    return this.compilation?.target;
  }

  add(unit: LinkUnit, isStub = false): void {
    if (this.paths.has(unit.source.path)) return;
    this.units.add(unit);
    this.paths.add(unit.source.path);
    this.hasScMain ||= unit.definesScMain;
    this.hasMain ||= unit.definesMain;
    for (const file of this.withInstalled ? [...unit.installedFiles, ...unit.files] : unit.files) {
      if (this.files.has(file)) continue;
      this.files.add(file);
      this.unresolved.add(file);
      for (const { key, signature } of file.defined) {
        this.keys.add(key);
        this.signatures.add(signature);
      }
    }
    if (!isStub) for (const { signature } of unit.own.strong) this.strong.add(signature);
  }

  clashesWith(unit: LinkUnit): boolean {
    return this.paths.has(unit.source.path) || unit.own.strong.some(({ signature }) => this.strong.has(signature));
  }

  accepts(unit: LinkUnit): boolean {
    return !unit.definesScMain && !unit.definesMain && !this.clashesWith(unit);
  }
}

/** A program has one `char`, which is signed unless all of its sources say otherwise. */
function withMixedCharNamed(units: readonly UnitSource[]): readonly UnitSource[] {
  if (units.every(({ options }) => options.unsignedChar)) return units;
  return units.map((unit) => {
    const { unsignedChar, unsupportedFlags = [] } = unit.options;
    if (!unsignedChar) return unit;
    const flags = [...unsupportedFlags, "-funsigned-char on only some sources"];
    return { ...unit, options: { ...unit.options, unsignedChar: false, unsupportedFlags: flags } };
  });
}

/** Some sources, with the ways to find those among them that may define a symbol. */
interface Pool {
  readonly byStem: ReadonlyMap<string, string[]>;
  readonly words: WordIndex;
}

export class SourceGatherer {
  private readonly units = new Map<IndexEntry, LinkUnit>();
  /** By symbol key, the sources parsed so far that define it. */
  private readonly definers = new Map<string, LinkUnit[]>();
  private readonly searched = new Set<string>();
  private readonly pools = new Map<string, Pool>();
  private programPaths: string[] | undefined;

  constructor(private readonly index: ProjectIndex) {}

  unit(path: string, root?: Compilation): LinkUnit {
    return this.unitOf(this.index.of(path, root));
  }

  /** The design of `root` as it is in `compilation`, and of the `companions`, with whatever else they need. */
  gather(root: string, compilation?: Compilation, companions: readonly string[] = []): DesignSources {
    const { settings } = this.index;
    const link = new Link(root, compilation, (settings.dependencies ?? []).length > 0);
    for (const path of settings.sourceStubs ?? [])
      if (path !== root) link.add(this.unitOf(this.index.stub(path, compilation)), true);
    for (const path of [root, ...companions]) link.add(this.unit(path, compilation));
    if (compilation) this.addTarget(link);
    this.addEntries(link);
    this.resolve(link);
    if (link.hasScMain) this.addRegistrations(link);
    this.resolve(link);
    const units = [...link.units];
    const files = new Set<string>();
    for (const unit of units) for (const path of unit.paths) files.add(path);
    const kind = link.hasScMain ? "program" : "open";
    const { layout } = this.index;
    const projectRoot = layout.root ?? layout.folders.find((folder) => isWithin(root, folder));
    const sources = withMixedCharNamed(units.map(({ source }) => source));
    return { kind, root, projectRoot, target: link.target?.name, units: sources, files };
  }

  private unitOf(entry: IndexEntry): LinkUnit {
    const { parser, settings } = this.index;
    let unit = this.units.get(entry);
    if (!unit) this.units.set(entry, (unit = new LinkUnit(parser, entry.unit, settings.symbolsOf?.(entry.unit))));
    return unit;
  }

  private sourcesOf(targets: readonly Target[]): string[] {
    return targets
      .flatMap(({ compilations }) => compilations.map(({ path }) => path))
      .filter((path) => this.isLinkable(path));
  }

  private isLinkable(path: string): boolean {
    const { parser, layout } = this.index;
    return (
      this.index.mayLink(path) &&
      (layout.origins.isUsers(path) || (parser.text(path)?.length ?? 0) <= MAX_DEPENDENCY_LENGTH)
    );
  }

  /** An executable has all of its own sources. */
  private addTarget(link: Link): void {
    if (!link.target || link.target.kind === "archive" || link.target.kind === "library") return;
    for (const path of this.sourcesOf([link.target])) {
      const unit = this.unit(path, link.compilation);
      if (!(unit.definesScMain && link.hasScMain)) link.add(unit);
    }
  }

  /** `sc_main` and a `main` that calls it may each lie in another source, even one of a library. */
  private addEntries(link: Link): void {
    const { index } = this;
    const ofLibraries = this.sourcesOf(link.target?.libraries ?? []);
    const addFirst = (paths: readonly string[], defines: (unit: LinkUnit) => boolean): void => {
      const found = paths.find(
        (path) => defines(this.unit(path, link.compilation)) && !link.clashesWith(this.unit(path, link.compilation)),
      );
      if (found !== undefined) link.add(this.unit(found, link.compilation));
    };
    const startsKernel = (path: string) => index.scan(path)?.startsKernel === true;
    if (!link.hasScMain && (link.target?.kind === "executable" || startsKernel(link.root))) {
      const loose = startsKernel(link.root) ? nearestFirst(index.sources, link.root) : [];
      addFirst(
        [...ofLibraries, ...loose].filter((path) => index.scan(path)?.looksLikeProgram),
        (unit) => unit.definesScMain,
      );
    }
    if (!link.hasScMain || link.hasMain) return;
    // SystemC's own `main` serves unless a library that calls the kernel brings another.
    const hasMain = (path: string) => /\bmain\s*\(/.test(index.parser.text(path) ?? "");
    const starters = ofLibraries.filter(startsKernel);
    const candidates = starters.length > 0 ? [...starters, ...ofLibraries] : this.looseSources(link, startsKernel);
    addFirst(candidates.filter(hasMain), (unit) => unit.definesMain && !unit.definesScMain);
  }

  /** Nothing refers to a source that registers itself, and so only the build or its place ties it to a program. */
  private addRegistrations(link: Link): void {
    const { target, compilation } = link;
    const whole =
      target?.libraries.filter((each) => each.kind !== "archive" || target.wholeArchives.includes(each)) ?? [];
    const headers = new Set([...link.units].flatMap((unit) => [...unit.paths, ...unit.installedPaths]));
    const sharesHeader = (path: string) =>
      [...this.index.of(path, compilation).reaches].some((file) => headers.has(file));
    const hasInstalled = [...link.units].some((unit) => unit.installedPaths.length > 0);
    const loose = this.looseSources(link, (path) => !link.paths.has(path) && (hasInstalled || sharesHeader(path)));
    for (const path of [...this.sourcesOf(whole), ...loose]) {
      if (link.paths.has(path) || this.index.scan(path)?.looksLikeProgram) continue;
      const unit = this.unit(path, compilation);
      const isTied =
        !loose.includes(path) ||
        [...unit.files.map((file) => file.path), ...unit.installedPaths].some((file) => headers.has(file));
      if (isTied && link.accepts(unit) && unit.registersItself) link.add(unit);
    }
  }

  /** The user's sources that the build does not place, and to which no other program is nearer than this one. */
  private looseSources(link: Link, isWanted: (path: string) => boolean): string[] {
    const { index } = this;
    const { layout, compilations } = index;
    const isAlone = [...link.units].every(
      ({ paths, installedPaths }) => paths.size === 1 && installedPaths.length === 0,
    );
    if (
      link.target?.kind === "executable" ||
      (!layout.isBounded && [...link.units].every(({ paths }) => paths.size === 1))
    )
      return [];
    const own = index.sources.filter((path) => layout.origins.isUsers(path));
    // A program in one file has no header through which a far source could belong to it.
    const within = isAlone && !link.compilation ? own.filter((path) => dirname(path) === dirname(link.root)) : own;
    const nearest = nearestFirst(within, link.root).slice(0, MAX_LOOSE_SOURCES);
    const isPlaced = (path: string) =>
      compilations
        .of(path)
        .some(({ target }) => target !== undefined && (link.target !== undefined || target.kind !== "unknown"));
    const isUnbuilt = (path: string) => link.compilation !== undefined && compilations.of(path).length === 0;
    const candidates = nearest.filter(
      (path) => !isPlaced(path) && !isUnbuilt(path) && !index.scan(path)?.looksLikeProgram && isWanted(path),
    );
    if (candidates.length === 0) return [];
    const programs = (this.programPaths ??= own.filter((path) => index.scan(path)?.looksLikeProgram));
    return candidates.filter((path) =>
      programs.every((other) => sharedDepth(other, path) <= sharedDepth(link.root, path)),
    );
  }

  private resolve(link: Link): void {
    for (const file of link.unresolved) {
      link.unresolved.delete(file);
      for (const symbol of file.declared) {
        const definer = link.signatures.has(symbol.signature) ? undefined : this.definer(symbol, file.path, link);
        if (definer) link.add(this.unit(definer.source.path, link.compilation));
      }
    }
  }

  /** An installed header's code can lie only in a dependency that the user names. */
  private poolFor(header: string): [name: string, pool: Pool] {
    const { index } = this;
    const { layout, settings, parser } = index;
    const inside =
      (folders: readonly string[] = []) =>
      (path: string) =>
        folders.some((folder) => isWithin(path, folder));
    const isFar = layout.root !== undefined && isWithin(header, layout.root) && !inside(layout.folders)(header);
    const isOutside = !isFar && !inside([...layout.folders, ...(settings.dependencies ?? [])])(header);
    const isInstalled = inside(settings.installed?.folders)(header);
    const isInCheckout = !isInstalled && isOutside && layout.checkout?.files.includes(header);
    const name = isInstalled ? "named" : isFar ? "whole" : isInCheckout ? "checkout" : "near";
    let pool = this.pools.get(name);
    if (!pool) {
      const further = isFar ? layout.whole : isInCheckout ? layout.checkout : undefined;
      const all = further ? [...new Set([...index.sources, ...further.files])] : index.sources;
      const paths = (name === "named" ? all.filter(inside(settings.dependencies)) : all).filter((path) =>
        index.mayLink(path),
      );
      pool = { byStem: groupBy(paths, stemOf), words: new WordIndex(paths, (path) => parser.text(path) ?? "") };
      this.pools.set(name, pool);
    }
    return [name, pool];
  }

  /** Likely sources are parsed first, so that a large project is searched through only for what they lack. */
  private definer(symbol: LinkSymbol, declaredIn: string, link: Link): LinkUnit | undefined {
    const { index } = this;
    const [poolName, { byStem, words }] = this.poolFor(declaredIn);
    const folder = dirname(link.root);
    if (!link.target) this.offer(`folder ${folder}`, () => index.sources.filter((path) => dirname(path) === folder));
    this.offer(`header ${declaredIn}`, () => [
      ...(byStem.get(stemOf(declaredIn)) ?? []),
      ...index.sourcesBeside(declaredIn),
    ]);
    const likely = this.choose(symbol, declaredIn, link);
    if (likely ? likely.sees(declaredIn) && this.rank(likely, link) === 0 : link.keys.has(symbol.key)) return likely;
    this.offer(`word ${poolName} ${symbol.word}`, () => words.pathsWith(symbol.word));
    return this.choose(symbol, declaredIn, link);
  }

  /** Parses some sources and notes what they define, once for each `reason`. */
  private offer(reason: string, paths: () => readonly string[]): void {
    if (this.searched.has(reason)) return;
    this.searched.add(reason);
    for (const path of paths()) {
      if (this.searched.has(path)) continue;
      this.searched.add(path);
      if (this.index.scan(path)?.looksLikeProgram || !this.isLinkable(path)) continue;
      const unit = this.unit(path);
      for (const key of new Set(unit.exports.map((symbol) => symbol.key))) addTo(this.definers, key, unit);
    }
  }

  /** How far the build is from linking the unit into this program; `Infinity` where it is another program's, or none's. */
  private rank(unit: LinkUnit, { target, compilation }: Link): number {
    if (!compilation) return 0;
    const targets = this.index.compilations.of(unit.source.path).map((each) => each.target);
    if (targets.length === 0) return this.index.isSwitchedOff(unit.source.path) && target ? Infinity : 2;
    if (
      !target ||
      target.kind === "unknown" ||
      targets.some((each) => each && (each === target || target.libraries.includes(each)))
    )
      return 0;
    return targets.every((each) => each?.kind === "executable") && target.kind === "executable" ? Infinity : 1;
  }

  private choose({ key, signature, word }: LinkSymbol, declaredIn: string, link: Link): LinkUnit | undefined {
    const candidates = (this.definers.get(key) ?? []).filter(
      (unit) => link.accepts(unit) && this.rank(unit, link) < Infinity,
    );
    if (candidates.length === 0) return undefined;
    const seesDeclaration = (unit: LinkUnit): boolean => unit.sees(declaredIn);
    const exact = candidates.filter((unit) => unit.exports.some((symbol) => symbol.signature === signature));
    // A member can be defined only where its class is seen; a function needs no header.
    const isMember = key.startsWith(`${word}::`);
    // A typedef may hide that two signatures are one. Where other overloads are linked, only a likely source is trusted.
    const isLikely = (unit: LinkUnit): boolean =>
      stemOf(unit.source.path) === stemOf(declaredIn) || (link.target !== undefined && this.rank(unit, link) === 0);
    const alike = candidates.filter((unit) => seesDeclaration(unit) && (!link.keys.has(key) || isLikely(unit)));
    const tiers = [exact.filter(seesDeclaration), alike];
    if (!isMember) tiers.push(exact);
    const tier = tiers.find((units) => units.length > 0) ?? [];
    const least = Math.min(...tier.map((unit) => this.rank(unit, link)));
    const best = tier.filter((unit) => this.rank(unit, link) === least);
    const [nearest] = nearestFirst(best.map((unit) => unit.source.path).sort(), link.root);
    return best.find((unit) => unit.source.path === nearest);
  }
}
