// Finds how the source reaches an address on the heap from a module or a global: `slots[2].busy`, `table[7].hits`, `job->id`.
import { printValue } from "../../execution/inspect/print-value";
import { sequenceAt } from "../../execution/inspect/shapes";
import type { MachineState } from "../../execution/inspect/state";
import type { DataType, RecordType } from "../../ir/data-type";
import { hasTag, membersOf, memberTagged } from "../../ir/layout";
import { pointerOffsets } from "../effects/objects";

/** An object, and how it is written. The members of a `name` that ends in `->` follow it directly. */
export interface Reached<Root> {
  readonly root: Root;
  readonly name: string;
  readonly type: DataType;
  readonly start: number;
}

/** The search runs while a race is being put into words, so it must stay far below a millisecond's worth for each. */
const MOST_OBJECTS = 2000;
const MOST_ELEMENTS = 64;

const dereferenced = (name: string): string => (name.endsWith("->") ? `(*${name.slice(0, -2)})` : name);
const member = (owner: string, name: string): string =>
  owner === "" || owner.endsWith("->") ? owner + name : `${owner}.${name}`;
const holds = ({ start, type }: Reached<unknown>, address: number): boolean =>
  start <= address && address < start + type.size;

class Search<Root> {
  constructor(
    private readonly state: MachineState,
    private readonly address: number,
  ) {}

  /** What an object holds or points to, as far as the source can name it. */
  *partsOf(object: Reached<Root>): Generator<Reached<Root>> {
    const { name, type, start } = object;
    if (type.kind === "pointer") yield* this.targetOf(object, start);
    if (type.kind === "array") yield* this.elementsOf(object, type.element, start, type.length);
    if (type.kind !== "record") return;
    const sequence = hasTag(type, "string") ? undefined : sequenceAt(this.state, type, start);
    if (sequence)
      yield* this.elementsOf(object, sequence.element, sequence.start, sequence.length, hasTag(type, "boxed"));
    else if (hasTag(type, "ordered", "hashed")) yield* this.valuesOf(object, type);
    else if (!type.isUnion) {
      for (const { field, offset, owner, quiet } of membersOf(type)) {
        const part = { ...object, type: field.type, start: start + offset };
        if (!owner.library && !field.bits) yield { ...part, name: field.name ? member(name, field.name) : name };
        else if (!quiet && hasTag(type, "array", "smart_pointer")) yield part;
      }
    }
  }

  private *targetOf(pointer: Reached<Root>, at: number): Generator<Reached<Root>> {
    const start = this.state.pointer(at);
    const block = start === 0 ? undefined : this.state.blockAt(start);
    const type = block?.start === start ? block.allocation.type : undefined;
    if (!type || type.size === 0 || hasTag(type, "module")) return;
    const length = Math.floor(block!.allocation.size / type.size);
    if (length > 1) yield* this.elementsOf(pointer, type, start, length);
    else yield { ...pointer, name: `${dereferenced(pointer.name)}->`, type, start };
  }

  private *elementsOf(
    array: Reached<Root>,
    type: DataType,
    first: number,
    length: number,
    isBoxed = false,
  ): Generator<Reached<Root>> {
    const own = Math.floor((this.address - first) / type.size);
    const indices = Array.from(
      { length: pointerOffsets(type).length > 0 ? Math.min(length, MOST_ELEMENTS) : 0 },
      (_, i) => i,
    );
    for (const index of own >= 0 && own < length ? [own] : indices) {
      const element = {
        ...array,
        name: `${dereferenced(array.name)}[${index}]`,
        type,
        start: first + index * type.size,
      };
      if (isBoxed && type.kind === "pointer")
        yield { ...element, type: type.target(), start: this.state.pointer(element.start) };
      else yield element;
    }
  }

  /** Those of a map, by their keys. */
  private *valuesOf(map: Reached<Root>, type: RecordType): Generator<Reached<Root>> {
    const { state } = this;
    const ring = memberTagged(type, "ring");
    const link = ring?.field.type.kind === "record" ? memberTagged(ring.field.type, "link") : undefined;
    if (!ring || !link) return;
    const end = map.start + ring.offset;
    let node = state.pointer(end + link.offset);
    for (let count = 0; node !== end && count < MOST_OBJECTS; node = state.pointer(node + link.offset), count++) {
      const block = state.blockAt(node);
      const entry =
        block?.allocation.type?.kind === "record" ? memberTagged(block.allocation.type, "value") : undefined;
      if (entry?.field.type.kind !== "record" || !hasTag(entry.field.type, "pair")) return;
      const [key, value] = membersOf(entry.field.type);
      const start = block!.start + entry.offset;
      const part = { ...map, type: value!.field.type, start: start + value!.offset };
      if (!holds(part, this.address) && (count >= MOST_ELEMENTS || pointerOffsets(part.type).length === 0)) continue;
      yield { ...part, name: `${dereferenced(map.name)}[${printValue(state, key!.field.type, start + key!.offset)}]` };
    }
  }
}

/** The smallest object around an address that the source can name, by the shortest way from a root. */
export function reach<Root>(
  state: MachineState,
  roots: readonly Reached<Root>[],
  address: number,
): Reached<Root> | undefined {
  const search = new Search<Root>(state, address);
  const pending = [...roots];
  const seen = new Set<string>();
  let found: Reached<Root> | undefined;
  for (const object of pending) {
    if (pending.length > MOST_OBJECTS) return undefined;
    if (seen.has(`${object.start} ${object.type.id}`)) continue;
    seen.add(`${object.start} ${object.type.id}`);
    const parts = [...search.partsOf(object)];
    found = parts.find((part) => holds(part, address));
    if (found) break;
    pending.push(...parts.filter(({ type }) => pointerOffsets(type).length > 0));
  }
  for (let inner = found; inner; inner = [...search.partsOf(inner)].find((part) => holds(part, address))) {
    found = inner;
    if (
      inner.type.kind === "pointer" ||
      (inner.type.kind === "record" && inner.type.library && !hasTag(inner.type, "array"))
    )
      break;
  }
  return found && { ...found, name: found.name.endsWith("->") ? `*${found.name.slice(0, -2)}` : found.name };
}
