// Completes a class on demand: its members and its bases.
import { textOf, type BaseSpecifier, type ClassKey } from "../../syntax/ast";
import { fact, type Base, type ClassBody, type ClassEntity, type Entity } from "../model/entities";
import { CompileError, hardened } from "../model/errors";
import type { Scope } from "../model/scope";
import { typeName } from "../model/type-names";
import { declareAll } from "../names/declare";
import { lookUpVisible, namesType, requireKnown } from "../names/lookup";
import { namedType } from "../names/resolve-type";
import { findClassDefinition, instantiating } from "../templates/class-templates";
import { expansionScopes, namesWithin } from "../templates/packs";
import { cellOf, remember, used } from "../model/tracking";

export function isComplete(entity: ClassEntity): boolean {
  if (used(entity).body ?? entity.definition) return true;
  const found = cellOf(entity).run(() => findClassDefinition(entity));
  if (found) remember(entity, "definition", () => found, "specialization");
  return found !== undefined;
}

export function newBody(entity: ClassEntity, parent: Scope): ClassBody {
  const members = parent.within(undefined);
  members.classEntity = entity;
  return (entity.body = {
    members,
    fields: [],
    constructors: [],
    conversions: [],
    methods: [],
    friends: [],

    typePlaces: new Map(),
    usings: [],
  });
}

export const notDefined = (entity: ClassEntity): CompileError =>
  new CompileError(`'${typeName(entity.type)}' is declared but not defined`, undefined, !entity.template);

export function bodyOf(entity: ClassEntity): ClassBody {
  if (used(entity).body) return entity.body!;
  if (!isComplete(entity)) throw notDefined(entity);
  const { node, scope } = entity.definition!;
  return remember(entity, "body", () => {
    const body = newBody(entity, scope);
    declareAll(node.members, body.members, body);
    return body;
  });
}

export const isUnion = (entity: ClassEntity): boolean => isComplete(entity) && entity.definition?.node.key === "union";

function resolveBase(specifier: BaseSpecifier, key: ClassKey, scope: Scope): Base {
  const type = namedType(specifier.name, scope);
  requireKnown(type, specifier.name);
  if (type.kind !== "class") throw new CompileError(`the base '${textOf(specifier.name)}' is no class`, specifier.name);
  // Completing each base now finds an endless chain of them while the depth is counted.
  basesOf(type.entity);
  const isParameter = (entity: Entity | undefined): boolean =>
    entity?.kind === "binding" || (entity !== undefined && entity.scope.templated && namesType(entity));
  const dependent =
    scope.templated && [...namesWithin(specifier.name)].some((name) => isParameter(lookUpVisible(scope, name)[0]));
  const isPublic = specifier.access ? specifier.access === "public" : key !== "class";
  return { entity: type.entity, virtual: specifier.virtual ?? false, isPublic, dependent };
}

export const basesOf = (entity: ClassEntity): readonly Base[] =>
  used(entity).bases ?? remember(entity, "bases", () => resolveBases(entity), "lostBase");

function resolveBases(entity: ClassEntity): readonly Base[] {
  bodyOf(entity);
  const bases: Base[] = [];
  entity.bases = bases;
  const { node, scope } = entity.definition ?? {};
  for (const specifier of node?.bases ?? []) {
    try {
      instantiating(entity.scope.world, () => {
        for (const inner of specifier.expands ? expansionScopes(specifier.name, scope!) : [scope!]) {
          const base = resolveBase(specifier, node!.key, inner);
          if (base.entity === entity || allBases(base.entity).includes(entity))
            throw new CompileError("a class derives from itself", specifier.name);
          bases.push(base);
          if (base.entity.lostBase) entity.lostBase = base.entity.lostBase;
        }
      });
    } catch (error) {
      if (!(error instanceof CompileError)) {
        // The stack ran out, and a later question must not get half of the bases.
        entity.bases = undefined;
        throw error;
      }
      entity.lostBase = scope!.library || error.unseen ? error : hardened(error);
    }
  }
  // Anything asked of the class while its bases were being resolved saw only some of them.
  entity.facts?.delete("allBases");
  return bases;
}

/** Direct and indirect, the nearest first. */
export const allBases = (entity: ClassEntity): readonly ClassEntity[] =>
  fact(entity, "allBases", () => {
    const direct = basesOf(entity).map((base) => base.entity);
    return [...new Set([...direct, ...direct.flatMap(allBases)])];
  });

export const derivesFrom = (derived: ClassEntity, base: ClassEntity): boolean =>
  derived !== base && isComplete(derived) && allBases(derived).includes(base);

/** In the order of their construction. */
export const virtualBases = (entity: ClassEntity): readonly ClassEntity[] =>
  fact(entity, "virtualBases", () => [
    ...new Set(
      basesOf(entity).flatMap((base) => [...virtualBases(base.entity), ...(base.virtual ? [base.entity] : [])]),
    ),
  ]);

export function classTags(entity: ClassEntity): readonly string[] {
  return (isComplete(entity) && entity.definition?.node.tags) || [];
}
