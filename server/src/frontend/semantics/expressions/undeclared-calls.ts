// A call of a function whose declaration we cannot see gives an unknown value, where its context says of what type.
import { hasRole } from "../model/roles";
import type * as ast from "../../syntax/ast";
import { textOf } from "../../syntax/ast";
import type { FunctionEntity } from "../model/entities";
import { CompileError, tentatively } from "../model/errors";
import { isInSubstitution, type Scope } from "../model/scope";
import { type Expr, prvalue } from "../model/tree";
import { BOOL, freshId, INT, isNumeric, isScalar, VOID_POINTER, type Type } from "../model/types";
import { settle } from "../names/lookup";
import { onlyUsesUnseen, typedOperands } from "../statements/recovery";
import { buildCall } from "./calls";
import { typeArguments, typeExpression } from "./expressions";

/** An assignment, or what may be a stream's operator. */
const CHANGES_ITS_LEFT = new Set("<< >> = += -= *= /= %= &= |= ^= <<= >>=".split(" "));

function callIn(node: ast.Expression, scope: Scope): (ast.Expression & { kind: "call" }) | undefined {
  if (node.kind === "parenthesized") return callIn(node.inner, scope);
  if (node.kind === "ambiguous") return callIn(settle(node, scope), scope);
  return node.kind === "call" ? node : undefined;
}

function nameOf(callee: ast.Expression, scope: Scope): ast.Name | undefined {
  if (callee.kind === "ambiguous") return nameOf(settle(callee, scope), scope);
  return callee.kind === "name" ? callee : callee.kind === "member" ? callee.member : undefined;
}

const isStandardString = (type: Type): boolean => type.kind === "class" && hasRole(type.entity, "string");

/** What stands for `node`, whose typing has thrown `error`. Throws that again where nothing can. */
function standIn(node: ast.Expression, wanted: () => Type | undefined, scope: Scope, error: unknown): Expr {
  const mayGoOn = error instanceof CompileError && error.unseen && !scope.library && !isInSubstitution(scope);
  const call = mayGoOn ? callIn(node, scope) : undefined;
  const name = call && onlyUsesUnseen(call, scope) ? nameOf(call.callee, scope) : undefined;
  const returns = name && wanted()?.plain;
  if (!returns || !(isScalar(returns) || isStandardString(returns))) throw error;
  const fn: FunctionEntity = {
    kind: "function",
    id: freshId(),
    name: textOf(name),
    scope: scope.world.global.seenFrom(scope.source),
    role: "ordinary",
    hasThis: false,
    tags: ["undeclared"],
    signature: { parameters: [], variadic: false, isConst: false },
    returns,
    undeclaredAt: name,
  };
  return typedOperands([node], scope).reduceRight(
    (right, left) => prvalue({ kind: "comma", left, right }, returns, node),
    buildCall(fn, undefined, [], node),
  );
}

export function typeWanted(node: ast.Expression, wanted: Type | undefined, scope: Scope): Expr {
  try {
    return typeExpression(node, scope);
  } catch (error) {
    return standIn(node, () => wanted, scope, error);
  }
}

/** The arguments with which an object of that type is initialised. One of several for a class of the user's is taken for a number. */
export function typeInitializers(nodes: readonly ast.Expression[], type: Type | undefined, scope: Scope): Expr[] {
  const isUsersClass = type?.kind === "class" && !type.entity.scope.library;
  const wanted = nodes.length === 1 ? type : isUsersClass ? INT : undefined;
  return nodes.flatMap((node) =>
    node.kind === "expansion" ? typeArguments([node], scope) : [typeWanted(node, wanted, scope)],
  );
}

/** Such a call takes the type of what it is assigned to, or of the number that it meets. */
export function typeOperands(
  { operator, left, right }: ast.Expression & { kind: "binary" },
  scope: Scope,
): [Expr, Expr] {
  const beside = (other: Type | undefined): Type | undefined => {
    if (operator === "&&" || operator === "||") return BOOL;
    if (operator === "=" || operator === "==" || operator === "!=")
      return other?.kind === "nullptr" ? VOID_POINTER : other;
    return other && isNumeric(other) && operator !== "," ? other : undefined;
  };
  let first: Expr;
  try {
    first = typeExpression(left, scope);
  } catch (error) {
    if (CHANGES_ITS_LEFT.has(operator)) throw error;
    first = standIn(left, () => beside(tentatively(() => typeExpression(right, scope).type)), scope, error);
  }
  try {
    return [first, typeExpression(right, scope)];
  } catch (error) {
    return [first, standIn(right, () => beside(first.type), scope, error)];
  }
}
