// The layout of dist/library.pack: the index's length in four bytes, the index as JSON, then chunks of JSON.

export const PACK_VERSION = 2;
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
}

export interface PackIndex {
  readonly version: number;
  readonly headers: readonly PackedHeader[];
  /** Each exported macro: its name, the header that defines it, and its definition. */
  readonly macros: readonly (readonly [name: string, header: number, definition: string])[];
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

export const INCLUDE_ROOTS = ["std", "systemc", "tlm", "third-party"];
export const PRELUDE = "std/dl/builtins.h";
