// Which sources are the roots of programs, and the designs of each: one for every way in which the build compiles it.
import type { Compilation, Target } from "./build";
import type { DesignSources } from "./design-sources";
import type { SourceGatherer } from "./gather-sources";
import type { ProjectIndex } from "./project-index";

export class Programs {
  private executables: Target[] | undefined;

  constructor(
    private readonly index: ProjectIndex,
    private readonly gatherer: SourceGatherer,
  ) {}

  /** By text alone. */
  mayBeRoot(path: string): boolean {
    const { index } = this;
    const compilations = index.compilations.of(path);
    if (compilations.some((compilation) => this.hasLibraryEntry(compilation))) return true;
    return index.of(path).mentionsMain || index.scan(path)?.startsKernel === true;
  }

  /** The compilations of `path` in which it is the root of a program; `undefined` stands for that of no build. */
  rootsAt(path: string): (Compilation | undefined)[] {
    if (!this.mayBeRoot(path)) return [];
    const all = this.index.compilations.of(path);
    return (all.length > 0 ? all : [undefined]).filter((compilation) => this.isRoot(path, compilation));
  }

  designsAt(path: string, companions: readonly string[] = []): DesignSources[] {
    const linked = this.rootsAt(path).map((compilation) => this.gatherer.gather(path, compilation, companions));
    const programs = linked.filter(({ kind }) => kind === "program");
    const keys = programs.length > 1 ? programs.map(({ units }) => JSON.stringify(units)) : [];
    const designs = programs.filter((_, i) => keys.indexOf(keys[i]!) >= i || keys.length === 0);
    if (designs.length < 2) return designs;
    return designs.map((design, i) => {
      const isNamed = designs.filter(({ target }) => target === design.target).length === 1;
      return { ...design, variant: (isNamed ? design.target : undefined) ?? `${design.target ?? "build"}-${i + 1}` };
    });
  }

  private isRoot(path: string, compilation: Compilation | undefined): boolean {
    const { index, gatherer } = this;
    const target = compilation?.target;
    const unit = gatherer.unit(path, compilation);
    if (unit.definesScMain) return !target || !this.isLinked(target);
    if (compilation && this.hasLibraryEntry(compilation)) return !unit.definesMain || index.scan(path)!.startsKernel;
    // A `main` beside the user's `sc_main` is part of the program of that.
    const isUsersProgram = (other: string) =>
      index.layout.origins.isUsers(other) && index.scan(other)?.looksLikeProgram;
    return unit.definesMain && index.scan(path)!.startsKernel && !index.sources.some(isUsersProgram);
  }

  private isLinked(library: Target): boolean {
    this.executables ??= this.index.compilations.targets.filter(({ kind }) => kind === "executable");
    return this.executables.some((executable) => executable.libraries.includes(library) && !this.hasScMain(executable));
  }

  private hasScMain({ compilations }: Target): boolean {
    return compilations.some(({ path }) => this.index.scan(path)?.looksLikeProgram);
  }

  /** Whether it is the first source of an executable whose `sc_main` lies in a library. */
  private hasLibraryEntry(compilation: Compilation): boolean {
    const { target } = compilation;
    if (target?.kind !== "executable" || target.compilations[0] !== compilation || this.hasScMain(target)) return false;
    return target.libraries.some((library) => this.hasScMain(library));
  }
}
