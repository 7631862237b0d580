// The world as a model sees it under analysis: it can read its data files, and nothing else.
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText, type Host } from "../runtime/host";

/** More than a test bench's firmware image or stimulus, and a small part of a model's memory. */
const MAX_DATA_BYTES = 64 << 20;

/** A relative name is tried in each of the `folders`. */
export function readOnlyHost(folders: readonly string[]): Host {
  return {
    readFile(name) {
      try {
        const path = folders.map((folder) => resolve(folder, decodeText(name))).find(existsSync) ?? "";
        const stats = statSync(path);
        // Reading a pipe or a device may never end.
        return stats.isFile() && stats.size <= MAX_DATA_BYTES ? readFileSync(path) : undefined;
      } catch {
        return undefined;
      }
    },
  };
}
