// Reads specifiers and the variables, functions and typedefs that they declare.
import { readAlignments } from "./alignments";
import {
  isC,
  type BindingDeclaration,
  type Declaration,
  type FunctionBody,
  type FunctionDeclaration,
  type FunctionTypeNode,
  type Initializer,
  type Specifiers,
  type TypeNode,
  type VariableDeclaration,
} from "./ast";
import { bodyEnd, readFunctionBody, startsBody } from "./bodies";
import { asTemplateIfAbbreviated } from "./constraints";
import { BLOCK_SCOPE, readDeclarations, type Scope } from "./declarations";
import { readDeclarator, type Declarator } from "./declarators";
import { readBracketedInitializer, readExpression, readInitializerClause } from "./expressions";
import { elementEnd, readList } from "./names";
import { whereTypes, type Reader } from "./reader";
import { readSpecifiers, unqualified, type SpecifierSequence } from "./specifiers";
import { namesTakenForTypes, typeEnd } from "./types";

const VOID: TypeNode = { kind: "builtin", name: "void" };
const DEFINED_AS = new Map<string, FunctionDeclaration["definedAs"]>([
  ["0", "pure"],
  ["default", "default"],
  ["delete", "delete"],
]);

function readInitializer(r: Reader, from: number, to: number): { initializer?: Initializer; end: number } {
  const text = from < to ? r.text(from) : "";
  if (text === "(" || text === "{")
    return { initializer: readBracketedInitializer(r, from, "guess"), end: r.after(from) };
  if (text !== "=") return { end: from };
  const end = elementEnd(r, from + 1, to, "guess");
  return { initializer: { style: "equals", args: [readInitializerClause(r, from + 1, end)] }, end };
}

/** The declarators after one sequence of specifiers. Each node that they make starts where the specifiers do. */
class Declarators {
  private readonly base: TypeNode;

  constructor(
    private readonly r: Reader,
    private readonly first: number,
    private readonly to: number,
    private readonly scope: Scope,
    private readonly specifiers: SpecifierSequence,
  ) {
    this.base = specifiers.type ?? VOID;
  }

  read(from: number): Declaration {
    const { r, to, scope, specifiers } = this;
    if (scope.kind === "class" && r.text(from) === ":")
      return this.variable({ type: this.base, pack: false, end: from });
    const isAuto = unqualified(this.base).kind === "auto";
    if (isAuto && r.text(/^&&?$/.test(r.text(from)) ? from + 1 : from) === "[") return this.bindings(from);
    const mayInitialise = scope.kind !== "class" && !specifiers.isTypedef && specifiers.type !== undefined;
    const declarator = readDeclarator(r, from, to, this.base, mayInitialise ? "variable" : "named");
    const { name, type, end } = declarator;
    if (specifiers.isTypedef) return { kind: "alias", name: name!.parts[0]!.id, type, ...r.place(this.first, end) };
    if (type.kind !== "function") return specifiers.type ? this.variable(declarator) : r.fail(from, "a type");
    if (this.hasOldStyleParameters(declarator)) return this.oldStyleFunction(declarator, type);
    const asFunction = this.function(declarator, type);
    const asVariable = mayInitialise && this.mayBeVariable(asFunction) ? this.tryVariable(from) : undefined;
    if (!asVariable) return asFunction;
    const probes = type.parameters.flatMap((parameter) => namesTakenForTypes(parameter.type));
    return whereTypes<Declaration>(probes, r.place(this.first, end), asFunction, asVariable);
  }

  private hasOldStyleParameters({ name, end }: Declarator): boolean {
    return isC(name!) && this.scope.kind === "namespace" && typeEnd(this.r, end, this.to) !== undefined;
  }

  /** C's `int f(a, b) char* b; {`, in which each name has been read as a type. */
  private oldStyleFunction(declarator: Declarator, type: FunctionTypeNode): FunctionDeclaration {
    const { r } = this;
    const open = r.find("{", declarator.end, this.to);
    const declared = readDeclarations(r, declarator.end, open, BLOCK_SCOPE).filter((each) => each.kind === "variable");
    const parameters = type.parameters.map((parameter) => {
      const name = r.identifier(parameter.first);
      const written = declared.find((variable) => variable.name?.parts[0]!.id === name)?.type;
      return { ...parameter, name, type: written ?? ({ kind: "builtin", name: "int" } as const) };
    });
    return this.function({ ...declarator, end: open }, { ...type, parameters });
  }

  /** As in `T x(y);`, where only look-up of `y` can tell. */
  private mayBeVariable({ type, name, last, body, definedAs }: FunctionDeclaration): boolean {
    if (body || definedAs || isC(name) || this.scope.prefersFunction || this.r.text(last) !== ")") return false;
    if (type.returns.kind === "builtin" && type.returns.name === "void") return false;
    return type.parameters.length > 0 && !/^operator\b/.test(name.parts.at(-1)!.id);
  }

  private tryVariable(from: number): VariableDeclaration | undefined {
    const { r } = this;
    return r.attempt(() => {
      const declarator = readDeclarator(r, from, this.to, this.base, "object");
      return declarator.type.kind === "function" ? undefined : this.variable(declarator);
    });
  }

  private flags(declaratorEnd: number): Specifiers {
    const { flags, definition } = this.specifiers;
    const tags = this.r.tags(definition ? definition.last + 2 : this.first, declaratorEnd);
    const linked = this.scope.cLinkage ? { ...flags, cLinkage: true } : flags;
    return tags ? { ...linked, tags } : linked;
  }

  private variable({ name, type, end: declaratorEnd }: Declarator): VariableDeclaration {
    const { r, to } = this;
    let i = r.text(declaratorEnd) === "asm" ? r.after(declaratorEnd + 1) : declaratorEnd;
    let bitWidth: VariableDeclaration["bitWidth"];
    if (this.scope.kind === "class" && r.text(i) === ":") {
      const widthEnd = r.find("{", i, r.find("=", i, elementEnd(r, i, to, "guess")));
      bitWidth = readExpression(r, i + 1, widthEnd);
      i = widthEnd;
    }
    const { initializer, end } = readInitializer(r, i, to);
    const flags = this.flags(declaratorEnd);
    const place = r.place(this.first, end);
    const alignments = readAlignments(r, flags.tags, place);
    return { kind: "variable", name, type, initializer, bitWidth, alignments, ...flags, ...place };
  }

  private bindings(from: number): BindingDeclaration {
    const { r, base } = this;
    const open = r.text(from) === "[" ? from : from + 1;
    const type: TypeNode = open === from ? base : { kind: "reference", inner: base, rvalue: r.text(from) === "&&" };
    const names = readList(r, open + 1, r.closer(open), "guess", (start, end) =>
      end === start + 1 ? r.identifier(start) : r.fail(start + 1, "','"),
    );
    const { initializer, end } = readInitializer(r, r.after(open), this.to);
    return { kind: "bindings", names, type, initializer, ...r.place(this.first, end) };
  }

  private function({ name, end: from }: Declarator, type: FunctionTypeNode): FunctionDeclaration {
    const { r, to, scope } = this;
    const head = { kind: "function", name: name!, type, ...this.flags(from) } as const;
    if (r.text(from) === "=") {
      const definedAs = DEFINED_AS.get(r.text(from + 1)) ?? r.fail(from + 1, "'0', 'default' or 'delete'");
      return { ...head, definedAs, ...r.place(this.first, from + 2) };
    }
    if (from >= to || !startsBody(r, from)) return { ...head, ...r.place(this.first, from) };
    if (scope.kind === "block") r.fail(from, "';'");
    const end = bodyEnd(r, from, to) ?? r.fail(from, "a function body");
    let parsed: FunctionBody | undefined;
    const body = scope.bodies?.defer(from, end) ?? (() => (parsed ??= readFunctionBody(r, from, end)));
    return { ...head, body, ...r.place(this.first, end) };
  }
}

/** `vector(It, It) -> vector<T>`. */
function readDeductionGuide(
  r: Reader,
  from: number,
  to: number,
  { type, end }: SpecifierSequence,
): Declaration | undefined {
  if (type?.kind !== "named" || r.text(end) !== "(" || r.text(r.after(end)) !== "->") return undefined;
  const { type: guide, end: last } = readDeclarator(r, end, to, VOID, "abstract");
  if (guide.kind !== "function") return r.fail(end, "parameters");
  return { kind: "deductionGuide", name: type.name.parts.at(-1)!.id, type: guide, ...r.place(from, last) };
}

/** Adds what is declared to `out`, and returns the index after the semicolon or the function body. */
export function readSimpleDeclaration(r: Reader, from: number, to: number, scope: Scope, out: Declaration[]): number {
  const specifiers = readSpecifiers(r, from, to, scope);
  const { type, definition, flags } = specifiers;
  if (definition) out.push(definition);
  const guide = scope.kind === "block" ? undefined : readDeductionGuide(r, from, to, specifiers);
  if (guide) {
    out.push(guide);
    return r.expect(guide.last + 1, ";");
  }
  let i = specifiers.end;
  if (r.text(i) === ";" && type) {
    if (flags.friend && type.kind === "named") out.push({ kind: "friendClass", name: type.name, ...r.place(from, i) });
    if (definition || flags.friend) return i + 1;
    if (type.kind === "named" && type.elaborated && type.elaborated !== "enum") {
      out.push({ kind: "forward", key: type.elaborated, name: type.name, ...r.place(from, i) });
      return i + 1;
    }
  }
  const declarators = new Declarators(r, from, to, scope, specifiers);
  for (;;) {
    const declaration = declarators.read(i);
    out.push(
      declaration.kind === "function" && !scope.templated ? asTemplateIfAbbreviated(declaration, []) : declaration,
    );
    i = declaration.last + 1;
    if (declaration.kind === "function" && declaration.body) return i;
    if (r.text(i) !== ",") return r.expect(i, ";");
    i++;
  }
}

/** The one variable of a condition or a range-based `for`, which fills the range. */
export function readLoneVariable(
  r: Reader,
  from: number,
  to: number,
  scope: Scope,
): VariableDeclaration | BindingDeclaration {
  const specifiers = readSpecifiers(r, from, to, scope);
  const declaration = new Declarators(r, from, to, scope, specifiers).read(specifiers.end);
  const isVariable = declaration.kind === "variable" || declaration.kind === "bindings";
  return isVariable && declaration.last + 1 === to ? declaration : r.fail(declaration.last + 1, "one variable");
}
