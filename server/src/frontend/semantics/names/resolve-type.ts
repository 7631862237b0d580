// Turns the syntax of a type into the type.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { integerValue } from "../expressions/constants";
import { typeExpression, typeOfDecltype } from "../expressions/expressions";
import type { Alias, Binding, ClassEntity, Entity, EnumEntity, FunctionParameter } from "../model/entities";
import { asCompileError, CompileError, fail, hardened, refuse, StillDependent } from "../model/errors";
import { isInSubstitution, type Scope } from "../model/scope";
import { typeName } from "../model/type-names";
import {
  arrayOf,
  BUILTIN,
  constOf,
  decayed,
  functionOf,
  isDependent,
  isType,
  makeType,
  memberPointerTo,
  NONDEDUCED,
  pointerTo,
  qualified,
  receiverOf,
  referenceTo,
  specializationOf,
  VOLATILE,
  type TemplateArg,
  type Type,
} from "../model/types";
import { completeArguments, resolveArguments, resolveValueArgument } from "../templates/arguments";
import { instantiateAlias, instantiateClass } from "../templates/class-templates";
import { expandPattern } from "../templates/packs";
import { lastPart } from "./declare";
import { declareClass, declareEnum } from "./declare-types";
import { underlyingType } from "./enums";
import { lookUpName, namesType, notDeclared, preferred, requireName } from "./lookup";
import { remember, used } from "../model/tracking";
import { Cell } from "../../../base/queries";

/** `auto` is what that keyword stands for here. */
export function resolveType(node: ast.TypeNode, scope: Scope, auto?: Type): Type {
  switch (node.kind) {
    case "builtin":
      return node.name === "char" ? scope.world.char : BUILTIN[node.name];
    case "named":
      return orNondeduced(() => (node.elaborated ? elaboratedType(node.name, scope) : namedType(node.name, scope)));
    case "const":
      return constOf(resolveType(node.inner, scope, auto));
    case "volatile":
      return qualified(resolveType(node.inner, scope, auto), VOLATILE);
    case "underlying": {
      const type = resolveType(node.enumeration, scope);
      if (type.dependent) return NONDEDUCED;
      return type.kind === "enum" ? underlyingType(type.entity) : fail(`'${typeName(type)}' is no enumeration`);
    }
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
    case "array": {
      const element = resolveType(node.inner, scope, auto);
      if (["void", "reference", "function"].includes(element.kind)) fail(`an array of '${typeName(element)}'`);
      return arrayOf(element, node.length && arrayLength(node.length, scope));
    }
    case "function": {
      const parameters = resolveParameters(node, scope).map((parameter) => parameter.type);
      const returns = resolveType(node.returns, scope, auto);
      if (returns.kind === "array" || returns.kind === "function") fail("a function cannot return this type");
      return functionOf(returns, parameters, node.variadic, receiverOf(node));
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
      return refuse(node.reason, node);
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
  return makeType({ kind: "unknown", reason: message, unseen, lifetime: Cell.running });
}

/** Whether a function template is meant to be passed over where this type is ill-formed. */
function isSubstituted(node: ast.TypeNode, scope: Scope): boolean {
  if ("inner" in node) return isSubstituted(node.inner, scope);
  const isComputed =
    node.kind === "decltype" || (node.kind === "named" && node.name.parts.some((part) => part.templateArguments));
  return isComputed && scope.fn?.entity.primary !== undefined;
}

/** For members and parameters, so that one type from a missing header does not spoil its class or function. */
export function resolveTypeOrUnknown(node: ast.TypeNode, scope: Scope): Type {
  try {
    return resolveType(node, scope);
  } catch (error) {
    if (error instanceof CompileError && error.unseen && !scope.library && !isSubstituted(node, scope))
      return unknownType(error);
    throw error;
  }
}

function arrayLength(length: ast.Expression, scope: Scope): number | Type {
  const arg = resolveValueArgument(length, scope);
  if (isType(arg)) return arg;
  const value = arg.kind === "value" ? arg.value : integerValue(typeExpression(length, scope));
  // GCC allows a length of zero in a declaration, but not in a substitution.
  const isSubstitution = isInSubstitution(scope) && !scope.classEntity;
  if (value === 0n && isSubstitution && length.kind !== "number") fail("an array of no elements", length);
  return value < 0n ? fail("an array of negative length", length) : Number(value);
}

function typeDefinedIn(scope: Scope, node: ast.Node): ClassEntity | EnumEntity | undefined {
  const question = () => scope.definedTypes?.get(node);
  return scope.namespaceName === undefined ? question() : scope.world.observe(question);
}

function definedType(node: ast.ClassDefinition | ast.EnumDefinition, scope: Scope): Type {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const entity = typeDefinedIn(outer, node);
    if (entity) return entity.type;
  }
  if (node.name && node.name.parts.length > 1) return namedType(node.name, scope);
  return (node.kind === "enum" ? declareEnum(node, scope) : declareClass(node, scope)).type;
}

export function namedType(name: ast.Name, scope: Scope): Type {
  const part = lastPart(name);
  if (part.decltype) return typeOfDecltype(part.decltype, scope);
  return typeOfEntity(preferred(requireName(name, scope, namesType)), part, scope, name);
}

/** `struct X` declares `X` where nothing has yet. */
function elaboratedType(name: ast.Name, scope: Scope): Type {
  // C keeps its tags apart from its typedefs.
  const isTag = (entity: Entity): boolean => entity.kind === "class" || entity.kind === "enum";
  const found = lookUpName(name, scope, isC(name) ? isTag : namesType);
  if (found.length > 0) return typeOfEntity(found.find(isTag) ?? preferred(found), lastPart(name), scope, name);
  if (name.parts.length > 1) throw notDeclared(name);
  return declareClass(name, scope.enclosingNamespace.seenFrom(scope.source)).type;
}

/** A fault in a member of a class is not in the immediate context of a substitution. Our own headers rely on it being so. */
export const outsideSubstitution = (error: unknown, scope: Scope): unknown => (scope.library ? error : hardened(error));

function aliasedType(alias: Alias): Type {
  if (used(alias).type) return alias.type!;
  alias.busy = true;
  try {
    return remember(alias, "type", () => resolveType(alias.node, alias.scope));
  } catch (error) {
    throw alias.scope.classEntity ? outsideSubstitution(error, alias.scope) : error;
  } finally {
    alias.busy = false;
  }
}

/** The type that `entity` names with the template arguments of `part`. */
export function typeOfEntity(entity: Entity, part: ast.NamePart, scope: Scope, name: ast.Name): Type {
  return instanceOf(entity, part.templateArguments && resolveArguments(part.templateArguments, scope), name);
}

/** A template template parameter may have default arguments of its own. */
function withDefaults({ parameter, scope }: Binding, args: readonly TemplateArg[]): readonly TemplateArg[] {
  const head = parameter?.kind === "value" ? undefined : parameter?.parameters;
  return head?.[args.length]?.defaultValue && !args.some(isDependent)
    ? completeArguments([head], (index) => args[index], scope)
    : args;
}

function instanceOf(entity: Entity, args: readonly TemplateArg[] | undefined, name: ast.Name): Type {
  if (entity.kind === "binding") {
    const { arg } = entity;
    if (arg.kind === "template") return instanceOf(arg.entity, args && withDefaults(entity, args), name);
    if (isType(arg)) return args ? specializationOf(arg, args) : arg;
  }
  if (entity.kind === "class") return args && entity.template ? instantiateClass(entity.template, args) : entity.type;
  if (entity.kind === "enum") return entity.type;
  if (entity.kind === "alias") return aliasedType(entity);
  if (entity.kind === "classTemplate" && args) return instantiateClass(entity, args);
  if (entity.kind === "aliasTemplate" && args) return instantiateAlias(entity, args);
  return fail(`'${entity.name}' ${entity.kind.endsWith("Template") ? "needs template arguments" : "is no type"}`, name);
}

/** In C the length of an array parameter may be another parameter. */
const withoutRunTimeLength = (node: ast.Parameter): ast.TypeNode =>
  node.type.kind === "array" && isC(node) ? { kind: "array", inner: node.type.inner } : node.type;

/** With packs expanded. `each` sees a parameter before the next is resolved, as that may name it. */
export function resolveParameters(
  type: ast.FunctionTypeNode,
  scope: Scope,
  each?: (node: ast.Parameter, resolved: readonly FunctionParameter[]) => void,
): FunctionParameter[] {
  return type.parameters.flatMap((node) => {
    const types = node.pack
      ? (expandPattern(node.type, scope, (inner) => resolveType(node.type, inner)) as Type[])
      : [resolveTypeOrUnknown(withoutRunTimeLength(node), scope)];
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
