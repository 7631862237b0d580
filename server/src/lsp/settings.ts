// The editor's settings for each root of its workspace. They come unchecked from any editor.
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { disk } from "../base/source/disk";
import { installedHeaders } from "../base/source/installed-headers";
import { innermostAround } from "../base/source/paths";
import type { WorkspaceSettings } from "../editor/open-designs";
import type { Overrides } from "../project/configuration";
import { pathOf } from "./documents";
import type { EditorSettings } from "./protocol";

export const SECTION = "deltalens";

const strings = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

const pathsOf = ({ includePath, compileCommands }: EditorSettings) => strings([includePath, compileCommands].flat());

/** A relative path starts at the first of `roots`. One that all roots have from `general` starts at the first in which it exists. */
function overridesOf(settings: EditorSettings, roots: readonly string[], general = settings): Overrides {
  const absolute = (path: string) => {
    const within = (root: string) => resolve(root, path.replaceAll("${workspaceFolder}", root));
    const places = pathsOf(general).includes(path) ? roots.map(within) : [];
    return places.find((each) => disk.kind(each)) ?? within(roots[0] ?? process.cwd());
  };
  const [compileCommands] = strings([settings.compileCommands]).filter(Boolean).map(absolute);
  return {
    includes: strings(settings.includePath).map(absolute),
    defines: strings(settings.defines),
    compileCommands,
    run: strings([settings.run]).find(Boolean),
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

interface Root {
  readonly uri: string;
  own?: EditorSettings | undefined;
}

export class Settings {
  /** For a file outside every root, and for an editor that keeps none by root. */
  general: EditorSettings = {};
  private readonly byPath = new Map<string, Root>();

  get roots(): string[] {
    return [...this.byPath.keys()];
  }

  changeRoots(added: readonly Root[], removed: readonly Root[] = []): void {
    for (const { uri } of removed) this.byPath.delete(pathOf(uri) ?? "");
    for (const { uri } of added) {
      const path = pathOf(uri);
      if (path !== undefined) this.byPath.set(path, { uri });
    }
  }

  /** Says whether any root's settings differ from what was assumed of it. */
  async readRoots(ask: (uri: string) => Promise<unknown>): Promise<boolean> {
    const read = async (root: Root) => {
      const answer = await ask(root.uri).catch(() => undefined);
      const before = this.ofRoot(root);
      root.own = typeof answer === "object" && answer !== null ? answer : undefined;
      return !isDeepStrictEqual(before, this.ofRoot(root));
    };
    return (await Promise.all([...this.byPath.values()].map(read))).includes(true);
  }

  of(file: string): EditorSettings {
    return this.ofRoot(this.byPath.get(innermostAround(file, this.roots) ?? ""));
  }

  forAnalysis(): WorkspaceSettings {
    const { roots } = this;
    const own = [...this.byPath].map(
      ([path, root]) => [path, overridesOf(this.ofRoot(root), [path, ...roots], this.general)] as const,
    );
    return { roots: new Map(own), overrides: overridesOf(this.general, roots) };
  }

  private ofRoot(root: Root | undefined): EditorSettings {
    return { ...this.general, ...root?.own };
  }
}
