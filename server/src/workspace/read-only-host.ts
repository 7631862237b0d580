// The world as a model sees it under analysis: it can read its data files, and nothing else.
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText } from "../runtime/host";
import type { Services } from "./services";

/** More than a test bench's firmware image or stimulus, and a small part of a model's memory. */
const MAX_DATA_BYTES = 64 << 20;

export function readOnlyHost(folder: string): Services["host"] {
  return {
    readFile(name) {
      try {
        const path = resolve(folder, decodeText(name));
        const stats = statSync(path);
        // Reading a pipe or a device may never end.
        return stats.isFile() && stats.size <= MAX_DATA_BYTES ? readFileSync(path) : undefined;
      } catch {
        return undefined;
      }
    },
  };
}
