// Loads the library pack that the build wrote.
import { existsSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { PACK_NAME } from "./format";
import { PackedLibrary } from "./reader";

/** Beside the bundle, or in dist/ when running from the sources. */
const FOLDERS = [import.meta.dirname, join(import.meta.dirname, "../../../../../dist")];

let library: PackedLibrary | undefined;

export function installedLibrary(): PackedLibrary {
  if (library) return library;
  const path = FOLDERS.map((folder) => join(folder, PACK_NAME)).find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${PACK_NAME} is missing from ${FOLDERS[0]}: run npm run build`);
  // It stays open: a design reads a small part of it, and an update replaces the file without changing this one.
  const descriptor = openSync(path, "r");
  return (library = new PackedLibrary((start, end) => {
    const bytes = Buffer.allocUnsafe(end - start);
    if (readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length)
      throw new Error(`${path} is cut short: run npm run build`);
    return bytes;
  }));
}
