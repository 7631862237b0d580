// The traits and functions of `dl/builtins.h` that the front end itself answers.
import type { Node } from "../../syntax/ast";
import { derivesFrom, isUnion } from "../classes/class-body";
import { isPolymorphic, layoutOf } from "../classes/layout";
import { destructorOf, isAggregate, isTriviallyCopyable, needsDestruction } from "../classes/special-members";
import { isAbstract, isVirtual } from "../classes/virtuals";
import type { ClassEntity, FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import { constant, prvalue, type Expr } from "../model/tree";
import { CHAR, constOf, innermostElement, INT, pointerTo, VOID, type Type } from "../model/types";
import { underlyingType } from "../names/enums";
import { coerce } from "./coercion";
import { valueOfType } from "./conversions";
import { directInit } from "./initialization";
import { mayThrow } from "./noexcept";

type Trait = (type: Type, others: readonly Type[], node: Node) => boolean;

const ofClass =
  (test: (entity: ClassEntity) => boolean): Trait =>
  (type) =>
    type.kind === "class" && test(type.entity);

function isSigned(type: Type): boolean {
  if (type.kind === "enum") return isSigned(underlyingType(type.entity));
  return type.kind === "float" || (type.kind === "integer" && type.signed);
}

function construction(type: Type, args: readonly Type[], node: Node): Expr | undefined {
  if (type.kind === "void" || (type.kind === "class" && isAbstract(type.entity))) return undefined;
  const values = args.map((arg) => valueOfType(arg, node));
  return tentatively(() => directInit(type, values, node));
}

// Each test is wrapped, since its module may still be loading when this one is.
export const TRAITS: ReadonlyMap<string, Trait> = new Map<string, Trait>([
  ["__dl_is_same", (type, [other]) => type === other],
  [
    "__dl_is_base_of",
    (base, [derived]) =>
      base.kind === "class" &&
      derived?.kind === "class" &&
      (base.entity === derived.entity || derivesFrom(derived.entity, base.entity)),
  ],
  [
    "__dl_is_convertible",
    (from, [to], node) =>
      from.kind === "void" || to!.kind === "void"
        ? from.plain === to!.plain
        : !!tentatively(() => coerce(valueOfType(from, node), to!)),
  ],
  ["__dl_is_constructible", (type, args, node) => construction(type, args, node) !== undefined],
  [
    "__dl_constructs_safely",
    (type, args, node) => {
      const made = construction(type, args, node);
      return made !== undefined && !mayThrow(made);
    },
  ],
  ["__dl_is_class", ofClass((entity) => !isUnion(entity))],
  ["__dl_is_union", ofClass((entity) => isUnion(entity))],
  ["__dl_is_enum", (type) => type.kind === "enum"],
  ["__dl_is_function", (type) => type.kind === "function"],
  ["__dl_is_integral", (type) => type.kind === "integer"],
  ["__dl_is_floating_point", (type) => type.kind === "float"],
  ["__dl_is_signed", isSigned],
  ["__dl_is_polymorphic", ofClass((entity) => isPolymorphic(entity))],
  ["__dl_is_aggregate", (type) => type.kind === "array" || (type.kind === "class" && isAggregate(type.entity))],
  ["__dl_has_virtual_destructor", ofClass((entity) => isVirtual(destructorOf(entity)))],
  ["__dl_is_abstract", ofClass((entity) => isAbstract(entity))],
  ["__dl_is_empty", ofClass((entity) => layoutOf(entity).baseSize === 0)],
  [
    "__dl_is_trivially_copyable",
    (type) => {
      const element = innermostElement(type);
      return element.kind === "class" ? isTriviallyCopyable(element.entity) : element.kind !== "reference";
    },
  ],
  ["__dl_is_trivially_destructible", (type) => !needsDestruction(type)],
]);

export function builtinCall(fn: FunctionEntity, node: Node): Expr | undefined {
  if (fn.name === "__dl_type_of")
    return prvalue({ kind: "typeToken", of: fn.templateArgs![0] as Type }, pointerTo(constOf(VOID)), node);
  if (fn.name === "__builtin_unreachable")
    return prvalue({ kind: "never", operand: constant(0n, INT, node) }, VOID, node);
  return fn.name === "__dl_variadic_arguments"
    ? prvalue({ kind: "variadicArguments" }, pointerTo(CHAR), node)
    : undefined;
}
