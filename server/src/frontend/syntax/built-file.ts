// Finds a file that the build has put beside the bundles.
import { existsSync } from "node:fs";
import { join } from "node:path";

/** The second is for running from the sources. */
const FOLDERS = [import.meta.dirname, join(import.meta.dirname, "../../../../dist")];

export function builtFile(name: string): string {
  const path = FOLDERS.map((folder) => join(folder, name)).find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${name} is missing from ${FOLDERS[0]}: run npm run build`);
  return path;
}
