// Declarations within a function: locals, static locals and structured bindings.
import { hasRole } from "../model/roles";
import type * as ast from "../../syntax/ast";
import { allBases, bodyOf, isComplete } from "../classes/class-body";
import { sizeOf } from "../classes/layout";
import { needsDestruction } from "../classes/special-members";
import { allocate, destroyer, release, typeCount } from "../expressions/allocation";
import { builtinBinary } from "../expressions/builtin-operators";
import { callNamed, callRuntime, callValue, moved } from "../expressions/calls";
import { rvalueOf } from "../expressions/coercion";
import { foldOrEvaluate, isConstantInitializer } from "../expressions/constants";
import { typeExpression } from "../expressions/expressions";
import { defaultInit, extendTemporary, initializeFrom } from "../expressions/initialization";
import { entityExpression, fieldOf, variableExpression } from "../expressions/members";
import type { ClassEntity, Variable } from "../model/entities";
import { fail, refuse, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, lvalue, prvalue, retype, statementOf, type Expr, type Stmt } from "../model/tree";
import {
  BOOL,
  constOf,
  innermostElement,
  INT,
  isScalar,
  referenceTo,
  SIZE,
  VOID,
  VOID_POINTER,
  withoutReference,
  type TemplateArg,
  type Type,
} from "../model/types";
import { declare, declareAll, injectMembers, isAnonymous, lastPart } from "../names/declare";
import { lookUpInClass, settle } from "../names/lookup";
import { resolveType, unknownType } from "../names/resolve-type";
import { newLocal } from "../names/signatures";
import { instantiateClass } from "../templates/class-templates";
import { memberwise } from "./constructors";
import { deduceAuto, typeDeclared } from "./declared-type";
import { Memos } from "../../../base/queries";

/** The object that a variable is; for a reference, the place that holds it. */
export const storageOf = (variable: Variable, node: ast.Node): Expr =>
  lvalue({ kind: "variable", variable }, variable.type!, node);

/** Has the object destroyed when the program exits, where that does anything. */
export function destroyAtExit(variable: Variable, scope: Scope, node: ast.Node): Stmt[] {
  const type = variable.type!;
  if (!needsDestruction(type)) return [];
  const element = innermostElement(type);
  const args = [destroyer(element, node), retype(addressOf(storageOf(variable, node)), VOID_POINTER)];
  if (element === type) return [statementOf(callRuntime(["__dl_at_exit"], args, scope, node))];
  const sizes = [type, element].map((each) => constant(BigInt(sizeOf(each)), SIZE, node));
  return [statementOf(callRuntime(["__dl_each_at_exit"], [...args, ...sizes], scope, node))];
}

const isPerThread = (node: ast.VariableDeclaration): boolean => node.tags?.includes("thread_local") ?? false;

/** One variable for all the times that the function is typed. */
function staticLocal(key: ast.Node, scope: Scope, make: () => Variable): Variable {
  const makeOnce = (): Variable => {
    scope.lifetime.read();
    return make();
  };
  const variable = scope.fn ? (scope.fn.entity.statics ??= new Memos()).get(key, makeOnce) : make();
  return (variable.defining = variable);
}

function initializeStatic(variable: Variable, init: Expr, scope: Scope, node: ast.VariableDeclaration): Stmt[] {
  extendTemporary(init, "static");
  const isConstant = node.constexpr ?? isConstantInitializer(init);
  if (isConstant) variable.initializer = init;
  else variable.guarded = true;
  if (isConstant && !needsDestruction(variable.type!)) return [];
  const guard = staticLocal(node.name!, scope, () => ({
    kind: "variable",
    name: "",
    scope,
    storage: "static",
    node: undefined,
    type: BOOL,
    guarded: true,
    perThread: isPerThread(node),
  }));
  const done = storageOf(guard, node);
  const statements: Stmt[] = [
    ...(isConstant ? [] : [{ kind: "initialize", target: storageOf(variable, node), init, node } as const]),
    statementOf(lvalue({ kind: "assign", target: done, value: constant(1n, BOOL, node) }, BOOL, node)),
    ...destroyAtExit(variable, scope, node),
  ];
  const condition = prvalue({ kind: "unary", operator: "not", operand: rvalueOf(done) }, BOOL, node);
  return [{ kind: "if", condition, then: { kind: "block", statements, node }, node }];
}

export function declareLocal(variable: Variable, init: Expr, node: ast.Node): Stmt {
  extendTemporary(init, "local");
  if (variable.type!.isConst) variable.initializer = init;
  return { kind: "declare", variable, init, node };
}

/** GCC's arrays of a length known only at run time, kept on the heap. */
function variableLengthArray(node: ast.VariableDeclaration, scope: Scope): Stmt[] | undefined {
  const { type } = node;
  if (type.kind !== "array" || !type.length || type.length.kind === "number") return undefined;
  const length = typeCount(type.length, scope);
  if (foldOrEvaluate(length) !== undefined) return undefined;
  const element = resolveType(type.inner, scope);
  if (needsDestruction(element)) fail("an array of run-time length needs elements without destructors", node);
  const count = newLocal("", length.type, scope, undefined);
  const counted = rvalueOf(variableExpression(count, node));
  const pointer = allocate(element, counted, scope, node);
  const variable = newLocal(lastPart(node.name!).id, constOf(pointer.type), scope, node.name);
  variable.byteCount = builtinBinary("*", counted, constant(BigInt(sizeOf(element)), SIZE, node), node);
  scope.add(variable);
  const init = prvalue(
    { kind: "emplace", pointer, init: defaultInit(element, node), count: counted },
    pointer.type,
    node,
  );
  const free = release(rvalueOf(storageOf(variable, node)), scope, node);
  return [
    declareLocal(count, length, node),
    { kind: "declare", variable, init, node },
    { kind: "defer", expr: free, node },
  ];
}

export function typeLocalVariable(
  node: ast.VariableDeclaration,
  scope: Scope,
): { variable: Variable | undefined; statements: Stmt[] } {
  const name = node.name ? lastPart(node.name).id : "";
  const sized = variableLengthArray(node, scope);
  if (sized) return { variable: undefined, statements: sized };
  const fresh = (): Variable => ({
    kind: "variable",
    name,
    scope,
    storage: "static",
    node: node.name,
    declaration: node,
    internal: true,
  });
  // A constant that is no scalar gets an address that constant expressions can use.
  const isScalarType = (): boolean => isScalar(tentatively(() => resolveType(node.type, scope)) ?? VOID);
  const isStatic = node.static === true || isPerThread(node) || (node.constexpr === true && !isScalarType());
  const variable: Variable = isStatic
    ? staticLocal(node, scope, fresh)
    : { kind: "variable", name, scope, storage: "local", node: node.name ?? node, declaration: node };
  const enter = (type: Type): void => {
    if (!scope.own(name).includes(variable)) scope.add(variable);
    variable.type = type;
  };
  try {
    const { type, init } = typeDeclared(node, scope, false, enter);
    variable.type = type;
    return {
      variable,
      statements: isStatic ? initializeStatic(variable, init!, scope, node) : [declareLocal(variable, init!, node)],
    };
  } catch (error) {
    enter(unknownType(error));
    throw error;
  }
}

/** A variable that the compiler needs, initialised like `auto&& name = value` unless `type` is given. */
export function hiddenLocal(value: Expr, scope: Scope, statements: Stmt[], type?: Type): Expr {
  const declared = type ?? referenceTo(value.type, value.category !== "lvalue");
  const variable = newLocal("", declared, scope, undefined);
  variable.aliases = value;
  statements.push(declareLocal(variable, initializeFrom(declared, "equals", [value], value.node), value.node));
  return variableExpression(variable, value.node);
}

function standardInstance(name: string, args: readonly TemplateArg[], scope: Scope): ClassEntity | undefined {
  const std = scope.world.global.own("std").find((each) => each.kind === "namespace");
  const template = std?.members.own(name).find((each) => each.kind === "classTemplate");
  const instance = template && instantiateClass(template, args);
  return instance?.kind === "class" && isComplete(instance.entity) ? instance.entity : undefined;
}

/** A `pair` is one too, but its parts are better known by their names. */
function isTupleLike(entity: ClassEntity): boolean {
  if (entity.scope.library) return isComplete(entity) && hasRole(entity, "tuple_like");
  return standardInstance("tuple_size", [entity.type], entity.scope) !== undefined;
}

/** What `decltype` says of a part of a tuple. */
function elementType(whole: Type, index: number): Type | undefined {
  if (whole.kind !== "class" || !isTupleLike(whole.entity)) return undefined;
  const element = standardInstance(
    "tuple_element",
    [{ kind: "value", value: BigInt(index), type: SIZE }, whole],
    whole.entity.scope,
  );
  const [alias] = element ? lookUpInClass(element, "type") : [];
  return alias?.kind === "alias" ? resolveType(alias.node, alias.scope) : undefined;
}

/** `keep` is given each part that comes from a call of `get`. */
export function decompose(whole: Expr, count: number, scope: Scope, keep = (part: Expr) => part): Expr[] {
  const { type, node } = whole;
  const indices = Array.from({ length: count }, (_, index) => index);
  if (type.kind === "array")
    return indices.map((index) => builtinBinary("[]", whole, constant(BigInt(index), INT, node), node));
  if (type.kind !== "class") return fail("only a class or an array can be decomposed", node);
  if (isTupleLike(type.entity)) {
    return indices.map((index) => {
      const number = { ...node, kind: "number", text: String(index) } as const;
      const parts = [{ id: "get", templateArguments: [{ kind: "value", value: number }] }] as const;
      const get = { ...node, kind: "name", parts } as const;
      const members = lookUpInClass(type.entity, "get");
      const part =
        members.length > 0
          ? callValue(entityExpression(members, get, scope, whole), [], node)
          : callNamed(get, [whole], scope, node, []);
      return keep(part);
    });
  }
  const fields = [type.entity, ...allBases(type.entity)]
    .map((entity) => bodyOf(entity).fields.filter(({ name }) => name))
    .find((own) => own.length > 0);
  return fields?.length === count
    ? fields.map((field) => fieldOf(whole, field, node))
    : fail("the names do not match the members", node);
}

export function typeBindings(node: ast.BindingDeclaration, value: Expr, scope: Scope): Stmt[] {
  const statements: Stmt[] = [];
  let whole: Expr;
  if (value.type.kind === "array" && node.type.kind !== "reference") {
    const copy = newLocal("", value.type, scope, undefined);
    statements.push(declareLocal(copy, memberwise(value.type, value), node));
    whole = variableExpression(copy, node);
  } else {
    whole = hiddenLocal(value, scope, statements, deduceAuto(node.type, value, undefined, scope));
  }
  const parts = decompose(whole, node.names.length, scope, (part) => hiddenLocal(part, scope, statements));
  parts.forEach((expr, index) => {
    scope.add({ kind: "part", name: node.names[index]!, scope, expr, type: elementType(whole.type, index) });
  });
  return statements;
}

export function typeLocalDeclaration(
  written: ast.Declaration,
  next: ast.Declaration | undefined,
  scope: Scope,
): Stmt[] {
  const node = written.kind === "ambiguous" ? settle(written, scope) : written;
  if (node.kind === "ambiguous") return typeLocalDeclaration(node, next, scope);
  if (node.kind === "invalid") return refuse(node.reason, node);
  if (node.kind === "bindings") {
    const value = typeExpression(
      node.initializer?.args[0] ?? fail("a structured binding needs an initialiser", node),
      scope,
    );
    return typeBindings(node, value.kind === "braces" ? value.elements[0]! : value, scope);
  }
  if (node.kind === "variable" && !node.extern) return typeLocalVariable(node, scope).statements;
  if (node.kind === "variable" || node.kind === "function") {
    // It names something of the enclosing namespace.
    const outer = scope.enclosingNamespace.child();
    outer.source = scope.source;
    declareAll([node], outer);
    for (const entity of outer.own(lastPart(node.name!).id)) scope.add(entity);
    return [];
  }
  declare(node, scope, undefined, []);
  if (node.kind !== "class" || !isAnonymous(node, next)) return [];
  const { variable, statements } = typeLocalVariable({ ...node, kind: "variable", name: undefined, type: node }, scope);
  injectMembers(node, variable!, scope);
  return statements;
}

/** A local that is returned is moved from. */
export const movedIfLocal = (expr: Expr): Expr =>
  expr.kind === "variable" &&
  expr.variable.storage === "local" &&
  !isScalar(expr.type) &&
  expr.variable.type === withoutReference(expr.variable.type!)
    ? moved(expr)
    : expr;
