// `new`, `delete` and `throw`: the expressions that call the run time.
import { hasRole } from "../model/roles";
import type * as ast from "../../syntax/ast";
import { isComplete } from "../classes/class-body";
import { sizeOf } from "../classes/layout";
import { destructorOf, needsDestruction } from "../classes/special-members";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { constant, prvalue, retype, type Expr } from "../model/tree";
import {
  arrayOf,
  decayed,
  functionOf,
  innermostElement,
  pointerTo,
  SIZE,
  VOID,
  VOID_POINTER,
  type Type,
} from "../model/types";
import { lookUpInClass, requireKnown } from "../names/lookup";
import { newLocal } from "../names/signatures";
import { typeDeclared } from "../statements/declared-type";
import { builtinBinary } from "./builtin-operators";
import { buildCall, callRuntime, typeToken } from "./calls";
import { arithmeticOperand, convertScalar, describe, rvalueOf, toBool } from "./coercion";
import { concreteType, typeArguments, typeExpression } from "./expressions";
import { copyInit, defaultInit, initializeWith, valueInit } from "./initialization";
import { variableExpression } from "./members";
import { discarded } from "./operators";
import { bestFunction } from "./overloads";

const sizeConstant = (value: number, node: ast.Node): Expr => constant(BigInt(value), SIZE, node);

/** Evaluates `value` once, for an expression that uses it several times. */
export function withValue(value: Expr, scope: Scope, build: (value: Expr) => Expr): Expr {
  const variable = newLocal("", value.type, scope, undefined);
  const body = build(rvalueOf(variableExpression(variable, value.node)));
  return { type: body.type, category: body.category, node: body.node, kind: "let", variable, value, body };
}

/** Calls the class's own `operator new` or `operator delete`, where it has one. */
function callClassOperator(
  type: Type,
  name: string,
  argumentLists: readonly (readonly Expr[])[],
  node: ast.Node,
): Expr | undefined {
  const functions =
    type.kind === "class" && isComplete(type.entity)
      ? lookUpInClass(type.entity, name).filter((entity) => entity.kind === "function")
      : [];
  for (const args of argumentLists) {
    const match = bestFunction(functions, args);
    if (match) return buildCall(match.fn, undefined, args, node);
  }
  return undefined;
}

export function allocate(type: Type, count: Expr, scope: Scope, node: ast.Node): Expr {
  const bytes = builtinBinary("*", count, sizeConstant(sizeOf(type), node), node);
  return retype(callRuntime(["__dl_allocate"], [bytes, typeToken(type, node), count], scope, node), pointerTo(type));
}

export const release = (pointer: Expr, scope: Scope, node: ast.Node): Expr =>
  callRuntime(["__dl_free"], [retype(pointer, VOID_POINTER)], scope, node);

export const emplace = (pointer: Expr, init: Expr, node: ast.Node): Expr =>
  prvalue({ kind: "emplace", pointer, init }, pointer.type, node);

export const typeCount = (length: ast.Expression, scope: Scope): Expr =>
  convertScalar(arithmeticOperand(typeExpression(length, scope)), SIZE);

function storageFor(node: ast.Expression & { kind: "new" }, type: Type, count: Expr | undefined, scope: Scope): Expr {
  requireKnown(innermostElement(type));
  const placement = typeArguments(node.placement, scope);
  const name = count ? "operator new[]" : "operator new";
  const size = sizeConstant(sizeOf(type), node);
  const args = [count ? builtinBinary("*", count, size, node) : size, ...placement];
  const own = node.global || count ? undefined : callClassOperator(type, name, [args], node);
  if (own) return retype(own, pointerTo(type));
  const declared = placement.length > 0 ? scope.world.global.own(name) : [];
  const placed = bestFunction(
    declared.filter((entity) => entity.kind === "function"),
    args,
  )?.fn;
  if (placed && !placed.scope.library) return retype(buildCall(placed, undefined, args, node), pointerTo(type));
  const place = placement.length === 1 ? rvalueOf(placement[0]!) : undefined;
  if (place?.type.kind === "pointer") return retype(place, pointerTo(type));
  const isNothrow = place?.type.kind === "class" && hasRole(place.type.entity, "nothrow");
  if (placement.length > 0 && !isNothrow) fail("this form of placement new is not supported", node);
  return allocate(type, count ?? sizeConstant(1, node), scope, node);
}

export function typeNew(node: ast.Expression & { kind: "new" }, scope: Scope): Expr {
  const { type: written, initializer } = node;
  if (written.kind !== "array") {
    const { type, init } = typeDeclared({ ...node, kind: "variable", type: written }, scope);
    const created = emplace(storageFor(node, type, undefined, scope), init!, node);
    return type.kind === "array" ? retype(created, decayed(type)) : created;
  }
  const element = concreteType(written.inner, scope);
  const hasList = initializer && initializer.style !== "parentheses";
  const listed = hasList ? initializeWith(arrayOf(element, undefined), initializer, scope, node) : undefined;
  const given = listed?.type.kind === "array" ? listed.type.length! : 0;
  return withValue(written.length ? typeCount(written.length, scope) : sizeConstant(given, node), scope, (count) => {
    let pointer = storageFor(node, element, count, scope);
    if (listed) pointer = retype(emplace(retype(pointer, pointerTo(listed.type)), listed, node), pointer.type);
    const isFullyListed =
      !written.length || (listed && written.length.kind === "number" && Number(written.length.text) === given);
    if (isFullyListed) return pointer;
    const init = initializer ? valueInit(element, node) : defaultInit(element, node);
    return prvalue({ kind: "emplace", pointer, init, count, listed: given }, pointer.type, node);
  });
}

export function typeDelete(node: ast.Expression & { kind: "delete" }, scope: Scope): Expr {
  const operand = arithmeticOperand(typeExpression(node.operand, scope));
  if (operand.type.kind !== "pointer") return fail(`${describe(operand)} cannot be deleted`, node);
  const { target } = operand.type;
  requireKnown(target);
  return withValue(operand, scope, (pointer) => {
    const raw = retype(pointer, VOID_POINTER);
    const isDefined = target.kind !== "class" || isComplete(target.entity);
    const own =
      node.array || !isDefined
        ? undefined
        : callClassOperator(target, "operator delete", [[raw], [raw, sizeConstant(sizeOf(target), node)]], node);
    let whenTrue = own ?? release(pointer, scope, node);
    if (isDefined && needsDestruction(target)) {
      const how = node.array ? { count: callRuntime(["__dl_allocated_count"], [raw], scope, node) } : { virtual: true };
      whenTrue = prvalue(
        { kind: "comma", left: prvalue({ kind: "destroy", pointer, ...how }, VOID, node), right: whenTrue },
        VOID,
        node,
      );
    }
    return prvalue(
      { kind: "conditional", condition: toBool(pointer), whenTrue, whenFalse: discarded(pointer) },
      VOID,
      node,
    );
  });
}

/** The `void (*)(void*)` that destroys an object of `type`, or null. */
export function destroyer(type: Type, node: ast.Node): Expr {
  const signature = functionOf(VOID, [VOID_POINTER]);
  if (type.kind !== "class" || !needsDestruction(type)) return constant(0n, pointerTo(signature), node);
  const operand: Expr = { kind: "function", fn: destructorOf(type.entity), type: signature, category: "lvalue", node };
  return prvalue({ kind: "addressOf", operand }, pointerTo(signature), node);
}

export function typeThrow(node: ast.Expression & { kind: "throw" }, scope: Scope): Expr {
  const never = (operand: Expr): Expr => prvalue({ kind: "never", operand }, VOID, node);
  if (!node.operand) return never(callRuntime(["__dl_rethrow"], [], scope, node));
  const value = typeExpression(node.operand, scope);
  const type = decayed(rvalueOf(value).type);
  const object = retype(
    emplace(allocate(type, sizeConstant(1, node), scope, node), copyInit(type, value), node),
    VOID_POINTER,
  );
  return never(callRuntime(["__dl_throw"], [object, typeToken(type, node), destroyer(type, node)], scope, node));
}
