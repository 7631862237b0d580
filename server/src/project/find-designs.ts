// Finds the designs among files and folders, and those that one file belongs to.
import { dirname, resolve } from "node:path";
import { isAtOrWithin, isWithin } from "../base/source/paths";
import { spelledAsOnDisk } from "../base/source/spelling";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { ProjectError, type DesignSources, type ProjectSettings, type Run } from "./design-sources";
import { isHeaderPath, isSourcePath, nearestFirst } from "./file-tree";
import type { Named } from "./layout";
import { SourceGatherer } from "./gather-sources";
import { Programs } from "./programs";
import { ProjectIndex } from "./project-index";

/** A header that all of a project's test benches share is analysed through the nearest few. */
const MAX_DESIGNS_OF_FILE = 3;
/** Programs that are linked in search of one which takes a file that its root does not include. */
const MAX_PROGRAMS_TRIED = 24;
/** A file that does not use SystemC may still serve a model, but is no reason to read a large workspace through. */
const NEIGHBOURS_OF_PLAIN_FILE = 100;

/** A run whose target is no program. */
export class RunError extends ProjectError {}

export class Discovery {
  readonly index: ProjectIndex;
  private readonly gatherer: SourceGatherer;
  private readonly programs: Programs;

  private constructor(
    parser: UnitParser,
    private readonly named: Required<Named>,
    settings: ProjectSettings,
  ) {
    this.index = new ProjectIndex(parser, named, settings);
    this.gatherer = new SourceGatherer(this.index);
    this.programs = new Programs(this.index, this.gatherer);
  }

  /** Throws `ProjectError`. */
  static of(parser: UnitParser, paths: readonly string[], settings: ProjectSettings = {}): Discovery {
    const named = [...new Set(paths.map((path) => spelledAsOnDisk(parser.fileSystem, resolve(path))))];
    for (const path of named) checkExists(parser, path);
    const folders = named.filter((path) => parser.fileSystem.kind(path) === "folder");
    return new Discovery(parser, { folders, files: named.filter((path) => !folders.includes(path)) }, settings);
  }

  /** For a file in the editor, whose workspace is `root`. */
  static around(parser: UnitParser, file: string, root: string | undefined, settings: ProjectSettings): Discovery {
    const isInside = root !== undefined && isWithin(file, root);
    return new Discovery(parser, isInside ? { folders: [root], files: [] } : { folders: [], files: [file] }, settings);
  }

  /** The roots of the programs in the named files and folders. */
  roots(): string[] {
    const named = this.named.files.filter((path) => !isHeaderPath(path));
    const sources = new Set([...named, ...this.usersFiles().filter(isSourcePath)]);
    return [...sources].filter((path) => this.programs.rootsAt(path).length > 0);
  }

  /** By their text alone. */
  likelyRoots(): string[] {
    return this.usersFiles().filter((path) => isSourcePath(path) && this.index.scan(path)?.looksLikeProgram);
  }

  /** Those of a target, or of one of the ways in which a source is built. */
  designsCalled(name: string): DesignSources[] {
    const isBuilt = (path: string) =>
      this.index.compilations.of(path).some(({ target }, _, all) => target?.name === name || all.length > 1);
    const designs = this.roots()
      .filter(isBuilt)
      .flatMap((root) => this.programs.designsAt(root));
    return designs.filter(({ target, variant }) => target === name || variant === name);
  }

  /** The names of the executables that the build makes of a root. */
  targetsAt(root: string): string[] {
    return this.programs.rootsAt(root).flatMap((compilation) => compilation?.target?.name ?? []);
  }

  /**
   * Each program with the sources that it needs, then the SystemC code that none of them reaches. Plain C++ in a
   * folder is left alone; a file that is named is always analysed, and with one program, as part of it.
   */
  designs(): DesignSources[] {
    const namedSources = this.named.files.filter((path) => !isHeaderPath(path));
    const roots = this.roots();
    const companions = roots.length === 1 ? namedSources.filter((path) => path !== roots[0]) : [];
    const designs = roots.flatMap((root) => this.programs.designsAt(root, companions));
    return [...designs, ...this.designsBeyond(new Set(designs.flatMap((design) => [...design.files])))];
  }

  /** The designs of the SystemC code that is not `covered`, which grows by them. */
  designsBeyond(covered: Set<string>): DesignSources[] {
    const { index } = this;
    const { files } = this.named;
    const found = this.usersFiles();
    const namedSources = files.filter((path) => !isHeaderPath(path));
    // A source that cannot be read may be a model too, and as a design it gets a finding that says why.
    const isUnreadable = (path: string): boolean => isSourcePath(path) && index.parser.source(path) === undefined;
    const cannotBeBuilt = (path: string): boolean =>
      [path, ...index.sourcesBeside(path)].some((each) => index.isSwitchedOff(each)) &&
      this.gatherer.unit(path).hasProblems;
    const modelled = (path: string): boolean =>
      !covered.has(path) && (index.of(path).usesSystemC || isUnreadable(path)) && !cannotBeBuilt(path);

    const designs = this.openDesigns([...namedSources, ...found.filter(isSourcePath).filter(modelled)], covered);
    const namedHeaders = files.filter(isHeaderPath);
    for (const header of namedHeaders) {
      const [design] = covered.has(header) ? [] : this.designsAround(header);
      if (design) designs.push(design);
      for (const path of design?.files ?? []) covered.add(path);
    }
    designs.push(...this.openDesigns([...namedHeaders, ...found.filter(isHeaderPath).filter(modelled)], covered));
    return designs;
  }

  /** The designs that a file in the editor belongs to; none for plain C++ that no model uses. */
  designsOf(file: string): DesignSources[] {
    const designs = this.designsAround(file);
    const isModel = designs.length === 0 && this.index.layout.origins.isUsers(file) && this.index.of(file).usesSystemC;
    return isModel ? [this.gatherer.gather(file)] : designs;
  }

  /** The root of the program that a run starts. Throws `RunError`. */
  rootOf(run: Run): string {
    const { target } = run;
    const isBuilt = (path: string) => this.index.compilations.of(path).some((each) => each.target?.name === target);
    const candidates = target === undefined ? this.roots() : [target, ...this.index.compilations.paths.filter(isBuilt)];
    const roots = candidates.filter(
      (path) => this.index.parser.sources.exists(path) && this.programs.rootsAt(path).length > 0,
    );
    if (roots.length === 1) return roots[0]!;
    if (target === undefined)
      throw new RunError(`the run "${run.name}" needs a "target", since the project has ${roots.length} programs`);
    if (roots.length > 1)
      throw new RunError(
        `the run "${run.name}" has a target that ${roots.length} programs share: name its source instead`,
      );
    if (isSourcePath(target) && !this.index.parser.sources.exists(target))
      throw new RunError(`the run "${run.name}" has the target ${target}, and there is no such file`);
    throw new RunError(
      `the run "${run.name}" has the target ${target}, which is neither a SystemC program of the build nor a source with sc_main`,
    );
  }

  designOf(run: Run, root: string): DesignSources {
    const compilations = this.programs.rootsAt(root);
    const compilation = compilations.find((each) => each?.target?.name === run.target) ?? compilations[0];
    return { ...this.gatherer.gather(root, compilation), run };
  }

  /** Takes as the user's those folders that were taken for dependencies by their names, or as submodules. */
  widened(): Discovery | undefined {
    const { near, origins } = this.index.layout;
    const dependencies =
      this.named.folders.length === 0 ? [] : near.files.map((path) => origins.dependencyAt(dirname(path)));
    const presumed = [
      ...new Set(
        dependencies.flatMap((each) => (each?.kind === "vendored" || each?.kind === "submodule" ? each.folder : [])),
      ),
    ];
    const named = { ...this.named, folders: [...this.named.folders, ...presumed] };
    return presumed.length === 0 ? undefined : new Discovery(this.index.parser, named, this.index.settings);
  }

  /** Whether the user named the file, or a folder that holds it. */
  private isNamed(file: string): boolean {
    return [...this.named.folders, ...this.named.files].some((path) => isAtOrWithin(file, path));
  }

  private usersFiles(): string[] {
    const { layout, settings } = this.index;
    if (this.named.folders.length === 0) return [];
    const isOwn = (path: string) => layout.origins.isUsers(path) && !settings.sourceStubs?.includes(path);
    return layout.near.files.filter((path) => this.isNamed(path) && isOwn(path));
  }

  private programsWith(file: string, neighbours: readonly string[]): DesignSources[] {
    const { index } = this;
    const roots = neighbours.filter((path) => this.programs.mayBeRoot(path));
    const { reaches } = index.of(file);
    const rank = (root: string): number => {
      const reached = index.of(root).reaches;
      return reached.has(file) ? 0 : [...reaches].some((path) => reached.has(path)) ? 1 : 2;
    };
    const designs: DesignSources[] = [];
    const ranked = roots.map((root) => ({ root, rank: rank(root) })).sort((a, b) => a.rank - b.rank);
    for (const { root } of ranked.slice(0, MAX_PROGRAMS_TRIED)) {
      designs.push(...this.programs.designsAt(root).filter(({ files }) => files.has(file)));
      if (designs.length >= MAX_DESIGNS_OF_FILE) break;
    }
    return designs;
  }

  /** The programs that `file` is part of, or else the open design of a source that includes it. */
  private designsAround(file: string): DesignSources[] {
    const { index } = this;
    const isUsers = (path: string) => index.layout.origins.isUsers(path);
    const own = isSourcePath(file) && isUsers(file) ? this.programs.designsAt(file) : [];
    if (own.length > 0) return own;
    const others = nearestFirst(index.sources.filter(isUsers), file).filter((path) => path !== file);
    const neighbours = index.of(file).usesSystemC ? others : others.slice(0, NEIGHBOURS_OF_PLAIN_FILE);
    const programs = this.programsWith(file, neighbours);
    if (programs.length > 0) return programs;
    const includer = neighbours.find((path) => index.of(path).usesSystemC && index.of(path).reaches.has(file));
    const design = includer === undefined ? undefined : this.gatherer.gather(includer);
    return design?.files.has(file) ? [design] : [];
  }

  /** As a library's second main header does, which a program could have taken in place of the first. */
  private onlyIncludes(file: string, covered: ReadonlySet<string>): boolean {
    if (!isHeaderPath(file) || this.named.files.includes(file)) return false;
    const { own, paths } = this.gatherer.unit(file);
    return own.isEmpty && paths.size > 1 && [...paths].every((path) => path === file || covered.has(path));
  }

  /** Open designs for those of `files` that are in no design yet, less those that another of them covers. */
  private openDesigns(files: readonly string[], covered: Set<string>): DesignSources[] {
    let designs: DesignSources[] = [];
    for (const file of files) {
      if (covered.has(file) || this.onlyIncludes(file, covered)) continue;
      const design = this.gatherer.gather(file);
      designs = [...designs.filter(({ root }) => !design.files.has(root)), design];
      for (const path of design.files) covered.add(path);
    }
    return designs;
  }
}

function checkExists(parser: UnitParser, path: string): void {
  const kind = parser.fileSystem.kind(path);
  if (!kind) throw new ProjectError(`cannot read ${path}: no such file or folder`);
  const source = kind === "file" ? parser.sources.load(path) : undefined;
  if (typeof source === "string") throw new ProjectError(source);
}

/** Where the user's own folders hold no design, the project is made of what looked like dependencies. */
export function findDesigns(discovery: Discovery): DesignSources[] {
  const designs = discovery.designs();
  return designs.length > 0 ? designs : (discovery.widened()?.designs() ?? []);
}

export function designsOfFile(
  parser: UnitParser,
  file: string,
  root: string | undefined,
  settings: ProjectSettings = {},
): DesignSources[] {
  return settings.exclude?.(file) ? [] : Discovery.around(parser, file, root, settings).designsOf(file);
}
