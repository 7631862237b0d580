// C++20's comparisons: `<=>`, the operators that are rewritten in terms of it or of `==`, and those that are defaulted.
import type { Node } from "../../syntax/ast";
import { basesOf, bodyOf } from "../classes/class-body";
import { anyObject } from "../classes/special-members";
import { fact, type ClassEntity, type FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { Scope } from "../model/scope";
import { constant, prvalue, type Expr, type ExprOf, type Stmt } from "../model/tree";
import { BOOL, constOf, freshId, INT, withoutReference, type Type } from "../model/types";
import { returnTypeOf, signatureOf } from "../names/signatures";
import { elementsOf } from "../statements/constructors";
import { hiddenLocal } from "../statements/locals";
import { isPadding } from "./aggregates";
import { builtinBinary } from "./builtin-operators";
import { callRuntime } from "./calls";
import { arithmeticOperand, toBase, toBool } from "./coercion";
import { copyInit } from "./initialization";
import { fieldOf } from "./members";
import { callOperator, overloadedOperator, typeBinary, typePrefix } from "./operators";

const CATEGORIES = ["strong_ordering", "weak_ordering", "partial_ordering"];

export const isDefaultedComparison = (fn: FunctionEntity): boolean =>
  fn.declaration?.definedAs === "default" && fn.role === "ordinary" && fn.name !== "operator=";

const zero = (node: Node): Expr => prvalue({ kind: "constant", value: 0n, literalZero: true }, INT, node);

export function typeThreeWay(left: Expr, right: Expr, scope: Scope, node: Node): Expr {
  const match = overloadedOperator("<=>", [left, right], scope);
  if (match) return callOperator(match, "<=>", [left, right], node);
  const reversed = overloadedOperator("<=>", [right, left], scope);
  if (reversed) return typeThreeWay(zero(node), callOperator(reversed, "<=>", [right, left], node), scope, node);
  const compared = builtinBinary("<", arithmeticOperand(left), arithmeticOperand(right), node) as ExprOf<"compare">;
  return callRuntime(["std", "__dl_three_way"], [compared.left, compared.right], scope, node);
}

/** A defaulted `<=>` brings a defaulted `==` with it. */
function impliedEquality(left: Expr, right: Expr, scope: Scope, node: Node): Expr | undefined {
  const ordering = overloadedOperator("<=>", [left, right], scope)?.fn;
  if (!ordering || !isDefaultedComparison(ordering)) return undefined;
  const fn = fact(comparedClass(ordering), "equality", (): FunctionEntity => {
    const { scope, role, owner, hasThis, declaration } = ordering;
    return {
      kind: "function",
      id: freshId(),
      name: "operator==",
      scope,
      role,
      owner,
      hasThis,
      declaration,
      returns: BOOL,
    };
  });
  return callOperator({ fn, conversions: [] }, "==", [left, right], node);
}

/** What `left operator right` means where no operator of its own takes them. */
export function rewrittenComparison(
  operator: string,
  left: Expr,
  right: Expr,
  scope: Scope,
  node: Node,
): Expr | undefined {
  if (scope.world.standard < 2020) return undefined;
  const direct = (name: string, ...operands: Expr[]): Expr | undefined => {
    const match = overloadedOperator(name, operands, scope);
    return match && callOperator(match, name, operands, node);
  };
  if (operator === "==" || operator === "!=") {
    const equal = direct("==", left, right) ?? direct("==", right, left) ?? impliedEquality(left, right, scope, node);
    return equal && operator === "!=" ? typePrefix("!", equal, scope, node) : equal;
  }
  const forward = direct("<=>", left, right);
  if (forward) return typeBinary(operator, forward, zero(node), scope, node);
  const backward = direct("<=>", right, left);
  return backward && typeBinary(operator, zero(node), backward, scope, node);
}

function comparedClass(fn: FunctionEntity): ClassEntity {
  const type = withoutReference(signatureOf(fn).parameters[0]!.type);
  return type.kind === "class" ? type.entity : fail("only a class has a defaulted comparison", fn.declaration);
}

/** The bases, members and elements of an object, in order. */
function comparedParts(object: Expr, entity: ClassEntity): Expr[] {
  const flat = (part: Expr): Expr[] => (part.type.kind === "array" ? elementsOf(part).flatMap(flat) : [part]);
  const fields = bodyOf(entity).fields.filter((field) => !isPadding(field));
  return [
    ...basesOf(entity).map((base) => toBase(object, base.entity)),
    ...fields.flatMap((field) => flat(fieldOf(object, field, object.node))),
  ];
}

/** Our containers have `<` and `==` only, from which their order is made. */
const orderOf = (a: Expr, b: Expr, scope: Scope, node: Node): Expr =>
  tentatively(() => typeThreeWay(a, b, scope, node)) ?? callRuntime(["std", "__dl_order_by_less"], [a, b], scope, node);

/** The weakest of the categories that its parts are compared in. */
export function defaultedOrdering(fn: FunctionEntity): Type {
  const node = fn.declaration!;
  const entity = comparedClass(fn);
  const parts = comparedParts(anyObject(constOf(entity.type), "lvalue", node), entity);
  const strongest = orderOf(zero(node), zero(node), fn.scope, node).type;
  const weakness = (type: Type): number => (type.kind === "class" ? CATEGORIES.indexOf(type.entity.name) : -1);
  return parts
    .map((part) => orderOf(part, part, fn.scope, node).type)
    .reduce((a, b) => (weakness(b) > weakness(a) ? b : a), strongest);
}

/** The body of a defaulted comparison of `a` with `b`. */
export function compareParts(fn: FunctionEntity, a: Expr, b: Expr, scope: Scope, node: Node): Stmt[] {
  const returns = returnTypeOf(fn);
  const give = (value: Expr): Stmt => ({ kind: "return", value: copyInit(returns, value), node });
  const operator = fn.name.slice("operator".length);
  if (operator !== "==" && operator !== "<=>")
    return [give(rewrittenComparison(operator, a, b, scope, node) ?? fail(`'${fn.name}' cannot be defaulted`, node))];
  const entity = comparedClass(fn);
  const others = comparedParts(b, entity);
  const tests = comparedParts(a, entity).flatMap((part, index): Stmt[] => {
    const statements: Stmt[] = [];
    const compared =
      operator === "=="
        ? toBool(typeBinary("==", part, others[index]!, scope, node))
        : orderOf(part, others[index]!, scope, node);
    const result = hiddenLocal(compared, scope, statements, compared.type.plain);
    const condition = toBool(typeBinary(operator === "==" ? "==" : "!=", result, zero(node), scope, node));
    return [...statements, { kind: "if", condition, then: give(result), node }];
  });
  return [...tests, give(operator === "==" ? constant(1n, BOOL, node) : orderOf(zero(node), zero(node), scope, node))];
}
