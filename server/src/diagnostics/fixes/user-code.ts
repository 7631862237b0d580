// The user's files as text and as trees: where a class is defined, and how a name must be spelled at a place.
import { basename } from "node:path";
import type { DataField, RecordType } from "../../ir/data-type";
import type { IrFunction } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import type { Span } from "../../base/source/span";
import {
  type Block,
  type ClassDefinition,
  type Name,
  type Node,
  type ParsedFile,
  spanOf,
  textOf,
  type TranslationUnit,
  type VariableDeclaration,
} from "../../frontend/syntax/ast";
import { Layout } from "./layout";
import {
  bodiesOf,
  childrenOf,
  covers,
  declaredName,
  extentOf,
  type Path,
  pathsIn,
  settled,
  standsAlone,
  type Syntax,
  tokenAt,
} from "./tree";

export const blockOf = (fn: IrFunction): Block | undefined => fn.declaration?.body?.().block;

export const isModule = (type: RecordType): boolean => hasTag(type, "module");

const withoutSpace = (text: string): string => text.replace(/\s+/g, "");
const spelling = ({ parts }: Name): string => parts.map(({ id }) => id).join("::");

/** Whether a declaration or a statement makes `sc_core::name` visible without its namespace. */
function exposes(node: Syntax, name: string): boolean {
  if (node.kind === "declaration") return node.declarations.some((inner) => exposes(settled(inner), name));
  if (node.kind === "usingNamespace") return spelling(node.name) === "sc_core";
  return node.kind === "using" && spelling(node.name) === `sc_core::${name}`;
}

/** The same, by one of these nodes that comes before the place, or within the scopes that lead to it. */
function exposedAt(scope: readonly Syntax[], name: string, place: Span): boolean {
  return scope.some((node) => {
    if (exposes(node, name)) return spanOf(node).start < place.start;
    if (!covers(spanOf(node), place)) return false;
    if (node.kind === "namespace" || node.kind === "class") return exposedAt(node.members.map(settled), name, place);
    if (node.kind === "template") return exposedAt([settled(node.declaration)], name, place);
    return node.kind === "function" && exposedAt(node.body?.().block.statements.map(settled) ?? [], name, place);
  });
}

export class UserCode {
  private readonly files: readonly ParsedFile[];
  private readonly layouts = new Map<string, Layout>();
  private readonly children = new Map<Syntax, { readonly node: Syntax; readonly extent: Span }[]>();
  private readonly freeStatements = new Map<Syntax, ReadonlySet<Syntax>>();

  constructor(
    private readonly units: readonly TranslationUnit[],
    private readonly sourceText: (file: string) => string,
  ) {
    this.files = [...new Set(units.flatMap(({ files }) => files.filter(({ library }) => !library)))];
  }

  layoutAt(node: Node): Layout {
    return this.layoutOf(spanOf(node).file);
  }

  layoutOf(file: string): Layout {
    if (!this.layouts.has(file)) this.layouts.set(file, new Layout(file, this.sourceText(file)));
    return this.layouts.get(file)!;
  }

  textAt({ file, start, end }: Span): string {
    return this.sourceText(file).slice(start, end);
  }

  /** Whether a node is written out in the file, and no macro has a part in it. */
  isSpelled(node: Node): boolean {
    return withoutSpace(this.textAt(extentOf(node))) === withoutSpace(textOf(node));
  }

  /** Whether the text of a node is this, blanks aside. */
  reads(node: Node, text: string): boolean {
    return withoutSpace(this.textAt(extentOf(node))) === text;
  }

  /** The path to the innermost node whose text holds a span. A large function is asked about each of its accesses. */
  pathTo(root: Syntax, span: Span): Path | undefined {
    if (!this.childAround(root, span) && !covers(extentOf(root), span)) return undefined;
    const path = [root];
    for (let next = this.childAround(root, span); next; next = this.childAround(next, span)) path.push(next);
    return path;
  }

  /** Of a path from a function's block, the statements, as far as text can be put around them. */
  statementsOf(path: Path): Path {
    const end = path.findIndex((node, index) => index > 0 && !this.freeStatementsOf(path[index - 1]!).has(node));
    return end < 0 ? path : path.slice(0, end);
  }

  private freeStatementsOf(parent: Syntax): ReadonlySet<Syntax> {
    const statements = this.freeStatements.get(parent) ?? new Set(bodiesOf(parent).filter(standsAlone));
    this.freeStatements.set(parent, statements);
    return statements;
  }

  private childAround(parent: Syntax, span: Span): Syntax | undefined {
    const children = this.children.get(parent) ?? childrenOf(parent).map((node) => ({ node, extent: extentOf(node) }));
    this.children.set(parent, children);
    return children.find(({ extent }) => covers(extent, span))?.node;
  }

  *paths(enters?: (node: Syntax) => boolean): Generator<Path> {
    for (const { declarations } of this.files) for (const each of declarations) yield* pathsIn(settled(each), enters);
  }

  classOf({ declaration }: RecordType): ClassDefinition | undefined {
    return declaration && this.declarationAt(declaration, "class");
  }

  variableOf({ declaration }: DataField): VariableDeclaration | undefined {
    return this.declarationAt(declaration, "variable");
  }

  /** The declaration in its class of a member function without parameters, up to its `;` or `}`. */
  memberDeclaration({ owner, simpleName }: IrFunction): Span | undefined {
    const members = (owner && this.classOf(owner))?.members.map(settled) ?? [];
    const own = members.find(
      (member) =>
        member.kind === "function" && declaredName(member) === simpleName && member.type.parameters.length === 0,
    );
    if (!own) return undefined;
    const last = members.findLast(({ first }) => first === own.first)!;
    const closing = tokenAt(last, last.last + 1);
    const span = spanOf(last);
    return this.textAt(closing) === ";" ? { ...span, end: closing.end } : span;
  }

  /** A name that no file of the user's has anywhere, nor `taken`, to which it is added. */
  freshName(wanted: string, taken = new Set<string>()): string {
    const isUsed = (name: string) =>
      taken.has(name) || this.files.some(({ path }) => this.sourceText(path).includes(name));
    let name = wanted;
    for (let count = 2; isUsed(name); count++) name = `${wanted}${count}`;
    taken.add(name);
    return name;
  }

  /** A name of `sc_core`, qualified unless every unit that has this place sees it without. */
  kernelName(name: string, at: Node): string {
    const place = spanOf(at);
    const visible = this.units.every(({ files }) => {
      const own = files.findIndex(({ path }) => path === place.file);
      const brings = ({ path, library, declarations }: ParsedFile) =>
        library ? basename(path) === "systemc.h" : declarations.some((each) => exposes(settled(each), name));
      return (
        own < 0 || files.slice(0, own).some(brings) || exposedAt(files[own]!.declarations.map(settled), name, place)
      );
    });
    return visible ? name : `sc_core::${name}`;
  }

  /** The statement `wait(SC_ZERO_TIME);` or its like, for a place in a function. */
  deltaCall(callee: "wait" | "next_trigger", fn: IrFunction, at: Node): string {
    const classes = fn.owner ? [fn.owner, ...fn.owner.bases().map(({ type }) => type)] : [];
    const isHidden = classes.some(
      (type) => !type.library && this.classOf(type)?.members.some((member) => declaredName(settled(member)) === callee),
    );
    const isMember = fn.owner !== undefined && isModule(fn.owner);
    // In a lambda, the module's own `wait` would need a `this` that may not be captured.
    const isPlain =
      !isHidden && (isMember || (fn.simpleName !== "operator()" && this.kernelName(callee, at) === callee));
    return `${isPlain ? callee : `sc_core::${callee}`}(${this.kernelName("SC_ZERO_TIME", at)});`;
  }

  /** Outside any function. The IR knows a declaration by its name, or by the whole where it has none. */
  private declarationAt<K extends "class" | "variable">(
    known: Node,
    kind: K,
  ): Extract<Syntax, { kind: K }> | undefined {
    const place = spanOf(known);
    for (const path of this.paths((node) => node.kind !== "function" && covers(spanOf(node), place))) {
      const node = path.at(-1)!;
      if (node.kind === kind && (node === known || node.name === known)) return node as Extract<Syntax, { kind: K }>;
    }
    return undefined;
  }
}
