// Finds what describes a project's build: a compilation database, or else its CMake files and Makefiles.
import { dirname, join, resolve } from "node:path";
import { isWithin } from "../base/source/paths";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { Build, Compilation, Target } from "./build";
import { CMAKE_FILE, readCMake } from "./cmake/reader";
import { DATABASE_NAME, locateDatabase, readDatabase } from "./compile-commands";
import { enclosingFolders, type Layout } from "./layout";
import { MAKEFILE_NAMES, readMakefiles } from "./make/reader";

function databaseAround(parser: UnitParser, folder: string, { folders, root }: Layout): Build | undefined {
  const { fileSystem } = parser;
  // The folder may be a link into the project, or the project may be reached through one.
  const real = fileSystem.identity(folder);
  for (const home of new Set([...enclosingFolders(fileSystem, folder), ...enclosingFolders(fileSystem, real)])) {
    const path = locateDatabase(fileSystem, home);
    if (path === undefined) continue;
    const build = readDatabase(parser, path, home, folders);
    // One in a build folder far above may be another project's.
    const knows = (top: string) => build.compilations.some((compilation) => isWithin(compilation.path, top));
    const isRoot = home === root || dirname(path) === home;
    if (home === folder || knows(folder) || (isRoot && knows(home))) return build;
  }
  return undefined;
}

function databases(parser: UnitParser, layout: Layout, named: string | undefined): Build[] {
  const { fileSystem } = parser;
  if (named !== undefined) {
    const path = fileSystem.kind(resolve(named)) === "folder" ? resolve(named, DATABASE_NAME) : resolve(named);
    return [readDatabase(parser, path, layout.root ?? layout.folders[0] ?? dirname(path), layout.folders)];
  }
  const found = layout.folders.flatMap((folder) => databaseAround(parser, folder, layout) ?? []);
  if (found.length > 0 || !layout.isBounded) return [...new Set(found)];
  // As where the build is that of a folder `vp` or `model` in the checkout.
  const inner = cmakeFolders(layout).filter((folder, _, all) => !all.some((outer) => isWithin(folder, outer)));
  return inner.flatMap((home) => {
    const path = layout.origins.dependencyAt(home) ? undefined : locateDatabase(fileSystem, home);
    return path === undefined ? [] : readDatabase(parser, path, home, layout.folders);
  });
}

const cmakeFolders = (layout: Layout): string[] =>
  layout.whole.buildFilesNamed(CMAKE_FILE).map((path) => dirname(path));

function cmakeBuild(parser: UnitParser, layout: Layout): Build {
  const { origins } = layout;
  const folders = cmakeFolders(layout);
  const isTopOfDependency = (folder: string): boolean => {
    const dependency = origins.dependencyAt(folder);
    if (!dependency || dependency.kind === "vendored" || dependency.kind === "submodule") return false;
    return !folders.some((outer) => isWithin(folder, outer) && origins.dependencyAt(outer) === dependency);
  };
  return readCMake(parser, {
    dependencies: folders.filter(isTopOfDependency),
    own: folders.filter((folder) => !origins.dependencyAt(folder)),
    isWanted: (folder) => origins.dependencyAt(folder)?.kind !== "modelled",
  });
}

/** A database does not say what a target links, but the CMake files from which it was made do. */
function withLinksOf(cmake: Build, database: Build): Build {
  const described = new Map(
    cmake.compilations.flatMap(({ target }) => (target ? [[target.name, target] as const] : [])),
  );
  const targets = new Map<string, Target & { compilations: Compilation[] }>();
  const named = (list: readonly Target[] = []): Target[] => list.flatMap(({ name }) => targets.get(name) ?? []);
  const targetOf = (name: string) => ({
    name,
    kind: described.get(name)?.kind ?? "unknown",
    compilations: [] as Compilation[],
    get libraries() {
      return named(described.get(name)?.libraries);
    },
    get wholeArchives() {
      return named(described.get(name)?.wholeArchives);
    },
  });
  const compilations = database.compilations.map((command): Compilation => {
    if (!command.target) return command;
    const target = targets.get(command.target.name) ?? targetOf(command.target.name);
    targets.set(target.name, target);
    const compilation = {
      path: command.path,
      target,
      get options() {
        return command.options;
      },
    };
    target.compilations.push(compilation);
    return compilation;
  });
  return { ...cmake, kind: database.kind, compilations };
}

/** For each file, the first that knows it counts. */
export function findBuilds(parser: UnitParser, layout: Layout, namedDatabase: string | undefined): Build[] {
  const found = databases(parser, layout, namedDatabase);
  if (!layout.isBounded) return found;
  const cmake = cmakeBuild(parser, layout);
  if (found.length > 0) {
    const ofDependencies = cmake.compilations.filter(({ path }) => !layout.origins.isUsers(path));
    return [...found.map((database) => withLinksOf(cmake, database)), { ...cmake, compilations: ofDependencies }];
  }
  const isWritten = (path: string) => !parser.sources.exists(join(dirname(path), "cmake_install.cmake"));
  const makefiles = layout.whole.buildFilesNamed(...MAKEFILE_NAMES).filter((path) => layout.origins.isUsers(path));
  return [cmake, readMakefiles(parser, makefiles.filter(isWritten))];
}
