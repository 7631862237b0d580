// Which sources are the roots of programs, and the designs of each: one for every way in which the build compiles it.
import type { Compilation, Target } from "./build";
import type { DesignSources } from "./design-sources";
import type { Linker } from "./gather-sources";
import type { Survey } from "./survey";

export class Programs {
  private executables: Target[] | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly linker: Linker,
  ) {}

  /** By text alone. */
  mayBeRoot(path: string): boolean {
    const { survey } = this;
    const compilations = survey.compilations.of(path);
    if (compilations.some((compilation) => this.hasLibraryEntry(compilation))) return true;
    return survey.of(path).mentionsMain || survey.glance(path)?.startsKernel === true;
  }

  /** The compilations of `path` in which it is the root of a program; `undefined` stands for that of no build. */
  rootsAt(path: string): (Compilation | undefined)[] {
    if (!this.mayBeRoot(path)) return [];
    const all = this.survey.compilations.of(path);
    return (all.length > 0 ? all : [undefined]).filter((compilation) => this.isRoot(path, compilation));
  }

  designsAt(path: string, companions: readonly string[] = []): DesignSources[] {
    const linked = this.rootsAt(path).map((compilation) => this.linker.link(path, compilation, companions));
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
    const { survey, linker } = this;
    const target = compilation?.target;
    const unit = linker.unit(path, compilation);
    if (unit.definesScMain) return !target || !this.isLinked(target);
    if (compilation && this.hasLibraryEntry(compilation)) return !unit.definesMain || survey.glance(path)!.startsKernel;
    // A `main` beside the user's `sc_main` is part of the program of that.
    const isUsersProgram = (other: string) =>
      survey.layout.origins.isUsers(other) && survey.glance(other)?.looksLikeProgram;
    return unit.definesMain && survey.glance(path)!.startsKernel && !survey.sources.some(isUsersProgram);
  }

  private isLinked(library: Target): boolean {
    this.executables ??= this.survey.compilations.targets.filter(({ kind }) => kind === "executable");
    return this.executables.some((executable) => executable.libraries.includes(library) && !this.hasScMain(executable));
  }

  private hasScMain({ compilations }: Target): boolean {
    return compilations.some(({ path }) => this.survey.glance(path)?.looksLikeProgram);
  }

  /** Whether it is the first source of an executable whose `sc_main` lies in a library. */
  private hasLibraryEntry(compilation: Compilation): boolean {
    const { target } = compilation;
    if (target?.kind !== "executable" || target.compilations[0] !== compilation || this.hasScMain(target)) return false;
    return target.libraries.some((library) => this.hasScMain(library));
  }
}
