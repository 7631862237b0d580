// The values of enumerators, and the types that enumerations are stored in.
import { integerValue, wrap } from "../expressions/constants";
import { typeExpression } from "../expressions/expressions";
import type { EnumEntity, Enumerator } from "../model/entities";
import { fail } from "../model/errors";
import { INT, LONG, SIZE, UNSIGNED, type Type } from "../model/types";
import { resolveType } from "./resolve-type";
import { cellOf, remember, used } from "../model/tracking";

export function enumeratorValue(enumerator: Enumerator): bigint {
  const { owner } = enumerator;
  const values = used(owner).values ?? remember(owner, "values", () => new Map<Enumerator, bigint>());
  return values.get(enumerator) ?? cellOf(owner).run(() => evaluateUpTo(enumerator, values));
}

function evaluateUpTo(enumerator: Enumerator, values: Map<Enumerator, bigint>): bigint {
  const { owner } = enumerator;
  const wasBusy = owner.busy;
  owner.busy = true;
  try {
    let next = 0n;
    for (const each of owner.enumerators) {
      if (!values.has(each) && each.node.value) {
        each.busy = true;
        try {
          values.set(each, integerValue(typeExpression(each.node.value, owner.members)));
        } finally {
          each.busy = false;
        }
      }
      const value = values.get(each) ?? next;
      values.set(each, value);
      if (each === enumerator) return value;
      next = value + 1n;
    }
    return fail(`'${enumerator.name}' has no value`, enumerator.node);
  } finally {
    owner.busy = wasBusy;
  }
}

/** The first of `types` that holds all of `values`. */
export const smallestHolding = (values: readonly bigint[], types: readonly Type[]): Type =>
  types.find((type) => values.every((value) => wrap(value, type) === value)) ?? SIZE;

export const underlyingType = (entity: EnumEntity): Type =>
  used(entity).underlying ?? remember(entity, "underlying", () => findUnderlyingType(entity));

function findUnderlyingType(entity: EnumEntity): Type {
  if (entity.node.underlying) return resolveType(entity.node.underlying, entity.scope).plain;
  if (entity.scoped) return INT;
  return smallestHolding(entity.enumerators.map(enumeratorValue), [UNSIGNED, INT, SIZE, LONG]);
}

/** What an enumeration is promoted from: without a fixed type that goes by its values, not by how it is stored. */
export function valueType(entity: EnumEntity): Type {
  if (entity.node.underlying ?? entity.scoped) return underlyingType(entity);
  const byValues = () => smallestHolding(entity.enumerators.map(enumeratorValue), [INT, UNSIGNED, LONG]);
  return used(entity).valueType ?? remember(entity, "valueType", byValues);
}
