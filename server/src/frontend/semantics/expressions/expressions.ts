// Types an expression: the dispatch over its forms.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { requireAccess } from "../classes/access";
import { alignOf, isPolymorphic, sizeOf } from "../classes/layout";
import { fail, refuse, STILL_DEPENDENT } from "../model/errors";
import { isInSubstitution, type Scope } from "../model/scope";
import { addressOf, constant, materialize, prvalue, resultOf, retype, type Expr } from "../model/tree";
import { typeName } from "../model/type-names";
import {
  BOOL,
  decayed,
  innermostElement,
  INT,
  NULLPTR,
  qualified,
  referenceTo,
  SIZE,
  UNTYPED,
  VOID,
  VOID_POINTER,
  withoutReference,
  type Type,
} from "../model/types";
import { isTypeName, lookUpVisible, requireKnown, settle } from "../names/lookup";
import { resolveType } from "../names/resolve-type";
import { fieldType, variableType } from "../names/variables";
import { deduceClassArguments } from "../statements/declared-type";
import { typeStatementExpression } from "../statements/statements";
import { resolveArguments } from "../templates/arguments";
import { meetsRequirements } from "../templates/constraints";
import { expansionScopes, mentionsPack, packLength, packNamed } from "../templates/packs";
import { typeDelete, typeNew, typeThrow, withValue } from "./allocation";
import { callRuntime, typeCall, typeToken } from "./calls";
import { functionalCast, typeCast } from "./casts";
import { arithmeticOperand, rvalueOf, toBool, typed } from "./coercion";
import { typeConditional } from "./conditional";
import { foldOrEvaluate, integerValue } from "./constants";
import { extendTemporary, initializeFrom } from "./initialization";
import { typeLambda } from "./lambdas";
import { characterLiteral, numberLiteral, stringLiteral } from "./literals";
import { dataMemberPointer, thisPointer, typeMemberAccess, typeNameExpression } from "./members";
import { mayThrow } from "./noexcept";
import { discarded, typeBinary, typeIncrement, typePrefix } from "./operators";
import { mayNarrow } from "./promotions";
import { typeTrait } from "./traits";
import { typeOperands, typeWanted } from "./undeclared-calls";

/** A type that is written within an expression. */
export function concreteType(node: ast.TypeNode, scope: Scope): Type {
  const type = resolveType(node, scope);
  if (type.dependent) throw STILL_DEPENDENT;
  return type;
}

/** With packs expanded. */
export function typeArguments(nodes: readonly ast.Expression[], scope: Scope): Expr[] {
  let numbers: Map<string, Expr> | undefined;
  return nodes.flatMap((node) => {
    if (node.kind === "literals") return typeLiterals(node.elements(), scope, (numbers ??= new Map<string, Expr>()));
    if (node.kind !== "expansion") return [typeExpression(node, scope)];
    return expansionScopes(node.pattern, scope).map((inner) => typeExpression(node.pattern, inner));
  });
}

/** All that spell one number share its expression, which `numbers` keeps. */
function typeLiterals(nodes: readonly ast.Expression[], scope: Scope, numbers: Map<string, Expr>): Expr[] {
  return nodes.map((node) => {
    if (node.kind === "braces")
      return prvalue({ kind: "braces", elements: typeLiterals(node.elements, scope, numbers) }, UNTYPED, node);
    if (node.kind !== "number") return typeExpression(node, scope);
    const expr = numbers.get(node.text) ?? typeExpression(node, scope);
    if (expr.kind === "constant") numbers.set(node.text, expr);
    return expr;
  });
}

export function typeOfDecltype(node: ast.Expression, scope: Scope): Type {
  if (node.kind === "ambiguous") return typeOfDecltype(settle(node, scope), scope);
  const expr = typed(typeExpression(node, scope));
  requireAccess(expr, scope);
  if (node.kind === "name" || node.kind === "member") {
    const [entity] = node.kind === "name" && node.parts.length === 1 ? lookUpVisible(scope, node.parts[0]!.id) : [];
    if (entity?.kind === "part")
      return entity.type ?? (expr.kind === "field" ? qualified(fieldType(expr.field), expr.type) : expr.type);
    const named = expr.kind === "comma" ? expr.right : expr;
    if (named.kind === "variable") return variableType(named.variable);
    if (named.kind === "field") return named.field.capturedType ?? fieldType(named.field);
    if (expr.kind === "function" || node.kind === "name") return expr.type;
  }
  return expr.category === "prvalue" ? expr.type : referenceTo(expr.type, expr.category === "xvalue");
}

function typeOrExpression(node: ast.TemplateArgument, scope: Scope): Type | Expr {
  if (node.kind === "ambiguous") return typeOrExpression(settle(node, scope), scope);
  let inner =
    node.kind === "value"
      ? node.value
      : node.type.kind === "named" && !node.type.elaborated
        ? node.type.name
        : undefined;
  while (inner?.kind === "parenthesized") inner = inner.inner;
  if (inner && !(inner.kind === "name" && isTypeName(inner, scope))) return typed(typeExpression(inner, scope));
  return withoutReference(
    concreteType(node.kind === "type" ? node.type : { kind: "named", name: inner as ast.Name }, scope),
  );
}

/** In C a truth value is an `int`, and a string literal is not `const`. That shows only where the type is asked for. */
function typeInLanguage(expr: Expr): Type {
  if (!isC(expr.node)) return expr.type;
  const isTruth =
    expr.kind === "compare" || expr.kind === "logical" || (expr.kind === "unary" && expr.operator === "not");
  return isTruth ? INT : expr.kind === "string" ? expr.type.plain : expr.type;
}

function typeQuery(node: ast.Expression & { kind: "sizeof" | "alignof" | "typeid" }, scope: Scope): Expr {
  const operand = typeOrExpression(node.operand, scope);
  const type = "category" in operand ? typeInLanguage(operand) : operand;
  requireKnown(innermostElement(type));
  if ("category" in operand) requireAccess(operand, scope);
  const hasNoSize =
    type.kind === "void" || type.kind === "function" || (type.kind === "array" && type.length === undefined);
  if (hasNoSize && node.kind === "sizeof" && scope.world.depth > 0) fail(`'${typeName(type)}' has no size`, node);
  if (node.kind === "sizeof" && operand.kind === "variable" && operand.variable.byteCount)
    return operand.variable.byteCount;
  if (node.kind !== "typeid")
    return constant(BigInt(node.kind === "sizeof" ? sizeOf(type) : alignOf(type)), SIZE, node);
  const isDynamic =
    "category" in operand && operand.category !== "prvalue" && type.kind === "class" && isPolymorphic(type.entity);
  const token = isDynamic
    ? prvalue({ kind: "dynamicType", pointer: addressOf(operand) }, VOID_POINTER, node)
    : typeToken(type, node);
  return callRuntime(["std", "__dl_type_info"], [token], scope, node);
}

function typeFold(node: ast.Expression & { kind: "fold" }, scope: Scope): Expr {
  const { operator, left, right } = node;
  const foldsRight = left !== undefined && mentionsPack(left, scope);
  const [pattern, seed] = foldsRight ? [left, right] : [right!, left];
  const items = expansionScopes(pattern, scope).map((inner) => typeExpression(pattern, inner));
  if (seed) items.splice(foldsRight ? items.length : 0, 0, typeExpression(seed, scope));
  if (items.length === 0)
    return operator === "," ? discarded(constant(0n, INT, node)) : constant(operator === "&&" ? 1n : 0n, BOOL, node);
  return foldsRight
    ? items.reduceRight((rest, item) => typeBinary(operator, item, rest, scope, node))
    : items.reduce((done, item) => typeBinary(operator, done, item, scope, node));
}

function typeConditionalNode(node: ast.Expression & { kind: "conditional" }, scope: Scope): Expr {
  const condition = typeExpression(node.condition, scope);
  const whenFalse = typeExpression(node.whenFalse, scope);
  if (node.whenTrue) return typeConditional(toBool(condition), typeExpression(node.whenTrue, scope), whenFalse, node);
  return withValue(arithmeticOperand(condition), scope, (value) =>
    typeConditional(toBool(value), value, whenFalse, node),
  );
}

function typeConstruct(node: ast.Expression & { kind: "construct" }, scope: Scope): Expr {
  const { style, args: written } = node.initializer;
  const args = typeArguments(written, scope);
  const type = deduceClassArguments(node.type, args, scope) ?? concreteType(node.type, scope);
  if (style === "parentheses") return functionalCast(type, args, node);
  if (type.plain === VOID) return functionalCast(type, [], node);
  const [only] = args[0]?.kind === "braces" ? args[0].elements : [];
  const narrows = only && isInSubstitution(scope) && mayNarrow(only.type, type);
  if (narrows && foldOrEvaluate(rvalueOf(only), true) === undefined) fail("this conversion narrows", node);
  const value = initializeFrom(type, style, args, node);
  if (value.category !== "prvalue" || (!isC(node) && type.kind !== "array"))
    return type.kind === "reference" ? resultOf({ kind: "retype", operand: value }, type, node) : value;
  // A compound literal of C is an object that lasts as long as its block.
  const object = materialize(value);
  if (isC(node)) extendTemporary(object, scope.fn ? "local" : "static");
  return isC(node) ? retype(object, object.type, "lvalue") : object;
}

function typeGenericSelection(node: ast.Expression & { kind: "generic" }, scope: Scope): Expr {
  const given = decayed(typeInLanguage(typed(typeExpression(node.operand, scope))));
  const chosen =
    node.choices.find(({ type }) => type && resolveType(type, scope) === given) ??
    node.choices.find(({ type }) => !type);
  return typeExpression(chosen?.value ?? fail(`nothing is selected for '${typeName(given)}'`, node), scope);
}

export function typeExpression(node: ast.Expression, scope: Scope): Expr {
  switch (node.kind) {
    case "name":
      return typeNameExpression(node, scope);
    case "number":
      return numberLiteral(node.text, scope, node);
    case "character":
      return characterLiteral(node, scope);
    case "trait":
      return typeTrait(node.name, resolveArguments(node.args, scope), scope, node);
    case "requires":
      return constant(meetsRequirements(node, scope) ? 1n : 0n, BOOL, node);
    case "generic":
      return typeGenericSelection(node, scope);
    case "string":
      return stringLiteral(node, scope);
    case "boolean":
      return constant(node.value ? 1n : 0n, BOOL, node);
    case "nullptr":
      return constant(0n, NULLPTR, node);
    case "this":
      return thisPointer(scope, node) ?? fail("there is no 'this' here", node);
    case "parenthesized":
      return typeExpression(node.inner, scope);
    case "ambiguous":
      return typeExpression(settle(node, scope), scope);
    case "braces":
      return prvalue({ kind: "braces", elements: typeArguments(node.elements, scope) }, UNTYPED, node);
    case "literals":
      return fail("so long a row of literals is only supported as part of a list", node);
    case "designated": {
      const index = (written: ast.Expression): number => Number(integerValue(typeExpression(written, scope)));
      const designator = typeof node.designator === "string" ? node.designator : index(node.designator);
      const upTo = node.upTo && index(node.upTo);
      return prvalue({ kind: "designated", designator, upTo, value: typeExpression(node.value, scope) }, UNTYPED, node);
    }
    case "prefix": {
      const member =
        node.operator === "&" && node.operand.kind === "name"
          ? dataMemberPointer(node.operand, scope, node)
          : undefined;
      const wanted = node.operator === "!" ? BOOL : undefined;
      return member ?? typePrefix(node.operator, typeWanted(node.operand, wanted, scope), scope, node);
    }
    case "postfix":
      return typeIncrement(node.operator, typeExpression(node.operand, scope), true, scope, node);
    case "binary":
      return typeBinary(node.operator, ...typeOperands(node, scope), scope, node);
    case "subscript":
      return typeBinary("[]", typeExpression(node.object, scope), typeExpression(node.index, scope), scope, node);
    case "conditional":
      return typeConditionalNode(node, scope);
    case "call":
      return typeCall(node, scope);
    case "member":
      return typeMemberAccess(node, scope);
    case "cast": {
      const type = concreteType(node.type, scope);
      return typeCast(node.style, type, typeWanted(node.operand, type, scope), scope, node);
    }
    case "construct":
      return typeConstruct(node, scope);
    case "sizeof":
    case "alignof":
    case "typeid":
      return typeQuery(node, scope);
    case "sizeofPack":
      return constant(BigInt(packLength(packNamed(node.name, scope))), SIZE, node);
    case "noexcept":
      return constant(mayThrow(typeExpression(node.operand, scope)) ? 0n : 1n, BOOL, node);
    case "new":
      return typeNew(node, scope);
    case "delete":
      return typeDelete(node, scope);
    case "throw":
      return typeThrow(node, scope);
    case "fold":
      return typeFold(node, scope);
    case "lambda":
      return typeLambda(node, scope);
    case "statementExpression":
      return typeStatementExpression(node.body, scope);
    case "expansion":
      return fail("a pack cannot be expanded here", node);
    case "invalid":
      return refuse(node.reason, node);
  }
}
