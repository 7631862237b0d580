// C++ types and template arguments. Types are interned, so they compare with `===`.
import type { BuiltinName } from "../../syntax/ast";
import type { AliasTemplate, ClassEntity, ClassTemplate, EnumEntity } from "./entities";
import type { Expr } from "./tree";

interface Common {
  readonly id: number;
  readonly isConst: boolean;
  /** Holds a template parameter: a pattern for deduction, never the type of an expression. */
  readonly dependent: boolean;
  /** The same type without `const`. */
  plain: Type;
  /** The types made from this one. */
  derived: Map<string, Type> | undefined;
}

interface FunctionShape {
  readonly kind: "function";
  readonly returns: Type;
  readonly parameters: readonly Type[];
  readonly variadic: boolean;
  readonly constThis: boolean;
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
  | { readonly kind: "unknown"; readonly reason: string; readonly unseen: boolean }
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
  | { readonly kind: "address"; readonly expr: Expr; readonly key: string }
  | { readonly kind: "template"; readonly entity: ClassTemplate | AliasTemplate }
  | { readonly kind: "pack"; readonly elements: readonly TemplateArg[] };

let lastId = 0;
export const freshId = (): number => ++lastId;

export function makeType(shape: Shape, dependent = false, isConst = false): Type {
  const type = { id: freshId(), isConst, dependent, plain: undefined, derived: undefined, ...shape } as unknown as Type;
  type.plain = type;
  return type;
}

function derive(from: Type, key: string, make: () => Type): Type {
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
export const UNSIGNED = BUILTIN["unsigned int"];
export const SIZE = BUILTIN["unsigned long"];
export const NULLPTR = makeType({ kind: "nullptr" });
export const UNTYPED = makeType({ kind: "untyped" });
export const NONDEDUCED = makeType({ kind: "nondeduced" }, true);

export function constOf(type: Type): Type {
  if (type.isConst || type.kind === "reference" || type.kind === "function") return type;
  if (type.kind === "array") return arrayOf(constOf(type.element), type.lengthPattern ?? type.length);
  return derive(type, "c", () => ({ ...type, id: freshId(), isConst: true, plain: type, derived: undefined }));
}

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
    const type = makeType(shape, element.dependent || typeof length === "object", element.isConst);
    if (element.isConst) type.plain = arrayOf(element.plain, length);
    return type;
  };
  return typeof length === "object" ? make() : derive(element, `[${length ?? ""}`, make);
}

export const memberPointerTo = (owner: Type, target: Type): Type =>
  derive(youngest([owner, target]), `m${owner.id},${target.id}`, () =>
    makeType({ kind: "memberPointer", owner, target }, owner.dependent || target.dependent),
  );

export function functionOf(
  returns: Type,
  parameters: readonly Type[],
  variadic = false,
  constThis = false,
): FunctionType {
  const parts = [returns, ...parameters];
  const key = `(${parts.map((part) => part.id).join()}${variadic ? "." : ""}${constThis ? "c" : ""}`;
  const dependent = parts.some((part) => part.dependent);
  return derive(youngest(parts), key, () =>
    makeType({ kind: "function", returns, parameters, variadic, constThis }, dependent),
  ) as FunctionType;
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

export const flattened = (args: readonly TemplateArg[]): TemplateArg[] =>
  args.flatMap((arg) => (arg.kind === "pack" ? arg.elements : [arg]));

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
  args.map((arg) => keyOf(arg.kind === "value" ? { ...arg, isAuto: true } : arg)).join();

export const keyOfAll = (args: readonly TemplateArg[]): string => args.map(keyOf).join();
