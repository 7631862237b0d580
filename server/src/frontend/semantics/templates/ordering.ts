// The partial ordering of function templates.
import type { FunctionEntity } from "../model/entities";
import {
  coversQualifiers,
  expansionOf,
  isType,
  NONDEDUCED,
  qualified,
  referenceTo,
  withoutReference,
  type Type,
} from "../model/types";
import { receiverQualifiers } from "../names/signatures";
import { deduceAll } from "./deduction";
import { patternOf, resultPattern } from "./function-templates";

const bare = (type: Type): Type =>
  type.kind === "expansion" && isType(type.pattern)
    ? expansionOf(bare(type.pattern), type.packs)
    : withoutReference(type).plain;

const covers = (general: readonly Type[], special: readonly Type[]): boolean =>
  deduceAll(general.map(bare), special.map(bare), new Map(), "exact");

/** The parameters that `count` arguments go to. A member operator meets a free one with its object as the first. */
function parametersUsed(fn: FunctionEntity, other: FunctionEntity, count: number): readonly Type[] {
  const own = patternOf(fn)?.parameters ?? [];
  const object = fn.hasThis && !other.owner ? [referenceTo(qualified(fn.owner!.type, receiverQualifiers(fn)))] : [];
  return [...object, ...own].slice(0, count);
}

function compareReferences(first: Type, second: Type | undefined): number {
  const [mine, theirs] = [first, second].map((type) => (type?.kind === "expansion" ? type.pattern : type));
  if (mine?.kind !== "reference" || theirs?.kind !== "reference") return 0;
  const byQualifiers =
    Number(coversQualifiers(mine.target, theirs.target)) - Number(coversQualifiers(theirs.target, mine.target));
  return Number(theirs.rvalue) - Number(mine.rvalue) || byQualifiers;
}

function compareLists(first: readonly Type[], second: readonly Type[]): number {
  const order = Number(covers(second, first)) - Number(covers(first, second));
  return order || (first.map((type, index) => compareReferences(type, second[index])).find(Boolean) ?? 0);
}

const endsInPack = (fn: FunctionEntity): boolean => patternOf(fn)?.parameters.at(-1)?.kind === "expansion";

/** Positive where `a` is the more specialised over `count` arguments, negative where `b` is. */
export function compareTemplates(a: FunctionEntity, b: FunctionEntity, count: number): number {
  const order = compareLists(parametersUsed(a, b, count), parametersUsed(b, a, count));
  return order || Number(endsInPack(b)) - Number(endsInPack(a));
}

/** As `compareTemplates`, for conversion functions, which are ordered by their results. */
export function compareConversionTemplates(a: FunctionEntity, b: FunctionEntity): number {
  const [first, second] = [a, b].map((fn) => [resultPattern(fn, patternOf(fn)!) ?? NONDEDUCED]);
  return compareLists(first!, second!);
}
