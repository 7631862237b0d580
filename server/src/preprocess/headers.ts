// Finds the file that an `#include` names, among the user's folders and the library model.
import { dirname, resolve } from "node:path";
import { spelledAsOnDisk } from "../source/spelling";
import type { Macro } from "./macro";
import type { HeaderName, SourceFile } from "./segment";

/** A header of the library model, preprocessed ahead of time. */
export interface LibraryHeader {
  readonly path: string;
  readonly includes: readonly LibraryHeader[];
  /** The text of one that says `#pragma deltalens live`: it depends on the user's macros, so each unit reads it. */
  readonly live?: SourceFile;
}

export interface Library {
  /** Read before every main file. */
  readonly prelude?: LibraryHeader;
  find(name: string): LibraryHeader | undefined;
  /** The macro of that name that one of the `included` headers exports. */
  macro(name: string, included: ReadonlySet<LibraryHeader>): Macro | undefined;
}

export interface Sources {
  exists(path: string): boolean;
  identity(path: string): string;
  /** The file, or why it cannot be read. */
  load(path: string): SourceFile | string;
}

/** The model stands in for these even where a folder of the user's holds the real SystemC. */
export const isSystemCHeader = (name: string): boolean =>
  /^(?:(?:systemc|tlm)(?:\.h)?$|(?:sysc|tlm_core|tlm_utils)\/)/i.test(name);

export class HeaderSearch {
  constructor(
    private readonly sources: Sources,
    private readonly library: Library,
    private readonly folders: readonly string[],
  ) {}

  /** A path of the user's, or a header of the library. */
  find({ name: written, angled, next }: HeaderName, includer: string): string | LibraryHeader | undefined {
    const name = written.replaceAll("\\", "/");
    const modelled = this.library.find(name);
    if (isSystemCHeader(name)) {
      // An inner header of the real SystemC declares part of what the public one does.
      const lower = name.toLowerCase();
      const standIn = this.library.find(lower) ?? this.library.find(lower.startsWith("tlm") ? "tlm" : "systemc");
      if (standIn) return standIn;
    }
    if (angled && modelled) return modelled;
    const after = next ? this.folders.findIndex((folder) => this.fileIn(folder, name) === includer) + 1 : 0;
    const beside = angled || next ? [] : [dirname(includer)];
    for (const folder of [...beside, ...this.folders.slice(after)]) {
      const path = this.fileIn(folder, name);
      if (path !== undefined) return path;
    }
    return modelled;
  }

  private fileIn(folder: string, name: string): string | undefined {
    const path = resolve(folder, name);
    return this.sources.exists(path) ? spelledAsOnDisk(this.sources, path) : undefined;
  }
}
