// Takes from a Makefile its programs and archives, their sources, and the flags of those. Nothing is run.
import { basename, resolve } from "node:path";
import { groupBy } from "../../base/groups";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import type { Build, Compilation, Target } from "../build";
import { isSourcePath } from "../file-tree";
import { optionsOf } from "../flags";
import { posixWords } from "../shell-words";
import { Makefile, type Rule } from "./makefile";
import { stemIn } from "./variables";

export const MAKEFILE_NAMES = ["GNUmakefile", "makefile", "Makefile"];

const COMPILER = /(?:^|[-/])(?:[cg]\+\+|g?cc|clang(?:\+\+)?|icpx)(?:-[\d.]+)?$/;
const BUILT_IN: readonly Rule[] = [".cpp", ".cc", ".c"].map((suffix) => ({
  target: "%.o",
  prerequisites: [`%${suffix}`],
  recipe: [`$(COMPILE${suffix}) $<`],
}));

interface Made extends Target {
  readonly compilations: Compilation[];
  readonly libraries: Target[];
}

class MakeReader {
  private readonly byTarget: Map<string, Rule[]>;
  private readonly patterns: readonly Rule[];

  constructor(
    private readonly parser: UnitParser,
    private readonly makefile: Makefile,
  ) {
    this.byTarget = groupBy(makefile.rules, ({ target }) => target);
    this.patterns = [
      ...makefile.rules.filter(({ target, recipe }) => target.includes("%") && recipe.length > 0),
      ...BUILT_IN,
    ];
  }

  compilations(): Compilation[] {
    const names = [...this.byTarget.keys()].filter((name) => !/%|^\.[A-Z]|\.[od]$/.test(name));
    const targets = new Map(names.map((name) => [name, this.target(name)]));
    for (const [name, target] of targets)
      target.libraries.push(
        ...this.prerequisitesOf(name).flatMap((each) => (/\.(?:a|so)$/.test(each) ? (targets.get(each) ?? []) : [])),
      );
    return [...targets.values()].flatMap(({ compilations }) => compilations);
  }

  /** Those of the rule with the recipe come first, since `$<` is the first of them. */
  private prerequisitesOf(name: string): string[] {
    const rules = (this.byTarget.get(name) ?? []).toSorted((a, b) => b.recipe.length - a.recipe.length);
    return [...new Set(rules.flatMap(({ prerequisites }) => prerequisites))];
  }

  private recipeOf(name: string): readonly string[] | undefined {
    return this.byTarget.get(name)?.findLast(({ recipe }) => recipe.length > 0)?.recipe;
  }

  private target(name: string): Made {
    const kind = name.endsWith(".a") ? "archive" : name.endsWith(".so") ? "library" : "executable";
    const target: Made = { name: basename(name), kind, compilations: [], libraries: [], wholeArchives: [] };
    const prerequisites = this.prerequisitesOf(name);
    const recipe = this.recipeOf(name);
    const commands = this.commandsIn(recipe ?? [], [name], prerequisites);
    // As `clean` or `tags`, which may well depend on the sources.
    if (kind === "executable" && commands.length === 0 && (recipe || !prerequisites.includes(`${name}.o`)))
      return target;
    const objects = new Set([...prerequisites, ...commands.flat()].filter((word) => /^[^-].*\.o$/.test(word)));
    for (const command of [...commands, ...[...objects].flatMap((object) => this.commandsFor(object, name))]) {
      const setting = { files: this.parser.fileSystem, folder: this.makefile.folder };
      const words = command.flatMap((word) => (/^[^-].*\*/.test(word) ? this.makefile.variables.matching(word) : word));
      const paths = words.filter(isSourcePath).flatMap((word) => this.locate(word) ?? []);
      for (const path of paths) {
        const isNew = !target.compilations.some((each) => each.path === path);
        if (isNew) target.compilations.push({ path, options: optionsOf(command, setting), target });
      }
    }
    return target;
  }

  private commandsFor(object: string, program: string): string[][] {
    const recipe = this.recipeOf(object);
    if (recipe) return this.commandsIn(recipe, [object, program], this.prerequisitesOf(object));
    for (const { target, prerequisites, recipe } of this.patterns) {
      const stem = stemIn(target, object) ?? stemIn(target, `./${object}`);
      const source = stem === undefined ? undefined : prerequisites[0]?.replace("%", () => stem);
      if (source && isSourcePath(source) && this.locate(source))
        return this.commandsIn(recipe, [object, target, program], [source], stem);
    }
    return [];
  }

  /** The calls of a compiler, each starting with it. */
  private commandsIn(
    recipe: readonly string[],
    targets: readonly string[],
    prerequisites: readonly string[],
    stem = "",
  ): string[][] {
    const locals = this.makefile.variablesOf(targets);
    locals
      .set("@", targets[0]!)
      .set("<", prerequisites[0] ?? "")
      .set("^", prerequisites.join(" "))
      .set("*", stem);
    const commands = recipe.flatMap((line) =>
      this.makefile.variables.expand(line, locals).split(/\n|&&|\|\|?|;(?=\s|$)/),
    );
    return commands.flatMap((command) => {
      const words = posixWords(command.replace(/^[\s@+-]+/, ""));
      const start = words.slice(0, 2).findIndex((word) => COMPILER.test(word));
      return start < 0 || words[0] === "echo" || words.includes("-MM") || words.includes("-M")
        ? []
        : [words.slice(start)];
    });
  }

  private locate(name: string): string | undefined {
    const { folder, searchPath } = this.makefile;
    return ["", ...searchPath]
      .map((each) => resolve(folder, each, name))
      .find((path) => this.parser.sources.exists(path));
  }
}

export function readMakefiles(parser: UnitParser, paths: readonly string[]): Build {
  return {
    kind: "make",
    compilations: paths.flatMap((path) => new MakeReader(parser, new Makefile(parser, path)).compilations()),
  };
}
