// Reads the editor's settings, which come unchecked from any editor.
import { resolve } from "node:path";
import { disk } from "../base/source/disk";
import { installedHeaders } from "../base/source/installed-headers";
import type { Overrides } from "../project/configuration";
import type { EditorSettings } from "./protocol";

const strings = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

export function overridesOf(settings: EditorSettings, roots: readonly string[]): Overrides {
  const root = roots[0] ?? process.cwd();
  const absolute = (path: string) => resolve(root, path.replaceAll("${workspaceFolder}", root));
  const [compileCommands] = strings([settings.compileCommands]).filter(Boolean).map(absolute);
  return {
    includes: strings(settings.includePath).map(absolute),
    defines: strings(settings.defines),
    compileCommands,
    installed: installedHeaders(disk, process.env),
  };
}

/** The same, for a command that the editor runs. */
export function flagsOf(settings: EditorSettings, roots: readonly string[]): string[] {
  const { includes = [], defines = [], compileCommands } = overridesOf(settings, roots);
  return [
    ...includes.map((folder) => `--include=${folder}`),
    ...defines.map((define) => `--define=${define}`),
    ...(compileCommands === undefined ? [] : [`--compile-commands=${compileCommands}`]),
  ];
}
