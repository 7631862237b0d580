// The compiler flags that change what a translation unit says. They are plain data, which can go to a worker.

export type Language = "c" | "c++";

/** What is read in place of a header: another file, or a text that stands at `path`. */
export interface Substitute {
  readonly path: string;
  readonly text?: string;
}

/** Folders are absolute, and are listed here in the order in which they are searched. */
export interface UnitOptions {
  /** `-iquote`. */
  readonly quoteIncludes?: readonly string[];
  /** `-I`. */
  readonly includes: readonly string[];
  /** `-isystem`. */
  readonly systemIncludes?: readonly string[];
  /** Those of the project that no flag names. They never hide a standard header from `#include <...>`. */
  readonly guessedIncludes?: readonly string[];
  /** The system's own folders. */
  readonly installedIncludes?: readonly string[];
  /** `-idirafter`. */
  readonly lateIncludes?: readonly string[];
  /** By the name in the `#include`. */
  readonly substitutes?: Readonly<Record<string, Substitute>>;
  /** The next step for a header that is missing, by its name. */
  readonly advice?: Readonly<Record<string, string>>;
  /** The folders whose code is not the user's, beside the installed ones. */
  readonly dependencies?: readonly string[];

  /** `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`, as for `-D`. */
  readonly defines: readonly string[];
  /** The predefined macros that `-U` removes. */
  readonly undefines?: readonly string[];
  /** Headers read first for their macros alone, as for `-imacros`. */
  readonly macroIncludes?: readonly string[];
  /** Headers read before the main file, as for `-include`. */
  readonly forcedIncludes?: readonly string[];

  /** By default, what the file's extension says. */
  readonly language?: Language;
  /** As for `-std`. */
  readonly standard?: string;
  readonly unsignedChar?: boolean;
  /** Flags that change the program's meaning in a way that is not modelled. */
  readonly unsupportedFlags?: readonly string[];
}

export const languageOf = (path: string, options: Pick<UnitOptions, "language">): Language =>
  options.language ?? (path.endsWith(".c") ? "c" : "c++");
