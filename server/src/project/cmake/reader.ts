// Follows a project's CMakeLists.txt as far as their text goes: no program is run, and nothing is probed or written.
// A package that is optional counts as absent, unless its sources are at hand.
import { basename, dirname, join, relative, resolve } from "node:path";
import { upwardsFrom } from "../../base/source/paths";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import type { Build, Download, GeneratedHeader } from "../build";
import { isSourcePath } from "../file-tree";
import { holds, type Facts } from "./conditions";
import { Scope } from "./scope";
import { expand, itemsOf, parseCommands, type Command } from "./syntax";
import { Targets } from "./targets";
import { configure } from "./templates";
import { parseArguments, VARIABLE_COMMANDS } from "./variables";

export const CMAKE_FILE = "CMakeLists.txt";

/** LLVM's build is of this order. What is read by then stands. */
const MAX_COMMANDS = 200_000;
/** Long arguments count as further commands. */
const CHARACTERS_PER_COMMAND = 200;
const MAX_DEPTH = 100;

const PLATFORM = {
  UNIX: "1",
  LINUX: "1",
  CMAKE_HOST_UNIX: "1",
  CMAKE_SYSTEM_NAME: "Linux",
  CMAKE_SYSTEM_PROCESSOR: "x86_64",
  CMAKE_SIZEOF_VOID_P: "8",
  CMAKE_VERSION: "3.25.1",
  CMAKE_C_COMPILER_ID: "GNU",
  CMAKE_CXX_COMPILER_ID: "GNU",
  CMAKE_CXX_COMPILER_VERSION: "12.2.0",
  CMAKE_COMPILER_IS_GNUCC: "1",
  CMAKE_COMPILER_IS_GNUCXX: "1",
};

const BLOCKS = new Set(["if", "foreach", "while", "function", "macro"]);

type Jump = "return" | "break" | "continue" | undefined;

interface Routine {
  readonly isMacro: boolean;
  readonly parameters: readonly string[];
  readonly body: readonly Command[];
}

/** The index of each branch of the block that opens at `start`, and last that of its end. */
function partsOf(commands: readonly Command[], start: number): number[] {
  const { name } = commands[start]!;
  const parts = [start];
  for (let i = start + 1, depth = 0; i < commands.length; i++) {
    const next = commands[i]!.name;
    if (next === name) depth++;
    else if (next === `end${name}` && depth-- === 0) return [...parts, i];
    else if (depth === 0 && name === "if" && (next === "else" || next === "elseif")) parts.push(i);
  }
  return [...parts, commands.length];
}

function loopItems([first, ...rest]: readonly string[], scope: Scope): string[] {
  if (first === "RANGE") {
    const [from = 0, to = 0, step = 1] = (rest.length === 1 ? ["0", ...rest] : rest).map(Number);
    const length = Math.min(Math.floor((to - from) / step) + 1, MAX_COMMANDS);
    return Array.from({ length }, (_, i) => String(from + i * step));
  }
  if (first !== "IN") return first === undefined ? [] : [first, ...rest];
  const items = rest.includes("ITEMS") ? rest.indexOf("ITEMS") : rest.length;
  return [...rest.slice(1, items).flatMap((name) => scope.list(name)), ...rest.slice(items + 1)];
}

class CMakeReader {
  readonly targets: Targets;
  readonly generated: GeneratedHeader[] = [];
  readonly downloads: Download[] = [];
  readonly switchedOff = new Set<string>();
  /** By folder. */
  private readonly scopes = new Map<string, Scope>();
  private readonly routines = new Map<string, Routine>();
  private readonly projects = new Set<string>();
  private readonly probed = new Set<string>();
  private commandCount = 0;
  private depth = 0;

  constructor(
    private readonly parser: UnitParser,
    private readonly isWanted: (folder: string) => boolean,
  ) {
    this.targets = new Targets(parser.fileSystem);
  }

  /** A folder that the project adds only under some option is read as if it had been added last. */
  readTop(folder: string, standsAlone: boolean): void {
    const above = standsAlone ? undefined : upwardsFrom(folder).find((each) => this.scopes.has(each));
    this.addFolder(folder, above === undefined ? undefined : this.scopes.get(above));
  }

  private addFolder(folder: string, parent: Scope | undefined): void {
    if (this.scopes.has(folder) || !this.isWanted(folder)) return;
    const scope = new Scope(parent, folder);
    this.scopes.set(folder, scope);
    if (!parent) {
      for (const [name, value] of Object.entries(PLATFORM)) scope.set(name, value);
      scope.set("CMAKE_SOURCE_DIR", folder);
      scope.set("CMAKE_BINARY_DIR", join(folder, "build"));
    }
    const fromTop = relative(scope.variable("CMAKE_SOURCE_DIR") ?? folder, folder);
    scope.set("CMAKE_CURRENT_SOURCE_DIR", folder);
    scope.set("CMAKE_CURRENT_BINARY_DIR", join(scope.variable("CMAKE_BINARY_DIR") ?? folder, fromTop));
    this.readFile(join(folder, CMAKE_FILE), scope);
  }

  private readFile(path: string, scope: Scope): void {
    const before = scope.variable("CMAKE_CURRENT_LIST_DIR") ?? "";
    scope.set("CMAKE_CURRENT_LIST_DIR", dirname(path));
    this.run(parseCommands(this.parser.text(path) ?? ""), scope);
    scope.set("CMAKE_CURRENT_LIST_DIR", before);
  }

  private run(commands: readonly Command[], scope: Scope): Jump {
    if (this.depth === MAX_DEPTH) return "return";
    this.depth++;
    let jump: Jump;
    for (let i = 0; i < commands.length && !jump; i++) {
      const { name, args } = commands[i]!;
      if (++this.commandCount > MAX_COMMANDS) jump = "return";
      else if (name === "return" || name === "break" || name === "continue") jump = name;
      else if (BLOCKS.has(name)) {
        const parts = partsOf(commands, i);
        jump = this.runBlock(commands, parts, scope);
        i = parts.at(-1)!;
      } else
        jump = this.obey(
          name,
          expand(args, scope.variable).map(({ text }) => text),
          scope,
        );
    }
    this.depth--;
    return jump;
  }

  private runBlock(commands: readonly Command[], parts: readonly number[], scope: Scope): Jump {
    const bodyOf = (part: number) => commands.slice(parts[part]! + 1, parts[part + 1]);
    const { name, args } = commands[parts[0]!]!;
    if (name === "if") {
      const heads = parts.slice(0, -1).map((index) => commands[index]!);
      const facts = this.factsOf(scope);
      const taken = heads.findIndex((head) => head.name === "else" || holds(expand(head.args, scope.variable), facts));
      for (const { args: skipped } of heads.flatMap((_, part) => (part === taken ? [] : bodyOf(part))))
        for (const { text } of skipped) if (isSourcePath(text)) this.switchedOff.add(basename(text));
      return taken < 0 ? undefined : this.run(bodyOf(taken), scope);
    }
    const [first = "", ...rest] = expand(args, scope.variable).map(({ text }) => text);
    if (name === "function" || name === "macro")
      this.routines.set(first.toLowerCase(), { isMacro: name === "macro", parameters: rest, body: bodyOf(0) });
    for (const item of name === "foreach" ? loopItems(rest, scope) : []) {
      scope.set(first, item);
      const jump = this.run(bodyOf(0), scope);
      if (jump === "return") return jump;
      if (jump === "break") break;
    }
    return undefined;
  }

  private factsOf(scope: Scope): Facts {
    return {
      variable: scope.variable,
      kindOf: (path) => (path === "" ? undefined : this.parser.fileSystem.kind(scope.absolute(path))),
      hasTarget: this.targets.hasTarget,
      hasCommand: (name) => this.routines.has(name),
    };
  }

  private call({ isMacro, parameters, body }: Routine, args: readonly string[], scope: Scope): Jump {
    const values = new Map([
      ["ARGC", String(args.length)],
      ["ARGV", args.join(";")],
      ["ARGN", args.slice(parameters.length).join(";")],
      ...args.map((arg, i) => [`ARGV${i}`, arg] as const),
      ...parameters.map((name, i) => [name, args[i] ?? ""] as const),
    ]);
    if (isMacro) {
      const fill = (text: string) =>
        text.replace(/\$\{([\w-]+)\}/g, (whole, name: string) => values.get(name) ?? whole);
      const filled = body.map(({ name, args }) => ({
        name,
        args: args.map((arg) => ({ ...arg, text: fill(arg.text) })),
      }));
      return this.run(filled, scope);
    }
    const inner = new Scope(scope, scope.folder);
    for (const [name, value] of values) inner.set(name, value);
    this.run(body, inner);
    return undefined;
  }

  private obey(name: string, args: readonly string[], scope: Scope): Jump {
    this.commandCount += args.reduce((sum, arg) => sum + arg.length, 0) / CHARACTERS_PER_COMMAND;
    const routine = this.routines.get(name);
    if (routine) return this.call(routine, args, scope);
    const [first = ""] = args;
    if (name === "project") this.projects.add(first.toLowerCase());
    if (name === "add_subdirectory") this.addFolder(scope.absolute(first), scope);
    else if (name === "subdirs") for (const folder of args) this.addFolder(scope.absolute(folder), scope);
    else if (name === "include") this.include(first, scope);
    else if (name === "find_package") this.findPackage(args, scope);
    else if (name === "configure_file") this.configureFile(args, scope);
    else if (name === "cmake_parse_arguments") parseArguments(args, scope);
    else if (name === "fetchcontent_declare" || name === "externalproject_add") {
      const address = args.find((_, i) => args[i - 1] === "GIT_REPOSITORY" || args[i - 1] === "URL");
      this.downloads.push({ name: first, address });
    } else if (name.startsWith("check_") || name.startsWith("try_")) for (const arg of args) this.probed.add(arg);
    else VARIABLE_COMMANDS.get(name)?.(args, scope, this.parser.fileSystem);
    this.targets.obey(name, args, scope, this.scopes.get(scope.folder) ?? scope);
    return undefined;
  }

  private include(name: string, scope: Scope): void {
    const modules = itemsOf(scope.variable("CMAKE_MODULE_PATH")).map((folder) => join(folder, `${name}.cmake`));
    const path = [...modules, name]
      .map((each) => scope.absolute(each))
      .find((each) => this.parser.sources.exists(each));
    if (path !== undefined) this.readFile(path, scope);
  }

  private findPackage([name = "", ...rest]: readonly string[], scope: Scope): void {
    const isAtHand = name === "Threads" || /^systemc/i.test(name) || this.projects.has(name.toLowerCase());
    if (!isAtHand && !rest.includes("REQUIRED")) return;
    scope.set(`${name}_FOUND`, "1");
    scope.set(`${name.toUpperCase()}_FOUND`, "1");
  }

  private configureFile([input = "", output = "", ...rest]: readonly string[], scope: Scope): void {
    const template = scope.absolute(input);
    const source = this.parser.text(template);
    if (source === undefined) return;
    const values = {
      variable: scope.variable,
      isProbed: (name: string) => this.probed.has(name),
      atOnly: rest.includes("@ONLY"),
    };
    const text = rest.includes("COPYONLY") ? source : configure(source, values);
    this.generated.push({ path: resolve(scope.variable("CMAKE_CURRENT_BINARY_DIR") ?? "", output), template, text });
  }
}

export interface CMakeFolders {
  /** Libraries that are built on their own. They are read first, so that the project finds them. */
  readonly dependencies: readonly string[];
  /** Each has a CMakeLists.txt. Outer ones come first. */
  readonly own: readonly string[];
  readonly isWanted: (folder: string) => boolean;
}

export function readCMake(parser: UnitParser, { dependencies, own, isWanted }: CMakeFolders): Build {
  const reader = new CMakeReader(parser, isWanted);
  for (const folder of dependencies) reader.readTop(folder, true);
  for (const folder of own) reader.readTop(folder, false);
  const { targets, generated, downloads, switchedOff } = reader;
  return {
    kind: "cmake",
    compilations: targets.compilations(),
    foreignLibraries: targets.foreignLibraries(),
    generated,
    downloads,
    switchedOff,
  };
}
