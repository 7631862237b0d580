// How far a pointer may go from an address. An address does not say which of the objects around it is meant, so its room is
// the largest that a program could honestly mean.
import type { DataType } from "../../ir/data-type";
import { type Extent, type Member, type MemoryObject, membersOf } from "../../ir/layout";

export interface Room extends Extent {
  /** Whether each address in it has the same room. */
  readonly isUniform: boolean;
}

const plainTypes = new WeakMap<DataType, boolean>();

/** Whether it is only numbers and pointers, which programs rightly walk as bytes or words, from one member into the next. */
function isPlain(type: DataType): boolean {
  if (type.kind !== "record") return type.kind !== "array" || isPlain(type.element);
  let plain = plainTypes.get(type);
  if (plain === undefined) {
    const isOpen = !type.library || type.tags.includes("array");
    plain = isOpen && type.tables().length === 0 && membersOf(type).every(({ field }) => isPlain(field.type));
    plainTypes.set(type, plain);
  }
  return plain;
}

const memberAt = (members: readonly Member[], offset: number): Member | undefined =>
  members.findLast((each) => each.offset <= offset && offset < each.offset + each.field.type.size);

/** For a pointer to elements of `stride` bytes. */
export function roomAt({ type, start, size }: MemoryObject, address: number, stride: number): Room {
  const whole = { start, end: start + size, isUniform: true };
  return type?.size ? roomInArray(type, whole, address, stride) : whole;
}

function roomInArray(element: DataType, array: Room, address: number, stride: number): Room {
  if (element.kind === "array" && element.element.size > 0) return roomInArray(element.element, array, address, stride);
  if (element.kind !== "record" || element.size <= stride || isPlain(element)) return array;
  const start = address - ((address - array.start) % element.size);
  if (start === address && stride === 1) return { ...array, isUniform: false };
  const whole = { start, end: start + element.size, isUniform: false };
  const member = element.library || element.isUnion ? undefined : memberAt(membersOf(element), address - start);
  if (!member || member.owner.library || member.field.bits) return whole;
  const isOfPlainBase = isPlain(member.owner);
  const type = isOfPlainBase ? member.owner : member.field.type;
  const inner = start + member.offset - (isOfPlainBase ? member.field.offset : 0);
  return roomInArray(type, { start: inner, end: inner + type.size, isUniform: true }, address, stride);
}

/** Whether the object is declared to hold an array of just that extent. If not, it is raw storage, or seen as another type. */
export function declaresArray({ type, start }: MemoryObject, array: Extent): boolean {
  let at = start;
  for (let part = type; part?.size;) {
    at += Math.floor((array.start - at) / part.size) * part.size;
    if (part.kind === "array" && at === array.start && at + part.size === array.end) return true;
    const member = part.kind === "record" && !part.isUnion ? memberAt(membersOf(part), array.start - at) : undefined;
    at += member?.offset ?? 0;
    part = part.kind === "array" ? part.element : member?.field.type;
  }
  return false;
}
