// What the preprocessor needs of the library model.
import type { Macro } from "./macro";
import type { SourceFile } from "./fragment";

/** A header of the library model, preprocessed ahead of time. */
export interface LibraryHeader {
  readonly path: string;
  /** As an `#include` names it. */
  readonly name: string;
  readonly root: "std" | "systemc" | "tlm" | "third-party";
  /** Whether the real library has a header of this name. No user sees the others. */
  readonly isPublic: boolean;
  readonly includes: readonly LibraryHeader[];
  /** The text of one that says `#pragma deltalens live`: it depends on the user's macros, so each unit reads it. */
  readonly live?: SourceFile;
}

export interface Library {
  /** Read before every main file. */
  readonly prelude?: LibraryHeader;
  find(name: string): LibraryHeader | undefined;
  /** The header that declares all of the real library to which the header `name` would belong. */
  umbrellaOf(name: string): LibraryHeader | undefined;
  /** The macro of that name that one of the `included` headers exports. */
  macro(name: string, included: ReadonlySet<LibraryHeader>): Macro | undefined;
  /** Whether the prelude declares it. */
  hasBuiltin(name: string): boolean;
}

export const isSystemCModel = ({ root }: LibraryHeader): boolean => root === "systemc" || root === "tlm";
