// The layout of dist/library.pack: the index's length in four bytes, the index as JSON, then chunks of JSON.

export const PACK_VERSION = 3;
export const PACK_NAME = "library.pack";
export const LENGTH_BYTES = 4;

/** Where a chunk lies, in bytes after the index. */
export type ChunkRange = readonly [start: number, end: number];

export interface PackedHeader {
  /** Below the library's root, such as `std/vector`. */
  readonly name: string;
  /** Indices of headers. */
  readonly includes: readonly number[];
  readonly declarations: ChunkRange;
  readonly tokens: ChunkRange;
  /** The text of a header that each unit preprocesses for itself. */
  readonly live?: string;
  /** The folders of the real library that it stands in for, from `#pragma deltalens covers FOLDER/`. */
  readonly covers?: readonly string[];
}

export interface PackIndex {
  readonly version: number;
  readonly headers: readonly PackedHeader[];
  /** Each exported macro: its name, the header that defines it, and its definition. */
  readonly macros: readonly (readonly [name: string, header: number, definition: string])[];
  /** The names of GCC's built-in functions that the prelude has. */
  readonly builtins: readonly string[];
}

/** What anchors need, by token. A text has a space in front where the source had one. */
export interface PackedTokens {
  readonly texts: readonly string[];
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

/**
 * A chunk holds nodes as they are, less their anchors, but for these marks. A class's members and a function's type and
 * body are chunks of their own, and a definition that several declarations share is stored once.
 */
export interface Marks {
  $members?: ChunkRange;
  $type?: ChunkRange;
  $body?: ChunkRange;
  $defines?: number;
  $shares?: number;
}

export const INCLUDE_ROOTS = ["std", "systemc", "tlm", "third-party"] as const;

/** The folders that the real libraries have too. In `third-party` these are all but those named `dl`. */
const PUBLIC_FOLDERS = new Set(
  "sys arpa net netinet netpacket linux asm bits ext experimental tr1 gnu gsl tlm_utils".split(" "),
);

/** `name` is below `root`. */
export function isPublicHeader(root: string, name: string): boolean {
  const folders = name.split("/").slice(0, -1);
  if (folders.includes("dl")) return false;
  return root === "third-party" || folders[0] === undefined || PUBLIC_FOLDERS.has(folders[0]);
}

export const PRELUDE = "std/dl/builtins.h";
