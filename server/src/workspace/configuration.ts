// Finds deltalens.json, and joins it with what the command line or the editor says.
import { dirname, join, relative, resolve, sep } from "node:path";
import type { RuleName, Severity } from "../rules/finding";
import type { FileSystem } from "../source/file-system";
import type { InstalledHeaders } from "../source/installed-headers";
import type { Span } from "../source/span";
import { IGNORES_CASE } from "../source/spelling";
import type { ConfigurationFile } from "./configuration-schema";

const CONFIGURATION_FILE = "deltalens.json";

/** What the command line or the editor's settings give. Paths are absolute. */
export interface Overrides {
  readonly includes?: readonly string[] | undefined;
  readonly defines?: readonly string[] | undefined;
  readonly compileCommands?: string | undefined;
  readonly arguments?: readonly string[] | undefined;
  readonly installed?: InstalledHeaders | undefined;
}

export interface Configuration {
  /** The deltalens.json that it comes from. */
  readonly file: string | undefined;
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

async function readSettings(files: FileSystem, file: string): Promise<ConfigurationFile> {
  const { parseConfiguration } = await import("./configuration-schema");
  const result = parseConfiguration(files.read(file));
  if ("settings" in result) return result.settings;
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

/** Throws `ConfigurationError`. */
export async function loadConfiguration(
  files: FileSystem,
  file: string | undefined,
  overrides: Overrides,
): Promise<Configuration> {
  const settings = file === undefined ? {} : await readSettings(files, file);
  const folder = dirname(file ?? ".");
  const absolute = (path: string) => resolve(folder, path);
  return {
    file,
    sources: settings.sources?.map(absolute),
    includes: [...(overrides.includes ?? []), ...(settings.includes ?? []).map(absolute)],
    // Of two definitions the later wins.
    defines: [...(settings.defines ?? []), ...(overrides.defines ?? [])],
    compileCommands: overrides.compileCommands ?? (settings.compileCommands && absolute(settings.compileCommands)),
    installed: overrides.installed,
    arguments: overrides.arguments ?? settings.arguments ?? [],
    exclude: settings.exclude?.length ? await exclusion(folder, settings.exclude) : () => false,
    severities: settings.severities ?? {},
    smc: settings.smc ?? {},
    budgets: settings.budgets ?? {},
  };
}
