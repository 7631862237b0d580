// The static members of class templates whose initialisers run at start-up, as in a factory that classes enrol with.
import type * as ast from "../../syntax/ast";
import { allBases, bodyOf } from "../classes/class-body";
import type { ClassEntity, Variable } from "../model/entities";
import { tentatively } from "../model/errors";
import type { World } from "../model/world";
import { lastPart } from "../names/declare";
import { resolveType } from "../names/resolve-type";
import { definingVariable } from "../names/variables";

const staticMembers = (definition: ast.ClassDefinition | undefined): string[] =>
  (definition?.members ?? []).flatMap((member) =>
    member.kind === "variable" &&
    member.static &&
    member.name &&
    !member.constexpr &&
    (member.inline ?? !member.initializer)
      ? [lastPart(member.name).id]
      : [],
  );

/** The instances of `templates` that a class derives from, or names in a typedef. */
function instancesNamed(entity: ClassEntity, templates: ReadonlySet<string>): ClassEntity[] {
  const { bases, members } = entity.definition!.node;
  const written = [
    ...bases.map(({ name }) => ({ kind: "named", name }) as const),
    ...members.flatMap((member) => (member.kind === "alias" ? [member.type] : [])),
  ];
  return written.flatMap((node) => {
    if (node.kind !== "named" || !templates.has(lastPart(node.name).id)) return [];
    const type = resolveType(node, bodyOf(entity).members);
    return type.kind === "class" ? [type.entity, ...allBases(type.entity)] : [];
  });
}

/**
 * A compiler runs the initialiser of each member that some function uses. Functions are typed only when reached, so we
 * go by the instances that the user's classes name. Any other member is initialised when first used.
 */
export function registeringMembers(world: World): Variable[] {
  const { userClasses, userClassTemplates } = world.everything();
  const templates = new Set(
    userClassTemplates.flatMap(({ name, node }) => (staticMembers(node).length > 0 ? name : [])),
  );
  if (templates.size === 0) return [];
  return userClasses
    .flatMap((entity) => tentatively(() => instancesNamed(entity, templates)) ?? [])
    .filter(({ template, scope }) => template && !scope.library)
    .flatMap((instance) =>
      staticMembers(instance.definition?.node).flatMap((name) => bodyOf(instance).members.own(name)),
    )
    .filter((member) => member.kind === "variable")
    .filter((member) => definingVariable(member).declaration?.initializer);
}
