// Loads the library pack that the build wrote.
import { openSync, readSync } from "node:fs";
import { builtFile } from "../built-file";
import { PACK_NAME } from "./format";
import { PackedLibrary } from "./reader";

let library: PackedLibrary | undefined;

export function installedLibrary(): PackedLibrary {
  if (library) return library;
  const path = builtFile(PACK_NAME);
  // It stays open: a design reads a small part of it, and an update replaces the file without changing this one.
  const descriptor = openSync(path, "r");
  return (library = new PackedLibrary((start, end) => {
    const bytes = Buffer.allocUnsafe(end - start);
    if (readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length)
      throw new Error(`${path} is cut short: run npm run build`);
    return bytes;
  }));
}
