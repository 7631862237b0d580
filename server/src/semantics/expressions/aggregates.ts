// Initialises arrays and aggregate classes from braced lists.
import { basesOf, bodyOf, isComplete, isUnion } from "../classes/class-body";
import { sizeOf } from "../classes/layout";
import { destructorOf, isAggregate } from "../classes/special-members";
import type { ClassEntity, Field, Variable } from "../model/entities";
import { fail } from "../model/errors";
import { Scope } from "../model/scope";
import { constant, prvalue, type ElementInit, type Expr, type ExprOf } from "../model/tree";
import { typeName } from "../model/type-names";
import { arrayOf, pointerTo, VOID, type Type } from "../model/types";
import { newLocal } from "../names/signatures";
import { fieldType } from "../names/variables";
import { wrap } from "./constants";
import { findConversion } from "./conversions";
import { copyInit, initializeWith, valueInit } from "./initialization";

/** The elements of a list that are still to be used. */
interface Cursor {
  readonly list: ExprOf<"braces">;
  next: number;
  /** What is left of the next element, once some of its designators have been followed. */
  rest?: Expr | undefined;
}

const peek = (cursor: Cursor): Expr | undefined => cursor.rest ?? cursor.list.elements[cursor.next];

/** An aggregate while it is filled: a designator may come back to any part of it. */
interface Draft {
  readonly type: Type;
  /** The bases and fields of a class. */
  readonly members: readonly (ClassEntity | Field)[];
  /** By the index of an element or a member. */
  readonly parts: Map<number, Draft | Expr>;
}

export const isStringFor = (type: Type, expr: Expr | undefined): expr is ExprOf<"string"> =>
  expr?.kind === "string" &&
  type.kind === "array" &&
  type.element.kind === "integer" &&
  expr.type.kind === "array" &&
  sizeOf(type.element) === sizeOf(expr.type.element);

export function stringInit(type: Type & { kind: "array" }, literal: ExprOf<"string">): Expr {
  const { element } = type;
  const length = type.length ?? literal.units.length + 1;
  const elements = literal.units
    .slice(0, length)
    .map((unit, place) => ({ place, init: constant(wrap(BigInt(unit), element), element.plain, literal.node) }));
  return prvalue(
    { kind: "aggregate", elements, filler: valueInit(element, literal.node) },
    arrayOf(element, length),
    literal.node,
  );
}

/** Takes one element for `type`; or several, where the braces of a nested aggregate were left out. */
function takeElement(type: Type, cursor: Cursor): Expr {
  const item = peek(cursor)!;
  const value = item.kind === "designated" ? item.value : item;
  const isNested =
    type.kind === "array" || (type.kind === "class" && isComplete(type.entity) && isAggregate(type.entity));
  if (
    isNested &&
    item === value &&
    value.kind !== "braces" &&
    !isStringFor(type, value) &&
    !findConversion(value, type, true)
  ) {
    return fill(type, cursor, false);
  }
  cursor.next++;
  return copyInit(type, value);
}

function fillArray(type: Type & { kind: "array" }, cursor: Cursor, ownsBraces: boolean): Expr {
  const elements: ElementInit[] = [];
  const { node } = cursor.list;
  let place = 0;
  for (let item = peek(cursor); item; item = peek(cursor), place++) {
    if (item.kind === "designated") {
      if (!ownsBraces || typeof item.designator !== "number") break;
      place = item.designator;
    }
    if (place >= (type.length ?? Infinity)) break;
    elements.push({ place, init: takeElement(type.element, cursor) });
  }
  const length = type.length ?? place;
  const filler = elements.length < length ? valueInit(type.element, node) : undefined;
  return prvalue({ kind: "aggregate", elements, filler }, arrayOf(type.element, length), node);
}

export const isPadding = (field: Field): boolean => !field.name && field.declaration?.bitWidth !== undefined;

/** A designator reaches into an anonymous union or struct. */
function names(field: Field, designator: string | number): boolean {
  if (field.name) return field.name === designator;
  const type = fieldType(field);
  return type.kind === "class" && bodyOf(type.entity).fields.some((inner) => names(inner, designator));
}

function fillClass(entity: ClassEntity, cursor: Cursor, designates: boolean): Expr {
  const { node } = cursor.list;
  const elements: ElementInit[] = basesOf(entity).map(({ entity: base }) => ({
    place: base,
    init:
      peek(cursor) && peek(cursor)!.kind !== "designated" ? takeElement(base.type, cursor) : valueInit(base.type, node),
  }));
  const fields = bodyOf(entity).fields.filter((field) => !isPadding(field));
  const isNext = (field: Field): boolean => {
    const item = peek(cursor);
    return item !== undefined && (item.kind !== "designated" || (designates && names(field, item.designator)));
  };
  const active = isUnion(entity)
    ? [fields.find(isNext) ?? fields.find((field) => field.declaration?.initializer)].filter((field) => !!field)
    : fields;
  let self: Variable | undefined;
  const { members } = bodyOf(entity);
  const aggregate = (): Variable => (self ??= newLocal("", pointerTo(entity.type), members, undefined));
  const presetScope = (): Scope =>
    members.within({ entity: destructorOf(entity), returns: VOID, returned: [], aggregate });
  for (const field of active) {
    const type = fieldType(field);
    const preset = field.declaration?.initializer;
    const isEntered = !field.name && type.kind === "class" && peek(cursor)?.kind === "designated";
    if (isNext(field))
      elements.push({
        place: field,
        init: isEntered ? fillClass(type.entity, cursor, true) : takeElement(type, cursor),
      });
    else if (preset) elements.push({ place: field, init: initializeWith(type, preset, presetScope(), field.node) });
    else if (type.kind !== "unknown") elements.push({ place: field, init: valueInit(type, node) });
  }
  return prvalue({ kind: "aggregate", elements, self }, entity.type, node);
}

function fill(type: Type, cursor: Cursor, ownsBraces: boolean): Expr {
  const start = cursor.next;
  const init =
    type.kind === "array"
      ? fillArray(type, cursor, ownsBraces)
      : fillClass((type as Type & { kind: "class" }).entity, cursor, ownsBraces);
  if (ownsBraces ? peek(cursor) : cursor.next === start)
    fail(`too many initialisers for '${typeName(type)}'`, cursor.list.node);
  return init;
}

export const aggregateInit = (type: Type, list: ExprOf<"braces">): Expr => fill(type, { list, next: 0 }, true);
