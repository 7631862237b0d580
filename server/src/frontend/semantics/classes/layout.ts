// Sizes, alignments and the places of fields and bases. Plain structs are laid out as on x86-64.
import type { TemplateArgument } from "../../syntax/ast";
import { integerValue } from "../expressions/constants";
import { typeExpression } from "../expressions/expressions";
import { fact, type ClassEntity, type Field } from "../model/entities";
import { CompileError, fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { typeName } from "../model/type-names";
import { isType, type TemplateArg, type Type } from "../model/types";
import { underlyingType } from "../names/enums";
import { fieldType } from "../names/variables";
import { resolveArguments } from "../templates/arguments";
import { instantiating } from "../templates/class-templates";
import { allBases, basesOf, bodyOf, classTags, isUnion, virtualBases } from "./class-body";
import { remember, used } from "../model/tracking";

export interface FieldPlace {
  readonly offset: number;
  readonly bits?: { readonly shift: number; readonly width: number };
}

export interface Layout {
  readonly size: number;
  readonly align: number;
  /** What it takes as a base: without its virtual bases, and nothing where it is empty. */
  readonly baseSize: number;
  readonly fields: ReadonlyMap<Field, FieldPlace>;
  /** Its direct bases that are not virtual. */
  readonly bases: ReadonlyMap<ClassEntity, number>;
  /** In a complete object. */
  readonly virtualBases: ReadonlyMap<ClassEntity, number>;
}

const POINTER_BYTES = 8;
/** Room for an object whose type we cannot see. Nothing that we run reads it. */
const UNKNOWN_BYTES = 8;

export const alignUp = (offset: number, align: number): number => Math.ceil(offset / align) * align;

export function sizeOf(type: Type): number {
  switch (type.kind) {
    case "integer":
    case "float":
      return type.bytes;
    case "enum":
      return sizeOf(underlyingType(type.entity));
    case "class":
      return layoutOf(type.entity).size;
    case "array":
      return sizeOf(type.element) * (type.length ?? 0);
    case "void":
    case "function":
      return 1;
    case "unknown":
      return UNKNOWN_BYTES;
    default:
      return POINTER_BYTES;
  }
}

export function alignOf(type: Type): number {
  if (type.kind === "array") return alignOf(type.element);
  return type.kind === "class" ? layoutOf(type.entity).align : sizeOf(type);
}

export const isPolymorphic = (entity: ClassEntity): boolean =>
  fact(
    entity,
    "polymorphic",
    () =>
      bodyOf(entity).methods.some((fn) => fn.declaration?.virtual) ||
      basesOf(entity).some((base) => isPolymorphic(base.entity)),
  );

/** Whether it begins with a table pointer. */
export const isDynamic = (entity: ClassEntity): boolean => isPolymorphic(entity) || virtualBases(entity).length > 0;

/** From the declarations alone, so that it can be asked while the members' types cannot. */
export const isEmpty = (entity: ClassEntity): boolean =>
  bodyOf(entity).fields.length === 0 &&
  !isUnion(entity) &&
  !isDynamic(entity) &&
  basesOf(entity).every((base) => isEmpty(base.entity));

export function layoutOf(entity: ClassEntity): Layout {
  return (
    used(entity).layout ??
    remember(entity, "layout", () => instantiating(entity.scope.world, () => computeLayout(entity)))
  );
}

/** The largest that `alignas` asks for; else 0. */
function requestedAlignment(operands: readonly TemplateArgument[] | undefined, scope: Scope): number {
  const valueOf = (arg: TemplateArg): number =>
    isType(arg) ? alignOf(arg) : arg.kind === "value" ? Number(arg.value) : 0;
  return operands ? Math.max(0, ...resolveArguments(operands, scope).map(valueOf)) : 0;
}

/** What `#pragma pack` allows. */
function packing(tags: readonly string[]): number {
  const [, bytes] = tags.find((tag) => tag.startsWith("pack "))?.split(" ") ?? [];
  return Number(bytes) || Infinity;
}

function computeLayout(entity: ClassEntity): Layout {
  const body = bodyOf(entity);
  if (entity.lostBase && !entity.lostBase.unseen) throw entity.lostBase;
  const tags = classTags(entity);
  const packed = tags.includes("packed");
  const mostAlign = packing(tags);
  const fields = new Map<Field, FieldPlace>();
  const bases = new Map<ClassEntity, number>();
  let align = 1;
  let end = 0;
  const placeBase = (base: ClassEntity): number => {
    const layout = layoutOf(base);
    align = Math.max(align, layout.align);
    if (layout.baseSize === 0) return 0;
    const offset = alignUp(end, layout.align);
    end = offset + layout.baseSize;
    return offset;
  };

  const direct = basesOf(entity).flatMap((base) => (base.virtual ? [] : [base.entity]));
  const primary = direct.find(isDynamic);
  if (primary) bases.set(primary, placeBase(primary));
  else if (isDynamic(entity)) end = align = POINTER_BYTES;
  for (const base of direct) if (base !== primary) bases.set(base, placeBase(base));

  const overlaps = isUnion(entity);
  let nextBit = end * 8;
  for (const field of body.fields) {
    const type = fieldType(field);
    const size = sizeOf(type);
    const own = field.declaration?.tags;
    const natural = packed || own?.includes("packed") ? 1 : Math.min(mostAlign, alignOf(type));
    const fieldAlign = Math.max(natural, requestedAlignment(field.declaration?.alignments, field.scope));
    if (overlaps) nextBit = 0;
    const bitWidth = field.declaration?.bitWidth;
    if (bitWidth) {
      const unit = size * 8;
      const width = Math.min(unit, Number(integerValue(typeExpression(bitWidth, field.scope))));
      const straddles = (nextBit % (packed ? 8 : unit)) + width > unit;
      if (width === 0 || straddles) nextBit = alignUp(nextBit, packed ? 8 : unit);
      const shift = nextBit % (packed ? 8 : unit);
      fields.set(field, { offset: (nextBit - shift) / 8, bits: { shift, width } });
      nextBit += width;
    } else {
      const offset = alignUp(Math.ceil(nextBit / 8), fieldAlign);
      fields.set(field, { offset });
      nextBit = (offset + size) * 8;
    }
    if (field.name || !bitWidth) align = Math.max(align, fieldAlign);
    end = Math.max(end, Math.ceil(nextBit / 8));
  }

  align = Math.max(align, requestedAlignment(entity.definition?.node.alignments, body.members));
  const baseSize = (end = alignUp(end, align));
  const shared = new Map(virtualBases(entity).map((base) => [base, placeBase(base)]));
  return { size: Math.max(1, alignUp(end, align)), align, baseSize, fields, bases, virtualBases: shared };
}

export const placeOf = (field: Field): FieldPlace => layoutOf(field.owner).fields.get(field)!;

/** The way from a class to one of its bases: to the virtual base `through`, if any, then on by `bytes`. */
export interface BasePath {
  readonly through: ClassEntity | undefined;
  readonly bytes: number;
}

export function pathToBase(derived: ClassEntity, base: ClassEntity): BasePath {
  if (derived === base) return { through: undefined, bytes: 0 };
  return fact(derived, `path${base.id}`, () => {
    const bases = basesOf(derived);
    const step =
      bases.find(({ entity }) => entity === base) ?? bases.find(({ entity }) => allBases(entity).includes(base));
    if (!step)
      throw derived.lostBase ?? new CompileError(`'${typeName(base.type)}' is no base of '${typeName(derived.type)}'`);
    const rest = pathToBase(step.entity, base);
    if (rest.through) return rest;
    if (step.virtual) return { through: step.entity, bytes: rest.bytes };
    return { through: undefined, bytes: layoutOf(derived).bases.get(step.entity)! + rest.bytes };
  });
}

/** Where `base` lies in a complete object of `derived`. */
export function offsetInComplete(derived: ClassEntity, base: ClassEntity): number {
  const { through, bytes } = pathToBase(derived, base);
  return bytes + (through ? layoutOf(derived).virtualBases.get(through)! : 0);
}

export function staticOffset(derived: ClassEntity, base: ClassEntity): number {
  const { through, bytes } = pathToBase(derived, base);
  return through ? fail(`'${typeName(base.type)}' is a virtual base, which this cast cannot cross`) : bytes;
}
