// C++ types and template arguments. Types are interned, so they compare with `===`.
import type { BuiltinName } from "../../syntax/ast";
import type { AliasTemplate, ClassEntity, ClassTemplate, Entity, EnumEntity } from "./entities";
import type { Expr } from "./tree";
import type { Cell } from "../../../base/queries";

export interface Qualifiers {
  readonly isConst: boolean;
  readonly isVolatile: boolean;
}

interface Common extends Qualifiers {
  readonly id: number;
  /** Holds a template parameter: a pattern for deduction, never the type of an expression. */
  readonly dependent: boolean;
  /** The same type without `const` and `volatile`. */
  plain: Type;
  /** The types made from this one. */
  derived: Map<string, Type> | undefined;
}

interface FunctionShape {
  readonly kind: "function";
  readonly returns: Type;
  readonly parameters: readonly Type[];
  readonly variadic: boolean;
  /** What follows the parameters of a member function, such as `const&`. */
  readonly receiver: string;
}

type Shape =
  | { readonly kind: "void" | "nullptr" }
  | {
      readonly kind: "integer";
      readonly name: string;
      readonly bytes: number;
      readonly signed: boolean;
      readonly rank: number;
    }
  | { readonly kind: "float"; readonly name: string; readonly bytes: number }
  | { readonly kind: "pointer"; readonly target: Type }
  | { readonly kind: "reference"; readonly target: Type; readonly rvalue: boolean }
  | {
      readonly kind: "array";
      readonly element: Type;
      readonly length: number | undefined;
      readonly lengthPattern?: Type;
    }
  | { readonly kind: "memberPointer"; readonly owner: Type; readonly target: Type }
  | { readonly kind: "class"; readonly entity: ClassEntity }
  | { readonly kind: "enum"; readonly entity: EnumEntity }
  | FunctionShape
  /** Stands in where a type could not be resolved, so that what is around it still can be. */
  | {
      readonly kind: "unknown";
      readonly reason: string;
      readonly unseen: boolean;
      readonly lifetime?: Cell | undefined;
    }
  /** Braces, or a function name, before their target gives them a type. */
  | { readonly kind: "untyped" }
  | { readonly kind: "parameter"; readonly pack: boolean }
  | { readonly kind: "specialization"; readonly template: ClassTemplate | Type; readonly args: readonly TemplateArg[] }
  | { readonly kind: "expansion"; readonly pattern: TemplateArg; readonly packs: readonly Type[] }
  /** A context that nothing is deduced from. */
  | { readonly kind: "nondeduced" };

export type Type = Common & Shape;

export type FunctionType = Common & FunctionShape;

export type TemplateArg =
  | Type
  /** The type tells values apart only for an `auto` parameter. */
  | { readonly kind: "value"; readonly value: bigint; readonly type: Type; readonly isAuto?: boolean }
  | { readonly kind: "address"; readonly expr: Expr; readonly key: string; readonly target?: Entity }
  | { readonly kind: "template"; readonly entity: ClassTemplate | AliasTemplate }
  | { readonly kind: "pack"; readonly elements: readonly TemplateArg[] };

let lastId = 0;
export const freshId = (): number => ++lastId;

const UNQUALIFIED: Qualifiers = { isConst: false, isVolatile: false };
const CONST: Qualifiers = { isConst: true, isVolatile: false };
export const VOLATILE: Qualifiers = { isConst: false, isVolatile: true };

export function makeType(shape: Shape, dependent = false, { isConst, isVolatile } = UNQUALIFIED): Type {
  const type = {
    id: freshId(),
    isConst,
    isVolatile,
    dependent,
    plain: undefined,
    derived: undefined,
    ...shape,
  } as unknown as Type;
  type.plain = type;
  return type;
}

function derive(from: { derived?: Map<string, Type> | undefined }, key: string, make: () => Type): Type {
  from.derived ??= new Map();
  let type = from.derived.get(key);
  if (!type) from.derived.set(key, (type = make()));
  return type;
}

/** Interning on the youngest part lets a type be collected with the program that made it. */
const youngest = (parts: readonly Type[]): Type => parts.reduce((a, b) => (b.id > a.id ? b : a));

const integer = (name: string, bytes: number, signed: boolean, rank: number): Type =>
  makeType({ kind: "integer", name, bytes, signed, rank });

export const BUILTIN: Readonly<Record<BuiltinName, Type>> = {
  void: makeType({ kind: "void" }),
  bool: integer("bool", 1, false, 0),
  char: integer("char", 1, true, 1),
  "signed char": integer("signed char", 1, true, 1),
  "unsigned char": integer("unsigned char", 1, false, 1),
  short: integer("short", 2, true, 2),
  "unsigned short": integer("unsigned short", 2, false, 2),
  char16_t: integer("char16_t", 2, false, 2),
  wchar_t: integer("wchar_t", 4, true, 2),
  char32_t: integer("char32_t", 4, false, 2),
  int: integer("int", 4, true, 3),
  "unsigned int": integer("unsigned int", 4, false, 3),
  long: integer("long", 8, true, 4),
  "unsigned long": integer("unsigned long", 8, false, 4),
  "long long": integer("long long", 8, true, 5),
  "unsigned long long": integer("unsigned long long", 8, false, 5),
  __int128: integer("__int128", 16, true, 6),
  "unsigned __int128": integer("unsigned __int128", 16, false, 6),
  float: makeType({ kind: "float", name: "float", bytes: 4 }),
  double: makeType({ kind: "float", name: "double", bytes: 8 }),
  "long double": makeType({ kind: "float", name: "long double", bytes: 16 }),
};

export const { void: VOID, bool: BOOL, char: CHAR, int: INT, long: LONG, double: DOUBLE } = BUILTIN;
/** What `char` is under `-funsigned-char`. */
export const UNSIGNED_PLAIN_CHAR = integer("char", 1, false, 1);
export const UNSIGNED = BUILTIN["unsigned int"];
export const SIZE = BUILTIN["unsigned long"];
export const NULLPTR = makeType({ kind: "nullptr" });
export const UNTYPED = makeType({ kind: "untyped" });
export const NONDEDUCED = makeType({ kind: "nondeduced" }, true);

/** Whether `a` has every qualifier that `b` has. */
export const coversQualifiers = (a: Qualifiers, b: Qualifiers): boolean =>
  (a.isConst || !b.isConst) && (a.isVolatile || !b.isVolatile);

/** `type` with the qualifiers of `added` as well as its own. */
export function qualified(type: Type, added: Qualifiers): Type {
  if (coversQualifiers(type, added) || type.kind === "reference" || type.kind === "function") return type;
  if (type.kind === "array") return arrayOf(qualified(type.element, added), type.lengthPattern ?? type.length);
  const { plain } = type;
  const isConst = type.isConst || added.isConst;
  const isVolatile = type.isVolatile || added.isVolatile;
  const key = isVolatile ? (isConst ? "cv" : "v") : "c";
  return derive(plain, key, () => ({ ...plain, id: freshId(), isConst, isVolatile, plain, derived: undefined }));
}

export const withoutQualifiers = (type: Type, removed: Qualifiers): Type =>
  qualified(type.plain, {
    isConst: type.isConst && !removed.isConst,
    isVolatile: type.isVolatile && !removed.isVolatile,
  });

export const constOf = (type: Type): Type => qualified(type, CONST);

export const constIf = (isConst: boolean, type: Type): Type => (isConst ? constOf(type) : type);

export const pointerTo = (target: Type): Type =>
  derive(target, "*", () => makeType({ kind: "pointer", target }, target.dependent));

export function referenceTo(target: Type, rvalue = false): Type {
  if (target.kind === "reference") return referenceTo(target.target, rvalue && target.rvalue);
  return derive(target, rvalue ? "&&" : "&", () => makeType({ kind: "reference", target, rvalue }, target.dependent));
}

/** `length` is a type where it is still to be deduced. */
export function arrayOf(element: Type, length: number | Type | undefined): Type {
  const make = (): Type => {
    const shape: Shape =
      typeof length === "object"
        ? { kind: "array", element, length: undefined, lengthPattern: length }
        : { kind: "array", element, length };
    const type = makeType(shape, element.dependent || typeof length === "object", element);
    if (element !== element.plain) type.plain = arrayOf(element.plain, length);
    return type;
  };
  if (typeof length === "object") return derive(youngest([element, length]), `[${element.id},${length.id}`, make);
  return derive(element, `[${length ?? ""}`, make);
}

export const memberPointerTo = (owner: Type, target: Type): Type =>
  derive(youngest([owner, target]), `m${owner.id},${target.id}`, () =>
    makeType({ kind: "memberPointer", owner, target }, owner.dependent || target.dependent),
  );

export function functionOf(returns: Type, parameters: readonly Type[], variadic = false, receiver = ""): FunctionType {
  const parts = [returns, ...parameters];
  const key = `(${parts.map((part) => part.id).join()}${variadic ? "." : ""}${receiver}`;
  const dependent = parts.some((part) => part.dependent);
  return derive(youngest(parts), key, () =>
    makeType({ kind: "function", returns, parameters, variadic, receiver }, dependent),
  ) as FunctionType;
}

export const receiverOf = (member: Partial<Qualifiers> & { readonly refQualifier?: string | undefined }): string =>
  (member.isConst ? " const" : "") + (member.isVolatile ? " volatile" : "") + (member.refQualifier ?? "");

/** The pattern `pattern...`, over packs that are still to be deduced. */
export const expansionOf = (pattern: TemplateArg, packs: readonly Type[]): Type =>
  derive(youngest([NONDEDUCED, ...packs]), `...${keyOf(pattern)};${keyOfAll(packs)}`, () =>
    makeType({ kind: "expansion", pattern, packs }, true),
  );

/** The pattern `template<args>`, of which something is still to be deduced. */
export function specializationOf(template: ClassTemplate | Type, args: readonly TemplateArg[]): Type {
  return derive(template, `<${keyOfAll(args)}`, () => makeType({ kind: "specialization", template, args }, true));
}

export const VOID_POINTER = pointerTo(VOID);

export const withoutReference = (type: Type): Type => (type.kind === "reference" ? type.target : type);

/** The type of a value passed by value. */
export function decayed(type: Type): Type {
  if (type.kind === "array") return pointerTo(type.element);
  return type.kind === "function" ? pointerTo(type) : type.plain;
}

export const innermostElement = (type: Type): Type => (type.kind === "array" ? innermostElement(type.element) : type);

export const isArithmetic = (type: Type): boolean => type.kind === "integer" || type.kind === "float";
const isUnscopedEnum = (type: Type): boolean => type.kind === "enum" && !type.entity.scoped;
export const isIntegral = (type: Type): boolean => type.kind === "integer" || isUnscopedEnum(type);
export const isNumeric = (type: Type): boolean => isArithmetic(type) || isUnscopedEnum(type);
export const isScalar = (type: Type): boolean =>
  isArithmetic(type) ||
  type.kind === "enum" ||
  type.kind === "pointer" ||
  type.kind === "nullptr" ||
  type.kind === "memberPointer";

export const isType = (arg: TemplateArg): arg is Type => "id" in arg;

export const isDependent = (arg: TemplateArg): boolean =>
  isType(arg) ? arg.dependent : arg.kind === "pack" && arg.elements.some(isDependent);

export const flattened = (args: readonly TemplateArg[]): readonly TemplateArg[] =>
  args.some((arg) => arg.kind === "pack") ? args.flatMap((arg) => (arg.kind === "pack" ? arg.elements : [arg])) : args;

/** Equal for equal arguments. */
export function keyOf(arg: TemplateArg): string {
  switch (arg.kind) {
    case "value":
      return arg.isAuto ? `=${arg.value}:${arg.type.id}` : `=${arg.value}`;
    case "address":
      return arg.key;
    case "template":
      return `t${arg.entity.id}`;
    case "pack":
      return `<${keyOfAll(arg.elements)}>`;
    default:
      return String(arg.id);
  }
}

/** For arguments that have not met their parameters yet, any of which may be `auto`. */
export const writtenKeyOf = (args: readonly TemplateArg[]): string =>
  args.map((arg) => (arg.kind === "value" ? `=${arg.value}:${arg.type.id}` : keyOf(arg))).join();

export const keyOfAll = (args: readonly TemplateArg[]): string => args.map(keyOf).join();
