// CMake's targets: the commands that describe them, and the compilations that follow from those.
import { isAbsolute } from "node:path";
import type { UnitOptions } from "../../frontend/preprocess/options";
import type { FileSystem } from "../../base/source/file-system";
import type { Compilation, Target } from "../build";
import { isSourcePath } from "../file-tree";
import { optionsOf } from "../flags";
import { posixWords } from "../shell-words";
import { generated, isFalse, NO_WHOLE_ARCHIVE, WHOLE_ARCHIVE } from "./conditions";
import { noRequirements, type Requirements, type Scope } from "./scope";
import { itemsOf } from "./syntax";

type Language = "C" | "CXX";

interface Described extends Target {
  /** That of its folder. */
  readonly scope: Scope;
  readonly sources: string[];
  readonly own: Requirements;
  /** What those that link it get. */
  readonly exported: Requirements;
  readonly properties: Map<string, string>;
  readonly compilations: Compilation[];
  libraries: Target[];
  wholeArchives: Target[];
}

const OF_TARGET: Readonly<Record<string, keyof Requirements>> = {
  target_include_directories: "includes",
  target_compile_definitions: "defines",
  target_compile_options: "options",
  target_compile_features: "features",
  target_link_libraries: "libraries",
  target_precompile_headers: "options",
};

const OF_FOLDER: Readonly<Record<string, keyof Requirements>> = {
  include_directories: "includes",
  add_compile_definitions: "defines",
  add_definitions: "options",
  add_compile_options: "options",
  link_libraries: "libraries",
};

const KEYWORD =
  /^(?:(?:LINK_)?(?:PUBLIC|PRIVATE)|INTERFACE|SYSTEM|BEFORE|AFTER|STATIC|SHARED|MODULE|OBJECT|IMPORTED|GLOBAL|WIN32|MACOSX_BUNDLE|EXCLUDE_FROM_ALL)$/;
/** The standard of GCC 12 where none is named. */
const DEFAULT_STANDARD = 17;

const pathIn = (scope: Scope, path: string): string =>
  path.includes("$<") || path.endsWith(">") ? path : scope.absolute(path);

export class Targets {
  private readonly byName = new Map<string, Described>();
  private readonly sourceFlags = new Map<string, string[]>();
  /** Also those whose name a later one took: the folders of examples are often projects of their own. */
  private readonly all: Described[] = [];

  constructor(private readonly files: FileSystem) {}

  readonly hasTarget = (name: string): boolean => this.byName.has(name);

  /** Does nothing where `command` is not about targets. `folderScope` is that of the folder, not of a function. */
  obey(command: string, args: readonly string[], scope: Scope, folderScope: Scope): void {
    const [name = "", ...rest] = args;
    const target = this.byName.get(name);
    if (command === "add_executable" || command === "add_library")
      this.add(command, name, rest.flatMap(itemsOf), folderScope, scope);
    else if (command === "target_sources") target?.sources.push(...this.paths(rest.flatMap(itemsOf), scope));
    else if (command === "set_target_properties" || command === "set_source_files_properties") {
      const at = args.indexOf("PROPERTIES");
      for (let i = at + 1; at > 0 && i + 1 < args.length; i += 2)
        this.setProperty(command === "set_target_properties", args.slice(0, at), args[i]!, args[i + 1]!, scope);
    } else if (command === "set_property" && (name === "TARGET" || name === "SOURCE")) {
      const at = rest.indexOf("PROPERTY");
      this.setProperty(name === "TARGET", rest.slice(0, at), rest[at + 1] ?? "", rest.slice(at + 2).join(";"), scope);
    } else if (Object.hasOwn(OF_FOLDER, command))
      this.require(command, OF_FOLDER[command]!, args, scope, scope.requirements);
    else if (target && Object.hasOwn(OF_TARGET, command))
      this.require(command, OF_TARGET[command]!, rest, scope, target.own, target.exported);
  }

  compilations(): Compilation[] {
    for (const target of this.all) {
      const linked = this.linkedBy(target, (each) => [...each.own.libraries, ...each.exported.libraries]);
      target.libraries = linked;
      target.wholeArchives = [target, ...linked].flatMap((each) => this.wholeArchivesOf(each));
      const paths = this.evaluate(target, target.sources).map((path) => target.scope.absolute(path));
      const optionsFor = this.optionsFor(target);
      for (const path of new Set(paths.filter(isSourcePath))) {
        if (this.files.kind(path) !== "file") continue;
        target.compilations.push({
          path,
          target,
          get options() {
            return optionsFor(path);
          },
        });
      }
    }
    return this.all.flatMap((target) => target.compilations);
  }

  foreignLibraries(): string[] {
    const names = this.all.flatMap((target) =>
      this.evaluate(target, target.own.libraries).filter((name) => !this.named(name, target)),
    );
    return [...new Set(names.map((name) => name.replace(/^-l|::.*/, "")))];
  }

  private add(command: string, name: string, args: readonly string[], folderScope: Scope, scope: Scope): void {
    const aliased = args[0] === "ALIAS" ? this.byName.get(args[1] ?? "") : undefined;
    if (aliased) this.byName.set(name, aliased);
    if (args[0] === "ALIAS") return;
    const isShared = !args.includes("STATIC") && !isFalse(scope.variable("BUILD_SHARED_LIBS"));
    const isWhole = isShared || args.some((arg) => /^(?:SHARED|MODULE|OBJECT|INTERFACE)$/.test(arg));
    const properties = new Map<string, string>();
    for (const property of ["C_STANDARD", "CXX_STANDARD", "C_EXTENSIONS", "CXX_EXTENSIONS"]) {
      const value = scope.variable(`CMAKE_${property}`);
      if (value) properties.set(property, value);
    }
    const target: Described = {
      name,
      kind: command === "add_executable" ? "executable" : isWhole ? "library" : "archive",
      scope: folderScope,
      sources: this.paths(args, scope),
      own: { ...noRequirements(), libraries: args.filter((arg) => arg.startsWith("$<TARGET_OBJECTS:")) },
      exported: noRequirements(),
      properties,
      compilations: [],
      libraries: [],
      wholeArchives: [],
    };
    this.byName.set(name, target);
    this.all.push(target);
  }

  private paths(args: readonly string[], scope: Scope): string[] {
    return args.filter((arg) => !KEYWORD.test(arg)).map((path) => pathIn(scope, path));
  }

  private require(
    command: string,
    kind: keyof Requirements,
    args: readonly string[],
    scope: Scope,
    own: Requirements,
    exported?: Requirements,
  ): void {
    const field = kind === "includes" && args.includes("SYSTEM") ? "systemIncludes" : kind;
    let visibility = "PUBLIC";
    for (const arg of args.flatMap(itemsOf)) {
      if (KEYWORD.test(arg)) {
        if (/PUBLIC|PRIVATE|INTERFACE/.test(arg)) visibility = arg;
        continue;
      }
      let items = [kind === "includes" ? pathIn(scope, arg) : arg];
      if (command === "target_precompile_headers")
        items = ["-include", /^<(.*)>$/.exec(arg)?.[1] ?? pathIn(scope, arg)];
      else if (command === "add_definitions" && !arg.includes("=")) items = posixWords(arg);
      else if (arg.startsWith("SHELL:")) items = posixWords(arg.slice("SHELL:".length));
      const add = (to?: Requirements) =>
        args.includes("BEFORE") ? to?.[field].unshift(...items) : to?.[field].push(...items);
      if (visibility !== "INTERFACE") add(own);
      if (!visibility.endsWith("PRIVATE")) add(exported);
    }
  }

  private setProperty(ofTarget: boolean, subjects: readonly string[], name: string, value: string, scope: Scope): void {
    const asDefines = name === "COMPILE_DEFINITIONS" ? itemsOf(value).map((define) => `-D${define}`) : [];
    const flags =
      name === "COMPILE_FLAGS" ? posixWords(value) : name === "COMPILE_OPTIONS" ? itemsOf(value) : asDefines;
    for (const subject of subjects) {
      const target = ofTarget ? this.byName.get(subject) : undefined;
      target?.properties.set(name, value);
      target?.own.options.push(...flags);
      if (name === "INTERFACE_INCLUDE_DIRECTORIES") target?.exported.includes.push(...itemsOf(value));
      if (ofTarget) continue;
      const path = scope.absolute(subject);
      const language = name === "LANGUAGE" && value === "CXX" ? ["-xc++"] : [];
      this.sourceFlags.set(path, [...(this.sourceFlags.get(path) ?? []), ...flags, ...language]);
    }
  }

  private evaluate({ scope }: Described, items: readonly string[], language: Language = "CXX"): string[] {
    return generated(items, {
      hasTarget: this.hasTarget,
      language,
      buildType: scope.variable("CMAKE_BUILD_TYPE") ?? "",
    });
  }

  /** `next` gives the libraries through which a library leads on. */
  private linkedBy(target: Described, next: (library: Described) => readonly string[]): Described[] {
    const reached = new Set([target]);
    // Depth first, which is the order of CMake's include folders.
    const visit = (user: Described, names: readonly string[]): void => {
      for (const name of this.evaluate(user, names)) {
        const library = this.named(name, user);
        if (!library || reached.has(library)) continue;
        reached.add(library);
        visit(library, next(library));
      }
    };
    visit(target, [...target.scope.requirements.libraries, ...target.own.libraries]);
    return [...reached].slice(1);
  }

  private named(name: string, user: Described): Described | undefined {
    const own = this.all.find((each) => each.name === name && each.scope === user.scope);
    return own ?? this.byName.get(name) ?? this.byName.get(name.replace(/^-l|^.*::/, ""));
  }

  private wholeArchivesOf(target: Described): Described[] {
    let isWhole = false;
    return this.evaluate(target, target.own.libraries).flatMap((name) => {
      if (name === WHOLE_ARCHIVE || name === NO_WHOLE_ARCHIVE) isWhole = name === WHOLE_ARCHIVE;
      return (isWhole ? this.named(name, target) : undefined) ?? [];
    });
  }

  private optionsFor(target: Described): (path: string) => UnitOptions {
    const known = new Map<string, UnitOptions>();
    return (path) => {
      const language = path.endsWith(".c") ? "C" : "CXX";
      const own = this.sourceFlags.get(path) ?? [];
      const key = [language, ...own].join(" ");
      const setting = { files: this.files, folder: target.scope.folder };
      const options = known.get(key) ?? optionsOf(["cc", ...this.flagsOf(target, language), ...own], setting);
      known.set(key, options);
      return options;
    };
  }

  /** Those of the build type are left out: the type is the user's choice, and `NDEBUG` would hide assertions. */
  private flagsOf(target: Described, language: Language): string[] {
    const { scope, properties } = target;
    const used = this.linkedBy(target, (library) => library.exported.libraries).map((library) => library.exported);
    const all = (field: keyof Requirements): string[] =>
      this.evaluate(
        target,
        [scope.requirements, target.own, ...used].flatMap((each) => each[field]),
        language,
      );
    const folders = (field: keyof Requirements) => all(field).filter((path) => isAbsolute(path));
    const needed = all("features").map((feature) => Number(/^cxx_std_([12]\d)$/.exec(feature)?.[1] ?? 0));
    const named = Number(properties.get(`${language}_STANDARD`)) || undefined;
    const least = language === "CXX" ? Math.max(0, ...needed) : 0;
    const standard = least > (named === 98 ? 0 : (named ?? DEFAULT_STANDARD)) ? least : named;
    const dialect = isFalse(properties.get(`${language}_EXTENSIONS`) ?? "ON") ? "c" : "gnu";
    return [
      ...all("defines").map((define) => `-D${define.replace(/^-D/, "")}`),
      ...(isFalse(scope.variable("CMAKE_INCLUDE_CURRENT_DIR")) ? [] : [`-I${scope.folder}`]),
      ...folders("includes").map((folder) => `-I${folder}`),
      ...folders("systemIncludes").map((folder) => `-isystem${folder}`),
      ...posixWords(scope.variable(`CMAKE_${language}_FLAGS`) ?? ""),
      ...(standard ? [`-std=${dialect}${language === "CXX" ? "++" : ""}${standard}`] : []),
      ...all("options"),
    ];
  }
}
