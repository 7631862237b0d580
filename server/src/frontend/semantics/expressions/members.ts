// Names used as expressions, and member access.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { bodyOf, derivesFrom } from "../classes/class-body";
import { placeOf } from "../classes/layout";
import type {
  ClassEntity,
  Entity,
  Enumerator,
  Field,
  FunctionEntity,
  Variable,
  VariableTemplate,
} from "../model/entities";
import { fail, STILL_DEPENDENT } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, deref, lvalue, materialize, prvalue, type Expr, type ExprOf } from "../model/tree";
import {
  arrayOf,
  BOOL,
  CHAR,
  constOf,
  INT,
  isDependent,
  LONG,
  memberPointerTo,
  pointerTo,
  qualified,
  UNSIGNED,
  UNTYPED,
  withoutReference,
  type Type,
} from "../model/types";
import { lastPart } from "../names/declare";
import { canonicalFunction, isUnprototyped } from "../names/definitions";
import { enumeratorValue, smallestHolding } from "../names/enums";
import {
  lookUpInClass,
  lookUpName,
  notDeclared,
  preferred,
  qualifierOf,
  requireKnown,
  requireName,
} from "../names/lookup";
import { prettyName } from "../names/pretty-name";
import { resolveType } from "../names/resolve-type";
import { receiverQualifiers, returnTypeOf } from "../names/signatures";
import { fieldType, variableType } from "../names/variables";
import { resolveArguments } from "../templates/arguments";
import { instantiateVariable } from "../templates/class-templates";
import { conceptHolds } from "../templates/constraints";
import { specializeConversion } from "../templates/function-templates";
import { afterObject, callMember } from "./calls";
import { arithmeticOperand, describe, rvalueOf, toBase } from "./coercion";
import { fold } from "./constants";
import { conversionFunctions } from "./conversions";
import { typeExpression } from "./expressions";
import { typeTrait } from "./traits";

/** The field in which a closure keeps the `this` that it captured. */
export const CAPTURED_THIS = "this";

/** The hidden first parameter; in a lambda, the closure. */
export const ownThis = (fn: FunctionEntity, node: ast.Node): Expr =>
  prvalue({ kind: "this" }, pointerTo(qualified(fn.owner!.type, receiverQualifiers(fn))), node);

/** What `this` means, if anything. */
export function thisPointer(scope: Scope, node: ast.Node): Expr | undefined {
  if (scope.fn?.aggregate) return rvalueOf(variableExpression(scope.fn.aggregate(), node));
  const fn = scope.fn?.entity;
  if (!fn?.hasThis) return undefined;
  if (!fn.owner!.isClosure) return ownThis(fn, node);
  const field = bodyOf(fn.owner!).fields.find(({ name }) => name === CAPTURED_THIS);
  const captured = field && fieldOf(deref(ownThis(fn, node)), field, node);
  return captured && (captured.type.kind === "pointer" ? rvalueOf(captured) : addressOf(captured));
}

function implicitObject(owner: ClassEntity, name: ast.Name, scope: Scope, node: ast.Node): Expr | undefined {
  const fn = scope.fn?.entity;
  const pointer = owner.isClosure && fn?.owner === owner ? ownThis(fn, node) : thisPointer(scope, node);
  const object = pointer && deref(pointer);
  if (object?.type.kind !== "class") return undefined;
  const { entity } = object.type;
  if (entity === owner) return object;
  if (!derivesFrom(entity, owner)) return undefined;
  // Where `owner` is a base several times over, the qualifier says which is meant.
  const qualifier = name.parts.length > 1 ? qualifierOf(name, scope) : undefined;
  const via = qualifier && "kind" in qualifier && qualifier.kind === "class" ? qualifier.entity : undefined;
  return via && derivesFrom(entity, via) ? toBase(object, via) : object;
}

function usable(type: Type, node: ast.Node): Type {
  if (type.dependent) throw STILL_DEPENDENT;
  const value = withoutReference(type);
  requireKnown(value, node as ast.Name);
  return value;
}

export function fieldOf(owner: Expr, field: Field, node: ast.Node): Expr {
  const declared = fieldType(field);
  const object = materialize(toBase(owner, field.owner));
  if (declared.kind === "reference") return lvalue({ kind: "field", object, field }, usable(declared, node), node);
  const { isConst, isVolatile } = object.type;
  const type = qualified(usable(declared, node), { isConst: isConst && !field.declaration?.mutable, isVolatile });
  return { type, category: object.category, node, kind: "field", object, field };
}

export const variableExpression = (variable: Variable, node: ast.Node): Expr =>
  lvalue({ kind: "variable", variable }, usable(variableType(variable), node), node);

function enumeratorExpression(enumerator: Enumerator, node: ast.Node): Expr {
  const value = enumeratorValue(enumerator);
  const { owner, name } = enumerator;
  // Within its own enumeration it is still a plain integer.
  if (owner.busy) return constant(value, smallestHolding([value], [INT, UNSIGNED, LONG]), node);
  const spelling = node.at.library ? undefined : owner.scoped ? `${owner.name}::${name}` : name;
  const type = isC(node) ? smallestHolding([value], [INT, UNSIGNED, LONG]) : owner.type;
  return prvalue({ kind: "constant", value, spelling }, type, node);
}

function variableTemplateExpression(template: VariableTemplate, name: ast.Name, scope: Scope): Expr {
  const args = resolveArguments(
    lastPart(name).templateArguments ?? fail(`'${template.name}' needs template arguments`, name),
    scope,
  );
  if (template.node.concept) return constant(conceptHolds(template, args) ? 1n : 0n, BOOL, name);
  const isTrait = template.scope.library && template.node.extern;
  return isTrait
    ? typeTrait(template.name, args, scope, name)
    : variableExpression(instantiateVariable(template, args), name);
}

/** C has no overloads. Our headers declare the function of C before those that C++ adds. */
function functionOfC(declared: readonly FunctionEntity[]): FunctionEntity {
  const own = declared.filter(({ scope }) => !scope.library);
  const fn = own.find((each) => !isUnprototyped(each)) ?? own[0] ?? declared.find((each) => !each.templateParameters)!;
  return isUnprototyped(fn) ? canonicalFunction(fn) : fn;
}

/** An instance must not point into the code that happened to name it first. */
const placedAt = (expr: Expr, node: Expr["node"]): Expr =>
  "operand" in expr && expr.operand ? { ...expr, operand: placedAt(expr.operand, node), node } : { ...expr, node };

/** `object` is given for `x.name`; `node` is then the whole access. */
export function entityExpression(
  found: readonly Entity[],
  name: ast.Name,
  scope: Scope,
  object?: Expr,
  node: ast.Node = name,
): Expr {
  const entity = preferred(found);
  switch (entity.kind) {
    case "function": {
      const { id, templateArguments } = lastPart(name);
      const declared = found.filter((each) => each.kind === "function");
      const functions = isC(name) && declared.some((fn) => !fn.templateParameters) ? [functionOfC(declared)] : declared;
      const explicitArgs = templateArguments && resolveArguments(templateArguments, scope);
      if (explicitArgs?.some(isDependent)) throw STILL_DEPENDENT;
      const member = functions.find((fn) => fn.hasThis);
      const self = object ?? (member && implicitObject(member.owner!, name, scope, node));
      return prvalue(
        { kind: "overloads", name: id, functions, explicitArgs, object: self, qualified: name.parts.length > 1 },
        UNTYPED,
        node,
      );
    }
    case "field": {
      // Without an object only its type can be asked for, as in `sizeof(S::x)`.
      const nothing = (): Expr => deref(constant(0n, pointerTo(entity.owner.type), node));
      return fieldOf(object ?? implicitObject(entity.owner, name, scope, node) ?? nothing(), entity, node);
    }
    case "injected": {
      const holder = entityExpression([entity.holder], name, scope, object, node);
      return entityExpression(
        lookUpInClass((holder.type as Type & { kind: "class" }).entity, entity.name),
        name,
        scope,
        holder,
        node,
      );
    }
    case "variable":
      return afterObject(object, variableExpression(entity, node));
    case "variableTemplate":
      return variableTemplateExpression(entity, name, scope);
    case "enumerator":
      return enumeratorExpression(entity, node);
    case "part":
      return { ...entity.expr, node };
    case "binding": {
      const { arg } = entity;
      if (isDependent(arg)) throw STILL_DEPENDENT;
      if (arg.kind === "address") return placedAt(arg.expr, node);
      if (arg.kind === "value")
        return prvalue(
          { kind: "constant", value: arg.value, spelling: node.at.library ? undefined : entity.name },
          arg.type,
          node,
        );
      return fail(`'${entity.name}' is no value`, node);
    }
    default:
      return fail(`'${entity.name}' is no value`, node);
  }
}

export function stringExpression(text: string, node: ast.Node, char = CHAR): ExprOf<"string"> {
  const units = [...new TextEncoder().encode(text)];
  return { kind: "string", units, type: arrayOf(constOf(char), units.length + 1), category: "lvalue", node };
}

export function typeNameExpression(name: ast.Name, scope: Scope): Expr {
  const { id } = name.parts[0]!;
  if (id === "__func__" || id === "__FUNCTION__")
    return stringExpression(scope.fn?.entity.name ?? "", name, scope.world.char);
  if (id === "__PRETTY_FUNCTION__")
    return stringExpression(scope.fn ? prettyName(scope.fn.entity) : "top level", name, scope.world.char);
  const self = lastPart(name).conversionType && thisPointer(scope, name);
  if (self) return memberExpression(deref(self), name, scope, name);
  return entityExpression(requireName(name, scope), name, scope);
}

/** `&C::field`, where that is what `name` is. Zero is the null pointer, so the value is the offset plus one. */
export function dataMemberPointer(name: ast.Name, scope: Scope, node: ast.Node): Expr | undefined {
  const [field] = name.parts.length > 1 ? lookUpName(name, scope) : [];
  if (field?.kind === "injected" && field.holder.kind === "field") {
    const inner = entityExpression([field], name, scope, deref(constant(0n, pointerTo(field.holder.owner.type), node)));
    return constant(BigInt(fold(addressOf(inner))!) + 1n, memberPointerTo(field.holder.owner.type, inner.type), node);
  }
  if (field?.kind !== "field") return undefined;
  return constant(BigInt(placeOf(field).offset + 1), memberPointerTo(field.owner.type, fieldType(field)), node);
}

/** The object of `x.` or of `x->`. */
export function objectOf(operand: Expr, arrow: boolean): Expr {
  if (!arrow) return operand;
  let pointer = operand;
  const seen = new Set<Type>();
  while (pointer.type.kind === "class" && !seen.has(pointer.type)) {
    seen.add(pointer.type);
    pointer = callMember(pointer, "operator->", [], operand.node) ?? arithmeticOperand(pointer);
  }
  pointer = rvalueOf(pointer);
  if (pointer.type.kind !== "pointer") return fail(`${describe(operand)} is no pointer`, operand.node);
  usable(pointer.type.target, operand.node);
  return deref(pointer);
}

function conversionsTo(owner: ClassEntity, type: Type): FunctionEntity[] {
  const gives = (fn: FunctionEntity): boolean => returnTypeOf(fn) === (type.kind === "class" ? type : type.plain);
  const plain = conversionFunctions(owner).filter((fn) => !fn.templateParameters && gives(fn));
  if (plain.length > 0) return plain;
  return conversionFunctions(owner)
    .flatMap((fn) => (fn.templateParameters && specializeConversion(fn, type)) ?? [])
    .filter(gives);
}

function memberExpression(object: Expr, member: ast.Name, scope: Scope, node: ast.Node): Expr {
  if (object.type.kind !== "class") return fail(`${describe(object)} has no members`, node);
  const qualifier = qualifierOf(member, scope, object.type.entity);
  const owner = qualifier && "kind" in qualifier && qualifier.kind === "class" ? qualifier.entity : object.type.entity;
  const { id, conversionType } = lastPart(member);
  const converted = conversionType && resolveType(conversionType, scope);
  const found = converted ? conversionsTo(owner, converted) : lookUpInClass(owner, id);
  if (found.length === 0) throw notDeclared(member, owner.type);
  return entityExpression(found, member, scope, qualifier ? toBase(object, owner) : object, node);
}

export const typeMemberAccess = (node: ast.Expression & { kind: "member" }, scope: Scope): Expr =>
  memberExpression(objectOf(typeExpression(node.object, scope), node.arrow ?? false), node.member, scope, node);
