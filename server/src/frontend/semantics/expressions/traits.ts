// The questions about types that the front end answers: GCC's `__is_empty(T)`, and our headers' `__dl_is_empty<T>`.
import type { Node } from "../../syntax/ast";
import { accessOf, isAccessible, isPublicBase, usesForbidden } from "../classes/access";
import { allBases, basesOf, bodyOf, derivesFrom, isComplete, isUnion } from "../classes/class-body";
import { isDynamic, isEmpty, isPolymorphic, sizeOf } from "../classes/layout";
import {
  destructorOf,
  isAggregate,
  isDeleted,
  isTrivial,
  isTriviallyCopyable,
  memberFor,
  needsDestruction,
  partTypes,
} from "../classes/special-members";
import { isAbstract, isVirtual } from "../classes/virtuals";
import type { ClassEntity } from "../model/entities";
import { fail, STILL_DEPENDENT, substituted } from "../model/errors";
import { Scope } from "../model/scope";
import { constant, someWithin, type Expr } from "../model/tree";
import {
  BOOL,
  constOf,
  innermostElement,
  isDependent,
  isScalar,
  isType,
  referenceTo,
  withoutReference,
  type TemplateArg,
  type Type,
} from "../model/types";
import { underlyingType } from "../names/enums";
import { fieldType } from "../names/variables";
import { instantiating } from "../templates/class-templates";
import { coerce } from "./coercion";
import { valueOfType } from "./conversions";
import { directInit } from "./initialization";
import { mayThrow } from "./noexcept";
import { typeAssignment } from "./operators";

type Trait = (type: Type, others: readonly Type[], node: Node) => boolean;

/** What a trait asks of the code that does the thing. */
type Quality = (expr: Expr) => boolean;

const isPossible: Quality = () => true;
const isSafe: Quality = (expr) => !mayThrow(expr);
const callsNothing: Quality = (expr) => !someWithin(expr, ({ kind }) => kind === "call" || kind === "construct");

function meets(quality: Quality, make: () => Expr): boolean {
  const expr = substituted(make);
  return expr !== undefined && !usesForbidden(expr) && quality(expr);
}

const ofClass =
  (test: (entity: ClassEntity) => boolean): Trait =>
  (type) =>
    type.kind === "class" && test(type.entity);

/** True of scalars; of an array as of its elements. */
const ofObject =
  (test: (entity: ClassEntity) => boolean): Trait =>
  (type) => {
    const element = innermostElement(type);
    return element.kind === "class" ? test(element.entity) : isScalar(element);
  };

function isSigned(type: Type): boolean {
  if (type.kind === "enum") return isSigned(underlyingType(type.entity));
  return type.kind === "float" || (type.kind === "integer" && type.signed);
}

function isDestructible(type: Type): boolean {
  const element = innermostElement(type);
  if (type.kind === "array" && type.length === undefined) return false;
  if (element.kind !== "class") return element.kind !== "void" && element.kind !== "function";
  const destructor = destructorOf(element.entity);
  return !isDeleted(destructor) && isAccessible(destructor);
}

/** Whether getting from one to the other passes to a base that is not public. */
function crossesHiddenBase(from: Type, to: Type): boolean {
  const [source, target] = [withoutReference(from), withoutReference(to)];
  if (source.kind === "pointer" && target.kind === "pointer") return crossesHiddenBase(source.target, target.target);
  if (source.kind !== "class" || target.kind !== "class") return false;
  return derivesFrom(source.entity, target.entity) && !isPublicBase(source.entity, target.entity);
}

const isInstantiable = (type: Type): boolean =>
  isDestructible(type) && !(type.kind === "class" && isAbstract(type.entity));

const constructs =
  (quality: Quality): Trait =>
  (type, args, node) => {
    if (args.some(({ kind }) => kind === "void") || (args[0] && crossesHiddenBase(args[0], type))) return false;
    if (!substituted(() => isInstantiable(type)) || (quality === callsNothing && needsDestruction(type))) return false;
    const values = args.map((arg) => valueOfType(arg, node));
    return meets(quality, () => directInit(type, values, node));
  };

const assigns =
  (quality: Quality): Trait =>
  (target, [source], node) => {
    if (target.kind === "void" || source!.kind === "void") return false;
    return meets(quality, () => typeAssignment(valueOfType(target, node), valueOfType(source!, node), node));
  };

const converts =
  (quality: Quality): Trait =>
  (from, [to], node) => {
    if (from.kind === "void" || to!.kind === "void") return from.plain === to!.plain;
    if (to!.kind === "array" || to!.kind === "function" || crossesHiddenBase(from, to!)) return false;
    return meets(quality, () => coerce(valueOfType(from, node), to!)) && isInstantiable(to!);
  };

const copies =
  (trait: Trait): Trait =>
  (type, _, node) =>
    trait(type, [referenceTo(constOf(type))], node);
const toLvalue =
  (trait: Trait): Trait =>
  (type, others, node) =>
    trait(referenceTo(type), others, node);

const hasTrivialDefault = (entity: ClassEntity): boolean => isTrivial(memberFor(entity, "default"));
const isTrivialClass = (entity: ClassEntity): boolean => isTriviallyCopyable(entity) && hasTrivialDefault(entity);

function isStandardLayout(entity: ClassEntity): boolean {
  const { fields } = bodyOf(entity);
  const holders = [entity, ...allBases(entity)].filter((each) => bodyOf(each).fields.length > 0);
  const isStandard = (type: Type): boolean =>
    type.kind === "class" ? isStandardLayout(type.entity) : type.kind !== "reference";
  return (
    !isDynamic(entity) &&
    holders.length <= 1 &&
    new Set(fields.map(accessOf)).size <= 1 &&
    partTypes(entity).every(isStandard)
  );
}

/** The bytes that hold a value, where equal values have equal bytes. */
function significantBytes(type: Type): number {
  if (type.kind === "array") return significantBytes(type.element) * (type.length ?? 0);
  if (type.kind !== "class") return isScalar(type) && type.kind !== "float" ? sizeOf(type) : 0;
  if (!isTriviallyCopyable(type.entity)) return 0;
  const parts = [
    ...basesOf(type.entity).map(({ entity }) => entity.type),
    ...bodyOf(type.entity).fields.map(fieldType),
  ];
  return parts.reduce((sum, part) => sum + significantBytes(part), 0);
}

/** Made on first use, since the modules that answer may still be loading when this one is. */
let traits: Readonly<Record<string, Trait | undefined>> | undefined;

const allTraits = (): Record<string, Trait> => ({
  is_same: (type, [other]) => type === other,
  is_same_as: (type, [other]) => type === other,
  builtin_types_compatible_p: (type, [other]) => type.plain === other?.plain,
  is_base_of: (base, [derived]) =>
    base.kind === "class" &&
    derived?.kind === "class" &&
    (base.entity === derived.entity ? !isUnion(base.entity) : derivesFrom(derived.entity, base.entity)),
  is_convertible: converts(isPossible),
  is_nothrow_convertible: converts(isSafe),
  is_constructible: constructs(isPossible),
  is_nothrow_constructible: constructs(isSafe),
  is_trivially_constructible: constructs(callsNothing),
  is_assignable: assigns(isPossible),
  is_nothrow_assignable: assigns(isSafe),
  is_trivially_assignable: assigns(callsNothing),
  is_destructible: isDestructible,
  is_trivially_destructible: (type) => !needsDestruction(type),
  has_trivial_destructor: (type) => !needsDestruction(type),
  has_trivial_constructor: ofObject(hasTrivialDefault),
  has_trivial_copy: (type, others, node) =>
    type.kind === "reference" || ofObject((entity) => isTrivial(memberFor(entity, "copy")))(type, others, node),
  has_trivial_assign: (type, others, node) =>
    !type.isConst && ofObject((entity) => isTrivial(memberFor(entity, "copyAssign")))(type, others, node),
  has_nothrow_constructor: constructs(isSafe),
  has_nothrow_copy: copies(constructs(isSafe)),
  has_nothrow_assign: copies(toLvalue(assigns(isSafe))),
  has_virtual_destructor: ofClass((entity) => isVirtual(destructorOf(entity))),
  has_unique_object_representations: (type) => significantBytes(type) === sizeOf(type),
  is_class: ofClass((entity) => !isUnion(entity)),
  is_union: ofClass(isUnion),
  is_enum: (type) => type.kind === "enum",
  is_function: (type) => type.kind === "function",
  is_integral: (type) => type.kind === "integer",
  is_floating_point: (type) => type.kind === "float",
  is_signed: isSigned,
  is_polymorphic: ofClass(isPolymorphic),
  is_abstract: ofClass(isAbstract),
  is_final: ofClass((entity) => isComplete(entity) && entity.definition?.node.final === true),
  is_empty: ofClass(isEmpty),
  is_aggregate: (type) => type.kind === "array" || (type.kind === "class" && isAggregate(type.entity)),
  is_literal_type: (type) => !needsDestruction(type),
  is_trivially_copyable: ofObject(isTriviallyCopyable),
  is_trivial: ofObject(isTrivialClass),
  is_standard_layout: ofObject(isStandardLayout),
  is_pod: ofObject((entity) => isTrivialClass(entity) && isStandardLayout(entity)),
});

export function typeTrait(name: string, args: readonly TemplateArg[], scope: Scope, node: Node): Expr {
  if (args.some(isDependent)) throw STILL_DEPENDENT;
  const trait = (traits ??= allTraits())[name.slice(name.startsWith("__dl_") ? "__dl_".length : "__".length)];
  const [first, ...others] = args.filter(isType);
  if (!trait || !first) return fail(`'${name}' needs a type`, node);
  return constant(instantiating(scope.world, () => trait(first, others, node)) ? 1n : 0n, BOOL, node);
}
