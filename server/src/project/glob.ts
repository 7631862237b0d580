// The files that a build's wildcard matches.
import { dirname, basename, join } from "node:path";
import type { FileSystem } from "../base/source/file-system";

/** Links can make a tree endless. */
const MAX_FOLDERS = 5000;

/** It matches no hidden name. */
function matcher(pattern: string): RegExp {
  const source = pattern.replace(/\[[\w-]+\]|\*+|[^\w]/g, (piece) => {
    if (piece.startsWith("*")) return ".*";
    return piece === "?" ? "." : /^\[\w+\]$|^\[(?:a-z|A-Z|0-9)+\]$/.test(piece) ? piece : piece.replace(/\W/g, "\\$&");
  });
  return new RegExp(`^(?!\\.)${source}$`);
}

function withSubfolders(files: FileSystem, tops: readonly string[]): string[] {
  const folders = [...tops];
  for (const folder of folders) {
    if (folders.length > MAX_FOLDERS) break;
    const entries = files.list(folder, { folder: /^[^.]/ });
    folders.push(...entries.map(({ name }) => join(folder, name)));
  }
  return folders;
}

/** `pattern` is absolute. With `recursive`, its last part is matched in all folders below the others. */
export function glob(files: FileSystem, pattern: string, recursive = false): string[] {
  if (!recursive && !/[*?[]/.test(pattern)) return files.kind(pattern) ? [pattern] : [];
  const parents = dirname(pattern) === pattern ? [] : glob(files, dirname(pattern));
  const names = matcher(basename(pattern));
  return (recursive ? withSubfolders(files, parents) : parents).flatMap((folder) =>
    files.list(folder, { file: names, folder: names }).map(({ name }) => join(folder, name)),
  );
}
