// What the library model's attributes, and the table of intrinsics, say of an entity.
import { type IntrinsicName, isIntrinsic } from "../../../model/intrinsics";
import { type ClassRole, FUNCTION_ROLES, type FunctionRole, rolesAmong } from "../../../model/roles";
import type { ClassEntity, ClassTemplate, FunctionEntity } from "./entities";
import type { Scope } from "./scope";

export function rolesOf(fn: FunctionEntity): readonly FunctionRole[] {
  const inherited = fn.scope.library ? tagsOfNamespace(fn.scope) : undefined;
  return rolesAmong(FUNCTION_ROLES, [...(fn.tags ?? fn.declaration?.tags ?? []), ...(inherited ?? [])]);
}

function tagsOfNamespace(scope: Scope | undefined): readonly string[] | undefined {
  return scope && (scope.home.tags ?? tagsOfNamespace(scope.parent));
}

/** This completes nothing: an instance has its template's roles, and those of a specialisation once it is complete. */
export function hasRole(entity: ClassEntity | ClassTemplate, role: ClassRole): boolean {
  const node = entity.kind === "class" ? (entity.definition?.node ?? entity.template?.node) : entity.node;
  return node?.tags?.includes(role) ?? false;
}

export function intrinsicOf({ name, scope, owner, declaration }: FunctionEntity): IntrinsicName | undefined {
  return scope.library && !owner && !declaration?.body && isIntrinsic(name) ? name : undefined;
}
