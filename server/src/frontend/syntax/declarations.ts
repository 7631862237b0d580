// Reads the declarations of a namespace, a class or a block, and recovers after one that is malformed.
import { MID_LINE } from "../preprocess/token";
import type { Access, Declaration, FunctionBody } from "./ast";
import { asTemplateIfAbbreviated, readConcept, startsConcept } from "./constraints";
import { readExpression } from "./expressions";
import { ACCESS_WORDS } from "./keywords";
import { elementEnd, readList, readName } from "./names";
import type { Reader } from "./reader";
import { readSimpleDeclaration } from "./simple-declarations";
import { readSpecifiers } from "./specifiers";
import { readTemplateHead } from "./templates";
import { readType } from "./types";

export interface Scope {
  readonly kind: "namespace" | "class" | "block";
  readonly className?: string;
  /** After a template head or `extern "C"`, where `T f(U);` is taken for a function. */
  readonly prefersFunction?: boolean;
  readonly cLinkage?: boolean;
  /** Right after a template head. */
  readonly templated?: boolean;
  /** Takes function bodies out of the item, so that they can change on their own. */
  readonly bodies?: { defer(from: number, to: number): () => FunctionBody };
  /** Reads each item of a namespace, as `readOrRecover` does, so that it can be kept from an earlier version. */
  readonly items?: { read(from: number, to: number, scope: Scope, out: Declaration[]): number } | undefined;
}

export const BLOCK_SCOPE: Scope = { kind: "block" };

/** The end of a malformed declaration: its semicolon, or the next line that is indented no further than it is. */
function recoveryPoint(r: Reader, from: number, to: number): number {
  let lineStart = from;
  while (lineStart > 0 && r.tokens[lineStart]!.indent === MID_LINE && from - lineStart < LONGEST_LINE) lineStart--;
  const { indent } = r.tokens[lineStart]!;
  for (let i = from; i < to; i = r.after(i)) {
    const token = r.tokens[i]!;
    if (token.text === ";") return i + 1;
    const beginsLine = i > from && token.indent !== MID_LINE && token.indent <= indent;
    if (beginsLine && !/^[{:]$/.test(token.text) && r.text(i - 1) !== ">") return i;
  }
  return to;
}

/** In tokens. Keeps recovery linear on generated code that is all one line. */
const LONGEST_LINE = 200;

/** A namespace or `extern "C" {`, whose members are items of their own. */
function opensBlock(r: Reader, from: number): boolean {
  if (r.text(from) === "extern") return r.kind(from + 1) === "string" && r.text(from + 2) === "{";
  let i = r.text(from) === "inline" ? from + 1 : from;
  if (r.text(i++) !== "namespace") return false;
  while (r.isIdentifier(i) || r.text(i) === "::") i++;
  return r.text(i) === "{";
}

export function readDeclarations(r: Reader, from: number, to: number, scope: Scope): Declaration[] {
  const declarations: Declaration[] = [];
  for (let i = from; i < to;) {
    if (scope.items && !opensBlock(r, i)) i = scope.items.read(i, to, scope, declarations);
    else i = readOrRecover(r, i, to, scope, declarations);
  }
  return declarations;
}

/** As `readDeclaration`, but what is malformed becomes an invalid node. */
export function readOrRecover(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const before = out.length;
  try {
    return readDeclaration(r, from, to, scope, out);
  } catch (error) {
    const end = recoveryPoint(r, from, to);
    // A class that lacks only its semicolon still stands.
    const kept = out.splice(before).filter(({ kind, last }) => kind === "class" && last < end);
    out.push(...kept, r.failed(kept[0]?.last ?? from, end, error));
    return end;
  }
}

/** Adds what one declaration declares to `out`, and returns the index after it. */
export function readDeclaration(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const text = r.text(from);
  const next = r.text(from + 1);
  if (text === ";") return from + 1;
  if (ACCESS_WORDS.has(text)) {
    out.push({ kind: "access", access: text as Access, ...r.place(from, from + 1) });
    return r.expect(from + 1, ":");
  }
  if (text === "namespace" || (text === "inline" && next === "namespace"))
    return readNamespace(r, from, to, scope, out);
  if (text === "template" && next === "<") return readTemplate(r, from, to, scope, out);
  if (text === "extern" && r.kind(from + 1) === "string")
    return readLinkage(r, from + 2, to, { ...scope, cLinkage: next === '"C"' }, out);
  const instantiates = text === "template" || (text === "extern" && next === "template");
  if (instantiates || text === "asm") return r.expect(r.find(";", from, to), ";");
  if (scope.templated && startsConcept(r, from)) {
    const concept = readConcept(r, from, to);
    out.push(concept);
    return r.expect(concept.last + 1, ";");
  }
  if (text === "using") return readUsing(r, from, to, scope, out);
  if (text !== "static_assert") return readSimpleDeclaration(r, from, to, scope, out);
  const close = r.group(from + 1, "(");
  const condition = readExpression(r, from + 2, elementEnd(r, from + 2, close, "guess"));
  out.push({ kind: "staticAssert", condition, ...r.place(from, close + 1) });
  return r.expect(close + 1, ";");
}

function readNamespace(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const inline = r.text(from) === "inline" || undefined;
  let i = from + (inline ? 2 : 1);
  if (r.text(i + 1) === "=") {
    const target = readName(r, i + 2, to, "type");
    out.push({ kind: "namespaceAlias", name: r.identifier(i), target, ...r.place(from, target.last + 1) });
    return r.expect(target.last + 1, ";");
  }
  const path = r.text(i) === "{" ? undefined : readName(r, i, to, "type");
  if (path) i = path.last + 1;
  const close = r.group(i, "{");
  const tags = r.tags(from, i);
  let members = r.nested(() => readDeclarations(r, i + 1, close, scope));
  for (const name of path?.parts.map((part) => part.id).reverse() ?? [undefined]) {
    members = [{ kind: "namespace", name, inline, tags, members, ...r.place(from, close + 1) }];
  }
  out.push(members[0]!);
  return close + 1;
}

function readTemplate(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const head = readTemplateHead(r, from, to);
  const declared: Declaration[] = [];
  const end = r.nested(() =>
    readDeclaration(r, head.end, to, { ...scope, prefersFunction: true, templated: true }, declared),
  );
  const tags = r.tags(from, from);
  for (const inner of declared) {
    const takesTags = inner.kind === "function" || inner.kind === "variable" || inner.kind === "class";
    const declaration = tags && takesTags ? { ...inner, tags: [...tags, ...(inner.tags ?? [])] } : inner;
    const abbreviated = declaration.kind === "function" && asTemplateIfAbbreviated(declaration, head.parameters);
    const template =
      abbreviated && abbreviated.kind === "template" ? abbreviated : { parameters: head.parameters, declaration };
    out.push({ ...template, kind: "template", ...r.place(from, end) });
  }
  return end;
}

/** What follows `extern "C"`. */
function readLinkage(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  if (r.text(from) === "{") {
    for (const member of r.nested(() => readDeclarations(r, from + 1, r.closer(from), scope))) out.push(member);
    return r.after(from);
  }
  const declared: Declaration[] = [];
  const end = r.nested(() => readDeclaration(r, from, to, { ...scope, prefersFunction: true }, declared));
  for (const one of declared)
    out.push(one.kind === "variable" || one.kind === "function" ? { ...one, extern: true } : one);
  return end;
}

function readUsing(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const end = r.find(";", from, to);
  const place = r.place(from, end);
  if (r.text(from + 2) === "=" && r.text(from + 1) !== "operator") {
    const name = r.identifier(from + 1);
    const defines = r.text(end - 1) === "}";
    const definition = defines ? readSpecifiers(r, from + 3, end, scope).definition : undefined;
    if (definition) out.push(definition);
    out.push({ kind: "alias", name, type: definition ?? readType(r, from + 3, end), ...place });
  } else {
    const kind =
      r.text(from + 1) === "namespace" ? "usingNamespace" : r.text(from + 1) === "enum" ? "usingEnum" : "using";
    readList(r, from + (kind === "using" ? 1 : 2), end, "type", (start, stop) => {
      const name = readName(r, r.text(start) === "typename" ? start + 1 : start, stop, "type");
      if (name.last + 1 < stop && r.text(name.last + 1) !== "...") r.fail(name.last + 1, "';'");
      out.push({ kind, name, ...place });
    });
  }
  return r.expect(end, ";");
}
