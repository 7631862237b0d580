// Finds deltalens.json, and joins it with what the command line or the editor says.
import { dirname, join, relative, resolve, sep } from "node:path";
import type { Substitute } from "../frontend/preprocess/options";
import type { DesignSources, Run } from "./design-sources";
import { isSourcePath } from "./file-tree";
import type { RuleName, Severity } from "../diagnostics/rules/finding";
import type { FileSystem } from "../base/source/file-system";
import type { InstalledHeaders } from "../base/source/installed-headers";
import type { Span } from "../base/source/span";
import { IGNORES_CASE, spelledAsOnDisk } from "../base/source/spelling";
import type { ConfigurationFile, JsonPath, ParsedConfiguration } from "./configuration-schema";

export const CONFIGURATION_FILE = "deltalens.json";

/** What the command line or the editor's settings give. Paths are absolute. */
export interface Overrides {
  readonly includes?: readonly string[] | undefined;
  readonly defines?: readonly string[] | undefined;
  readonly compileCommands?: string | undefined;
  readonly arguments?: readonly string[] | undefined;
  readonly installed?: InstalledHeaders | undefined;
  /** In the editor, the run in which the files that are part of it are analysed. */
  readonly run?: string | undefined;
}

export interface ConfiguredRun extends Run {
  readonly span: Span;
}

export interface Stubs {
  readonly headers: Readonly<Record<string, Substitute>>;
  readonly functions: ReadonlyMap<string, number | boolean | string | null>;
  readonly sources: readonly string[];
}

/** A mistake in the project's set-up. */
export interface SetUpProblem {
  readonly message: string;
  readonly span?: Span | undefined;
}

export interface Configuration {
  /** The deltalens.json that it comes from. */
  readonly file: string | undefined;
  /** The folder of that file; for a design without one, the outermost folder of its project. */
  readonly root: string | undefined;
  /** The working folder, for the design of a run. */
  readonly folder: string | undefined;
  /** The paths that do not exist. They are left out of the rest. */
  readonly mistakes: readonly SetUpProblem[];
  readonly runs: readonly ConfiguredRun[];
  readonly dependencies: readonly string[];
  readonly stubs: Stubs;
  /** What a model may read beside its project. */
  readonly reads: readonly string[];
  readonly sources: readonly string[] | undefined;
  readonly includes: readonly string[];
  readonly defines: readonly string[];
  readonly compileCommands: string | undefined;
  readonly installed: InstalledHeaders | undefined;
  readonly arguments: readonly string[];
  readonly exclude: (path: string) => boolean;
  readonly severities: Partial<Record<RuleName, Severity | "off">>;
  readonly smc: NonNullable<ConfigurationFile["smc"]>;
  readonly budgets: NonNullable<ConfigurationFile["budgets"]>;
}

export class ConfigurationError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** The deltalens.json in `folder`, or the nearest above it. */
export function findConfiguration(files: FileSystem, folder: string): string | undefined {
  const file = join(folder, CONFIGURATION_FILE);
  if (files.kind(file) === "file") return file;
  return dirname(folder) === folder ? undefined : findConfiguration(files, dirname(folder));
}

const NO_SETTINGS: ParsedConfiguration = { settings: {}, placeOf: () => ({ offset: 0, length: 0 }) };

async function readSettings(files: FileSystem, file: string): Promise<ParsedConfiguration> {
  const { parseConfiguration } = await import("./configuration-schema");
  const result = parseConfiguration(files.read(file));
  if ("settings" in result) return result;
  throw new ConfigurationError(result.message, { file, start: result.offset, end: result.offset + result.length });
}

async function exclusion(folder: string, patterns: readonly string[]): Promise<(path: string) => boolean> {
  const { default: picomatch } = await import("picomatch");
  const slashed = (path: string) => path.replaceAll(sep, "/");
  const withContents = patterns
    .filter(Boolean)
    .map(slashed)
    .flatMap((pattern) => [pattern, `${pattern.replace(/\/$/, "")}/**`]);
  const matches = picomatch(withContents, { dot: true, nocase: IGNORES_CASE });
  return (path) => matches(slashed(relative(folder, path)));
}

/** Makes the paths in a deltalens.json absolute, and notes those that lead nowhere. */
class Paths {
  readonly mistakes: SetUpProblem[] = [];

  constructor(
    private readonly files: FileSystem,
    private readonly file: string,
    private readonly placeOf: ParsedConfiguration["placeOf"],
  ) {}

  spanOf(place: JsonPath): Span {
    const { offset, length } = this.placeOf(place);
    return { file: this.file, start: offset, end: offset + length };
  }

  absolute(path: string): string {
    return resolve(dirname(this.file), path.replaceAll("\\", "/"));
  }

  one(place: JsonPath, path: string | undefined, kind?: "file" | "folder"): string | undefined {
    if (path === undefined) return undefined;
    const found = this.files.kind(this.absolute(path));
    if (found && found === (kind ?? found)) return spelledAsOnDisk(this.files, this.absolute(path));
    const setting = place.filter((part) => typeof part === "string").join(".");
    this.mistakes.push({
      message: `${setting}: there is no ${kind ?? "file or folder"} "${path}"`,
      span: this.spanOf(place),
    });
    return undefined;
  }

  all(place: JsonPath, paths: readonly string[] = [], kind?: "file" | "folder"): string[] {
    return paths.flatMap((path, index) => this.one([...place, index], path, kind) ?? []);
  }
}

function stubsOf({ stubs = {} }: ConfigurationFile, paths: Paths): Stubs {
  const headers: Record<string, Substitute> = {};
  for (const [written, replacement] of Object.entries(stubs.headers ?? {})) {
    const name = written.replace(/^[<"](.*)[>"]$/, "$1");
    const path = replacement === "" ? undefined : paths.one(["stubs", "headers", written], replacement, "file");
    headers[name] = path === undefined ? { path: paths.absolute(`<stub>/${name}`), text: "" } : { path };
  }
  const functions = new Map(Object.entries(stubs.functions ?? {}));
  return { headers, functions, sources: paths.all(["stubs", "sources"], stubs.sources, "file") };
}

function runsOf(settings: ConfigurationFile, paths: Paths, given: readonly string[] | undefined): ConfiguredRun[] {
  return Object.entries(settings.runs ?? {}).map(([name, { target, folder = ".", arguments: own }]) => ({
    name,
    target: target !== undefined && isSourcePath(target) ? paths.absolute(target) : target,
    folder: paths.one(["runs", name, "folder"], folder, "folder") ?? paths.absolute("."),
    arguments: given ?? own ?? settings.arguments ?? [],
    span: paths.spanOf(target === undefined ? ["runs", name] : ["runs", name, "target"]),
  }));
}

/** Throws `ConfigurationError` for a file that is malformed. */
export async function loadConfiguration(
  files: FileSystem,
  file: string | undefined,
  overrides: Overrides,
): Promise<Configuration> {
  const { settings, placeOf } = file === undefined ? NO_SETTINGS : await readSettings(files, file);
  const paths = new Paths(files, file ?? resolve(CONFIGURATION_FILE), placeOf);
  for (const folder of overrides.includes ?? [])
    if (files.kind(folder) !== "folder") paths.mistakes.push({ message: `there is no include folder ${folder}` });
  return {
    file,
    root: file && dirname(file),
    folder: undefined,
    mistakes: paths.mistakes,
    sources: settings.sources && paths.all(["sources"], settings.sources),
    includes: [...(overrides.includes ?? []), ...paths.all(["includes"], settings.includes, "folder")],
    // Of two definitions the later wins.
    defines: [...(settings.defines ?? []), ...(overrides.defines ?? [])],
    compileCommands:
      overrides.compileCommands ??
      paths.one(["compileCommands"], settings.compileCommands === "" ? undefined : settings.compileCommands),
    installed: overrides.installed,
    arguments: overrides.arguments ?? settings.arguments ?? [],
    runs: runsOf(settings, paths, overrides.arguments),
    dependencies: paths.all(["dependencies"], settings.dependencies, "folder"),
    stubs: stubsOf(settings, paths),
    reads: paths.all(["reads"], settings.reads),
    exclude: file && settings.exclude?.length ? await exclusion(dirname(file), settings.exclude) : () => false,
    severities: settings.severities ?? {},
    smc: settings.smc ?? {},
    budgets: settings.budgets ?? {},
  };
}

/** The one configuration that every engine takes for a design. */
export function configurationOf({ run, projectRoot }: DesignSources, configuration: Configuration): Configuration {
  const root = configuration.root ?? projectRoot;
  return { ...configuration, root, ...(run && { arguments: run.arguments, folder: run.folder }) };
}
