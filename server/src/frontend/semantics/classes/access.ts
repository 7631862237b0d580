// Access rights. The program compiles, so they matter only where a substitution or a trait asks whether code would.
import type * as ast from "../../syntax/ast";
import type { ClassEntity, Field, FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { Scope } from "../model/scope";
import { someWithin, type Expr } from "../model/tree";
import { lastPart } from "../names/declare";
import { namedType } from "../names/resolve-type";
import { allBases, basesOf, bodyOf, derivesFrom } from "./class-body";

const levels = new WeakMap<ast.ClassDefinition, Map<ast.Node, ast.Access>>();

const innermost = (member: ast.Declaration): ast.Declaration =>
  member.kind === "template" ? innermost(member.declaration) : member;

function accessLevels(definition: ast.ClassDefinition): Map<ast.Node, ast.Access> {
  let known = levels.get(definition);
  if (known) return known;
  levels.set(definition, (known = new Map<ast.Node, ast.Access>()));
  let current: ast.Access = definition.key === "class" ? "private" : "public";
  for (const member of definition.members) {
    if (member.kind === "access") current = member.access;
    else known.set(innermost(member), current);
  }
  return known;
}

export function accessOf({ owner, declaration }: FunctionEntity | Field): ast.Access {
  const definition = owner?.definition?.node;
  return (definition && declaration && accessLevels(definition).get(declaration)) ?? "public";
}

function classesAround(scope: Scope | undefined): ClassEntity[] {
  if (!scope) return [];
  return [...(scope.classEntity ? [scope.classEntity] : []), ...classesAround(scope.parent)];
}

/** By name alone, which errs on the side of allowing. */
function befriends(owner: ClassEntity, scope: Scope): boolean {
  const names = [scope.fn?.entity.name, ...classesAround(scope).map(({ name }) => name)];
  return owner.definition!.node.members.map(innermost).some((member) => {
    if (member.kind === "function") return member.friend && names.includes(lastPart(member.name).id);
    if (member.kind !== "friendClass") return false;
    const type = tentatively(() => namedType(member.name, bodyOf(owner).members));
    return names.includes(type?.kind === "class" ? type.entity.name : lastPart(member.name).id);
  });
}

/** `scope` is absent for a trait, which has no rights of its own. */
export function isAccessible(member: FunctionEntity | Field, scope?: Scope): boolean {
  const access = accessOf(member);
  const { owner } = member;
  if (access === "public" || !owner) return true;
  if (!scope) return false;
  const isWithin = (entity: ClassEntity): boolean =>
    entity === owner || (access === "protected" && derivesFrom(entity, owner));
  return owner.scope.library || classesAround(scope).some(isWithin) || befriends(owner, scope);
}

/** The class that a member was named in, before the conversion to the base that declares it. */
function namingClass(object: Expr | undefined): ClassEntity | undefined {
  if (object?.kind === "addressOf" || object?.kind === "shift") return namingClass(object.operand);
  return object?.type.kind === "class" ? object.type.entity : undefined;
}

function isForbidden(expr: Expr, scope: Scope | undefined): boolean {
  const member =
    expr.kind === "field" ? expr.field : "callee" in expr && !("category" in expr.callee) ? expr.callee : undefined;
  if (!member || isAccessible(member, scope)) return false;
  // A derived class may have made it public by a using-declaration.
  const named = namingClass("object" in expr ? expr.object : undefined);
  const classes = named ? [named, ...allBases(named)] : [];
  return !classes.some((entity) => bodyOf(entity).usings.some(({ name }) => name === member.name));
}

export const usesForbidden = (expr: Expr, scope?: Scope): boolean =>
  someWithin(expr, (inner) => isForbidden(inner, scope));

/** For an operand that is not evaluated, and may be part of a substitution. */
export function requireAccess(expr: Expr, scope: Scope): void {
  if (scope.world.depth > 0 && scope.templated && usesForbidden(expr, scope))
    fail("this member is not accessible", expr.node);
}

/** Whether code outside both classes may convert `derived` to `base`. */
export function isPublicBase(derived: ClassEntity, base: ClassEntity): boolean {
  return derived === base || basesOf(derived).some((each) => each.isPublic && isPublicBase(each.entity, base));
}
