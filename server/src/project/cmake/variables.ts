// The commands of CMake that only compute variables.
import { basename, dirname, relative } from "node:path";
import type { FileSystem } from "../../base/source/file-system";
import { isSourcePath } from "../file-tree";
import { glob } from "../glob";
import { isFalse } from "./conditions";
import type { Scope } from "./scope";
import { itemsOf, patternOf } from "./syntax";

type VariableCommand = (args: readonly string[], scope: Scope, files: FileSystem) => void;

const set: VariableCommand = ([name = "", ...values], scope) => {
  const cache = values.indexOf("CACHE");
  if (cache >= 0)
    scope.setDefault(
      name,
      values.slice(0, cache).join(";"),
      values.at(-1) === "FORCE" || values[cache + 1] === "INTERNAL",
    );
  else if (values.at(-1) === "PARENT_SCOPE") scope.parent?.set(name, ...values.slice(0, -1));
  else if (values.length === 0) scope.variables.delete(name);
  else scope.set(name, ...values);
};

const list: VariableCommand = ([action, name = "", ...rest], scope) => {
  const items = scope.list(name);
  const given = rest.flatMap(itemsOf);
  if (action === "APPEND") scope.set(name, ...items, ...rest);
  else if (action === "PREPEND") scope.set(name, ...rest, ...items);
  else if (action === "REMOVE_ITEM") scope.set(name, ...items.filter((item) => !given.includes(item)));
  else if (action === "REMOVE_DUPLICATES") scope.set(name, ...new Set(items));
  else if (action === "LENGTH") scope.set(rest[0] ?? "", String(items.length));
  else if (action === "GET") scope.set(rest.at(-1) ?? "", ...rest.slice(0, -1).map((i) => items.at(Number(i)) ?? ""));
  else if (action === "FIND") scope.set(rest[1] ?? "", String(items.indexOf(rest[0] ?? "")));
  else if (action === "TRANSFORM" && rest[0] === "PREPEND") scope.set(name, ...items.map((item) => rest[1]! + item));
  else if (action === "FILTER") {
    const pattern = patternOf(rest[2] ?? "");
    scope.set(name, ...items.filter((item) => pattern.test(item) === (rest[0] === "INCLUDE")));
  }
};

const string: VariableCommand = ([action, first = "", second = "", ...rest], scope) => {
  if (action === "APPEND") scope.set(first, (scope.variable(first) ?? "") + second + rest.join(""));
  else if (action === "CONCAT") scope.set(first, second + rest.join(""));
  else if (action === "TOUPPER") scope.set(second, first.toUpperCase());
  else if (action === "TOLOWER") scope.set(second, first.toLowerCase());
  else if (action === "STRIP") scope.set(second, first.trim());
  else if (action === "REPLACE") scope.set(rest[0] ?? "", rest.slice(1).join("").split(first).join(second));
  else if (action === "REGEX" && first === "REPLACE") {
    const [replacement = "", result = "", ...input] = rest;
    scope.set(result, input.join("").replace(patternOf(second, "g"), replacement.replace(/\\(\d)/g, "$$$1")));
  }
};

const file: VariableCommand = ([action, name = "", ...rest], scope, files) => {
  if (action !== "GLOB" && action !== "GLOB_RECURSE") return;
  const base = rest.includes("RELATIVE") ? rest[rest.indexOf("RELATIVE") + 1] : undefined;
  const isPattern = (word: string, i: number) =>
    !/^(?:RELATIVE|LIST_DIRECTORIES|CONFIGURE_DEPENDS|FOLLOW_SYMLINKS)$/.test(word) &&
    !/^(?:RELATIVE|LIST_DIRECTORIES)$/.test(rest[i - 1] ?? "");
  const patterns = rest.filter(isPattern).map((pattern) => scope.absolute(pattern));
  const found = patterns.flatMap((pattern) => glob(files, pattern, action === "GLOB_RECURSE"));
  scope.variables.set(name, found.map((path) => (base === undefined ? path : relative(base, path))).join(";"));
};

const filenameComponent: VariableCommand = ([name = "", path = "", part], scope) => {
  const leaf = basename(path);
  if (part === "NAME") scope.set(name, leaf);
  else if (part === "NAME_WE") scope.set(name, leaf.replace(/\..*/, ""));
  else if (part === "NAME_WLE") scope.set(name, leaf.replace(/\.[^.]*$/, ""));
  else if (part === "DIRECTORY" || part === "PATH") scope.set(name, path.includes("/") ? dirname(path) : "");
  else if (part === "ABSOLUTE" || part === "REALPATH") scope.set(name, scope.absolute(path));
};

const project: VariableCommand = ([name = "", ...rest], scope) => {
  const version = rest.includes("VERSION") ? (rest[rest.indexOf("VERSION") + 1] ?? "") : "";
  const isTop = scope.folder === scope.variable("CMAKE_SOURCE_DIR");
  const [major = "", minor = "", patch = "", tweak = ""] = version.split(".");
  const values = {
    SOURCE_DIR: scope.folder,
    BINARY_DIR: scope.variable("CMAKE_CURRENT_BINARY_DIR") ?? "",
    IS_TOP_LEVEL: isTop ? "ON" : "OFF",
    VERSION: version,
    VERSION_MAJOR: major,
    VERSION_MINOR: minor,
    VERSION_PATCH: patch,
    VERSION_TWEAK: tweak,
  };
  for (const [suffix, value] of Object.entries(values)) {
    scope.set(`PROJECT_${suffix}`, value);
    scope.setDefault(`${name}_${suffix}`, value, true);
  }
  scope.set("PROJECT_NAME", name);
  if (isTop) scope.set("CMAKE_PROJECT_NAME", name);
};

export const VARIABLE_COMMANDS: ReadonlyMap<string, VariableCommand> = new Map(
  Object.entries<VariableCommand>({
    set,
    list,
    string,
    file,
    project,
    get_filename_component: filenameComponent,
    unset: ([name = ""], scope) => scope.variables.delete(name),
    option: ([name = "", , value], scope) => scope.setDefault(name, isFalse(value) ? "OFF" : "ON"),
    aux_source_directory([folder = "", name = ""], scope, files) {
      scope.set(name, ...scope.list(name), ...glob(files, scope.absolute(`${folder}/*`)).filter(isSourcePath));
    },
  }),
);

/** For `cmake_parse_arguments`. */
export function parseArguments(args: readonly string[], scope: Scope): void {
  const skipped = args[0] === "PARSE_ARGV" ? Number(args[1]) : undefined;
  const [prefix = "", flags, singles, lists, ...given] = args.slice(skipped === undefined ? 0 : 2);
  const values = new Map<string, string[]>([["UNPARSED_ARGUMENTS", []]]);
  let current = "UNPARSED_ARGUMENTS";
  for (const word of skipped === undefined ? given.flatMap(itemsOf) : scope.list("ARGV").slice(skipped)) {
    if (itemsOf(flags).includes(word)) values.set(word, ["TRUE"]);
    else if ([...itemsOf(singles), ...itemsOf(lists)].includes(word)) values.set((current = word), []);
    else {
      values.get(current)?.push(word);
      if (itemsOf(singles).includes(current)) current = "UNPARSED_ARGUMENTS";
    }
  }
  for (const name of [flags, singles, lists].flatMap(itemsOf)) scope.variables.delete(`${prefix}_${name}`);
  for (const [name, items] of values) if (items.length > 0) scope.set(`${prefix}_${name}`, ...items);
}
