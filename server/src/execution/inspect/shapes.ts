// What the library's tags say about a type: which fields are state, and which records are sequences of elements.
import type { DataField, DataType, RecordType } from "../../ir/data-type";
import type { MachineState } from "./state";

/** A field of a record or of one of its bases, at its offset in a complete object. */
export interface Member {
  readonly field: DataField;
  readonly offset: number;
  /** The library's bookkeeping, which is no part of the value that a user knows. */
  readonly quiet: boolean;
}

const members = new WeakMap<RecordType, readonly Member[]>();

export function membersOf(type: RecordType): readonly Member[] {
  let found = members.get(type);
  if (!found) {
    found = [...type.bases(), { type, offset: 0 }]
      .flatMap((part) =>
        part.type.fields().map((field) => ({
          field,
          offset: part.offset + field.offset,
          quiet: field.tags.includes("quiet") || part.type.tags.includes("quiet"),
        })),
      )
      .sort((a, b) => a.offset - b.offset);
    members.set(type, found);
  }
  return found;
}

/** On the class or on a base. */
export function hasTag(type: DataType, tag: string): boolean {
  return (
    type.kind === "record" && (type.tags.includes(tag) || type.bases().some((base) => base.type.tags.includes(tag)))
  );
}

export const memberNamed = (type: RecordType, name: string): Member | undefined =>
  membersOf(type).find(({ field }) => field.name === name);

export const memberTagged = (type: RecordType, tag: string): Member | undefined =>
  membersOf(type).find(({ field }) => field.tags.includes(tag));

/** A vector, string or deque: its state is its elements, wherever they lie. */
export interface Sequence {
  readonly element: DataType;
  readonly start: number;
  readonly length: number;
}

const sequenceFields = new WeakMap<DataType, { element: DataType; data: number; size: number } | null>();

function fieldsOfSequence(type: DataType) {
  let known = sequenceFields.get(type);
  if (known !== undefined) return known;
  known = null;
  if (type.kind === "record" && type.tags.includes("container")) {
    const [data, size] = [memberNamed(type, "data_"), memberNamed(type, "size_")];
    if (size && data?.field.type.kind === "pointer") {
      known = { element: data.field.type.target(), data: data.offset, size: size.offset };
    }
  }
  sequenceFields.set(type, known);
  return known;
}

export const isSequence = (type: DataType): boolean => fieldsOfSequence(type) !== null;

export function sequenceAt(state: MachineState, type: DataType, address: number): Sequence | undefined {
  const fields = fieldsOfSequence(type);
  if (!fields) return undefined;
  const length = state.load("u32", address + fields.size) as number;
  return { element: fields.element, start: state.pointer(address + fields.data), length };
}
