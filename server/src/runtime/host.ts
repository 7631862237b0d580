// All that a model can reach of the world outside. The core does no I/O of its own.

/** One character for each byte, as Latin-1 decodes them. */
export type ByteString = string;

export type OutputStream = 1 | 2;

export interface Host {
  /** Standard output or error. Without it the text is kept in each thread's `output`, where it can be undone. */
  write?(stream: OutputStream, text: ByteString): void;
  /** The next piece of standard input; empty at its end. */
  readInput?(): ByteString;
  /** Undefined where the file cannot be read. */
  readFile?(path: string): Uint8Array | undefined;
  /** Says whether it worked. Without it, what the model writes to files goes no further than the machine. */
  writeFile?(path: string, text: ByteString, append: boolean): boolean;
}

/** Reads a model's bytes as UTF-8, to show them to the user. */
export const decodeText = (text: ByteString): string => Buffer.from(text, "latin1").toString("utf8");

export const encodeText = (text: string): ByteString => Buffer.from(text, "utf8").toString("latin1");
