// The file system of the machine, for the adapters to hand to the core.
import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { decode } from "./encoding";
import { byName, passing, UnreadableFile, type FileSystem, type FolderEntry } from "./file-system";

/** Generated register maps reach a few MiB; at this size the tokens still fit the default heap. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Compilers pass over a stray NUL in text. Random bytes hold one in 256. */
const MOST_NULS_PER_CHARACTER = 1 / 500;

const isBinary = (text: string): boolean =>
  text.includes("\0") && 1 - text.replaceAll("\0", "").length / text.length > MOST_NULS_PER_CHARACTER;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined; // a link loop, or a file named as a folder
  }
}

const kindOf = (entry: Pick<Stats, "isFile" | "isDirectory"> | undefined): FolderEntry["kind"] | undefined =>
  entry?.isFile() ? "file" : entry?.isDirectory() ? "folder" : undefined;

function readBytes(path: string, maxBytes: number): Uint8Array {
  const stats = statOf(path);
  if (!stats?.isFile()) throw new UnreadableFile(path, stats ? "not a regular file" : "no such file");
  if (stats.size > maxBytes) throw new UnreadableFile(path, `over the limit of ${maxBytes >> 20} MiB`);
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UnreadableFile(path, (error as Error).message);
  }
}

export const disk: FileSystem = {
  kind: (path) => kindOf(statOf(path)),

  read(path, maxBytes = MAX_FILE_BYTES) {
    const { text } = decode(readBytes(path, maxBytes));
    if (isBinary(text)) throw new UnreadableFile(path, "it is a binary file");
    return text;
  },

  list(path, filter) {
    try {
      const entries = readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
        const kind = kindOf(entry.isSymbolicLink() ? statOf(join(path, entry.name)) : entry);
        return kind ? [{ name: entry.name, kind }] : [];
      });
      return passing(entries, filter).sort(byName);
    } catch {
      return [];
    }
  },

  identity(path) {
    try {
      return realpathSync.native(path);
    } catch {
      return path;
    }
  },
};
