// The flags of each file of a project, and what it may include, from text alone. It narrows down what is worth parsing.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { HeaderSearch, type Found } from "../frontend/preprocess/headers";
import { isSystemCModel } from "../frontend/preprocess/library";
import { languageOf, type Substitute, type UnitOptions } from "../frontend/preprocess/options";
import type { HeaderName } from "../frontend/preprocess/fragment";
import { isWithin } from "../base/source/paths";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { Compilation } from "./build";
import type { Compilations } from "./compilations";
import type { ProjectSettings, UnitSource } from "./design-sources";
import { isSourcePath, stemOf } from "./file-tree";
import { scanText, type TextScan } from "./text-scan";
import type { Layout, Named } from "./layout";
import { MissingHeaders } from "./missing-headers";
import { structureOf } from "./structure";

export interface IndexEntry {
  readonly unit: UnitSource;
  /** The file itself, and those that it may include, but for the installed ones. */
  readonly reaches: ReadonlySet<string>;
  readonly usesSystemC: boolean;
  readonly mentionsMain: boolean;
}

const BESIDE_A_LIBRARY = /^(?:tests?|unittests?|examples?|samples?|benchmarks?|fuzz(?:ing)?)$/i;

/** The options of one unit, which grow as its missing headers are found. */
interface Growing extends UnitOptions {
  readonly quoteIncludes: string[];
  readonly guessedIncludes: string[];
  readonly installedIncludes: readonly string[];
  readonly substitutes: Record<string, Substitute>;
  readonly advice: Record<string, string>;
}

export class ProjectIndex {
  readonly layout: Layout;
  readonly compilations: Compilations;
  readonly missingHeaders: MissingHeaders;
  private readonly entries = new Map<string | Compilation, IndexEntry>();
  private readonly searches = new Map<string, HeaderSearch>();
  private sourceList: string[] | undefined;

  constructor(
    readonly parser: UnitParser,
    named: Named,
    readonly settings: ProjectSettings,
  ) {
    ({ layout: this.layout, compilations: this.compilations } = structureOf(parser, named, settings));
    this.missingHeaders = new MissingHeaders(parser, this.layout, this.compilations.builds);
  }

  /** Those in the folders and in dependencies, and those that the build compiles. */
  get sources(): readonly string[] {
    return (this.sourceList ??= [...new Set([...this.layout.near.files, ...this.compilations.paths])].filter((path) =>
      this.mayLink(path),
    ));
  }

  /** Whether the build names the source only under an option that is off, or for another system. */
  isSwitchedOff(path: string): boolean {
    const { compilations } = this;
    return (
      compilations.of(path).length === 0 && compilations.builds.some((build) => build.switchedOff?.has(basename(path)))
    );
  }

  mayLink(path: string): boolean {
    if (!isSourcePath(path) || this.settings.exclude?.(path) || this.settings.sourceStubs?.includes(path)) return false;
    const dependency = this.layout.origins.dependencyAt(dirname(path));
    if (dependency?.kind === "modelled") return false;
    // A library's own tests define and register much, and none of it is for its users.
    const inner = dependency ? relative(dependency.folder, dirname(path)).split(sep) : [];
    return this.compilations.of(path).length > 0 || !inner.some((name) => BESIDE_A_LIBRARY.test(name));
  }

  /** Those of the same name in a header's own folder, which `-I` may have reached outside the folders. */
  sourcesBeside(header: string): string[] {
    const paths = [".cpp", ".cc", ".cxx", ".c"].map((extension) => join(dirname(header), stemOf(header) + extension));
    return paths.filter((path) => this.parser.sources.exists(path) && this.mayLink(path));
  }

  scan(path: string): TextScan | undefined {
    const source = this.parser.source(path);
    return source && scanText(source);
  }

  /** As it is compiled for the program of `root`. */
  of(path: string, root?: Compilation): IndexEntry {
    const compilation = this.compilations.matching(path, root);
    let entry = this.entries.get(compilation ?? path);
    if (!entry) this.entries.set(compilation ?? path, (entry = this.makeEntry(path, compilation)));
    return entry;
  }

  /** With the flags of `root`, for a file that no build compiles. */
  stub(path: string, root: Compilation | undefined): IndexEntry {
    return this.makeEntry(path, undefined, root && { ...root.options, language: undefined });
  }

  private withSettings(path: string, built: UnitOptions | undefined): Growing {
    const { includes = [], defines = [], installed, headerStubs } = this.settings;
    const fromEnvironment = installed?.systemIncludes[languageOf(path, built ?? {})] ?? [];
    return {
      ...built,
      quoteIncludes: [...(built?.quoteIncludes ?? [])],
      includes: [
        ...(built?.includes ?? []),
        ...includes.map((folder) => resolve(folder)),
        ...(installed?.includes ?? []),
      ],
      systemIncludes: [...(built?.systemIncludes ?? []), ...fromEnvironment],
      guessedIncludes: [],
      installedIncludes: built?.installedIncludes ?? installed?.folders ?? [],
      defines: [...(built?.defines ?? []), ...defines],
      substitutes: { ...headerStubs },
      advice: {},
    };
  }

  private makeEntry(path: string, compilation: Compilation | undefined, given?: UnitOptions): IndexEntry {
    const flags = this.compilations.flagsOf(path, compilation);
    const options = this.withSettings(path, given ?? flags?.options);
    const forced = [...(options.macroIncludes ?? []), ...(options.forcedIncludes ?? [])];
    const reaches = new Set([path]);
    let search = this.searchFor(options);
    let usesSystemC = false;
    let mentionsMain = false;
    for (const file of reaches) {
      const scan = this.scan(file);
      if (!scan) continue;
      mentionsMain ||= scan.mentionsMain;
      const first = file === path ? forced.map((name) => ({ name, angled: false })) : [];
      for (const header of [...first, ...scan.headers]) {
        let found = search.find(header, file);
        if (
          isDoubtful(header, found, options, compilation !== undefined) &&
          this.mend(header, found, file, path, options)
        ) {
          search = this.searchFor(options);
          found = search.find(header, file);
        }
        if (typeof found === "object") usesSystemC ||= isSystemCModel(found);
        else if (found !== undefined && !isInstalled(found, options)) reaches.add(found);
      }
    }
    const guessed =
      options.guessedIncludes.length > 0 || options.quoteIncludes.length > (flags?.options.quoteIncludes?.length ?? 0);
    const origin = compilation && flags ? flags.kind : guessed ? "guessed" : (flags?.kind ?? "settings");
    const unit = {
      path,
      options: { ...options, dependencies: this.dependenciesOf(reaches, options) },
      origin,
    } as const;
    return { unit, reaches, usesSystemC, mentionsMain };
  }

  /** Units with the same folders share what is found in them. */
  private searchFor(options: UnitOptions): HeaderSearch {
    const key = JSON.stringify({ ...options, defines: [], advice: {} });
    let search = this.searches.get(key);
    if (!search)
      this.searches.set(
        key,
        (search = new HeaderSearch(this.parser.sources, this.parser.library, JSON.parse(key) as UnitOptions)),
      );
    return search;
  }

  /** Says whether the header is now found elsewhere. */
  private mend(
    { name, angled }: HeaderName,
    found: Found | undefined,
    includer: string,
    unit: string,
    options: Growing,
  ): boolean {
    const { missingHeaders } = this;
    const origin = this.layout.origins.isUsers(includer) ? unit : includer;
    const folder =
      missingHeaders.folderInProject(name, origin) ??
      (found === undefined ? missingHeaders.folderElsewhere(name, origin, options.installedIncludes) : undefined);
    if (folder !== undefined) {
      const hidesStandard = !angled && typeof found === "object" && found.root === "std";
      const folders = hidesStandard ? options.quoteIncludes : options.guessedIncludes;
      if (folders.includes(folder)) return false;
      folders.push(folder);
      return true;
    }
    if (found !== undefined) return false;
    const configured = missingHeaders.configured(name, origin);
    const advice = configured ? undefined : missingHeaders.advice(name, includer);
    if (configured) options.substitutes[name] = configured;
    if (advice !== undefined) options.advice[name] = advice;
    return configured !== undefined;
  }

  private dependenciesOf(reaches: ReadonlySet<string>, options: UnitOptions): string[] {
    const { origins } = this.layout;
    const homes = [...new Set([...reaches].map((file) => dirname(file)))];
    const vendored = homes.flatMap((folder) => origins.dependencyAt(folder)?.folder ?? []);
    // A build may call its own folders the system's, to silence the compiler's warnings.
    const isOwn = (folder: string) =>
      origins.holdsOwn(folder) ||
      this.compilations.paths.some((path) => isWithin(path, folder) && origins.isUsers(path));
    const system = [...(options.systemIncludes ?? []), ...(options.lateIncludes ?? [])].filter(
      (folder) => !isOwn(folder),
    );
    const madeUp = Object.values(options.substitutes ?? {}).flatMap(({ path, text }) =>
      text === undefined ? [] : path,
    );
    return [...new Set([...vendored, ...system, ...madeUp])];
  }
}

export const isInstalled = (path: string, { installedIncludes = [] }: UnitOptions): boolean =>
  installedIncludes.some((folder) => isWithin(path, folder));

/** Whether the project may have a header of that name which is meant instead. */
function isDoubtful(
  { name, angled }: HeaderName,
  found: Found | undefined,
  options: UnitOptions,
  isBuilt: boolean,
): boolean {
  if (found === undefined) return true;
  // A program called `queue` or `list` is no header.
  if (!name.includes(".") && !name.includes("/")) return false;
  // The model of a whole library answers for any name in its folders.
  if (typeof found === "object" && found.name !== name) return true;
  if (typeof found === "string") return isInstalled(found, options) && !isBuilt && (!angled || name.includes("/"));
  // In quotes, "memory.h" is likelier the project's own than the C library's.
  return !isBuilt && !angled && found.root === "std";
}
