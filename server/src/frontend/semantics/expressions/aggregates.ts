// Initialises arrays and aggregate classes from braced lists.
import { isC, type Node } from "../../syntax/ast";
import { basesOf, bodyOf, isComplete, isUnion } from "../classes/class-body";
import { sizeOf } from "../classes/layout";
import { destructorOf, isAggregate } from "../classes/special-members";
import type { ClassEntity, Field, Variable } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import { Scope } from "../model/scope";
import { constant, prvalue, type ElementInit, type Expr, type ExprOf } from "../model/tree";
import { typeName } from "../model/type-names";
import { arrayOf, pointerTo, VOID, type Type } from "../model/types";
import { newLocal } from "../names/signatures";
import { fieldType } from "../names/variables";
import { imageOf } from "./array-images";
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
  const places = literal.units.slice(0, length).map((_, place) => place);
  const initAt = (place: number) => constant(wrap(BigInt(literal.units[place]!), element), element.plain, literal.node);
  const image = imageOf(element, places, initAt);
  const elements = image ? [] : places.map((place) => ({ place, init: initAt(place) }));
  return prvalue(
    { kind: "aggregate", elements, image, filler: valueInit(element, literal.node) },
    arrayOf(element, length),
    literal.node,
  );
}

export const isPadding = (field: Field): boolean => !field.name && field.declaration?.bitWidth !== undefined;

function newDraft(type: Type): Draft {
  const members =
    type.kind === "class"
      ? [
          ...basesOf(type.entity).map(({ entity }) => entity),
          ...bodyOf(type.entity).fields.filter((field) => !isPadding(field)),
        ]
      : [];
  return { type, members, parts: new Map() };
}

function partType({ type, members }: Draft, index: number): Type {
  if (type.kind === "array") return type.element;
  const member = members[index]!;
  return member.kind === "field" ? fieldType(member) : member.type;
}

const overlaps = ({ type }: Draft): boolean => type.kind === "class" && isUnion(type.entity);

function setPart<T extends Draft | Expr>(draft: Draft, index: number, part: T): T {
  if (overlaps(draft)) draft.parts.clear();
  draft.parts.set(index, part);
  return part;
}

function draftAt(draft: Draft, index: number): Draft {
  const part = draft.parts.get(index);
  return part && "parts" in part ? part : setPart(draft, index, newDraft(partType(draft, index)));
}

const isAggregateType = (type: Type): boolean =>
  type.kind === "array" || (type.kind === "class" && isComplete(type.entity) && isAggregate(type.entity));

function wholePart(type: Type, item: Expr): Draft | Expr {
  const staysOpen =
    item.kind === "braces" && isC(item.node) && isAggregateType(type) && !isStringFor(type, item.elements[0]);
  return staysOpen ? filled(type, item) : copyInit(type, item);
}

/** Takes one element for a part; or several, where the braces of a nested aggregate were left out. */
function takePart(draft: Draft, index: number, cursor: Cursor): void {
  const item = peek(cursor)!;
  const type = partType(draft, index);
  const isWhole =
    item.kind !== "designated" &&
    (item.kind === "braces" || !isAggregateType(type) || isStringFor(type, item) || findConversion(item, type, true));
  const { next } = cursor;
  if (isWhole) {
    cursor.next++;
    cursor.rest = undefined;
    setPart(draft, index, wholePart(type, item));
  } else {
    fill(draftAt(draft, index), cursor, false);
  }
  if (cursor.next === next) fail(`too many initialisers for '${typeName(type)}'`, item.node);
}

/** A designator reaches into an anonymous union or struct. */
function names(member: ClassEntity | Field, designator: string | number): boolean {
  if (member.kind === "class") return false;
  if (member.name) return member.name === designator;
  const type = fieldType(member);
  return type.kind === "class" && bodyOf(type.entity).fields.some((inner) => names(inner, designator));
}

/** Follows one designator, and gives the index of the last part that it has filled. */
function takeDesignated(draft: Draft, item: ExprOf<"designated">, cursor: Cursor): number {
  const { designator, upTo } = item;
  const isIndex = draft.type.kind === "array" && typeof designator === "number";
  const first = isIndex ? designator : draft.members.findIndex((member) => names(member, designator));
  if (first < 0) fail(`'${typeName(draft.type)}' has no part '${designator}'`, item.node);
  const { next } = cursor;
  for (let index = first; index <= (upTo ?? first); index++) {
    cursor.next = next;
    cursor.rest = draft.members[index]?.name === "" ? item : item.value;
    takePart(draft, index, cursor);
  }
  return upTo ?? first;
}

/** Without braces of its own, it ends at the next designator. */
function fill(draft: Draft, cursor: Cursor, ownsBraces: boolean): void {
  const { type, members } = draft;
  const count = type.kind === "array" ? (type.length ?? (ownsBraces ? Infinity : 0)) : members.length;
  let index = 0;
  for (let item = peek(cursor); item; item = peek(cursor)) {
    if (item.kind === "designated") {
      if (!ownsBraces && !cursor.rest) return;
      index = takeDesignated(draft, item, cursor);
    } else if (index < count) takePart(draft, index, cursor);
    else return;
    index = overlaps(draft) ? count : index + 1;
  }
}

function filled(type: Type, list: ExprOf<"braces">): Draft {
  const draft = newDraft(type);
  const cursor = { list, next: 0 };
  fill(draft, cursor, true);
  if (peek(cursor)) fail(`too many initialisers for '${typeName(type)}'`, list.node);
  return draft;
}

function finishArray({ parts }: Draft, type: Type & { kind: "array" }, node: Node): Expr {
  const places = [...parts.keys()].sort((a, b) => a - b);
  const end = (places.at(-1) ?? -1) + 1;
  const length = type.length ?? end;
  const filler = places.length < length ? omittedInit(type.element, node) : undefined;
  const isPlain = filler === undefined || filler.kind === "zero";
  const image = isPlain ? imageOf(type.element, places, (place) => finish(parts.get(place)!, node)) : undefined;
  if (image) return prvalue({ kind: "aggregate", elements: [], image, filler }, arrayOf(type.element, length), node);
  const listed = filler?.kind === "zero" ? places : Array.from({ length: end }, (_, place) => place);
  const elements = listed.map((place) => ({ place, init: finish(parts.get(place) ?? filler!, node) }));
  return prvalue({ kind: "aggregate", elements, filler }, arrayOf(type.element, length), node);
}

function finishClass(draft: Draft, entity: ClassEntity, node: Node): Expr {
  let self: Variable | undefined;
  const { members } = bodyOf(entity);
  const aggregate = (): Variable => (self ??= newLocal("", pointerTo(entity.type), members, undefined));
  const presetScope = (): Scope =>
    members.within({ entity: destructorOf(entity), returns: VOID, returned: [], aggregate });
  const elements = draft.members.flatMap((place, index): ElementInit[] => {
    const type = partType(draft, index);
    const given = draft.parts.get(index);
    if (given && type.kind === "array" && type.length === undefined)
      fail("an initialiser for a flexible array member is not supported", node);
    if (given) return [{ place, init: finish(given, node) }];
    const preset = place.kind === "field" ? place.declaration?.initializer : undefined;
    if (overlaps(draft) && (draft.parts.size > 0 || !preset)) return [];
    if (preset) return [{ place, init: initializeWith(type, preset, presetScope(), (place as Field).node) }];
    return type.kind === "unknown" ? [] : [{ place, init: omittedInit(type, node) }];
  });
  return prvalue({ kind: "aggregate", elements, self }, entity.type, node);
}

/** An aggregate that has no default constructor can still be made from `{}`. */
function omittedInit(type: Type, node: Node): Expr {
  const isEmptyList = type.kind === "class" && isAggregate(type.entity) && !tentatively(() => valueInit(type, node));
  return isEmptyList ? finish(newDraft(type), node) : valueInit(type, node);
}

function finish(part: Draft | Expr, node: Node): Expr {
  if (!("parts" in part)) return part;
  const { type } = part;
  if (type.kind === "array") return finishArray(part, type, node);
  return type.kind === "class" ? finishClass(part, type.entity, node) : fail(`'${typeName(type)}' has no parts`, node);
}

export const aggregateInit = (type: Type, list: ExprOf<"braces">): Expr => finish(filled(type, list), list.node);
