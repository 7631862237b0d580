// All that a model can reach of the world outside. The core does no I/O of its own.

/** One character for each byte, as Latin-1 decodes them. */
export type ByteString = string;

export type OutputStream = 1 | 2;

export interface FileStatus {
  /** As `st_mode` of POSIX: the kind of file, and its permissions. */
  readonly mode: number;
  readonly size: number;
  readonly mtimeMs: number;
}

/** Each gives undefined where the path cannot be read so. */
export interface FileReader {
  /** Absolute. */
  readonly workingFolder?: string;
  readFile?(path: string): Uint8Array | undefined;
  status?(path: string, followsLinks: boolean): FileStatus | undefined;
  list?(path: string): readonly string[] | undefined;
  realPath?(path: string): string | undefined;
  linkTarget?(path: string): string | undefined;
  /** Whether something is there that the model may not read. */
  withholds?(path: string): boolean;
}

export type FileChange = { readonly path: string } & (
  | { readonly kind: "makeFolder" | "removeFile" | "removeFolder" }
  | { readonly kind: "rename"; readonly to: string }
  | { readonly kind: "overwrite"; readonly at: number; readonly text: ByteString }
);

export interface Host extends FileReader {
  /** Standard output or error. Without it the text is kept in each thread's `output`, where it can be undone. */
  write?(stream: OutputStream, text: ByteString): void;
  /** As `NAME=value`. */
  readonly environment?: readonly string[];
  /** The next piece of standard input; empty at its end. */
  readInput?(): ByteString;
  /** Says whether it worked. Without it, what the model does to files goes no further than the machine. */
  writeFile?(path: string, text: ByteString, append: boolean): boolean;
  /** Says whether it worked. */
  changeFiles?(change: FileChange): boolean;
}

/** Reads a model's bytes as UTF-8, to show them to the user. */
export const decodeText = (text: ByteString): string => Buffer.from(text, "latin1").toString("utf8");

export const encodeText = (text: string): ByteString => Buffer.from(text, "utf8").toString("latin1");
