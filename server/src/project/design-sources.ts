// What project discovery is told, and what it finds.
import type { UnitOptions } from "../preprocess/options";
import type { InstalledHeaders } from "../source/installed-headers";

export interface ProjectSettings extends Partial<UnitOptions> {
  readonly installed?: InstalledHeaders | undefined;
  /** A compile_commands.json, or its folder. Without it, one in the root or a build folder is used. */
  readonly compileCommands?: string;
  /** Whether a file or folder is to be passed over when folders are searched. */
  readonly exclude?: (path: string) => boolean;
}

/** A file to parse as a translation unit. */
export interface UnitSource {
  readonly path: string;
  readonly options: UnitOptions;
  /** Where the options came from, for the log. */
  readonly origin: "compile-commands" | "settings" | "guessed";
}

export interface DesignSources {
  /** A `program` has an `sc_main`; an `open` design is SystemC code that no program reaches. */
  readonly kind: "program" | "open";
  /** The file that defines `sc_main`, or the lone file. It identifies the design. */
  readonly root: string;
  /** The root's unit is first. */
  readonly units: readonly UnitSource[];
  /** The user's files that the units read, headers included. */
  readonly files: ReadonlySet<string>;
}

/** A path that does not exist, or a compilation database that cannot be used. */
export class ProjectError extends Error {}
