// Reads a compile_commands.json: each file's flags, and the target that its object is for.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { UnitOptions } from "../frontend/preprocess/options";
import type { SourceFile } from "../frontend/preprocess/fragment";
import type { FileSystem } from "../base/source/file-system";
import { parseJson } from "../base/source/json";
import { isAtOrWithin } from "../base/source/paths";
import { spelledAsOnDisk } from "../base/source/spelling";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { Build, Compilation, Target } from "./build";
import { ProjectError } from "./design-sources";
import { optionsOf, type CommandSetting } from "./flags";
import { posixWords, windowsWords } from "./shell-words";

export const DATABASE_NAME = "compile_commands.json";

const BUILD_FOLDER = /^(?:[._]?build|cmake-build|out$|obj|debug$|release$)|[-_]build$/i;
const WINDOWS_ROOT = /^(?:[a-z]:|\\\\|\/\/)/i;
/** Where CMake, Meson and Bazel put the objects of a target. */
const OBJECT_FOLDER = /CMakeFiles[\\/]([^\\/\s]+)\.dir[\\/]|([^\\/\s]+)\.p\/|\/_objs\/([^/\s]+)\//;

interface Entry {
  readonly folder: string;
  readonly file: string;
  readonly command: string | readonly string[];
  readonly output: string | undefined;
}

function entriesOf({ path, text }: SourceFile): Entry[] {
  let entries: unknown;
  try {
    entries = parseJson(text);
  } catch (error) {
    throw new ProjectError(`${path} is not valid JSON: ${(error as Error).message}`);
  }
  if (!Array.isArray(entries)) throw new ProjectError(`${path} must hold an array of commands`);
  return (entries as (Record<string, unknown> | null)[]).map((entry, index) => {
    const folder = resolve(dirname(path), typeof entry?.directory === "string" ? entry.directory : ".");
    const command = entry?.arguments ?? entry?.command;
    const isList = Array.isArray(command) && command.every((arg): arg is string => typeof arg === "string");
    if (typeof entry?.file !== "string" || !(isList || typeof command === "string")) {
      throw new ProjectError(`${path}: entry ${index + 1} needs a "file", and "arguments" or a "command"`);
    }
    const output = typeof entry.output === "string" ? entry.output : undefined;
    return { folder, file: resolve(folder, entry.file), command, output };
  });
}

/** Where the project lay when the database was written, as in a container, if that is not `home`. */
function formerHome(files: FileSystem, entries: readonly Entry[], home: string): string | undefined {
  const sample = entries.slice(0, 20).map(({ file }) => file);
  if (sample.some((file) => files.kind(file) === "file")) return undefined;
  for (const parts of sample.map((file) => file.split(sep))) {
    const start = parts.findIndex((_, i) => i > 0 && files.kind(join(home, ...parts.slice(i))) === "file");
    if (start > 0) return parts.slice(0, start).join(sep) + sep;
  }
  return undefined;
}

/** Spells the database's paths as the user does, who may have come through a link. `homes` are as the user spells them. */
function speller(files: FileSystem, entries: readonly Entry[], homes: readonly string[]): (path: string) => string {
  const former = homes[0] === undefined ? undefined : formerHome(files, entries, homes[0]);
  const reals = homes.toReversed().map((home) => ({ home, real: files.identity(home) }));
  const folders = new Map<string, string>();
  const spellFolder = (folder: string): string => {
    if (former && isAtOrWithin(folder + sep, former)) return join(homes[0]!, relative(former, folder));
    const identity = files.identity(folder);
    const found = reals.find(({ real }) => isAtOrWithin(identity, real));
    return found ? join(found.home, relative(found.real, identity)) : folder;
  };
  return (path) => {
    const isFile = files.kind(path) !== "folder" && path + sep !== former;
    const folder = isFile ? dirname(path) : path;
    const spelt = folders.get(folder) ?? spellFolder(folder);
    folders.set(folder, spelt);
    return spelledAsOnDisk(files, isFile ? join(spelt, basename(path)) : spelt);
  };
}

/** A database may have 100,000 entries, of which a design takes a few. */
class Command implements Compilation {
  target: Target | undefined;
  private read: UnitOptions | undefined;

  constructor(
    readonly path: string,
    private readonly entry: Entry,
    private readonly setting: Required<CommandSetting>,
  ) {}

  get options(): UnitOptions {
    return (this.read ??= optionsOf(this.args, this.setting));
  }

  get targetName(): string | undefined {
    const { output, command } = this.entry;
    const text = output ?? (typeof command === "string" ? command : command.join(" "));
    const found = OBJECT_FOLDER.exec(
      output === undefined ? text.slice(Math.max(0, text.search(/\s(?:-o|\/Fo)/))) : text,
    );
    return found?.[1] ?? found?.[2] ?? found?.[3];
  }

  private get args(): readonly string[] {
    const { command } = this.entry;
    return typeof command === "string" ? this.setting.wordsOf(command) : command;
  }
}

function buildOf(files: FileSystem, entries: readonly Entry[], homes: readonly string[]): Build {
  const spell = speller(files, entries, homes);
  const targets = new Map<string, Target & { compilations: Compilation[] }>();
  const compilations = entries.map((entry) => {
    const wordsOf = WINDOWS_ROOT.test(entry.folder) ? windowsWords : posixWords;
    const command = new Command(spell(entry.file), entry, { files, folder: entry.folder, spell, wordsOf });
    const name = command.targetName;
    if (name === undefined) return command;
    const target = targets.get(name) ?? { name, kind: "unknown", compilations: [], libraries: [], wholeArchives: [] };
    targets.set(name, target);
    target.compilations.push(command);
    command.target = target;
    return command;
  });
  return { kind: "compile-commands", compilations };
}

const known = new WeakMap<SourceFile, { readonly entries: readonly Entry[]; readonly builds: Map<string, Build> }>();

/** `root` is the project's, and `folders` are those that the user named. */
export function readDatabase(parser: UnitParser, path: string, root: string, folders: readonly string[]): Build {
  const homes = [root, ...folders];
  const source = parser.largeSource(path);
  if (typeof source === "string") throw new ProjectError(`the compilation database is unusable: ${source}`);
  const database = known.get(source) ?? { entries: entriesOf(source), builds: new Map<string, Build>() };
  known.set(source, database);
  const build = database.builds.get(homes.join()) ?? buildOf(parser.fileSystem, database.entries, homes);
  database.builds.set(homes.join(), build);
  return build;
}

/** The database in `folder`, or in a build folder of it. */
export function locateDatabase(files: FileSystem, folder: string): string | undefined {
  const foldersIn = (parent: string, pattern: RegExp): string[] =>
    files.list(parent, { folder: pattern }).map(({ name }) => join(parent, name));
  const holdingOne = (folders: string[]): string | undefined =>
    folders.map((each) => join(each, DATABASE_NAME)).find((path) => files.kind(path) === "file");
  const inFolder = holdingOne([folder]);
  if (inFolder) return inFolder;
  const builds = foldersIn(folder, BUILD_FOLDER);
  return holdingOne(builds) ?? holdingOne(builds.flatMap((build) => foldersIn(build, /^[^._]/)));
}
