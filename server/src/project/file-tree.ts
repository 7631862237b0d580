// The C++ files and build files below some folders, listed on first use.
import { basename, extname, join, sep } from "node:path";
import { groupBy } from "../base/groups";
import type { EntryFilter, FileSystem } from "../base/source/file-system";
import { comparable } from "../base/source/spelling";
import type { Origins } from "./origins";

const SOURCE = /\.(?:cpp|cc|cxx|c\+\+|cp|c)$/i;
const HEADER = /\.(?:h|hpp|hh|hxx|h\+\+)$/i;
const FRAGMENT = /\.(?:inc|inl|ipp|tpp|tcc|def)$/i;
const TEMPLATE = /\.(?:h|hpp|hh|hxx)\.(?:in|cmake|cmakein)$|\.in\.(?:h|hpp)$/i;
const BUILD_FILE = /^(?:CMakeLists\.txt|(?:GNUm|[mM])akefile|\.gitmodules)$/;
const BARE = /^[^.]*$/;
const SEARCHED_FOLDER = /^(?!\.|node_modules$|CMakeFiles$)/;

const LISTED: EntryFilter = {
  folder: SEARCHED_FOLDER,
  file: new RegExp([SOURCE, HEADER, FRAGMENT, TEMPLATE, BUILD_FILE, BARE].map(({ source }) => source).join("|"), "i"),
};

/** Bounds a search that starts in a home folder; the nearest folders are listed first. */
const MAX_FOLDERS = 20_000;

export const isSourcePath = (path: string): boolean => SOURCE.test(extname(path));
export const isHeaderPath = (path: string): boolean => HEADER.test(extname(path));
export const stemOf = (path: string): string => basename(path, extname(path));

/** How many leading folders two files share. */
export function sharedDepth(a: string, b: string): number {
  let depth = 0;
  for (let i = 0; i < a.length && a[i] === b[i]; i++) if (a[i] === sep) depth++;
  return depth;
}

/** Sorts by the leading folders shared with `origin`, then the shallowest first. */
export function nearestFirst(paths: Iterable<string>, origin: string): string[] {
  const ranked = Array.from(paths, (path) => ({
    path,
    shared: sharedDepth(path, origin),
    depth: sharedDepth(path, path),
  }));
  return ranked.sort((a, b) => b.shared - a.shared || a.depth - b.depth).map(({ path }) => path);
}

interface Listing {
  readonly code: string[];
  /** Without an extension, as the main headers of some libraries are. */
  readonly bare: string[];
  readonly templates: string[];
  readonly buildFiles: string[];
}

export class FileTree {
  private listed: Listing | undefined;
  private byName: Map<string, string[]> | undefined;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly roots: readonly string[],
    private readonly origins: Origins,
    private readonly exclude?: (path: string) => boolean,
  ) {}

  /** Sources and headers, those of dependencies too. */
  get files(): readonly string[] {
    return this.listing.code;
  }

  /** Those from which a configure step makes headers. */
  get templates(): readonly string[] {
    return this.listing.templates;
  }

  /** Outer ones come first. */
  buildFilesNamed(...names: string[]): string[] {
    return this.listing.buildFiles.filter((path) => names.includes(basename(path)));
  }

  /** The files that `#include "name"` could mean, given the right folder. */
  endingIn(name: string): string[] {
    const wanted = comparable(sep + name);
    this.byName ??= groupBy([...this.files, ...this.listing.bare], (path) => comparable(basename(path)));
    return (this.byName.get(basename(wanted)) ?? []).filter((path) => comparable(path).endsWith(wanted));
  }

  private get listing(): Listing {
    return (this.listed ??= this.list());
  }

  private list(): Listing {
    const listing: Listing = { code: [], bare: [], templates: [], buildFiles: [] };
    const queue = [...this.roots];
    const visited = new Set<string>();
    for (const folder of queue) {
      const identity = this.fileSystem.identity(folder);
      if (visited.has(identity) || visited.size >= MAX_FOLDERS) continue;
      const dependency = this.origins.dependencyAt(folder)?.kind;
      if (dependency === "modelled" || dependency === "output") continue;
      visited.add(identity);
      const entries = this.fileSystem.list(folder, LISTED);
      // A copy of SystemC itself is no part of the user's design.
      const holds = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
      if (holds("sysc") && holds("systemc.h")) continue;
      for (const { name, kind } of entries) {
        const list = kind === "folder" ? queue : listFor(name, listing);
        const path = join(folder, name);
        if (list && !this.exclude?.(path)) list.push(path);
      }
    }
    return listing;
  }
}

function listFor(name: string, { code, bare, templates, buildFiles }: Listing): string[] | undefined {
  if (TEMPLATE.test(name)) return templates;
  if (BUILD_FILE.test(name)) return buildFiles;
  if (BARE.test(name)) return bare;
  return [SOURCE, HEADER, FRAGMENT].some((kind) => kind.test(extname(name))) ? code : undefined;
}
