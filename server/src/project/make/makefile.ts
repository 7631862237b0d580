// Reads the assignments and rules of a Makefile, with those that it includes.
import { dirname, resolve } from "node:path";
import type { UnitParser } from "../../frontend/syntax/unit-parser";
import { indexOutside, splitArguments, Variables, wordsIn } from "./variables";

export interface Rule {
  readonly target: string;
  readonly prerequisites: readonly string[];
  /** Not yet expanded. */
  readonly recipe: readonly string[];
}

interface Assignment {
  readonly name: string;
  readonly operator: string;
  readonly text: string;
}

const MAX_INCLUDES = 100;
/** An `eval` may also call itself. */
const MAX_EVAL_DEPTH = 8;

function assignmentIn(line: string): Assignment | undefined {
  const [, name, operator, text] =
    /^(?:(?:export|override)\s+)*((?:\$\([^)]*\)|[^\s:=+?!])+)\s*(=|::?=|[+?!]=)\s*(.*)$/.exec(line) ?? [];
  return name === undefined ? undefined : { name, operator: operator!, text: text!.trimEnd() };
}

export class Makefile {
  readonly folder: string;
  readonly variables: Variables;
  readonly rules: Rule[] = [];
  readonly searchPath: string[] = [];
  private readonly ofTargets = new Map<string, Assignment[]>();
  private includeCount = 0;
  private evalDepth = 0;

  constructor(
    private readonly parser: UnitParser,
    path: string,
  ) {
    this.folder = dirname(path);
    this.variables = new Variables(parser.fileSystem, this.folder, (text) => {
      if (++this.evalDepth <= MAX_EVAL_DEPTH) this.readText(text);
      this.evalDepth--;
    });
    this.read(path);
    this.searchPath.push(...this.variables.expand("$(VPATH)").split(/[\s:]+/));
  }

  /** The variables that hold while the first of `targets` is made for the sake of the others. */
  variablesOf(targets: readonly string[]): Map<string, string> {
    const locals = new Map<string, string>();
    for (const { name, operator, text } of targets.toReversed().flatMap((target) => this.ofTargets.get(target) ?? []))
      locals.set(name, this.variables.assigned(name, operator, text, locals.get(name)));
    return locals;
  }

  private read(path: string): void {
    const { values } = this.variables;
    values.set("MAKEFILE_LIST", `${values.get("MAKEFILE_LIST") ?? ""} ${path}`);
    this.readText(this.parser.text(path) ?? "");
  }

  private readText(text: string): void {
    const { variables } = this;
    const branches: ("taking" | "seeking" | "done")[] = [];
    let recipe: string[] | undefined;
    let definition: { readonly head: string; readonly lines: string[] } | undefined;
    for (const written of text.replace(/\\\r?\n\s*/g, " ").split(/\r?\n/)) {
      const isActive = branches.every((branch) => branch === "taking");
      const line = written.replace(/(?<!\\)#.*/, "").trim();
      const [, word = "", rest = ""] = /^([\w-]+)(?:\s+|(?=\()|$)(.*)$/.exec(line) ?? [];
      if (definition && word === "endef") {
        const { name, operator } = assignmentIn(definition.head) ?? { name: definition.head, operator: "=" };
        if (isActive) variables.values.set(name, variables.assigned(name, operator, definition.lines.join("\n")));
        definition = undefined;
      } else if (definition) definition.lines.push(written);
      else if (word === "define") definition = { head: rest, lines: [] };
      else if (recipe && written.startsWith("\t")) {
        if (isActive) recipe.push(written.trim());
      } else if (/^ifn?(?:eq|def)$/.test(word)) branches.push(this.holds(line) ? "taking" : "seeking");
      else if (word === "else")
        branches.push(branches.pop() !== "seeking" ? "done" : this.holds(rest) ? "taking" : "seeking");
      else if (word === "endif") branches.pop();
      else if (isActive && line !== "") recipe = this.obey(line, word, rest);
    }
  }

  private holds(condition: string): boolean {
    const [, negated, kind, operand = ""] = /^if(n?)(eq|def)\s*(.*)$/.exec(condition) ?? [];
    const expand = (text = "") => this.variables.expand(text).trim();
    if (kind === undefined) return true;
    if (kind === "def") return Boolean(this.variables.values.get(expand(operand))) === (negated === "");
    const [a, b] = operand.startsWith("(")
      ? splitArguments(operand.slice(1, -1))
      : operand.slice(1, -1).split(/["']\s+["']/);
    return (expand(a) === expand(b)) === (negated === "");
  }

  /** Returns the recipe of the rule that the line opens, if it does. */
  private obey(line: string, word: string, rest: string): string[] | undefined {
    const { variables } = this;
    const assignment = assignmentIn(line);
    if (assignment) {
      const name = variables.expand(assignment.name);
      variables.values.set(name, variables.assigned(name, assignment.operator, assignment.text));
    } else if (/^[-s]?include$/.test(word)) {
      for (const name of wordsIn(variables.expand(rest)))
        if (++this.includeCount <= MAX_INCLUDES) this.read(resolve(this.folder, name));
    } else if (word === "vpath")
      this.searchPath.push(
        ...variables
          .expand(rest)
          .split(/[\s:]+/)
          .slice(1),
      );
    else return this.addRule(line);
    return undefined;
  }

  private addRule(line: string): string[] | undefined {
    const colon = indexOutside(line, ":");
    if (colon < 0) {
      // For the sake of an `eval` in it.
      this.variables.expand(line);
      return undefined;
    }
    const targets = wordsIn(this.variables.expand(line.slice(0, colon)));
    const after = line
      .slice(colon + 1)
      .replace(/^:/, "")
      .trim();
    const assignment = assignmentIn(after);
    if (assignment) {
      for (const target of targets) this.ofTargets.set(target, [...(this.ofTargets.get(target) ?? []), assignment]);
      return undefined;
    }
    const [head = "", ...inline] = after.split(";");
    const recipe = inline.length > 0 ? [inline.join(";")] : [];
    const [first = "", second] = this.variables.expand(head).split("|")[0]!.split(":");
    const prerequisites = wordsIn(second ?? first).flatMap((word) =>
      word.includes("*") ? this.variables.matching(word) : word,
    );
    // A static pattern rule is taken as the pattern rule that it holds, and `.cpp.o` as `%.o: %.cpp`.
    for (const target of second === undefined ? targets : [first.trim()]) {
      const suffix = /^(\.[\w+]+)\.o$/.exec(target)?.[1];
      this.rules.push(
        suffix ? { target: "%.o", prerequisites: [`%${suffix}`], recipe } : { target, prerequisites, recipe },
      );
    }
    return recipe;
  }
}
