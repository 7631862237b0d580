// What a project's build says: how each source is compiled, and what is linked together.
import type { UnitOptions } from "../frontend/preprocess/options";

export interface Compilation {
  readonly path: string;
  readonly options: UnitOptions;
  readonly target: Target | undefined;
}

export interface Target {
  readonly name: string;
  /** An archive gives only the objects that are referred to, a `library` all. A compilation database does not say. */
  readonly kind: "executable" | "library" | "archive" | "unknown";
  readonly compilations: readonly Compilation[];
  /** Those that it links, directly or not. */
  readonly libraries: readonly Target[];
  /** The archives among them that it links whole. */
  readonly wholeArchives: readonly Target[];
}

/** A header that a configure step makes. */
export interface GeneratedHeader {
  readonly path: string;
  readonly template: string;
  /** Absent where it depends on what only that step can find out. */
  readonly text: string | undefined;
}

/** A library whose sources the build downloads. */
export interface Download {
  readonly name: string;
  readonly address: string | undefined;
}

export interface Build {
  readonly kind: "compile-commands" | "cmake" | "make";
  readonly compilations: readonly Compilation[];
  readonly generated?: readonly GeneratedHeader[];
  /** The names of the sources that it has only in branches which are not taken. */
  readonly switchedOff?: ReadonlySet<string>;
  /** The libraries that it links and does not build. */
  readonly foreignLibraries?: readonly string[];
  readonly downloads?: readonly Download[];
}
