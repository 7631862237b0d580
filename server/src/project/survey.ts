// A first look at a project, by text alone: the flags of each file, and what it may include.
// It only narrows down what is worth parsing, so it ignores conditionals and may see too much.
import { dirname, join, normalize, resolve } from "node:path";
import { HeaderSearch } from "../preprocess/headers";
import { isSystemCModel } from "../preprocess/library";
import type { UnitOptions } from "../preprocess/options";
import type { HeaderName, SourceFile } from "../preprocess/segment";
import type { UnitParser } from "../syntax/unit-parser";
import { findCompileCommands, type CompileCommands } from "./compile-commands";
import type { ProjectSettings, UnitSource } from "./design-sources";
import { FileTree, isSourcePath, isWithin, nearestFirst, stemOf } from "./file-tree";

export interface Surveyed {
  readonly unit: UnitSource;
  /** The file itself, and the user's files that it may include. */
  readonly reaches: ReadonlySet<string>;
  readonly usesSystemC: boolean;
  readonly mentionsMain: boolean;
}

interface Glance {
  readonly headers: readonly HeaderName[];
  readonly mentionsMain: boolean;
}

const INCLUDE_LINE = /^[ \t]*#[ \t]*include[ \t]*(["<])([^">\r\n]+)/gm;
const glances = new WeakMap<SourceFile, Glance>();

function glanceAt(source: SourceFile): Glance {
  let glance = glances.get(source);
  if (!glance) {
    const headers = Array.from(source.text.matchAll(INCLUDE_LINE), (m) => ({ name: m[2]!, angled: m[1] === "<" }));
    glances.set(source, (glance = { headers, mentionsMain: source.text.includes("sc_main") }));
  }
  return glance;
}

export class Survey {
  readonly tree: FileTree;
  private readonly commands: CompileCommands;
  private readonly surveyed = new Map<string, Surveyed>();
  private sourceList: string[] | undefined;

  constructor(
    readonly parser: UnitParser,
    roots: readonly string[],
    private readonly settings: ProjectSettings,
  ) {
    this.tree = new FileTree(parser.fileSystem, roots, settings.exclude);
    this.commands = findCompileCommands(parser, roots, settings.compileCommands);
  }

  /** Those below the roots, and those that the compilation database knows. */
  get sources(): readonly string[] {
    const compiled = (): string[] => [...this.commands.keys()].filter((path) => !this.settings.exclude?.(path));
    return (this.sourceList ??= [...new Set([...this.tree.files, ...compiled()])].filter(isSourcePath));
  }

  /** Those of the same name in a header's own folder, which `-I` may have reached outside the roots. */
  sourcesBeside(header: string): string[] {
    const paths = [".cpp", ".cc", ".cxx", ".c"].map((extension) => join(dirname(header), stemOf(header) + extension));
    return paths.filter((path) => this.parser.sources.exists(path) && !this.settings.exclude?.(path));
  }

  of(path: string): Surveyed {
    let surveyed = this.surveyed.get(path);
    if (!surveyed) this.surveyed.set(path, (surveyed = this.survey(path)));
    return surveyed;
  }

  /** A file that the database does not know borrows the flags of the nearest that it does. */
  private configuredOptions(path: string): UnitOptions {
    const { commands, settings } = this;
    const compiled = commands.get(path) ?? commands.get(nearestFirst(commands.keys(), path)[0] ?? "");
    const forcedIncludes = [...(compiled?.forcedIncludes ?? []), ...(settings.forcedIncludes ?? [])];
    return {
      includes: [...(compiled?.includes ?? []), ...(settings.includes ?? []).map((folder) => resolve(folder))],
      defines: [...(compiled?.defines ?? []), ...(settings.defines ?? [])],
      forcedIncludes,
      installedIncludes: settings.installed?.folders,
    };
  }

  private survey(path: string): Surveyed {
    const configured = this.configuredOptions(path);
    const guessedIncludes: string[] = [];
    const quoteIncludes: string[] = [];
    const options = { ...configured, guessedIncludes, quoteIncludes };
    const newSearch = () => new HeaderSearch(this.parser.sources, this.parser.library, options);
    let search = newSearch();
    const forced = (configured.forcedIncludes ?? []).map((name) => ({ name, angled: false }));
    const reaches = new Set([path]);
    let usesSystemC = false;
    let mentionsMain = false;
    for (const file of reaches) {
      const source = this.parser.source(file);
      if (!source) continue;
      const glance = glanceAt(source);
      mentionsMain ||= glance.mentionsMain;
      for (const header of file === path ? [...forced, ...glance.headers] : glance.headers) {
        let found = search.find(header, file);
        const isInstalled = (path: string) => options.installedIncludes?.some((folder) => isWithin(path, folder));
        // In quotes, "memory.h" is likelier the project's own than the C library's.
        const unsure =
          found === undefined ||
          (typeof found === "string"
            ? isInstalled(found) && !header.angled
            : found.name !== header.name || (found.root === "std" && !header.angled));
        const folder = unsure && !this.commands.has(path) ? this.guess(header, path) : undefined;
        if (folder !== undefined) {
          (typeof found === "object" && found.root === "std" ? quoteIncludes : guessedIncludes).push(folder);
          search = newSearch();
          found = search.find(header, file);
        }
        if (typeof found === "object") usesSystemC ||= isSystemCModel(found);
        else if (found !== undefined && !isInstalled(found)) reaches.add(found);
      }
    }
    const guessed = guessedIncludes.length + quoteIncludes.length > 0;
    const origin = guessed ? "guessed" : this.commands.size > 0 ? "compile-commands" : "settings";
    return { unit: { path, options, origin }, reaches, usesSystemC, mentionsMain };
  }

  /** The folder that holds the file of that name which is nearest to the unit. */
  private guess(header: HeaderName, unit: string): string | undefined {
    const name = normalize(header.name.replaceAll("\\", "/"));
    const [found] = nearestFirst(this.tree.endingIn(name), unit);
    return found && resolve(found.slice(0, -name.length));
  }
}
