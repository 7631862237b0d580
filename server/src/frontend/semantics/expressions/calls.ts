// Function calls: finds the candidates, and passes the arguments to the one that is chosen.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { generatedKind, inheritedConstructor, isDeleted, isTrivial } from "../classes/special-members";
import { isVirtual } from "../classes/virtuals";
import type { Entity, FunctionEntity, Signature } from "../model/entities";
import { CompileError, fail } from "../model/errors";
import { isInSubstitution, type Scope } from "../model/scope";
import {
  addressOf,
  deref,
  lvalue,
  prvalue,
  resultOf,
  retype,
  someWithin,
  type Expr,
  type ExprOf,
  type Invocation,
} from "../model/tree";
import { qualifiedName } from "../model/type-names";
import { BUILTIN, DOUBLE, isIntegral, pointerTo, VOID, type FunctionType, type Type } from "../model/types";
import { associatedFunctions } from "../names/associated";
import { lastPart } from "../names/declare";
import { defaultArgument } from "../names/definitions";
import {
  lookUpInClass,
  lookUpName,
  lookUpVisible,
  namesType,
  notDeclared,
  preferred,
  qualifierOf,
  settle,
} from "../names/lookup";
import { plainParameters, returnTypeOf, signatureOf } from "../names/signatures";
import { deduceClassArguments } from "../statements/declared-type";
import { builtinCall } from "./builtins";
import { functionalCast } from "./casts";
import { arithmeticOperand, convertScalar, describe, rvalueOf, toBase } from "./coercion";
import { concreteType, typeArguments, typeExpression } from "./expressions";
import { copyInit } from "./initialization";
import { entityExpression, objectOf } from "./members";
import { discarded } from "./operators";
import { bestFunction } from "./overloads";
import { promoted } from "./promotions";

export const describeArguments = (args: readonly Expr[]): string =>
  `(${args.map((arg) => describe(arg).replaceAll("'", "")).join(", ")})`;

/** What `...` takes: promoted, and a class by its address. */
function variadicArgument(arg: Expr): Expr {
  if (arg.type.kind === "class") return addressOf(arg);
  const value = rvalueOf(arg);
  if (value.type === BUILTIN.float) return convertScalar(value, DOUBLE);
  return isIntegral(value.type) ? convertScalar(value, promoted(value.type)) : value;
}

function passArguments(
  { parameters, variadic }: Signature,
  given: readonly Expr[],
  fn: FunctionEntity | undefined,
  node: ast.Node,
): Pick<Invocation, "args" | "rest"> {
  if (given.length > parameters.length && !variadic) fail("too many arguments", node);
  const args = parameters.map((parameter, index) => {
    if (given[index]) return copyInit(parameter.type, given[index]);
    const preset = (fn && defaultArgument(fn, index)) ?? fail("too few arguments", node);
    return copyInit(parameter.type, typeExpression(preset.node, preset.scope.within(undefined)));
  });
  return { args, rest: variadic ? given.slice(parameters.length).map(variadicArgument) : undefined };
}

function requireCallable(fn: FunctionEntity, node: ast.Node): void {
  if (isDeleted(fn)) fail(`'${qualifiedName(fn)}' is deleted`, node);
}

export function buildConstruct(type: Type, chosen: FunctionEntity, given: readonly Expr[], node: ast.Node): Expr {
  requireCallable(chosen, node);
  const passed = passArguments(signatureOf(chosen), given, chosen, node);
  const inherits = type.kind === "class" && type.entity !== chosen.owner;
  if (!inherits && isTrivial(chosen))
    return prvalue(
      passed.args[0] ? { kind: "copy", source: passed.args[0] } : { kind: "uninitialized" },
      type.plain,
      node,
    );
  return prvalue(
    { kind: "construct", callee: inherits ? inheritedConstructor(type.entity, chosen) : chosen, ...passed },
    type.plain,
    node,
  );
}

/** The object before a static member is evaluated, though not needed. */
export function afterObject(object: Expr | undefined, member: Expr): Expr {
  if (!object || !someWithin(object, ({ kind }) => kind === "call" || kind === "update")) return member;
  const { type, category, node } = member;
  return { type, category, node, kind: "comma", left: discarded(object), right: member };
}

export interface CallStyle {
  readonly qualified?: boolean;
  readonly order?: Invocation["order"];
}

export function buildCall(
  fn: FunctionEntity,
  object: Expr | undefined,
  given: readonly Expr[],
  node: ast.Node,
  style: CallStyle = {},
): Expr {
  requireCallable(fn, node);
  const builtin = builtinCall(fn, node);
  if (builtin) return builtin;
  const passed = passArguments(signatureOf(fn), given, fn, node);
  if (!fn.hasThis)
    return afterObject(
      object,
      resultOf({ kind: "call", callee: fn, ...passed, order: style.order }, returnTypeOf(fn), node),
    );
  const self = toBase(object ?? fail(`'${fn.name}' needs an object`, node), fn.owner!);
  if (fn.name === "operator=" && generatedKind(fn) && isTrivial(fn)) {
    return lvalue({ kind: "assign", target: deref(addressOf(self)), value: passed.args[0]! }, fn.owner!.type, node);
  }
  const virtual = !style.qualified && isVirtual(fn);
  return resultOf(
    { kind: "call", callee: fn, object: addressOf(self), ...passed, virtual, order: style.order },
    returnTypeOf(fn),
    node,
  );
}

function callOverloads(callee: ExprOf<"overloads">, args: readonly Expr[], node: ast.Node): Expr {
  const { object, explicitArgs, name, functions } = callee;
  const match = bestFunction(functions, args, { object, explicitArgs });
  if (match) return buildCall(match.fn, object, args, node, callee);
  const lost = [object, ...args].map((arg) => arg?.type.kind === "class" && arg.type.entity.lostBase).find(Boolean);
  if (lost) throw lost;
  throw new CompileError(`no '${name}' takes ${describeArguments(args)}`, node);
}

function callIndirect(
  callee: Expr,
  type: FunctionType,
  object: Expr | undefined,
  args: readonly Expr[],
  node: ast.Node,
): Expr {
  // In C, `()` says nothing of the parameters.
  const types =
    isC(node) && type.parameters.length === 0
      ? args.map((arg) => (arg.type.kind === "class" ? arg.type.plain : variadicArgument(arg).type))
      : type.parameters;
  const signature = { parameters: plainParameters(types), variadic: type.variadic, isConst: false };
  return resultOf(
    { kind: "call", callee, object, ...passArguments(signature, args, undefined, node) },
    type.returns,
    node,
  );
}

export function callMember(object: Expr, name: string, args: readonly Expr[], node: ast.Node): Expr | undefined {
  const functions =
    object.type.kind === "class"
      ? lookUpInClass(object.type.entity, name).filter((entity) => entity.kind === "function")
      : [];
  const match = bestFunction(functions, args, { object });
  return match && buildCall(match.fn, object, args, node);
}

export function callValue(callee: Expr, args: readonly Expr[], node: ast.Node): Expr {
  if (callee.kind === "overloads") return callOverloads(callee, args, node);
  if (callee.kind === "boundMember") return callIndirect(callee.member, callee.signature, callee.object, args, node);
  const called = callMember(callee, "operator()", args, node);
  if (called) return called;
  if (callee.type.kind === "class" && lookUpInClass(callee.type.entity, "operator()").length > 0) {
    fail(`${describe(callee)} cannot be called with ${describeArguments(args)}`, node);
  }
  const pointer = arithmeticOperand(callee);
  if (pointer.type.kind !== "pointer" || pointer.type.target.kind !== "function")
    return fail(`${describe(callee)} is no function`, node);
  return callIndirect(pointer, pointer.type.target, undefined, args, node);
}

const BUILT_IN = "__builtin_";

const isNoTag = ({ kind }: Entity): boolean => kind !== "class" && kind !== "enum";
const isPlainName = (name: ast.Name): boolean => name.parts.length === 1 && !name.global;

/** What a called name means before its arguments are looked at. */
const lookUpCallee = (name: ast.Name, scope: Scope): readonly Entity[] =>
  isPlainName(name)
    ? lookUpVisible(scope, lastPart(name).id, isC(name) ? isNoTag : undefined)
    : lookUpName(name, scope);

/** Calls a function by its name alone, with argument-dependent look-up. */
export function callNamed(
  name: ast.Name,
  args: readonly Expr[],
  scope: Scope,
  node: ast.Node,
  visible = lookUpCallee(name, scope),
): Expr {
  const searchesArguments =
    isPlainName(name) && !isC(name) && visible.every((entity) => entity.kind === "function" && !entity.owner);
  const associated = searchesArguments ? associatedFunctions(lastPart(name).id, args, scope) : [];
  const found = associated.length > 0 ? [...new Set([...visible, ...associated])] : visible;
  if (found.length > 0) return callValue(entityExpression(found, name, scope), args, node);
  // A substitution must not find what only a later declaration has.
  const elsewhere = isInSubstitution(scope) ? [] : lookUpName(name, scope);
  // GCC has a built-in version of each function of the C library.
  const { id } = lastPart(name);
  if (elsewhere.length === 0 && id.startsWith(BUILT_IN)) {
    const namesakes = scope.world.global.own(id.slice(BUILT_IN.length)).filter((entity) => entity.scope.library);
    if (namesakes.length > 0) return callValue(entityExpression(namesakes, name, scope), args, node);
  }
  if (elsewhere.length === 0) throw notDeclared(name, qualifierOf(name, scope));
  return namesType(preferred(elsewhere))
    ? constructNamed(name, args, scope, node)
    : callValue(entityExpression(elsewhere, name, scope), args, node);
}

function constructNamed(name: ast.Name, args: readonly Expr[], scope: Scope, node: ast.Node): Expr {
  const named = { kind: "named", name } as const;
  return functionalCast(deduceClassArguments(named, args, scope) ?? concreteType(named, scope), args, node);
}

export function typeCall(node: ast.Expression & { kind: "call" }, scope: Scope): Expr {
  let callee = node.callee;
  while (callee.kind === "ambiguous") callee = settle(callee, scope);
  if (callee.kind === "name" && !lastPart(callee).conversionType) {
    const found = lastPart(callee).decltype ? [] : lookUpCallee(callee, scope);
    const args = typeArguments(node.args, scope);
    if (!lastPart(callee).decltype && (found.length === 0 || !namesType(preferred(found))))
      return callNamed(callee, args, scope, node, found);
    return constructNamed(callee, args, scope, node);
  }
  while (callee.kind === "parenthesized") callee = callee.inner;
  if (callee.kind === "member" && lastPart(callee.member).id.startsWith("~")) {
    const pointer = addressOf(objectOf(typeExpression(callee.object, scope), callee.arrow ?? false));
    return prvalue({ kind: "destroy", pointer, virtual: callee.member.parts.length === 1 }, VOID, node);
  }
  const args = typeArguments(node.args, scope);
  return callValue(typeExpression(callee, scope), args, node);
}

/** Calls one of the functions that our headers declare for the front end. */
export function callRuntime(path: readonly string[], args: readonly Expr[], scope: Scope, node: ast.Node): Expr {
  const name: ast.Name = {
    at: node.at,
    first: node.first,
    last: node.last,
    kind: "name",
    global: true,
    parts: path.map((id) => ({ id })),
  };
  const found = lookUpName(name, scope);
  if (found.length === 0) fail(`this needs <typeinfo>`, node);
  return callNamed(name, args, scope, node, found);
}

export const typeToken = (of: Type, node: ast.Node): Expr => prvalue({ kind: "typeToken", of }, pointerTo(VOID), node);

export const moved = (expr: Expr): Expr => retype(expr, expr.type, "xvalue");

/** Passes a parameter on as it was received. */
export const forwarded = (expr: Expr, declared: Type): Expr =>
  declared.kind === "reference" && !declared.rvalue ? expr : moved(expr);
