// One spelling for each path, where the file system ignores case. Paths are compared as strings everywhere else.
import { basename, dirname, join } from "node:path";
import type { FileSystem } from "./file-system";

export const IGNORES_CASE = process.platform === "win32" || process.platform === "darwin";

export const comparable = (path: string): string => (IGNORES_CASE ? path.toLowerCase() : path);

const sameButForCase = (a: string, b: string): boolean => comparable(a) === comparable(b);

/** An absolute path in the case that it has on disk, with a capital drive letter. Links stay as they are. */
export function spelledAsOnDisk(files: Pick<FileSystem, "identity">, path: string): string {
  if (IGNORES_CASE) {
    const real = files.identity(path);
    if (real !== path && sameButForCase(real, path)) return real;
    if (dirname(path) !== path) {
      const name = basename(sameButForCase(basename(real), basename(path)) ? real : path);
      return join(spelledAsOnDisk(files, dirname(path)), name);
    }
  }
  return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
