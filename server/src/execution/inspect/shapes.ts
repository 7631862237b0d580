// What the library's tags say about a type: which records are sequences of elements.
import type { DataType, RecordType } from "../../ir/data-type";
import { type Member, memberTagged } from "../../ir/layout";
import type { MachineState } from "./state";

/** A vector, string or deque: its state is its elements, wherever they lie. */
export interface Sequence {
  readonly element: DataType;
  readonly start: number;
  readonly length: number;
}

const sequenceFields = new WeakMap<DataType, { element: () => DataType; data: number; size: number } | null>();

function fieldsOfSequence(type: DataType) {
  let known = sequenceFields.get(type);
  if (known !== undefined) return known;
  known = null;
  if (type.kind === "record" && type.tags.includes("container")) {
    const [data, size] = [memberTagged(type, "elements"), memberTagged(type, "size")];
    const pointer = data?.field.type;
    if (size && data && pointer?.kind === "pointer") {
      // An edit to the elements' class leaves the container's type as it is.
      known = { element: () => pointer.target(), data: data.offset, size: size.offset };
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
  return { element: fields.element(), start: state.pointer(address + fields.data), length };
}

/** A list, a set or a map. Each call of `next` gives a further node with the member that is its element, if it has one. */
export function ringAt(state: MachineState, type: RecordType, address: number) {
  const [sentinel, size] = [memberTagged(type, "ring"), memberTagged(type, "size")];
  const link = sentinel?.field.type.kind === "record" ? memberTagged(sentinel.field.type, "link") : undefined;
  if (!sentinel || !size || !link) return undefined;
  let node = address + sentinel.offset;
  return {
    length: state.load("u32", address + size.offset) as number,
    next(): { start: number; value: Member } | undefined {
      node = state.pointer(node + link.offset);
      const block = state.blockAt(node);
      const value =
        block?.allocation.type?.kind === "record" ? memberTagged(block.allocation.type, "value") : undefined;
      return block && value && { start: block.start, value };
    },
  };
}
