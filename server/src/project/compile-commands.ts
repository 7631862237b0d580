// Reads the flags of each file from a compile_commands.json.
import { dirname, join, resolve } from "node:path";
import type { UnitOptions } from "../preprocess/options";
import type { SourceFile } from "../preprocess/segment";
import type { FileSystem } from "../source/file-system";
import { parseJson } from "../source/json";
import { spelledAsOnDisk } from "../source/spelling";
import type { UnitParser } from "../syntax/unit-parser";
import { ProjectError } from "./design-sources";
import { posixWords, windowsWords } from "./shell-words";

export type CompileCommands = ReadonlyMap<string, UnitOptions>;

const FILE_NAME = "compile_commands.json";
const BUILD_FOLDER = /^(?:_?build|cmake-build|out$|obj)/i;
const FLAG = /^(-I|-isystem|-iquote|-idirafter|-D|-U|-include(?!-)|--include-directory=?)(.*)$/s;
const WINDOWS_ROOT = /^(?:[a-z]:|\\\\|\/\/)/i;
const MICROSOFT_DRIVER = /(?:^|[\\/-])cl(?:\.exe)?$/i;

/** A flag of cl or clang-cl as GCC spells it. */
const asGccFlag = (flag: string): string =>
  flag
    .replace(/^\//, "-")
    .replace(/^-(?:external:I|imsvc)/, "-isystem")
    .replace(/^-FI/, "-include");

function optionsOf(args: readonly string[], folder: string): UnitOptions {
  const includes: string[] = [];
  const systemIncludes: string[] = [];
  const forcedIncludes: string[] = [];
  let defines: string[] = [];
  // A launcher such as ccache may come first.
  const isMicrosoft = args.slice(0, 2).some((arg) => MICROSOFT_DRIVER.test(arg));
  for (let i = 1; i < args.length; i++) {
    const [, flag, joined] = FLAG.exec(isMicrosoft ? asGccFlag(args[i]!) : args[i]!) ?? [];
    if (flag === undefined) continue;
    const value = (joined === "" ? args[++i] : joined) ?? "";
    if (flag === "-D") defines.push(value);
    else if (flag === "-U") defines = defines.filter((define) => define.split(/[=(]/)[0] !== value);
    else if (flag === "-include") forcedIncludes.push(value);
    else (flag === "-isystem" || flag === "-idirafter" ? systemIncludes : includes).push(resolve(folder, value));
  }
  // A forced include is looked for in the compiler's working folder first.
  if (forcedIncludes.length > 0) includes.push(folder);
  return { includes: [...includes, ...systemIncludes], defines, forcedIncludes };
}

function parseDatabase(parser: UnitParser, { path, text }: SourceFile): CompileCommands {
  let entries: unknown;
  try {
    entries = parseJson(text);
  } catch (error) {
    throw new ProjectError(`${path} is not valid JSON: ${(error as Error).message}`);
  }
  if (!Array.isArray(entries)) throw new ProjectError(`${path} must hold an array of commands`);
  const commands = new Map<string, UnitOptions>();
  (entries as (Record<string, unknown> | null)[]).forEach((entry, index) => {
    const folder = resolve(dirname(path), typeof entry?.directory === "string" ? entry.directory : ".");
    const wordsOf = WINDOWS_ROOT.test(folder) ? windowsWords : posixWords;
    const args: unknown = entry?.arguments ?? (typeof entry?.command === "string" && wordsOf(entry.command));
    if (typeof entry?.file !== "string" || !Array.isArray(args) || !args.every((arg) => typeof arg === "string")) {
      throw new ProjectError(`${path}: entry ${index + 1} needs a "file", and "arguments" or a "command"`);
    }
    const withResponseFiles = args.flatMap((arg) =>
      arg.startsWith("@") ? wordsOf(parser.text(resolve(folder, arg.slice(1))) ?? "") : arg,
    );
    const file = spelledAsOnDisk(parser.sources, resolve(folder, entry.file));
    if (!commands.has(file)) commands.set(file, optionsOf(withResponseFiles, folder));
  });
  return commands;
}

function locate(fileSystem: FileSystem, root: string): string | undefined {
  const foldersIn = (parent: string, pattern: RegExp): string[] =>
    fileSystem
      .list(parent)
      .flatMap(({ name, kind }) => (kind === "folder" && pattern.test(name) ? join(parent, name) : []));
  const holdingOne = (folders: string[]): string | undefined =>
    folders.map((folder) => join(folder, FILE_NAME)).find((path) => fileSystem.kind(path) === "file");
  const inRoot = holdingOne([root]);
  if (inRoot) return inRoot;
  const builds = foldersIn(root, BUILD_FOLDER);
  return holdingOne(builds) ?? holdingOne(builds.flatMap((build) => foldersIn(build, /^[^.]/)));
}

const parsed = new WeakMap<SourceFile, CompileCommands>();

function load(parser: UnitParser, path: string): CompileCommands {
  const source = parser.source(path);
  if (!source) throw new ProjectError(`cannot read the compilation database ${path}`);
  let commands = parsed.get(source);
  if (!commands) parsed.set(source, (commands = parseDatabase(parser, source)));
  return commands;
}

/** The `named` database, or else those of the `roots` and their build folders. */
export function findCompileCommands(parser: UnitParser, roots: readonly string[], named?: string): CompileCommands {
  const { fileSystem } = parser;
  if (named !== undefined) {
    const path = resolve(named);
    return load(parser, fileSystem.kind(path) === "folder" ? join(path, FILE_NAME) : path);
  }
  const paths = new Set(roots.flatMap((root) => locate(fileSystem, root) ?? []));
  return new Map([...paths].flatMap((path) => [...load(parser, path)]));
}
