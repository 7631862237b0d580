// The C++ files below some folders, listed on first use.
import { basename, extname, join, sep } from "node:path";
import { groupBy } from "../query/groups";
import type { FileSystem } from "../source/file-system";
import { comparable } from "../source/spelling";

const SOURCE = /^\.(?:cpp|cc|cxx|c\+\+|cp|c)$/i;
const HEADER = /^\.(?:h|hpp|hh|hxx|h\+\+)$/i;
const FRAGMENT = /^\.(?:inc|inl|ipp|tpp|tcc|def)$/i;
const SKIPPED_FOLDER = /^(?:\..*|node_modules|CMakeFiles)$/;

/** Bounds a search that starts in a home folder; the nearest folders are listed first. */
const MAX_FOLDERS = 20_000;

export const isSourcePath = (path: string): boolean => SOURCE.test(extname(path));
export const isHeaderPath = (path: string): boolean => HEADER.test(extname(path));
export const stemOf = (path: string): string => basename(path, extname(path));
export { isWithin } from "../source/paths";

/** Sorts by the leading folders shared with `origin`, then the shallowest first. */
export function nearestFirst(paths: Iterable<string>, origin: string): string[] {
  const own = origin.split(sep).slice(0, -1);
  const ranked = Array.from(paths, (path) => {
    const parts = path.split(sep);
    let shared = 0;
    while (shared < own.length && parts[shared] === own[shared]) shared++;
    return { path, shared, depth: parts.length };
  });
  return ranked.sort((a, b) => b.shared - a.shared || a.depth - b.depth).map(({ path }) => path);
}

export class FileTree {
  private listed: string[] | undefined;
  private byName: Map<string, string[]> | undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly roots: readonly string[],
    private readonly exclude?: (path: string) => boolean,
  ) {}

  get files(): readonly string[] {
    return (this.listed ??= this.list());
  }

  /** The files that `#include "name"` could mean, given the right folder. */
  endingIn(name: string): string[] {
    const wanted = comparable(sep + name);
    this.byName ??= groupBy(this.files, (path) => comparable(basename(path)));
    return (this.byName.get(basename(wanted)) ?? []).filter((path) => comparable(path).endsWith(wanted));
  }

  private list(): string[] {
    const files: string[] = [];
    const queue = [...this.roots];
    const visited = new Set<string>();
    for (const folder of queue) {
      const identity = this.fileSystem.identity(folder);
      if (visited.has(identity) || visited.size >= MAX_FOLDERS) continue;
      visited.add(identity);
      const entries = this.fileSystem.list(folder);
      // A copy of SystemC itself is no part of the user's design.
      const holds = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
      if (holds("sysc") && holds("systemc.h")) continue;
      for (const { name, kind } of entries) {
        const wanted =
          kind === "folder"
            ? !SKIPPED_FOLDER.test(name)
            : [SOURCE, HEADER, FRAGMENT].some((k) => k.test(extname(name)));
        const path = join(folder, name);
        if (wanted && !this.exclude?.(path)) (kind === "folder" ? queue : files).push(path);
      }
    }
    return files;
  }
}
