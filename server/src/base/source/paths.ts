// How absolute paths lie to one another.
import { dirname, sep } from "node:path";

export function isWithin(path: string, folder: string): boolean {
  if (!path.startsWith(folder)) return false;
  return folder.endsWith(sep) || path[folder.length] === sep;
}

export const isAtOrWithin = (path: string, folder: string): boolean => path === folder || isWithin(path, folder);

export const innermostAround = (path: string, folders: Iterable<string>): string | undefined =>
  [...folders].filter((folder) => isWithin(path, folder)).sort((a, b) => b.length - a.length)[0];

/** `folder`, then each folder above it. */
export function upwardsFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwardsFrom(parent)];
}
