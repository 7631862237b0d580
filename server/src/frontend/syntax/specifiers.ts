// Reads the specifiers that begin a declaration or a type.
import type { BuiltinName, ClassDefinition, EnumDefinition, Expression, Name, Specifiers, TypeNode } from "./ast";
import { readClassSpecifier, readEnumSpecifier } from "./classes";
import type { Scope } from "./declarations";
import { readExpression } from "./expressions";
import { BUILTIN_TYPE_WORDS, CLASS_KEYS, SPECIFIER_FLAGS } from "./keywords";
import { readName, startsName } from "./names";
import { ParseFailure, type Reader } from "./reader";
import { readType, typeEnd } from "./types";

export interface SpecifierSequence {
  readonly flags: Specifiers;
  readonly isTypedef: boolean;
  /** Absent before a constructor, a destructor or a conversion. */
  readonly type?: TypeNode;
  readonly definition?: ClassDefinition | EnumDefinition;
  readonly end: number;
}

export interface TypeRead {
  readonly type: TypeNode;
  readonly end: number;
}

export type Qualifier = "const" | "volatile";

export const isQualifier = (text: string): text is Qualifier => text === "const" || text === "volatile";

/** `const` is always the outer one. */
export function withQualifiers(type: TypeNode, qualifiers: readonly Qualifier[]): TypeNode {
  const inner: TypeNode = qualifiers.includes("volatile") ? { kind: "volatile", inner: type } : type;
  return qualifiers.includes("const") ? { kind: "const", inner } : inner;
}

export const unqualified = (type: TypeNode): TypeNode =>
  type.kind === "const" || type.kind === "volatile" ? unqualified(type.inner) : type;

function builtinType(words: readonly string[]): TypeNode {
  const longs = words.filter((word) => word === "long").length;
  const [base = "int", extra] = words.filter((word) => !/^(?:signed|unsigned|long|int)$/.test(word));
  if (extra !== undefined || (words.includes("int") && base !== "int" && base !== "short")) {
    throw new ParseFailure(`'${words.join(" ")}' is no type`);
  }
  let name = base;
  if (longs > 0) name = base === "double" ? "long double" : longs === 1 ? "long" : "long long";
  if (words.includes("unsigned")) name = `unsigned ${name}`;
  else if (words.includes("signed") && base === "char") name = "signed char";
  return { kind: "builtin", name: name as BuiltinName };
}

/** Whether the name is already that of the function declared, which has no return type. */
function namesSpecialMember(r: Reader, name: Name, scope: Scope | undefined): boolean {
  const { id } = name.parts.at(-1)!;
  if (id.startsWith("~") || /^operator\b/.test(id)) return true;
  const open = name.last + 1;
  if (!scope || scope.kind === "block" || r.text(open) !== "(" || /^[*&]/.test(r.text(open + 1))) return false;
  return id === (name.parts.at(-2)?.id ?? scope.className) && r.text(r.after(open)) !== "(";
}

function readDecltype(r: Reader, from: number): TypeRead {
  const close = r.group(from + 1, "(");
  const end = close + 1;
  if (r.text(from + 2) === "auto" && close === from + 3) return { type: { kind: "auto", decltype: true }, end };
  if (r.text(from) === "decltype")
    return { type: { kind: "decltype", operand: readExpression(r, from + 2, close) }, end };
  const isType = !startsName(r, from + 2) && typeEnd(r, from + 2, close) !== undefined;
  if (isType) return { type: readType(r, from + 2, close), end };
  return { type: { kind: "decltype", operand: readExpression(r, from + 2, close), gnuTypeof: true }, end };
}

function readTypeSpecifier(r: Reader, from: number, to: number, scope: Scope | undefined): TypeRead | undefined {
  const text = r.text(from);
  if (CLASS_KEYS.has(text)) return readClassSpecifier(r, from, to, scope);
  if (text === "enum") return readEnumSpecifier(r, from, to);
  if (text === "auto") return { type: { kind: "auto" }, end: from + 1 };
  if (text === "__underlying_type") {
    const close = r.group(from + 1, "(");
    return { type: { kind: "underlying", enumeration: readType(r, from + 2, close) }, end: close + 1 };
  }
  if (text === "typename" || (text !== "operator" && startsName(r, from))) {
    const name = readName(r, text === "typename" ? from + 1 : from, to, "type");
    return namesSpecialMember(r, name, scope) ? undefined : { type: { kind: "named", name }, end: name.last + 1 };
  }
  return text === "decltype" || text === "__typeof__" ? readDecltype(r, from) : undefined;
}

/** Without a `scope`, reads those of a parameter or a type. */
export function readSpecifiers(r: Reader, from: number, to: number, scope?: Scope): SpecifierSequence {
  const flags: Record<string, boolean | Expression> = {};
  const builtinWords: string[] = [];
  let isTypedef = false;
  const qualifiers: Qualifier[] = [];
  let type: TypeNode | undefined;
  let i = from;
  for (; i < to; i++) {
    const text = r.text(i);
    if (isQualifier(text)) qualifiers.push(text);
    else if (text === "auto" && r.anchor.language === "c" && !type && r.text(i + 2) !== "=") continue;
    else if (scope && text === "typedef") isTypedef = true;
    else if (scope && text === "explicit" && r.text(i + 1) === "(") {
      flags.explicitIf = readExpression(r, i + 2, r.closer(i + 1));
      i = r.closer(i + 1);
    } else if (text === "auto" && type?.kind === "named") type = { kind: "auto", concept: type.name };
    else if (scope && SPECIFIER_FLAGS.has(text)) flags[text] = true;
    else if (type) break;
    else if (BUILTIN_TYPE_WORDS.has(text)) builtinWords.push(text);
    else {
      const read = builtinWords.length === 0 ? readTypeSpecifier(r, i, to, scope) : undefined;
      if (!read) break;
      type = read.type;
      i = read.end - 1;
    }
  }
  if (builtinWords.length > 0) type = builtinType(builtinWords);
  const definition = type?.kind === "class" || type?.kind === "enum" ? type : undefined;
  type &&= withQualifiers(type, qualifiers);
  return { flags, isTypedef, type, definition, end: i };
}
