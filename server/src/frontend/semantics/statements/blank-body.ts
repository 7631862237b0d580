// A body that does the least which a function's type allows. It runs in place of code that we cannot see, or of a stub.
import type { Node } from "../../syntax/ast";
import { allocate, emplace } from "../expressions/allocation";
import { convertScalar } from "../expressions/coercion";
import { copyInit, valueInit } from "../expressions/initialization";
import { ownThis, stringExpression, variableExpression } from "../expressions/members";
import type { FunctionEntity, Variable } from "../model/entities";
import { tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import { constant, deref, type Expr, retype, type Stmt, type TypedBody } from "../model/tree";
import { CHAR, DOUBLE, isScalar, LONG, pointerTo, SIZE, type Type } from "../model/types";
import { newLocal, returnTypeOf, signatureOf } from "../names/signatures";
import { placeOfFunction } from "./bodies";
import { constructParts, destroyParts, type Variant } from "./constructors";

/** What the user says that a function returns. Null is zero, or an empty object. */
export type StubResult = number | boolean | string | null;

/** Of a buffer, or of a handle whose type is incomplete. */
const UNKNOWN_LENGTH = 256n;

/** A pointer to a new object: value-initialised where its class allows that, and else all zero. */
function newObject(type: Type, scope: Scope, node: Node): Expr {
  const room = (element: Type, count: bigint) => allocate(element, constant(count, SIZE, node), scope, node);
  const typed =
    type.kind === "class"
      ? (tentatively(() => emplace(room(type, 1n), valueInit(type, node), node)) ?? tentatively(() => room(type, 1n)))
      : tentatively(() => room(type, UNKNOWN_LENGTH));
  return typed ?? retype(room(CHAR, UNKNOWN_LENGTH), pointerTo(type));
}

/** A reference to what it was given passes that on, as `operator=` and `operator<<` do. */
function referent(fn: FunctionEntity, target: Type, parameters: readonly Variable[], scope: Scope, node: Node): Expr {
  const given = [
    ...(fn.hasThis ? [deref(ownThis(fn, node))] : []),
    ...parameters.filter(({ type }) => type?.kind === "reference").map((each) => variableExpression(each, node)),
  ];
  return given.find(({ type }) => type === target) ?? deref(newObject(target.plain, scope, node));
}

function stubbed(result: NonNullable<StubResult>, type: Type, node: Node): Expr {
  if (typeof result === "string") return copyInit(type, stringExpression(result, node));
  const number = Number(result);
  const value = Number.isInteger(number) ? constant(BigInt(number), LONG, node) : constant(number, DOUBLE, node);
  return isScalar(type) ? convertScalar(value, type.plain) : copyInit(type, value);
}

export function blankBody(fn: FunctionEntity, variant: Variant, stub?: StubResult): TypedBody {
  const node = placeOfFunction(fn);
  const returns = returnTypeOf(fn);
  const scope = fn.scope.within({ entity: fn, returns, returned: [] });
  const parameters = signatureOf(fn).parameters.map(({ type }) => newLocal("", type, scope, undefined));
  const result = (): Expr | undefined => {
    if (returns.kind === "void") return undefined;
    if (stub !== undefined && stub !== null) return stubbed(stub, returns, node);
    if (returns.kind === "reference") return referent(fn, returns.target, parameters, scope, node);
    if (returns.kind === "pointer" && stub === undefined) return newObject(returns.target.plain, scope, node);
    return valueInit(returns.plain, node);
  };
  let statements: Stmt[];
  if (fn.role === "constructor") statements = constructParts(fn, variant, {}, scope, node);
  else if (fn.role === "destructor") statements = destroyParts(fn, variant, node);
  else statements = [{ kind: "return", value: result(), node }];
  return { parameters, body: { kind: "block", statements, node } };
}
