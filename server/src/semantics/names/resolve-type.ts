// Turns the syntax of a type into the type.
import type * as ast from "../../syntax/ast";
import { integerValue } from "../expressions/constants";
import { typeExpression, typeOfDecltype } from "../expressions/expressions";
import type { Alias, Entity, FunctionParameter } from "../model/entities";
import { asCompileError, CompileError, fail, StillDependent } from "../model/errors";
import type { Scope } from "../model/scope";
import {
  arrayOf,
  BUILTIN,
  constOf,
  decayed,
  functionOf,
  isType,
  makeType,
  memberPointerTo,
  NONDEDUCED,
  pointerTo,
  referenceTo,
  type Type,
} from "../model/types";
import { resolveArguments, resolveValueArgument } from "../templates/arguments";
import { instantiateAlias, instantiateClass } from "../templates/class-templates";
import { expandPattern } from "../templates/packs";
import { declareClass, declareEnum, lastPart } from "./declare";
import { lookUpName, namesType, preferred, requireName } from "./lookup";

/** `auto` is what that keyword stands for here. */
export function resolveType(node: ast.TypeNode, scope: Scope, auto?: Type): Type {
  switch (node.kind) {
    case "builtin":
      return BUILTIN[node.name];
    case "named":
      return orNondeduced(() => (node.elaborated ? elaboratedType(node.name, scope) : namedType(node.name, scope)));
    case "const":
      return constOf(resolveType(node.inner, scope, auto));
    case "pointer": {
      const target = resolveType(node.inner, scope, auto);
      return target.kind === "reference" ? fail("a pointer to a reference") : pointerTo(target);
    }
    case "reference": {
      const target = resolveType(node.inner, scope, auto);
      return target.kind === "void" ? fail("a reference to void") : referenceTo(target, node.rvalue);
    }
    case "memberPointer": {
      const owner = orNondeduced(() => namedType(node.owner, scope)).plain;
      if (owner.kind !== "class" && !owner.dependent) fail("a pointer to a member of what is no class", node.owner);
      return memberPointerTo(owner, resolveType(node.inner, scope, auto));
    }
    case "array":
      return arrayOf(resolveType(node.inner, scope, auto), node.length && arrayLength(node.length, scope));
    case "function": {
      const parameters = resolveParameters(node, scope).map((parameter) => parameter.type);
      return functionOf(resolveType(node.returns, scope, auto), parameters, node.variadic, node.isConst);
    }
    case "auto":
      return auto ?? fail("'auto' has nothing to be deduced from");
    case "decltype":
      return orNondeduced(() =>
        node.gnuTypeof ? typeExpression(node.operand, scope).type : typeOfDecltype(node.operand, scope),
      );
    case "class":
    case "enum":
      return definedType(node, scope);
    case "invalid":
      return fail(node.reason, node);
  }
}

export function orNondeduced<T>(resolve: () => T): T | Type {
  try {
    return resolve();
  } catch (error) {
    if (error instanceof StillDependent) return NONDEDUCED;
    throw error;
  }
}

export function unknownType(error: unknown): Type {
  const { message, unseen } = asCompileError(error, undefined);
  return makeType({ kind: "unknown", reason: message, unseen });
}

/** For members and parameters, so that one type from a missing header does not spoil its class or function. */
export function resolveTypeOrUnknown(node: ast.TypeNode, scope: Scope): Type {
  try {
    return resolveType(node, scope);
  } catch (error) {
    if (error instanceof CompileError && error.unseen && !scope.library) return unknownType(error);
    throw error;
  }
}

function arrayLength(length: ast.Expression, scope: Scope): number | Type {
  const arg = resolveValueArgument(length, scope);
  if (isType(arg)) return arg;
  const value = arg.kind === "value" ? arg.value : integerValue(typeExpression(length, scope));
  return value < 0n ? fail("an array of negative length", length) : Number(value);
}

function definedType(node: ast.ClassDefinition | ast.EnumDefinition, scope: Scope): Type {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const entity = outer.definedTypes?.get(node);
    if (entity) return entity.type;
  }
  if (node.name && node.name.parts.length > 1) return namedType(node.name, scope);
  return (
    node.kind === "enum" ? declareEnum(node, scope) : declareClass(node.name ? lastPart(node.name).id : "", node, scope)
  ).type;
}

export function namedType(name: ast.Name, scope: Scope): Type {
  const part = lastPart(name);
  if (part.decltype) return typeOfDecltype(part.decltype, scope);
  return typeOfEntity(preferred(requireName(name, scope, namesType)), part, scope, name);
}

/** `struct X` declares `X` where nothing has yet. */
function elaboratedType(name: ast.Name, scope: Scope): Type {
  if (name.parts.length > 1 || lookUpName(name, scope, namesType).length > 0) return namedType(name, scope);
  return declareClass(lastPart(name).id, undefined, scope.enclosingNamespace.seenFrom(scope.source)).type;
}

function aliasedType(alias: Alias): Type {
  if (alias.type) return alias.type;
  alias.busy = true;
  try {
    return (alias.type = resolveType(alias.node, alias.scope));
  } finally {
    alias.busy = false;
  }
}

/** The type that `entity` names with the template arguments of `part`. */
export function typeOfEntity(entity: Entity, part: ast.NamePart, scope: Scope, name: ast.Name): Type {
  const args = part.templateArguments && resolveArguments(part.templateArguments, scope);
  if (entity.kind === "binding") {
    const { arg } = entity;
    if (arg.kind === "template") return typeOfEntity(arg.entity, part, scope, name);
    if (isType(arg)) return args ? makeType({ kind: "specialization", template: arg, args }, true) : arg;
  }
  if (entity.kind === "class") return args && entity.template ? instantiateClass(entity.template, args) : entity.type;
  if (entity.kind === "enum") return entity.type;
  if (entity.kind === "alias") return aliasedType(entity);
  if (entity.kind === "classTemplate" && args) return instantiateClass(entity, args);
  if (entity.kind === "aliasTemplate" && args) return instantiateAlias(entity, args);
  return fail(`'${part.id}' ${entity.kind.endsWith("Template") ? "needs template arguments" : "is no type"}`, name);
}

/** With packs expanded. `each` sees a parameter before the next is resolved, as that may name it. */
export function resolveParameters(
  type: ast.FunctionTypeNode,
  scope: Scope,
  each?: (node: ast.Parameter, resolved: readonly FunctionParameter[]) => void,
): FunctionParameter[] {
  return type.parameters.flatMap((node) => {
    const types = node.pack
      ? (expandPattern(node.type, scope, (inner) => resolveType(node.type, inner)) as Type[])
      : [resolveTypeOrUnknown(node.type, scope)];
    const resolved = types.map((declared) => {
      if (declared.kind === "void") fail("a parameter of type void", node);
      const adjusted = decayed(declared);
      return { type: adjusted, declaredType: declared.plain === adjusted ? declared : adjusted, node };
    });
    each?.(node, resolved);
    return resolved;
  });
}

export function mentionsAuto(node: ast.TypeNode): boolean {
  if (node.kind === "function") return mentionsAuto(node.returns);
  return node.kind === "auto" || ("inner" in node && mentionsAuto(node.inner));
}
