// Parses inline sources, and prints trees with every grouping made visible.
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { spanOf } from "../../src/frontend/syntax/ast";
import { Grammar } from "../../src/frontend/syntax/tree-sitter";
import { packLibrary } from "../../src/frontend/syntax/pack/writer";
import { PackedLibrary } from "../../src/frontend/syntax/pack/reader";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

export const MAIN = "/p/main.cpp";

export async function libraryOf(headers) {
  const { pack, faults } = packLibrary(new MemoryFileSystem(headers), "/lib", await Grammar.load());
  return { library: new PackedLibrary((start, end) => pack.subarray(start, end)), faults };
}

/** A project in memory. Unless `settings` says otherwise it has no library, so that its files are all there is. */
export async function project(files, settings = {}) {
  const fileSystem = new MemoryFileSystem(files);
  const parser = await UnitParser.create(fileSystem, { library: (await libraryOf({})).library, ...settings });
  const edit = (path, text) => {
    if (text === undefined) fileSystem.remove(path);
    else fileSystem.write(path, text);
    parser.fileChanged(path);
  };
  const declarations = (text) => {
    edit(MAIN, text);
    return parser.parse(MAIN).files.at(-1).declarations;
  };
  const covered = (node) => {
    const { file, start, end } = spanOf(node);
    return parser.text(file).slice(start, end);
  };
  return { parser, edit, declarations, covered };
}

const list = (nodes, separator = ", ") => nodes.map(show).join(separator);
const opt = (before, node, after = "") => (node ? before + show(node) + after : "");
const flags = (node, names) => names.flatMap((name) => (node[name] ? `${name} ` : [])).join("");
const tags = (node) => (node.tags ? `[[${node.tags.join()}]] ` : "");
const specifiers = (node) =>
  tags(node) + flags(node, ["static", "extern", "inline", "constexpr", "virtual", "explicit", "friend", "mutable"]);
const dots = (yes) => (yes ? "..." : "");
const init = (i) =>
  !i ? "" : i.style === "parentheses" ? `(${list(i.args)})` : (i.style === "equals" ? " = " : "") + list(i.args);
const parameter = (p) => `${dots(p.pack)}${p.name ? `${p.name}: ` : ""}${show(p.type)}${opt(" = ", p.defaultValue)}`;
const part = (p) =>
  p.id +
  opt(" ", p.conversionType) +
  opt("(", p.decltype, ")") +
  (p.templateArguments ? `<${list(p.templateArguments)}>` : "");
const body = ({ initializers, block }) =>
  initializers.map((i) => ` :${show(i.name)}${init(i.initializer)}${dots(i.expands)}`).join("") + ` ${show(block)}`;
const templateParameter = (p) =>
  `${p.kind === "value" ? show(p.type) : p.kind}${dots(p.pack)} ${p.name ?? "_"}${opt(" = ", p.defaultValue)}`;
const capture = (c) => (c.byReference ? "&" : "") + c.name + opt("=", c.value) + dots(c.expands);
const handler = (h) => ` catch (${h.parameter ? parameter(h.parameter) : "..."}) ${show(h.body)}`;
const ofOperand = (n) => `${n.kind}(${show(n.operand)})`;

const PRINTERS = {
  ambiguous: (n) => `«${show(n.probe)} is ${n.test}? ${show(n.ifYes)} | ${show(n.ifNo)}»`,
  invalid: (n) => `!${n.reason}!`,
  name: (n) => (n.global ? "::" : "") + n.parts.map(part).join("::"),
  type: (n) => `type ${show(n.type)}${dots(n.expands)}`,
  value: (n) => show(n.value) + dots(n.expands),

  builtin: (n) => n.name,
  named: (n) => (n.elaborated ? `${n.elaborated} ` : "") + show(n.name),
  const: (n) => `const[${show(n.inner)}]`,
  volatile: (n) => `volatile[${show(n.inner)}]`,
  pointer: (n) => `ptr[${show(n.inner)}]`,
  reference: (n) => `${n.rvalue ? "rref" : "ref"}[${show(n.inner)}]`,
  memberPointer: (n) => `${show(n.owner)}::ptr[${show(n.inner)}]`,
  array: (n) => `array[${show(n.inner)}${opt(", ", n.length)}]`,
  auto: (n) => (n.decltype ? "decltype(auto)" : "auto"),
  decltype: ofOperand,
  function: (n) =>
    n.type
      ? `${specifiers(n)}def ${show(n.name)}: ${show(n.type)}${n.definedAs ? ` = ${n.definedAs}` : ""}${n.body ? body(n.body()) : ""}`
      : `fn(${n.parameters.map(parameter).join(", ")}${dots(n.variadic)})${n.isConst ? " const" : ""}${n.refQualifier ?? ""} -> ${show(n.returns)}`,
  class: (n) =>
    `${tags(n)}${n.key}${opt(" ", n.name)}${n.bases.map((b) => ` :${flags(b, ["virtual"])}${show(b.name)}${dots(b.expands)}`).join("")} {${list(n.members, "; ")}}`,
  enum: (n) =>
    `${flags(n, ["scoped"])}enum${opt(" ", n.name)}${opt(": ", n.underlying)}${n.enumerators ? ` {${n.enumerators.map((e) => e.name + opt("=", e.value)).join(", ")}}` : ""}`,

  number: (n) => n.text,
  character: (n) => `${n.prefix ?? ""}'${n.units.join()}'`,
  string: (n) => `${n.prefix ?? ""}"${n.units.join()}"${n.suffix ?? ""}`,
  boolean: (n) => String(n.value),
  braces: (n) => `{${list(n.elements)}}`,
  parenthesized: (n) => `paren(${show(n.inner)})`,
  prefix: (n) => `(${n.operator}${show(n.operand)})`,
  postfix: (n) => `(${show(n.operand)}${n.operator})`,
  binary: (n) => `(${show(n.left)} ${n.operator} ${show(n.right)})`,
  conditional: (n) => `(${show(n.condition)} ?${opt(" ", n.whenTrue, " ")}: ${show(n.whenFalse)})`,
  call: (n) => `${show(n.callee)}(${list(n.args)})`,
  subscript: (n) => `${show(n.object)}[${show(n.index)}]`,
  member: (n) => `${show(n.object)}${n.arrow ? "->" : "."}${show(n.member)}`,
  cast: (n) => `${n.style === "c" ? "cast" : n.style}(${show(n.type)}, ${show(n.operand)})`,
  construct: (n) => `make ${show(n.type)}${init(n.initializer)}`,
  sizeof: ofOperand,
  alignof: ofOperand,
  typeid: ofOperand,
  noexcept: ofOperand,
  sizeofPack: (n) => `sizeof...(${n.name})`,
  new: (n) => `new${n.placement.length > 0 ? `(${list(n.placement)})` : ""} ${show(n.type)}${init(n.initializer)}`,
  delete: (n) => `(delete${n.array ? "[]" : ""} ${show(n.operand)})`,
  throw: (n) => `(throw${opt(" ", n.operand)})`,
  expansion: (n) => `${show(n.pattern)}...`,
  fold: (n) => `fold(${opt("", n.left, " ")}${n.operator}${opt(" ", n.right)})`,
  designated: (n) =>
    `${typeof n.designator === "string" ? `.${n.designator}` : `[${show(n.designator)}]`}=${show(n.value)}`,
  statementExpression: (n) => `(${show(n.body)})`,
  lambda: (n) =>
    `[${[...(n.captureDefault ?? ""), ...n.captures.map(capture)].join(", ")}] ${show(n.type)} ${show(n.body)}`,

  block: (n) => `{${list(n.statements, "; ")}}`,
  expression: (n) => show(n.expression),
  declaration: (n) => list(n.declarations),
  if: (n) =>
    `if ${flags(n, ["constexpr"])}(${opt("", n.init, "; ")}${show(n.condition)}) ${show(n.then)}${opt(" else ", n.otherwise)} fi`,
  switch: (n) => `switch (${opt("", n.init, "; ")}${show(n.condition)}) ${show(n.body)}`,
  case: (n) => (n.value ? `case ${show(n.value)}${opt(" to ", n.upTo)}` : "default"),
  label: (n) => `${n.name}:`,
  while: (n) => `while (${show(n.condition)}) ${show(n.body)}`,
  do: (n) => `do ${show(n.body)} while (${show(n.condition)})`,
  for: (n) => `for (${opt("", n.init)}; ${opt("", n.condition)}; ${opt("", n.step)}) ${show(n.body)}`,
  rangeFor: (n) => `for (${show(n.variable)} in ${show(n.range)}) ${show(n.body)}`,
  return: (n) => `return${opt(" ", n.value)}`,
  goto: (n) => `goto ${n.label}`,
  try: (n) => `try ${show(n.body)}${n.handlers.map(handler).join("")}`,

  variable: (n) =>
    `${specifiers(n)}var${opt(" ", n.name)}: ${show(n.type)}${opt(" bits ", n.bitWidth)}${init(n.initializer)}`,
  bindings: (n) => `bind ${n.names.join()}: ${show(n.type)}${init(n.initializer)}`,
  forward: (n) => `forward ${n.key} ${show(n.name)}`,
  alias: (n) => `alias ${n.name} = ${show(n.type)}`,
  template: (n) => `template<${n.parameters.map(templateParameter).join(", ")}> ${show(n.declaration)}`,
  namespace: (n) => `${flags(n, ["inline"])}namespace ${n.name ?? "_"} {${list(n.members, "; ")}}`,
  namespaceAlias: (n) => `namespace ${n.name} = ${show(n.target)}`,
  using: (n) => `using ${show(n.name)}`,
  usingNamespace: (n) => `using namespace ${show(n.name)}`,
  deductionGuide: (n) => `guide ${n.name}: ${show(n.type)}`,
  staticAssert: (n) => `static_assert(${show(n.condition)})`,
};

export function show(node) {
  return Array.isArray(node) ? list(node, "; ") : (PRINTERS[node.kind]?.(node) ?? node.kind);
}

/** Every node, bodies included, with the first reading of each ambiguity. */
export function nodesOf(root) {
  const reached = new Set([root]);
  for (const value of reached) {
    const fields = Object.keys(value).filter((key) => key !== "at" && key !== "ifNo");
    for (const key of fields) {
      const field = typeof value[key] === "function" ? value[key]() : value[key];
      if (typeof field === "object" && field !== null) reached.add(field);
    }
  }
  return [...reached].filter((value) => Object.hasOwn(value, "at"));
}
