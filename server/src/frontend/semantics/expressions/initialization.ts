// The forms of initialisation. Each gives a prvalue of the type; or, for a reference, the glvalue that it binds to.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { bodyOf } from "../classes/class-body";
import { constructorsOf, generatedKind, isAggregate } from "../classes/special-members";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { typeName } from "../model/type-names";
import { addressOf, constant, materialize, prvalue, retype, type Expr, type ExprOf } from "../model/tree";
import { arrayOf, constOf, innermostElement, pointerTo, SIZE, UNTYPED, type Type } from "../model/types";
import { requireKnown } from "../names/lookup";
import { aggregateInit, isStringFor, stringInit } from "./aggregates";
import { buildConstruct, describeArguments } from "./calls";
import { coerce, convertBy } from "./coercion";
import { byConversionFunction, listConstructor, listElement, Rank, relation } from "./conversions";
import { typeInitializers } from "./undeclared-calls";
import { bestFunction } from "./overloads";

function eachElement(type: Type & { kind: "array" }, filler: Expr, node: ast.Node): Expr {
  const isPlain = filler.kind === "zero" || filler.kind === "uninitialized";
  return prvalue(isPlain ? { kind: filler.kind } : { kind: "aggregate", elements: [], filler }, type, node);
}

export function defaultInit(type: Type, node: ast.Node): Expr {
  if (type.kind === "array") return eachElement(type, defaultInit(type.element, node), node);
  if (type.kind !== "class") return prvalue({ kind: "uninitialized" }, type, node);
  const match =
    bestFunction(constructorsOf(type.entity), []) ?? fail(`'${typeName(type)}' has no default constructor`, node);
  return buildConstruct(type, match.fn, [], node);
}

export function valueInit(type: Type, node: ast.Node): Expr {
  if (type.kind === "array") return eachElement(type, valueInit(type.element, node), node);
  if (type.kind === "reference") fail("a reference needs an initialiser", node);
  const init = defaultInit(type, node);
  if (init.kind === "uninitialized") return prvalue({ kind: "zero" }, type.plain, node);
  return init.kind === "construct" && !("category" in init.callee) && generatedKind(init.callee)
    ? { ...init, zeroFirst: true }
    : init;
}

export function copyInit(type: Type, expr: Expr): Expr {
  if (expr.kind === "braces" && type.kind !== "reference") return listInit(type, expr);
  return type.kind === "array" && isStringFor(type, expr) ? stringInit(type, expr) : coerce(expr, type);
}

export function directInit(type: Type, args: readonly Expr[], node: ast.Node): Expr {
  requireKnown(innermostElement(type));
  if (args.length === 0) return valueInit(type, node);
  const only = args.length === 1 ? args[0] : undefined;
  if (type.kind !== "class") {
    if (!only) return fail(`'${typeName(type)}' takes one initialiser`, node);
    const conversion = byConversionFunction(only, type, true);
    return conversion ? convertBy(only, type, conversion) : copyInit(type, only);
  }
  if (only?.category === "prvalue" && only.type.plain === type.plain) return only;
  if (only?.type.plain === type.plain && isC(node)) return prvalue({ kind: "copy", source: only }, type.plain, node);
  const match = bestFunction(constructorsOf(type.entity), args);
  if (match) return buildConstruct(type, match.fn, args, node);
  const conversion = only && byConversionFunction(only, type, true);
  if (conversion?.then?.rank === Rank.Exact) return convertBy(only!, type, conversion);
  if (type.entity.lostBase) throw type.entity.lostBase;
  if (type.entity.scope.world.standard >= 2020 && isAggregate(type.entity) && !(only && relation(only.type, type)))
    return aggregateInit(type, prvalue({ kind: "braces", elements: args }, UNTYPED, node) as ExprOf<"braces">);
  return fail(`no constructor of '${typeName(type)}' takes ${describeArguments(args)}`, node);
}

function initializerList(type: Type & { kind: "class" }, element: Type, list: ExprOf<"braces">): Expr {
  const { node } = list;
  const items = aggregateInit(arrayOf(constOf(element), list.elements.length), list);
  const first = retype(addressOf(materialize(items)), pointerTo(constOf(element)));
  const [start, size] = bodyOf(type.entity).fields;
  const elements = [
    { place: start!, init: first },
    { place: size!, init: constant(BigInt(list.elements.length), SIZE, node) },
  ];
  return prvalue({ kind: "aggregate", elements }, type.plain, node);
}

export function listInit(type: Type, list: ExprOf<"braces">): Expr {
  const { elements, node } = list;
  const only = elements.length === 1 ? elements[0] : undefined;
  if (type.kind === "array") return isStringFor(type, only) ? stringInit(type, only) : aggregateInit(type, list);
  if (type.kind === "reference") return coerce(only && relation(only.type, type.target) ? only : list, type);
  if (type.kind !== "class") {
    if (type.kind === "enum" && only?.type.kind === "integer")
      return prvalue({ kind: "convert", operand: coerce(only, only.type) }, type.plain, node);
    return directInit(type, elements, node);
  }
  const element = listElement(type);
  if (only && relation(only.type, type) && (element ?? isAggregate(type.entity)))
    return directInit(type, elements, node);
  if (element) return initializerList(type, element, list);
  if (isAggregate(type.entity)) return aggregateInit(type, list);
  const chosen = listConstructor(type.entity, list);
  if (chosen && chosen.args !== elements) return buildConstruct(type, chosen.match.fn, chosen.args, node);
  const init = directInit(type, elements, node);
  return init.kind === "construct" && init !== only ? { ...init, order: "leftToRight" } : init;
}

export function initializeFrom(
  type: Type,
  style: ast.Initializer["style"],
  args: readonly Expr[],
  node: ast.Node,
): Expr {
  if (style === "parentheses") return directInit(type, args, node);
  const value = args[0]!;
  const init = value.kind === "braces" ? listInit(type, value) : copyInit(type, value);
  // A constructor's call is shown at what it initialises.
  return init.kind === "construct" && style === "braces" ? { ...init, node } : init;
}

export const initializeWith = (
  type: Type,
  initializer: ast.Initializer | undefined,
  scope: Scope,
  node: ast.Node,
): Expr =>
  initializer
    ? initializeFrom(type, initializer.style, typeInitializers(initializer.args, type, scope), node)
    : defaultInit(type, node);

/** Lets the temporary that a reference or a `std::initializer_list` binds to live as long as that does. */
export function extendTemporary(init: Expr, lifetime: "local" | "static"): void {
  if (init.kind === "materialize") {
    init.extended = lifetime;
    extendTemporary(init.operand, lifetime);
  } else if (init.kind === "aggregate") {
    for (const element of init.elements) {
      const { init: inner } = element;
      const isListStorage = listElement(init.type) && inner.kind === "retype" && inner.operand.kind === "addressOf";
      extendTemporary(isListStorage ? (inner.operand as ExprOf<"addressOf">).operand : inner, lifetime);
    }
  } else if (init.category !== "prvalue") {
    if (init.kind === "retype" || init.kind === "shift") extendTemporary(init.operand, lifetime);
    else if (init.kind === "field") extendTemporary(init.object, lifetime);
    else if (init.kind === "comma") extendTemporary(init.right, lifetime);
  }
}
