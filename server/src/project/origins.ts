// Tells the user's folders from those of dependencies: installed, vendored, fetched or generated.
import { basename, dirname, join, resolve } from "node:path";
import { isAtOrWithin } from "../base/source/paths";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { isHeaderPath, isSourcePath } from "./file-tree";
import { mentionsSystemC } from "./text-scan";

export interface Dependency {
  readonly folder: string;
  /** A `modelled` one is a copy of a library that the model stands in for. An `output` is not worth listing. */
  readonly kind: "named" | "vendored" | "submodule" | "build" | "output" | "modelled";
}

const VENDORED = /^(?:(?:third|3rd)[-_]?party|vendor(?:ed)?|extern(?:als?)?|_?deps|subprojects)$/i;
const INSTALL_PREFIXES = [resolve("/usr"), resolve("/opt")];
const LICENCE = /^(?:licen[cs]e|copying)/i;
/** Of a folder with a licence of its own, so many of the topmost files are read to see whether it is a model. */
const MAX_FILES_READ = 1000;

export class Origins {
  private readonly known = new Map<string, Dependency | undefined>();
  private readonly submodulesIn = new Map<string, string[]>();

  /** What lies at or above one of the `own` folders is the user's, whatever it is called. */
  constructor(
    private readonly parser: UnitParser,
    private readonly own: readonly string[],
    private readonly named: readonly string[],
  ) {}

  isUsers(file: string): boolean {
    return this.dependencyAt(dirname(file)) === undefined;
  }

  holdsOwn(folder: string): boolean {
    return this.own.some((path) => isAtOrWithin(path, folder));
  }

  /** The dependency that `folder` is, or lies in. */
  dependencyAt(folder: string): Dependency | undefined {
    if (!this.known.has(folder)) this.known.set(folder, this.classify(folder));
    return this.known.get(folder);
  }

  /** Those that a `.gitmodules` in or above `folder` names. */
  submodules(folder: string): readonly string[] {
    let paths = this.submodulesIn.get(folder);
    if (!paths) {
      const file = join(folder, ".gitmodules");
      const text = this.parser.sources.exists(file) ? (this.parser.text(file) ?? "") : "";
      const own = Array.from(text.matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm), (line) => resolve(folder, line[1]!));
      paths = dirname(folder) === folder ? own : [...this.submodules(dirname(folder)), ...own];
      this.submodulesIn.set(folder, paths);
    }
    return paths;
  }

  private classify(folder: string): Dependency | undefined {
    if (this.holdsOwn(folder) || dirname(folder) === folder) return undefined;
    const outer = this.dependencyAt(dirname(folder));
    if (outer?.kind === "modelled") return outer;
    const kind = this.kindOf(folder, outer !== undefined);
    return kind === "modelled" || kind === "named" || (kind && !outer) ? { folder, kind } : outer;
  }

  private kindOf(folder: string, isInDependency: boolean): Dependency["kind"] | undefined {
    const { fileSystem, sources } = this.parser;
    const holds = (path: string): boolean => sources.exists(join(folder, path));
    const name = basename(folder);
    const isSubmodule = this.submodules(dirname(folder)).includes(folder);
    const isNamed = this.named.includes(folder);
    if (this.isModelled(folder, isInDependency || isSubmodule || isNamed)) return "modelled";
    if (isNamed) return "named";
    if (isSubmodule) return "submodule";
    if (VENDORED.test(name)) return "vendored";
    if (INSTALL_PREFIXES.includes(folder)) return "output";
    if (name.startsWith("bazel-") && fileSystem.identity(folder) !== join(fileSystem.identity(dirname(folder)), name))
      return "output";
    // Verilator writes its models there.
    if (name === "obj_dir") return "build";
    const isConfigured = holds("CMakeCache.txt") ? !holds("CMakeLists.txt") : holds("meson-private/coredata.dat");
    if (isConfigured || (holds("config.status") && !holds("configure"))) return "build";
    return !isInDependency && this.hasLicence(folder) && this.isPlainCode(folder) ? "vendored" : undefined;
  }

  private hasLicence(folder: string): boolean {
    return this.parser.fileSystem.list(folder, { file: LICENCE }).length > 0;
  }

  private isPlainCode(top: string): boolean {
    const { fileSystem } = this.parser;
    const folders = new Set([fileSystem.identity(top)]);
    let read = 0;
    for (const folder of folders) {
      for (const { name, kind } of fileSystem.list(folder)) {
        const path = join(folder, name);
        if (kind === "folder" && !name.startsWith(".")) folders.add(fileSystem.identity(path));
        if (kind === "folder" || !(isSourcePath(path) || isHeaderPath(path))) continue;
        if (mentionsSystemC(this.parser.text(path) ?? "")) return false;
        if (++read === MAX_FILES_READ) return true;
      }
    }
    return read > 0;
  }

  /** A user's own project may have spdlog's headers in its `include`, too. */
  private isModelled(folder: string, isForeign: boolean): boolean {
    const { fileSystem, sources, library } = this.parser;
    const holds = (...parts: string[]): boolean => sources.exists(join(folder, ...parts));
    if (["", "src"].some((inner) => holds(inner, "systemc.h") && holds(inner, "sysc/kernel/sc_ver.h"))) return true;
    const headers = fileSystem.list(join(folder, "include"));
    const isCopy =
      headers.length === 1 && library.umbrellaNames.some((name) => name.includes("/") && holds("include", name));
    // Boost's one folder holds many libraries.
    if (!isCopy || (headers[0]!.name === "boost" && fileSystem.list(join(folder, "include/boost")).length > 4))
      return false;
    return isForeign || this.hasLicence(folder);
  }
}
