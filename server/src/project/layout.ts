// The lie of a project around some folders: its root, its dependencies, its files and its build.
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { FileSystem } from "../base/source/file-system";
import { isAtOrWithin, upwardsFrom } from "../base/source/paths";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { ProjectSettings } from "./design-sources";
import { FileTree } from "./file-tree";
import { Origins } from "./origins";

const BUILD_FILES = [
  "CMakeLists.txt",
  "Makefile",
  "GNUmakefile",
  "configure.ac",
  "meson.build",
  "SConstruct",
  "WORKSPACE",
  "MODULE.bazel",
  "bin/Makefile",
];

/** Outside a git checkout, how many folders without a build file may lie between a project's root and its files. */
const MAX_GAP = 2;

/** `folder` and those above it, up to the top of its checkout. */
export function enclosingFolders(files: FileSystem, folder: string): string[] {
  const folders = upwardsFrom(folder);
  const top = folders.findIndex((each) => files.kind(join(each, ".git")) === "folder");
  return top < 0 ? folders : folders.slice(0, top + 1);
}

/** These hold all sorts, a stray Makefile too. */
const holdsAllSorts = (folder: string): boolean => isAtOrWithin(homedir(), folder) || isAtOrWithin(tmpdir(), folder);

export function checkoutAround(files: FileSystem, folder: string): string | undefined {
  return upwardsFrom(folder).find((each) => files.kind(join(each, ".git")) === "folder" && !holdsAllSorts(each));
}

/** The outermost folder around `folder` that has a build of some kind. */
export function projectRootAbove(files: FileSystem, folder: string): string | undefined {
  const folders = enclosingFolders(files, folder);
  const isCheckout = files.kind(join(folders.at(-1)!, ".git")) === "folder";
  let root: string | undefined;
  let gap = 0;
  for (const each of folders) {
    if (holdsAllSorts(each)) break;
    const hasBuild = BUILD_FILES.some((name) => files.kind(join(each, name)) === "file");
    if (hasBuild) root = each;
    gap = hasBuild ? 0 : gap + 1;
    if (gap > MAX_GAP && !isCheckout) break;
  }
  return root;
}

/** Where to look for the rest of a file's project when no folder is given. */
export function surroundings(file: string): string[] {
  const folder = dirname(file);
  return /^(?:src|source|sources)$/i.test(basename(folder)) ? [folder, join(dirname(folder), "include")] : [folder];
}

/** The paths that the user gave. */
export interface Named {
  readonly folders: readonly string[];
  readonly files?: readonly string[];
}

export class Layout {
  readonly folders: readonly string[];
  /** Absent where nothing marks one. */
  readonly root: string | undefined;
  readonly origins: Origins;
  /** What lies in the `folders` and the named dependencies. */
  readonly near: FileTree;
  /** With the rest of the project too. */
  readonly whole: FileTree;
  /** The git checkout around it, where that holds more, as a library's does around one of its examples. */
  readonly checkout: FileTree | undefined;
  /** Whether the project is known to be worth listing. A lone file may lie in a home folder. */
  readonly isBounded: boolean;

  constructor(parser: UnitParser, named: Named, settings: ProjectSettings) {
    const { fileSystem } = parser;
    const { dependencies = [], exclude } = settings;
    const folders = [...new Set([...named.folders, ...(named.files ?? []).flatMap(surroundings)])];
    const first = folders[0];
    const marked = first !== undefined && settings.root !== undefined && isAtOrWithin(first, settings.root);
    const root =
      (first === undefined ? undefined : projectRootAbove(fileSystem, marked ? settings.root : first)) ??
      (marked ? settings.root : undefined);
    this.folders = folders;
    this.root = root;
    this.isBounded = root !== undefined || named.folders.length > 0;
    this.origins = new Origins(parser, folders, dependencies);
    this.near = new FileTree(fileSystem, [...folders, ...dependencies], this.origins, exclude);
    const isAllNear = root === undefined || folders.includes(root);
    this.whole = isAllNear
      ? this.near
      : new FileTree(fileSystem, [root, ...folders, ...dependencies], this.origins, exclude);
    const top = first === undefined ? undefined : checkoutAround(fileSystem, first);
    const isListed = top === undefined || top === root || folders.includes(top);
    this.checkout = isListed ? undefined : new FileTree(fileSystem, [top], this.origins, exclude);
  }
}
