// The values of enumerators, and the types that enumerations are stored in.
import { integerValue, wrap } from "../expressions/constants";
import { typeExpression } from "../expressions/expressions";
import type { EnumEntity, Enumerator } from "../model/entities";
import { fail } from "../model/errors";
import { INT, LONG, SIZE, UNSIGNED, type Type } from "../model/types";
import { resolveType } from "./resolve-type";

export function enumeratorValue(enumerator: Enumerator): bigint {
  if (enumerator.value !== undefined) return enumerator.value;
  const { owner } = enumerator;
  const wasBusy = owner.busy;
  owner.busy = true;
  try {
    let next = 0n;
    for (const each of owner.enumerators) {
      if (each.value === undefined && each.node.value) {
        each.busy = true;
        try {
          each.value = integerValue(typeExpression(each.node.value, owner.members));
        } finally {
          each.busy = false;
        }
      }
      each.value ??= next;
      if (each === enumerator) return each.value;
      next = each.value + 1n;
    }
    return fail(`'${enumerator.name}' has no value`, enumerator.node);
  } finally {
    owner.busy = wasBusy;
  }
}

/** The first of `types` that holds all of `values`. */
export const smallestHolding = (values: readonly bigint[], types: readonly Type[]): Type =>
  types.find((type) => values.every((value) => wrap(value, type) === value)) ?? SIZE;

export function underlyingType(entity: EnumEntity): Type {
  if (entity.underlying) return entity.underlying;
  if (entity.node.underlying) return (entity.underlying = resolveType(entity.node.underlying, entity.scope).plain);
  if (entity.scoped) return (entity.underlying = INT);
  return (entity.underlying = smallestHolding(entity.enumerators.map(enumeratorValue), [UNSIGNED, INT, SIZE, LONG]));
}

/** What an enumeration is promoted from: without a fixed type that goes by its values, not by how it is stored. */
export function valueType(entity: EnumEntity): Type {
  if (entity.node.underlying ?? entity.scoped) return underlyingType(entity);
  return (entity.valueType ??= smallestHolding(entity.enumerators.map(enumeratorValue), [INT, UNSIGNED, LONG]));
}
