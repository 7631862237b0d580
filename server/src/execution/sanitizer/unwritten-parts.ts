// The bytes of a new object that hold no value until the user's code writes one.
import type { DataType, RecordType } from "../../ir/data-type";
import { type Extent, hasTag, membersOf } from "../../ir/layout";

/** A larger array stands for a RAM, which is not followed. A native build maps such a block afresh, and reads zeros. */
export const LARGEST_FOLLOWED = 256 << 10;

const known = {
  own: new WeakMap<DataType, readonly Extent[]>(),
  inLibrary: new WeakMap<DataType, readonly Extent[]>(),
};

/**
 * By their offsets. Padding is not among them, nor are the numbers and pointers of the library's classes, which their
 * constructors see to. `isOwn` is false where the library has asked for the object.
 */
export function unwrittenPartsOf(type: DataType, isOwn: boolean): readonly Extent[] {
  const memo = isOwn ? known.own : known.inLibrary;
  let parts = memo.get(type);
  if (!parts) memo.set(type, (parts = findParts(type, isOwn)));
  return parts;
}

export function unwrittenPartsOfArray(element: DataType, length: number, isOwn: boolean): readonly Extent[] {
  const { size } = element;
  const parts = size * length > LARGEST_FOLLOWED ? [] : unwrittenPartsOf(element, isOwn);
  if (length === 1 || parts.length === 0) return parts;
  if (parts[0]!.end - parts[0]!.start === size) return [{ start: 0, end: size * length }];
  return joined(Array.from({ length }, (_, index) => moved(parts, index * size)).flat());
}

function findParts(type: DataType, isOwn: boolean): readonly Extent[] {
  switch (type.kind) {
    case "scalar":
    case "pointer":
      return isOwn ? [{ start: 0, end: type.kind === "scalar" && type.scalar === "f64" ? 8 : type.size }] : [];
    case "array":
      return unwrittenPartsOfArray(type.element, type.length, isOwn);
    case "record":
      return partsOfRecord(type, isOwn);
    case "opaque":
      return [];
  }
}

function partsOfRecord(record: RecordType, isOwn: boolean): readonly Extent[] {
  const isArray = record.tags.includes("array");
  if (record.library && !isArray && !mayHoldUsersClass(record)) return [];
  return joined(
    membersOf(record).flatMap(({ field: { type, bits }, owner, offset }) => {
      // A signal's first value is like a register's before its reset.
      if (hasTag(owner, "signal") && owner.library) return [];
      if (!bits) return moved(unwrittenPartsOf(type, isArray ? isOwn : !owner.library), offset);
      const [start, end] = [bits.shift >> 3, (bits.shift + bits.width + 7) >> 3];
      return owner.library ? [] : { start: offset + start, end: offset + end };
    }),
  );
}

const mayHoldUsersClass = (type: DataType): boolean =>
  type.kind === "record" && (!type.library || type.typeArguments().some(mayHoldUsersClass));

const moved = (parts: readonly Extent[], by: number): Extent[] =>
  parts.map(({ start, end }) => ({ start: start + by, end: end + by }));

function joined(parts: readonly Extent[]): Extent[] {
  const result: Extent[] = [];
  for (const part of parts.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && part.start <= last.end) result[result.length - 1] = { ...last, end: Math.max(last.end, part.end) };
    else if (part.end > part.start) result.push(part);
  }
  return result;
}
