// Where things lie in typed memory: a record's members, and an object's leaves, which are its scalars or else single bytes.
import type { ClassRole, VariableRole } from "../model/roles";
import type { DataField, DataType, RecordType } from "./data-type";

/** A global, a block of the heap or a local. */
export interface MemoryObject {
  readonly start: number;
  readonly size: number;
  /** Undefined for raw bytes. An object that is larger than its type is an array of it. */
  readonly type: DataType | undefined;
}

export interface Member {
  readonly field: DataField;
  /** The class that declares it. */
  readonly owner: RecordType;
  /** From the start of the complete object. */
  readonly offset: number;
  /** The library's bookkeeping, which is no part of the value that a user knows. */
  readonly quiet: boolean;
}

export type PathStep =
  | ({ readonly kind: "field"; readonly record: RecordType } & Member)
  | { readonly kind: "index"; readonly stride: number; readonly length: number; readonly index: number };

export interface LeafPlace {
  /** From the start of the object. */
  readonly offset: number;
  readonly size: number;
  readonly path: readonly PathStep[];
  /** Undefined for a byte, and for the pointer to a virtual table. */
  readonly type: DataType | undefined;
  /** The bit-fields that lie in this byte, each with the position of its lowest bit from the byte's. */
  readonly bitFields: readonly { readonly member: Member; readonly shift: number }[];
}

/** It holds a function's id, and in its upper half what to add to `this`. */
export const isMethodPointer = (type: DataType | undefined): boolean =>
  type?.kind === "scalar" && type.scalar === "u64" && type.name.endsWith("::*") && type.name.includes("(");

const memberLists = new WeakMap<RecordType, readonly Member[]>();

/** The fields of a complete object, those of its bases too, by offset. */
export function membersOf(record: RecordType): readonly Member[] {
  let members = memberLists.get(record);
  if (members) return members;
  members = [...record.bases(), { type: record, offset: 0 }]
    .flatMap(({ type: owner, offset }) =>
      owner.fields().map((field) => ({
        field,
        owner,
        offset: offset + field.offset,
        quiet: field.tags.includes("quiet") || owner.tags.includes("quiet"),
      })),
    )
    .sort((a, b) => a.offset - b.offset);
  memberLists.set(record, members);
  return members;
}

/** Whether the class or a base has one of these roles. */
export function hasTag(type: DataType | undefined, ...roles: ClassRole[]): boolean {
  const hasOwn = ({ tags }: RecordType) => tags.some((tag) => roles.includes(tag));
  return type?.kind === "record" && (hasOwn(type) || type.bases().some((base) => hasOwn(base.type)));
}

export const baseTagged = (type: DataType, role: ClassRole) =>
  type.kind === "record" ? type.bases().find((base) => base.type.tags.includes(role)) : undefined;

export const memberTagged = (type: RecordType, tag: VariableRole): Member | undefined =>
  membersOf(type).find(({ field }) => field.tags.includes(tag));

/** For a field with the role `has_getter`. */
export const getterOf = ({ name }: DataField): string => `get_${name.slice("m_".length)}()`;

/** A union is seen through its largest member. */
function storageOf(record: RecordType): readonly Member[] {
  const members = membersOf(record);
  if (!record.isUnion || members.length === 0) return members;
  return [members.reduce((largest, each) => (each.field.type.size > largest.field.type.size ? each : largest))];
}

const isEmpty = (type: DataType): boolean => type.kind === "record" && type.size === 1 && membersOf(type).length === 0;

/** The leaf that holds the byte at an offset. */
export function leafAt(object: MemoryObject, offset: number): LeafPlace {
  const path: PathStep[] = [];
  let start = 0;
  const enterElement = (stride: number, length: number): void => {
    const index = Math.floor((offset - start) / stride);
    path.push({ kind: "index", stride, length, index });
    start += index * stride;
  };
  const byte = (bitFields: LeafPlace["bitFields"] = []): LeafPlace => ({
    offset,
    size: 1,
    path,
    type: undefined,
    bitFields,
  });
  let { type } = object;
  if (!type?.size || type.size < object.size) {
    const stride = type?.size || 1;
    enterElement(stride, Math.ceil(object.size / stride));
  }
  while (type && type.size > 0 && type.kind !== "opaque") {
    if (type.kind === "scalar" || type.kind === "pointer") {
      const size = type.kind === "scalar" && type.scalar === "f64" ? 8 : type.size;
      return offset < start + size ? { offset: start, size, path, type, bitFields: [] } : byte();
    }
    if (type.kind === "array") {
      enterElement(type.element.size, type.length);
      type = type.element;
      continue;
    }
    const within = offset - start;
    const members = storageOf(type);
    const member = members.find(
      ({ field, offset: at }) => !field.bits && at <= within && within < at + field.type.size && !isEmpty(field.type),
    );
    if (member) {
      path.push({ kind: "field", record: type, ...member });
      start += member.offset;
      type = member.field.type;
      continue;
    }
    const table = type.tables().find(({ offset: at }) => at <= within && within < at + 8);
    if (table) return { offset: start + table.offset, size: 8, path, type: undefined, bitFields: [] };
    return byte(
      members.flatMap((each) => {
        const { bits } = each.field;
        const shift = (each.offset - within) * 8 + (bits?.shift ?? 0);
        return bits && shift < 8 && shift + bits.width > 0 ? [{ member: each, shift }] : [];
      }),
    );
  }
  return byte();
}

export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** Where steps of `stride` bytes may lead from an address. Rows count as one array, and bytes may span a whole object. */
export function arrayAround(object: MemoryObject, address: number, stride: number): Extent {
  const leaf = leafAt(object, address - object.start);
  let { start } = object;
  let rows: Extent | undefined;
  let found: Extent | undefined;
  for (const step of leaf.path) {
    rows = step.kind === "index" ? (rows ?? { start, end: start + step.stride * step.length }) : undefined;
    if (step.kind === "index" && step.stride === stride) found = rows;
    else if (step.kind === "index" && step.stride < stride && rows!.end - rows!.start >= stride) found ??= rows;
    start += step.kind === "index" ? step.index * step.stride : step.offset;
  }
  if (found) return found;
  if (stride === 1) return { start: object.start, end: object.start + object.size };
  return leaf.size > stride ? { start, end: start + leaf.size } : { start: address, end: address + stride };
}

/** The outermost array of which an element starts at an address. */
export function arrayAt(object: MemoryObject, address: number): Extent | undefined {
  let { start } = object;
  for (const step of leafAt(object, address - start).path) {
    if (step.kind === "index" && (address - start) % step.stride === 0)
      return { start, end: start + step.stride * step.length };
    start += step.kind === "index" ? step.index * step.stride : step.offset;
  }
  return undefined;
}

/** Whether some bytes lie within one array, or within one member that starts where they do. */
export function liesInOnePart(object: MemoryObject, address: number, size: number): boolean {
  let { start } = object;
  const fits = (bytes: number): boolean => address + size <= start + bytes;
  if (address === start) return fits(object.size);
  const leaf = leafAt(object, address - start);
  for (const step of leaf.path) {
    const isElements = step.kind === "index" && (address - start) % step.stride === 0;
    if (isElements) return fits(step.stride * step.length);
    start += step.kind === "index" ? step.index * step.stride : step.offset;
    if (step.kind === "field" && start === address) return fits(step.field.type.size);
  }
  return address + size <= object.start + leaf.offset + leaf.size;
}
