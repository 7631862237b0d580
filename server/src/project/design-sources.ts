// What project discovery is told, and what it finds.
import type { Substitute, UnitOptions } from "../frontend/preprocess/options";
import type { InstalledHeaders } from "../base/source/installed-headers";
import type { UnitSymbols } from "./link-unit";

/** One way to start a program. */
export interface Run {
  readonly name: string;
  /** A target of the build, or the absolute path of the program's source. Absent for the project's only program. */
  readonly target: string | undefined;
  readonly folder: string;
  readonly arguments: readonly string[];
}

/** Paths are absolute. */
export interface ProjectSettings extends Partial<Pick<UnitOptions, "includes" | "defines">> {
  /** The project's root, where the user has marked it. */
  readonly root?: string | undefined;
  readonly installed?: InstalledHeaders | undefined;
  /** A compile_commands.json, or its folder. Without it, one in a folder above or in a build folder of that is used. */
  readonly compileCommands?: string | undefined;
  /** Whether a file or folder is to be passed over when folders are searched. */
  readonly exclude?: (path: string) => boolean;
  /** Folders of libraries that are not the user's. */
  readonly dependencies?: readonly string[];
  readonly headerStubs?: Readonly<Record<string, Substitute>>;
  /** Part of every design. Their definitions win over any others. */
  readonly sourceStubs?: readonly string[];
  /** Stands in for parsing a unit, where a cache may know it. */
  readonly symbolsOf?: ((unit: UnitSource) => UnitSymbols) | undefined;
}

/** A file to parse as a translation unit. */
export interface UnitSource {
  readonly path: string;
  readonly options: UnitOptions;
  /** Where the options came from, for the log. */
  readonly origin: "compile-commands" | "cmake" | "make" | "settings" | "guessed";
}

export interface DesignSources {
  /** A `program` has an `sc_main`; an `open` design is SystemC code that no program reaches. */
  readonly kind: "program" | "open";
  /** The program's own source, which mostly defines `sc_main`, or the lone file. */
  readonly root: string;
  /** The outermost folder of its project. */
  readonly projectRoot?: string | undefined;
  /** The build's name for the program. */
  readonly target?: string | undefined;
  /** What tells it from the other designs of the same root. */
  readonly variant?: string | undefined;
  readonly run?: Run | undefined;
  /** The root's unit is first, but for stubs. */
  readonly units: readonly UnitSource[];
  /** The files that the units read, headers included, but for the installed ones. */
  readonly files: ReadonlySet<string>;
}

/** Different for any two designs of a project. `root` is how the root is to be shown. */
export function designName({ root, variant, run }: DesignSources, shown = root): string {
  const label = run?.name ?? variant;
  return label === undefined ? shown : `${shown} (${label})`;
}

/** A path that does not exist, or a compilation database that cannot be used. */
export class ProjectError extends Error {}
