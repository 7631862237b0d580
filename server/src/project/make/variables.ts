// The variables of a Makefile, and the functions of GNU make that need no shell.
import { posix, relative, resolve, isAbsolute } from "node:path";
import type { FileSystem } from "../../base/source/file-system";
import { glob } from "../glob";
import { checkoutAround } from "../layout";
import { posixWords } from "../shell-words";

/** A variable may refer to itself, or double at each of many levels. */
const MAX_DEPTH = 40;
const MAX_REFERENCES = 200_000;
const MAX_VALUE_LENGTH = 1 << 20;

export const wordsIn = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** What `%` stands for, where `word` matches. */
export function stemIn(pattern: string, word: string): string | undefined {
  const [before = "", after] = pattern.split("%");
  if (after === undefined) return pattern === word ? "" : undefined;
  const fits = word.length >= before.length + after.length && word.startsWith(before) && word.endsWith(after);
  return fits ? word.slice(before.length, word.length - after.length) : undefined;
}

function patsubst(pattern: string, replacement: string, text: string): string {
  const replace = (word: string): string => {
    const stem = stemIn(pattern.trim(), word);
    return stem === undefined ? word : replacement.trim().replace("%", () => stem);
  };
  return wordsIn(text).map(replace).join(" ");
}

/** The index of the first of `marks` that lies outside all brackets, from `start` on; -1 for none. */
export function indexOutside(text: string, marks: string, start = 0): number {
  for (let i = start, depth = 0; i < text.length; i++) {
    if (depth === 0 && marks.includes(text[i]!)) return i;
    if ("({".includes(text[i]!)) depth++;
    else if (")}".includes(text[i]!)) depth--;
  }
  return -1;
}

export function splitArguments(text: string): string[] {
  const args: string[] = [];
  let start = 0;
  for (let comma; (comma = indexOutside(text, ",", start)) >= 0; start = comma + 1) args.push(text.slice(start, comma));
  return [...args, text.slice(start)];
}

const each = (text: string, change: (word: string) => string): string => wordsIn(text).map(change).join(" ");
const matchesAny = (patterns: string, word: string) => wordsIn(patterns).some((p) => stemIn(p, word) !== undefined);

const TEXT_FUNCTIONS = new Map<string, (a: string, b: string, c: string) => string>([
  ["subst", (from, to, text) => (from === "" ? text + to : text.split(from).join(to))],
  ["patsubst", patsubst],
  ["strip", (text) => wordsIn(text).join(" ")],
  ["findstring", (part, text) => (text.includes(part) ? part : "")],
  [
    "filter",
    (patterns, text) =>
      wordsIn(text)
        .filter((word) => matchesAny(patterns, word))
        .join(" "),
  ],
  [
    "filter-out",
    (patterns, text) =>
      wordsIn(text)
        .filter((word) => !matchesAny(patterns, word))
        .join(" "),
  ],
  ["sort", (text) => [...new Set(wordsIn(text))].sort().join(" ")],
  ["words", (text) => String(wordsIn(text).length)],
  ["word", (number, text) => wordsIn(text)[Number(number) - 1] ?? ""],
  [
    "wordlist",
    (first, last, text) =>
      wordsIn(text)
        .slice(Number(first) - 1, Number(last))
        .join(" "),
  ],
  ["firstword", (text) => wordsIn(text)[0] ?? ""],
  ["lastword", (text) => wordsIn(text).at(-1) ?? ""],
  ["dir", (text) => each(text, (word) => word.slice(0, word.lastIndexOf("/") + 1) || "./")],
  ["notdir", (text) => each(text, (word) => word.slice(word.lastIndexOf("/") + 1))],
  ["suffix", (text) => each(text, (word) => posix.extname(word))],
  ["basename", (text) => each(text, (word) => word.slice(0, word.length - posix.extname(word).length))],
  ["addprefix", (prefix, text) => each(text, (word) => prefix.trim() + word)],
  ["addsuffix", (suffix, text) => each(text, (word) => word + suffix.trim())],
  ["if", (condition, then, otherwise) => (condition.trim() ? then : otherwise)],
]);

type Locals = ReadonlyMap<string, string>;

export class Variables {
  /** Not yet expanded. */
  readonly values = new Map([
    ["CC", "cc"],
    ["CXX", "g++"],
    ["COMPILE.cc", "$(CXX) $(CXXFLAGS) $(CPPFLAGS) -c"],
    ["COMPILE.cpp", "$(COMPILE.cc)"],
    ["COMPILE.c", "$(CC) $(CFLAGS) $(CPPFLAGS) -c"],
    ["LINK.cc", "$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(LDFLAGS)"],
    ["LINK.cpp", "$(LINK.cc)"],
  ]);
  private references = 0;

  constructor(
    private readonly files: FileSystem,
    private readonly folder: string,
    private readonly onEval: (text: string) => void,
  ) {
    this.values.set("CURDIR", folder).set("PWD", folder);
  }

  /** What `name` would be after the assignment. */
  assigned(name: string, operator: string, text: string, before = this.values.get(name)): string {
    if (operator === "?=") return before ?? text;
    if (operator === "+=") return before ? `${before} ${text}` : text;
    if (operator === "!=") return this.shell(this.expand(text).trim());
    return operator === "=" ? text : this.expand(text).replaceAll("$", "$$$$");
  }

  /** `locals` come before the variables, and are expanded like them. */
  expand(text: string, locals: Locals = new Map(), depth = 0): string {
    let result = "";
    let at = 0;
    for (let dollar; (dollar = text.indexOf("$", at)) >= 0 && result.length < MAX_VALUE_LENGTH;) {
      result += text.slice(at, dollar);
      const next = text[dollar + 1] ?? "$";
      const close = "({".includes(next) ? indexOutside(text, ")}", dollar + 2) : dollar + 1;
      if (close < 0) return result;
      const reference = close === dollar + 1 ? next : text.slice(dollar + 2, close);
      result += next === "$" ? "$" : this.evaluate(reference, locals, depth + 1);
      at = close + 1;
    }
    return result + text.slice(at);
  }

  private evaluate(reference: string, locals: Locals, depth: number): string {
    if (depth > MAX_DEPTH || ++this.references > MAX_REFERENCES) return "";
    const expand = (text: string, within = locals) => this.expand(text, within, depth);
    const valueOf = (name: string, within = locals) => expand(within.get(name) ?? this.values.get(name) ?? "", within);
    const [, name, rest] = /^([a-z-]+)\s+([^]*)$/.exec(reference) ?? [];
    if (name === undefined || rest === undefined) {
      const [, variable = "", from, to = ""] = /^([^:]*)(?::([^=]*)=(.*))?/s.exec(expand(reference)) ?? [];
      if (from === undefined) return valueOf(variable);
      return from.includes("%")
        ? patsubst(from, to, valueOf(variable))
        : patsubst(`%${from}`, `%${to}`, valueOf(variable));
    }
    const args = splitArguments(rest);
    if (name === "foreach") {
      const [variable = "", list = "", ...body] = args;
      return each(expand(list), (word) => expand(body.join(","), new Map([...locals, [variable.trim(), word]])));
    }
    if (name === "eval") {
      this.onEval(expand(rest));
      return "";
    }
    const texts = args.map((arg) => expand(arg));
    const [a = "", b = "", c = ""] = texts;
    if (name === "call")
      return valueOf(a.trim(), new Map([...locals, ...texts.map((text, i) => [String(i), text] as const)]));
    if (name === "or") return texts.find((text) => text.trim()) ?? "";
    if (name === "and") return texts.every((text) => text.trim()) ? (texts.at(-1) ?? "") : "";
    if (name === "origin") return this.values.has(a.trim()) ? "file" : "undefined";
    if (name === "wildcard") return each(a, (pattern) => this.matching(pattern).join(" "));
    if (name === "abspath" || name === "realpath") return each(a, (path) => resolve(this.folder, path));
    if (name === "shell") return this.shell(a.trim());
    return TEXT_FUNCTIONS.get(name)?.(a, b, c) ?? "";
  }

  /** Spelt as the pattern is. */
  matching(pattern: string, recursive = false): string[] {
    const paths = glob(this.files, resolve(this.folder, pattern), recursive);
    const wanted = pattern.endsWith("/") ? paths.filter((path) => this.files.kind(path) === "folder") : paths;
    const prefix = pattern.startsWith("./") ? "./" : "";
    const spell = (path: string) =>
      isAbsolute(pattern) ? path : prefix + relative(this.folder, path).replaceAll("\\", "/");
    return wanted.map((path) => spell(path) + (pattern.endsWith("/") ? "/" : ""));
  }

  /** No command is run. The few that Makefiles use to find their way are answered, and the rest give nothing. */
  private shell(command: string): string {
    if (command === "pwd") return this.folder;
    if (/^uname(?: -s)?$/.test(command)) return "Linux";
    if (command === "git rev-parse --show-toplevel") return checkoutAround(this.files, this.folder) ?? "";
    const [, program, operands = ""] = /^(dirname|realpath|readlink -f|ls) ([^-|;&>][^|;&>]*)$/.exec(command) ?? [];
    const paths = posixWords(operands);
    if (program === "dirname") return paths.map((path) => posix.dirname(path)).join(" ");
    if (program === "ls") return paths.flatMap((path) => (path.includes("*") ? this.matching(path) : [])).join(" ");
    if (program) return paths.map((path) => resolve(this.folder, path)).join(" ");
    const [, folders, name] =
      /^find ([^-]\S*(?: [^-]\S*)*)(?: -type f)? -name ['"]?([^'"\s]+)['"]?$/.exec(command) ?? [];
    return folders === undefined ? "" : each(folders, (folder) => this.matching(`${folder}/${name!}`, true).join(" "));
  }
}
