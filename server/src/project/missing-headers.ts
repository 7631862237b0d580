// What can be done about a header that is on no include path: find its folder, fill in its template, or say how to get it.
import { basename, dirname, join, normalize, relative, resolve, sep } from "node:path";
import type { Substitute } from "../frontend/preprocess/options";
import { PACKAGE_FOLDERS, packageOf, upstreamOf } from "../frontend/preprocess/packages";
import { isWithin } from "../base/source/paths";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { Build, GeneratedHeader } from "./build";
import { nearestFirst, sharedDepth, stemOf } from "./file-tree";
import type { Layout } from "./layout";

const nativeName = (name: string): string => normalize(name.replaceAll("\\", "/"));

/** Whether a library's name shows in that of a header, as `mwr` does in `mwr/core.h` and `DRAMPower` in `libdrampower/x.h`. */
function isNamedIn(library: string, header: string): boolean {
  const plain = (name: string) => name.toLowerCase().replace(/^lib|[-_]/g, "");
  const parts = header.split("/").map((part) => plain(stemOf(part)));
  return parts.includes(plain(library)) || (library === "googletest" && /^g(?:test|mock)\//.test(header));
}

export class MissingHeaders {
  private empty: string[] | undefined;

  constructor(
    private readonly parser: UnitParser,
    private readonly layout: Layout,
    private readonly builds: readonly Build[],
  ) {}

  /** The project's folder that has the header: the user's before a dependency's, and then the nearest to `includer`. */
  folderInProject(header: string, includer: string): string | undefined {
    const { near, whole, origins } = this.layout;
    const name = nativeName(header);
    const nearby = near.endingIn(name);
    const candidates = nearestFirst(nearby.length > 0 ? nearby : whole.endingIn(name), includer);
    const home = origins.dependencyAt(dirname(includer));
    const found = candidates.find((path) => origins.dependencyAt(dirname(path)) === home) ?? candidates[0];
    // A far file of the same name is not the one that a template beside the includer makes.
    const template = found && (this.generated(header, includer)?.template ?? this.templateOf(header, includer));
    const isGenerated = found && origins.dependencyAt(dirname(found))?.kind === "build";
    if (template && !isGenerated && sharedDepth(template, includer) > sharedDepth(found, includer)) return undefined;
    return found && resolve(found.slice(0, -name.length));
  }

  /** For a header that neither the project nor the system has. */
  folderElsewhere(header: string, includer: string, installed: readonly string[]): string | undefined {
    return this.folderOfPackage(header, installed) ?? this.folderInCheckout(header, includer);
  }

  /** A checkout may hold unrelated projects, so only a name that it has once will do. */
  private folderInCheckout(header: string, includer: string): string | undefined {
    const name = nativeName(header);
    const [found, ...others] = this.layout.checkout?.endingIn(name) ?? [];
    if (found === undefined || others.length > 0) return undefined;
    const isGenerated = this.generated(header, includer) ?? this.templateOf(header, includer);
    return isGenerated ? undefined : resolve(found.slice(0, -name.length));
  }

  /** One that `pkg-config` would name. */
  private folderOfPackage(header: string, installed: readonly string[]): string | undefined {
    if (!packageOf(header)) return undefined;
    const folders = installed.flatMap((folder) => PACKAGE_FOLDERS.map((inner) => join(folder, inner)));
    return folders.find((folder) => this.parser.sources.exists(join(folder, header)));
  }

  /** What the configure step would write. */
  configured(header: string, includer: string): Substitute | undefined {
    const generated = this.generated(header, includer);
    return generated?.text === undefined ? undefined : { path: generated.template, text: generated.text };
  }

  advice(header: string, includer: string): string | undefined {
    const template = this.generated(header, includer)?.template ?? this.templateOf(header, includer);
    if (template !== undefined)
      return `A configure step generates it from ${this.shown(template)}: configure the project, or name the header under "stubs" in deltalens.json.`;
    const named = this.emptySubmodules.find((path) => isNamedIn(basename(path), header));
    if (named !== undefined)
      return `The git submodule ${this.shown(named)} is empty: run "git submodule update --init ${this.shown(named)}".`;
    if (packageOf(header)) return undefined;

    const nextStep = `get its sources, and add their folder to "dependencies" in deltalens.json.`;
    const download = this.builds.flatMap((build) => build.downloads ?? []).find(({ name }) => isNamedIn(name, header));
    if (download)
      return `The build fetches ${download.name}${download.address ? ` from ${download.address}` : ""}: ${nextStep}`;
    const upstream = upstreamOf(header);
    if (upstream !== undefined) return `It is part of ${upstream}: ${nextStep}`;
    const library = this.builds
      .flatMap((build) => build.foreignLibraries ?? [])
      .find((name) => isNamedIn(name, header));
    if (library !== undefined)
      return `The build links the library ${library}, which is not in the project: ${nextStep}`;
    if (/^V\w+\.h$/.test(header)) return "If Verilator generates it, run that step of the build first.";
    const mayHaveIt = (path: string) => isWithin(includer, dirname(path)) && !packageOf(`${basename(path)}/`);
    const empty = nearestFirst(this.emptySubmodules.filter(mayHaveIt), includer).map((path) => this.shown(path));
    if (empty.length === 0) return undefined;
    return `It may lie in a git submodule that is empty: run "git submodule update --init ${empty.join(" ")}". If not, add its folder to "dependencies" in deltalens.json.`;
  }

  /** Those that the analysis may need: a copy of a library that is modelled is not. */
  get emptySubmodules(): readonly string[] {
    const { origins, whole, folders } = this.layout;
    const homes = [...folders, ...whole.buildFilesNamed(".gitmodules").map((path) => dirname(path))];
    const isModelled = (path: string) =>
      this.parser.library.umbrellaNames.some((name) => isNamedIn(basename(path), name));
    const isEmpty = (path: string) => this.parser.fileSystem.list(path).length === 0;
    return (this.empty ??= [...new Set(homes.flatMap((home) => origins.submodules(home)))].filter(
      (path) => isEmpty(path) && !isModelled(path),
    ));
  }

  private templateOf(header: string, includer: string): string | undefined {
    const makesIt = (path: string) => basename(path).replace(/\.(?:in|cmake|cmakein)\b/, "") === basename(header);
    return nearestFirst(this.layout.whole.templates.filter(makesIt), includer)[0];
  }

  private shown(path: string): string {
    return relative(this.layout.root ?? this.layout.folders[0] ?? "", path).replaceAll(sep, "/");
  }

  private generated(header: string, includer: string): GeneratedHeader | undefined {
    const all = this.builds
      .flatMap((build) => build.generated ?? [])
      .filter(({ path }) => path.endsWith(sep + nativeName(header)));
    const [nearest] = nearestFirst(
      all.map(({ template }) => template),
      includer,
    );
    return all.find(({ template }) => template === nearest);
  }
}
