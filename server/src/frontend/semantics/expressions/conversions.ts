// Finds and ranks implicit conversion sequences, without building them.
import { hasRole } from "../model/roles";
import { isC } from "../../syntax/ast";
import { allBases, bodyOf, classTags, derivesFrom, isComplete } from "../classes/class-body";
import { anyObject, constructorsOf, isAggregate } from "../classes/special-members";
import { fact, type ClassEntity, type FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import { resultOf, type Expr, type ExprOf } from "../model/tree";
import {
  BOOL,
  BUILTIN,
  coversQualifiers,
  decayed,
  DOUBLE,
  isArithmetic,
  isNumeric,
  isScalar,
  isType,
  VOID_POINTER,
  withoutReference,
  type Qualifiers,
  type Type,
} from "../model/types";
import { lastPart } from "../names/declare";
import { underlyingType } from "../names/enums";
import { functionTypeOf, returnTypeOf, sameSignature, signatureOf } from "../names/signatures";
import { meetsConstraint } from "../templates/constraints";
import { candidatesNamed, specializeConversion, specializeForType } from "../templates/function-templates";
import { compareConversionTemplates } from "../templates/ordering";
import { aggregateInit } from "./aggregates";
import { genericConversion } from "./lambdas";
import { bestFunction, isExplicit, objectConversion, type Match } from "./overloads";
import { promoted } from "./promotions";

export enum Rank {
  Exact,
  Promotion,
  Standard,
  User,
  Ellipsis,
}

export interface Conversion {
  readonly rank: Rank;
  /** Breaks ties within a rank: a base further away, `void*` and `bool` are each worse. */
  readonly distance?: number;
  /** The reference that is bound. */
  readonly reference?: Type & { kind: "reference" };
  /** How many qualifiers a pointer gains. */
  readonly qualifies?: number;
  readonly toList?: boolean;
  /** The constructor or conversion function, and the standard conversion that follows it. */
  readonly user?: Match;
  readonly then?: Conversion;
}

const EXACT: Conversion = { rank: Rank.Exact };
const PROMOTION: Conversion = { rank: Rank.Promotion };
const STANDARD: Conversion = { rank: Rank.Standard };
const TO_VOID_POINTER: Conversion = { rank: Rank.Standard, distance: 1000 };
const POINTER_TO_BOOL: Conversion = { rank: Rank.Standard, distance: 2000 };
const ONLY_IN_C: Conversion = { rank: Rank.Standard, distance: 3000 };
const BY_USER: Conversion = { rank: Rank.User };
export const ELLIPSIS: Conversion = { rank: Rank.Ellipsis };

const qualifierCount = ({ isConst, isVolatile }: Qualifiers): number => Number(isConst) + Number(isVolatile);

/** Negative where `a` has fewer than `b`, and none that `b` lacks. */
const compareQualifiers = (a: Qualifiers, b: Qualifiers): number =>
  Number(coversQualifiers(a, b)) - Number(coversQualifiers(b, a));

/** Negative where `a` is the better. */
export function compareConversions(a: Conversion, b: Conversion): number {
  if (a.toList !== b.toList) return Number(b.toList ?? false) - Number(a.toList ?? false);
  if (a.rank !== b.rank) return a.rank - b.rank;
  if (a.rank === Rank.User)
    return a.user?.fn === b.user?.fn && a.then && b.then ? compareConversions(a.then, b.then) : 0;
  const order = (a.distance ?? 0) - (b.distance ?? 0) || (a.qualifies ?? 0) - (b.qualifies ?? 0);
  if (order !== 0 || !a.reference || !b.reference) return order;
  if (a.reference.rvalue !== b.reference.rvalue) return a.reference.rvalue ? -1 : 1;
  const [mine, theirs] = [a.reference.target, b.reference.target];
  return mine.plain === theirs.plain ? compareQualifiers(mine, theirs) : 0;
}

/** Exact for the same type, a conversion for a base of it, and undefined otherwise. Ignores qualifiers. */
export function relation(from: Type, to: Type): Conversion | undefined {
  if (from.plain === to.plain) return EXACT;
  if (from.kind === "array" && to.kind === "array")
    return to.length === undefined && from.element.plain === to.element.plain ? EXACT : undefined;
  if (from.kind !== "class" || to.kind !== "class" || !derivesFrom(from.entity, to.entity)) return undefined;
  // A base that has more bases of its own lies nearer.
  return { rank: Rank.Standard, distance: allBases(from.entity).length - allBases(to.entity).length };
}

export const isNullConstant = (expr: Expr): boolean =>
  expr.type.kind === "nullptr" || (expr.kind === "constant" && expr.literalZero === true);

function onlyQualifies(from: Type, to: Type): boolean {
  if (!coversQualifiers(to, from)) return false;
  return (
    from.plain === to.plain ||
    (from.kind === "pointer" && to.kind === "pointer" && to.isConst && onlyQualifies(from.target, to.target))
  );
}

function pointerConversion(from: Type, to: Type, expr: Expr): Conversion | undefined {
  const qualifies = qualifierCount(to) - qualifierCount(from);
  if (onlyQualifies(from, to)) return { rank: Rank.Exact, qualifies: qualifies || 1 };
  // Compilers still let a string literal become a `char*`.
  if (expr.kind === "string" && from.plain === to) return { rank: Rank.Standard, distance: 500 };
  if (!coversQualifiers(to, from)) return undefined;
  if (to.kind === "void") return from.kind === "function" ? undefined : { ...TO_VOID_POINTER, qualifies };
  const related = relation(from, to);
  return related && { ...related, qualifies };
}

/** The function that a name means where a pointer, reference or member pointer of type `to` is wanted. */
export function functionFor(expr: ExprOf<"overloads">, to: Type): FunctionEntity | undefined {
  const target = to.kind === "pointer" || to.kind === "memberPointer" ? to.target : to;
  if (target.kind !== "function") return undefined;
  const fits = (fn: FunctionEntity | undefined): boolean =>
    fn?.hasThis === (to.kind === "memberPointer") && tentatively(() => functionTypeOf(fn)) === target;
  const templates = expr.functions.filter((fn) => fn.templateParameters);
  return (
    candidatesNamed(expr).find(fits) ??
    templates.map((fn) => specializeForType(fn, expr.explicitArgs, target)).find(fits)
  );
}

/** The function, where a name can mean only one. */
export function soleFunction(expr: ExprOf<"overloads">): FunctionEntity | undefined {
  const [first, ...others] = candidatesNamed(expr);
  return first && others.every((other) => sameSignature(signatureOf(other), signatureOf(first))) ? first : undefined;
}

/** C also converts between any two pointers, and between those, enumerations and integers. */
function conversionOfC(expr: Expr, to: Type): Conversion | undefined {
  const from = expr.kind === "overloads" ? VOID_POINTER : decayed(expr.type);
  const mixesFloat =
    [from, to].some(({ kind }) => kind === "float") && [from, to].some(({ kind }) => kind === "pointer");
  return isScalar(from) && isScalar(to) && !mixesFloat ? ONLY_IN_C : undefined;
}

/** To a type that is neither a class nor a reference. */
function standardConversion(expr: Expr, target: Type): Conversion | undefined {
  const to = target.plain;
  if (expr.kind === "overloads") {
    if (to === BOOL) return soleFunction(expr) && POINTER_TO_BOOL;
    return functionFor(expr, to) && EXACT;
  }
  const from = decayed(expr.type);
  if (from === to) return EXACT;
  if (isArithmetic(to) && isNumeric(from)) {
    if (from.kind === "enum" && from.entity.node.underlying && underlyingType(from.entity) === to) return PROMOTION;
    if (promoted(from) === to) return { rank: Rank.Promotion, distance: 1 };
    return from === BUILTIN.float && to === DOUBLE ? PROMOTION : STANDARD;
  }
  if (to === BOOL) return from.kind === "pointer" || from.kind === "memberPointer" ? POINTER_TO_BOOL : undefined;
  if (to.kind !== "pointer" && to.kind !== "memberPointer" && to.kind !== "nullptr") return undefined;
  if (isNullConstant(expr)) return STANDARD;
  if (to.kind === "pointer" && from.kind === "pointer") return pointerConversion(from.target, to.target, expr);
  if (to.kind === "memberPointer" && from.kind === "memberPointer" && onlyQualifies(from.target, to.target))
    return relation(to.owner, from.owner);
  return undefined;
}

/** The conversion functions of a class and its bases, without those that are hidden. */
export const conversionFunctions = (entity: ClassEntity): readonly FunctionEntity[] =>
  fact(entity, "conversions", () => {
    const visible: FunctionEntity[] = [];
    for (const owner of [entity, ...allBases(entity)]) {
      for (const fn of bodyOf(owner).conversions) {
        if (!fn.templateParameters && !tentatively(() => returnTypeOf(fn))) continue;
        const hides = (other: FunctionEntity): boolean =>
          other.owner !== owner &&
          !other.templateParameters &&
          !fn.templateParameters &&
          returnTypeOf(other) === returnTypeOf(fn);
        if (!visible.some(hides)) visible.push(fn);
      }
    }
    return visible;
  });

export const resultOfCalling = (fn: FunctionEntity, at: Expr): Expr =>
  resultOf({ kind: "uninitialized" }, returnTypeOf(fn), at.node);

/** Negative where the conversion function `a` is the less general. */
const compareGenerality = (a: FunctionEntity, b: FunctionEntity): number =>
  a.primary && b.primary ? compareConversionTemplates(b.primary, a.primary) : Number(!!a.primary) - Number(!!b.primary);

/** The best conversion function of `expr` towards `to`. `explicit` admits the explicit ones. */
export function byConversionFunction(expr: Expr, to: Type, explicit = false): Conversion | undefined {
  if (expr.type.kind !== "class" || !isComplete(expr.type.entity)) return undefined;
  let best: { conversion: Conversion; cost: Conversion } | undefined;
  const { entity } = expr.type;
  const generic = entity.isClosure ? genericConversion(entity, to) : undefined;
  for (const declared of generic ? [generic] : conversionFunctions(entity)) {
    if ((declared.declaration?.explicit && !explicit) || !objectConversion(declared, expr)) continue;
    const fn = declared.templateParameters ? specializeConversion(declared, to) : declared;
    const then = fn && findConversion(resultOfCalling(fn, expr), to, false);
    if (!then || !meetsConstraint(fn) || (isExplicit(fn) && (!explicit || then.rank !== Rank.Exact))) continue;
    // The object is an argument, and so counts before the result does.
    const cost = objectConversion(declared, expr)!;
    const order = best
      ? compareConversions(cost, best.cost) ||
        compareConversions(then, best.conversion.then!) ||
        compareGenerality(fn, best.conversion.user!.fn)
      : -1;
    if (order < 0) best = { conversion: { rank: Rank.User, user: { fn, conversions: [] }, then }, cost };
  }
  return best?.conversion;
}

function userConversion(expr: Expr, to: Type): Conversion | undefined {
  const converted = byConversionFunction(expr, to);
  if (to.kind !== "class" || !isComplete(to.entity)) return converted;
  const match = bestFunction(constructorsOf(to.entity), [expr], { implicitOnly: true, standardOnly: true });
  if (!match || (converted && (match.fn.primary ?? match.conversions[0]!.rank > Rank.Exact))) return converted;
  return { rank: Rank.User, user: match, then: EXACT };
}

/** Accellera's selects of integers are lvalues from a pool. Ours are temporaries, which any reference may bind. */
const isSelect = (type: Type): boolean => type.kind === "class" && classTags(type.entity).includes("select");

function bindReference(expr: Expr, reference: Type & { kind: "reference" }, user: boolean): Conversion | undefined {
  const { target } = reference;
  const takesTemporary = reference.rvalue || (target.isConst && !target.isVolatile);
  const related = relation(expr.type, target);
  if (related) {
    const fits = expr.category === "lvalue" ? !reference.rvalue || target.kind === "function" : takesTemporary;
    if (!fits && !isSelect(expr.type)) return undefined;
    if (coversQualifiers(target, expr.type)) return { ...related, reference };
    // Our headers may take by reference a number that the real ones take by value.
    return target.isConst && isScalar(target) ? { ...STANDARD, reference } : undefined;
  }
  if (expr.kind === "overloads" && target.kind === "function") return functionFor(expr, target) && EXACT;
  const direct = user ? byConversionFunction(expr, reference) : undefined;
  if (!takesTemporary || (direct && relation(withoutReference(returnTypeOf(direct.user!.fn)), target))) return direct;
  const inner = findConversion(expr, target.plain, user);
  if (!inner) return undefined;
  return inner.rank === Rank.User
    ? { ...inner, then: { ...(inner.then ?? EXACT), reference } }
    : { ...inner, reference };
}

/** The element type of a `std::initializer_list`. */
export function listElement(type: Type): Type | undefined {
  const element = type.kind === "class" && hasRole(type.entity, "initializer_list") ? type.entity.args?.[0] : undefined;
  return element && isType(element) ? element : undefined;
}

export function takesList(fn: FunctionEntity): boolean {
  const [first, second] = fn.declaration?.type.parameters ?? [];
  if (!first || (second && !second.defaultValue && !second.pack)) return false;
  let written = first.type;
  while ("inner" in written) written = written.inner;
  if (written.kind !== "named") return false;
  // A template has no signature yet, and our own headers spell the name out.
  if (fn.scope.library || fn.templateParameters) return lastPart(written.name).id === "initializer_list";
  const type = tentatively(() => signatureOf(fn).parameters[0]?.type);
  return type !== undefined && listElement(withoutReference(type)) !== undefined;
}

/** The constructor that a braced list calls, and the arguments that it gets. */
export function listConstructor(
  entity: ClassEntity,
  list: ExprOf<"braces">,
): { match: Match; args: readonly Expr[] } | undefined {
  const constructors = constructorsOf(entity);

  const byDefault = list.elements.length === 0 ? bestFunction(constructors, []) : undefined;
  const whole = byDefault ? undefined : bestFunction(constructors.filter(takesList), [list]);
  if (whole) return { match: whole, args: [list] };
  const standardOnly = list.elements.length === 1 && list.elements[0]!.kind === "braces" ? "copies" : undefined;
  const match = byDefault ?? bestFunction(constructors, list.elements, { standardOnly });
  return match && { match, args: list.elements };
}

function listConversion(list: ExprOf<"braces">, to: Type, user: boolean): Conversion | undefined {
  const { elements } = list;
  const element =
    listElement(to) ?? (to.kind === "array" && elements.length <= (to.length ?? Infinity) ? to.element : undefined);
  if (element) {
    let worst = EXACT;
    for (const each of elements) {
      const conversion = findConversion(each, element, true);
      if (!conversion) return undefined;
      if (conversion.rank > worst.rank) worst = { rank: conversion.rank };
    }
    return to.kind === "array" ? worst : { ...worst, toList: true };
  }
  const only = elements.length === 1 && elements[0]!.kind !== "braces" ? elements[0] : undefined;
  if (to.kind !== "class") return elements.length === 0 ? EXACT : only && findConversion(only, to, user);
  const copied = only && relation(only.type, to);
  if (copied || !user || !isComplete(to.entity)) return copied;
  if (isAggregate(to.entity)) return tentatively(() => aggregateInit(to, list)) && { ...BY_USER, then: EXACT };
  const chosen = listConstructor(to.entity, list);
  return chosen && { rank: Rank.User, user: chosen.match, then: EXACT };
}

/** `user` admits a constructor or a conversion function. */
export function findConversion(expr: Expr, to: Type, user: boolean): Conversion | undefined {
  if (to.kind === "reference") return bindReference(expr, to, user);
  if (expr.kind === "braces") return listConversion(expr, to, user);
  if (to.kind !== "class" && expr.type.kind !== "class")
    return standardConversion(expr, to) ?? (isC(expr.node) ? conversionOfC(expr, to) : undefined);
  return relation(expr.type, to) ?? (user ? userConversion(expr, to) : undefined);
}

/** What `std::declval<T>()` is. */
export const valueOfType = (type: Type, at: Expr["node"]): Expr =>
  anyObject(withoutReference(type), type.kind === "reference" && !type.rvalue ? "lvalue" : "xvalue", at);
