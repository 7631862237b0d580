// Finds the file that an `#include` names, in GCC's order. The library model lies where libstdc++ and glibc would.
import { dirname, isAbsolute, posix, resolve, sep } from "node:path";
import { isLibraryPath } from "../../base/source/library-path";
import { spelledAsOnDisk } from "../../base/source/spelling";
import type { Library, LibraryHeader } from "./library";
import type { UnitOptions } from "./options";
import type { HeaderName, SourceFile } from "./fragment";

export interface Sources {
  exists(path: string): boolean;
  identity(path: string): string;
  /** The file, or why it cannot be read. */
  load(path: string): SourceFile | string;
}

/** A file, or a header of the library model. */
export type Found = string | LibraryHeader;

/** Among the folders, the place of the model's standard headers. */
const MODEL = "";

/** Each lists files that together mark the headers of a toolchain. Ours could not work beside those of its C++ library. */
const CPP_LIBRARIES = [["bits/stl_vector.h"], ["bits/c++config.h"], ["__config", "vector"], ["yvals_core.h"]];
const C_LIBRARIES = [
  ["stdio.h", "stdlib.h", "string.h", "errno.h"],
  ["stddef.h", "stdarg.h", "float.h"],
  ["bits/wordsize.h", "sys/types.h"],
];

/** The most parts that the name of a modelled library's header has. */
const MAX_NAME_PARTS = 6;

export class HeaderSearch {
  private readonly folders: readonly string[];
  /** Where in `folders` the search for `<name>` starts. */
  private readonly angledStart: number;
  /** For `#include_next`: by file, the index of the folder in which it was found. */
  private readonly foundIn = new Map<string, number>();
  private readonly known = new Map<string, Found | undefined>();
  private readonly marks = new Map<string, "c" | "c++" | "none">();

  constructor(
    private readonly sources: Sources,
    private readonly library: Library,
    private readonly options: UnitOptions,
  ) {
    const { quoteIncludes = [], systemIncludes = [], guessedIncludes = [], installedIncludes = [] } = options;
    // As with GCC, naming a system folder does not move it forward.
    const without = (folders: readonly string[], later: readonly string[]) => folders.filter((f) => !later.includes(f));
    const system = without(systemIncludes, installedIncludes);
    const early = without(options.includes, [...system, ...installedIncludes]);
    const late = [...installedIncludes, ...(options.lateIncludes ?? [])];
    this.folders = [...quoteIncludes, ...new Set([...early, ...system, MODEL, ...guessedIncludes, ...late])];
    this.angledStart = quoteIncludes.length;
  }

  find(header: HeaderName, includer: string): Found | undefined {
    const name = header.name.replaceAll("\\", "/");
    const own = isLibraryPath(includer) ? this.withinModel(name, includer) : undefined;
    if (own) return own;
    const substitute = this.options.substitutes?.[name];
    if (substitute && substitute.path !== includer) return substitute.path;
    const after = header.next ? this.foundIn.get(includer) : undefined;
    const start = after === undefined ? (header.angled ? this.angledStart : 0) : after + 1;
    const beside = header.angled || header.next ? "" : dirname(includer);
    const key = `${start}\0${beside}\0${name}`;
    if (!this.known.has(key)) this.known.set(key, this.search(name, beside, start));
    return this.known.get(key);
  }

  /** A file on the path, even where the model stands in for it. */
  realFile(name: string): string | undefined {
    for (const folder of this.folders) {
      const path = folder === MODEL ? undefined : this.fileIn(folder, name);
      if (path !== undefined) return path;
    }
    return undefined;
  }

  /** The model of the library to which a file belongs, installed or vendored. */
  modelOf(path: string): LibraryHeader | undefined {
    const parts = path.split(sep);
    for (let length = 1; length <= MAX_NAME_PARTS && length < parts.length; length++) {
      const name = parts.slice(-length).join("/");
      const umbrella = this.library.umbrellaOf(name);
      const folder = parts.slice(0, -length).join(sep) + sep;
      if (umbrella && this.sources.exists(resolve(folder, umbrella.name))) return this.publicHeader(name) ?? umbrella;
    }
    return undefined;
  }

  private search(name: string, beside: string, start: number): Found | undefined {
    const modelled = this.publicHeader(name);
    const standard = modelled?.root === "std" ? modelled : undefined;
    // A `tlm.h` may be the user's own, but `tlm_utils/simple_target_socket.h` is Accellera's wherever it lies.
    if (modelled && !standard && name.includes("/")) return modelled;

    let path = beside || isAbsolute(name) ? this.fileIn(beside, name) : undefined;
    for (let i = start; path === undefined && i < this.folders.length; i++) {
      const folder = this.folders[i]!;
      if (folder === MODEL) {
        if (standard) return standard;
        continue;
      }
      path = this.fileIn(folder, name);
      if (path === undefined) continue;
      const toolchain = this.toolchainIn(folder);
      if (toolchain === "c++" || (toolchain === "c" && standard)) path = undefined;
      else if (!this.foundIn.has(path)) this.foundIn.set(path, i);
    }
    if (path !== undefined) return this.modelOf(path) ?? path;
    // Code from Windows may write <SystemC.h>.
    const lower = this.publicHeader(name.toLowerCase());
    return modelled ?? (lower?.root === "std" ? undefined : lower) ?? this.library.umbrellaOf(name);
  }

  private publicHeader(name: string): LibraryHeader | undefined {
    const header = this.library.find(name);
    return header?.isPublic ? header : undefined;
  }

  private withinModel(name: string, includer: string): LibraryHeader | undefined {
    const [, , ...folders] = posix.dirname(includer).split("/");
    return this.library.find(posix.join(...folders, name)) ?? this.library.find(name);
  }

  private toolchainIn(folder: string): "c" | "c++" | "none" {
    let mark = this.marks.get(folder);
    if (!mark) {
      const holds = (names: readonly string[]) => names.every((name) => this.sources.exists(resolve(folder, name)));
      mark = CPP_LIBRARIES.some(holds) ? "c++" : C_LIBRARIES.some(holds) ? "c" : "none";
      this.marks.set(folder, mark);
    }
    return mark;
  }

  private fileIn(folder: string, name: string): string | undefined {
    const path = resolve(folder, name);
    return this.sources.exists(path) ? spelledAsOnDisk(this.sources, path) : undefined;
  }
}
