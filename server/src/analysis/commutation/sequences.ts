// Gives a vector or a deque that grows and shrinks an array without bounds, so that it never has to reallocate.
import type { DataType, RecordType } from "../../ir/data-type";
import { hasTag, leafAt, memberTagged, type MemoryObject, type PathStep } from "../../ir/layout";
import type { Frames } from "../../execution/symbolic/frames";
import type { Leaf } from "../../execution/symbolic/state";
import { addConstant, element } from "../../execution/symbolic/terms/arithmetic";
import { extract, zeroExtend } from "../../execution/symbolic/terms/bits";
import type { Term, TermTable } from "../../execution/symbolic/terms/term";
import { isMadeUp } from "../effects/objects";
import type { Naming } from "../pairs/naming";
import type { Processes } from "../pairs/processes";
import { LARGEST_ELEMENT, UNBOUNDED, type AbstractHeap, type Block, type Holder } from "./abstract-heap";
import type { Unknowns } from "./unknowns";

/** What the models of containers and pointers are made with. */
export interface Modelling {
  readonly processes: Processes;
  readonly heap: AbstractHeap;
  readonly naming: Naming;
  readonly unknowns: Unknowns;
  readonly frames: Frames;
  readonly table: TermTable;
}

/** For `push_front`. */
const SLOTS_IN_FRONT = 16;

/** The library counts in 32 bits, in which `1 + (size - 1)` is `size`. */
export const wrapped = (index: Term): Term => zeroExtend(extract(index, 0, 32), 64);

/** How the source writes a container whose size lies at an address, and that size. */
export function containerNames({ processes, naming }: Modelling, size: number) {
  const object = processes.design.objects.at(size)!;
  const { path } = leafAt(object, size - object.start);
  const textOf = (steps: readonly PathStep[]): string | undefined => {
    const spelling = naming.spell(object, steps, naming.root(object), false);
    return spelling?.isWhole ? spelling.pieces[0] : undefined;
  };
  const adaptor = path.at(-2);
  return {
    name: textOf(path.slice(0, -1)),
    sizeKey: naming.spell(object, path, naming.root(object), true)?.pieces.join(""),
    adaptor: adaptor?.kind === "field" && hasTag(adaptor.record, "adaptor") ? adaptor.record : undefined,
  };
}

export class Sequences {
  /** By the container's address: where its elements start. */
  private readonly models = new Map<number, number | undefined>();

  constructor(private readonly modelling: Modelling) {}

  /** Undefined for a leaf that is no field of such a container, and for its size. */
  initial({ address, family: { place } }: Leaf): Term | undefined {
    const last = place.path.at(-1);
    if (address === undefined || isMadeUp(address) || last?.kind !== "field") return undefined;
    const { record, field, offset, quiet } = last;
    if (!hasTag(record, "sequence") || !hasTag(record, "contiguous", "boxed") || hasTag(record, "string"))
      return undefined;
    const start = address - offset;
    if (!this.models.has(start)) this.models.set(start, this.model(record, start));
    const elements = this.models.get(start);
    const { table } = this.modelling;
    if (elements === undefined || !last.owner.library) return undefined;
    if (field.tags.includes("elements")) return table.constant(elements, 64);
    // The ends of its storage, which are never reached.
    return quiet ? table.constant(field.type.kind === "pointer" ? 0 : -1, place.size * 8) : undefined;
  }

  private model(record: RecordType, start: number): number | undefined {
    const { processes, heap, table } = this.modelling;
    const { store } = processes.analysis;
    const [data, size] = [memberTagged(record, "elements"), memberTagged(record, "size")];
    if (!size || data?.field.type.kind !== "pointer" || !store.mayChange(start + data.offset, 8)) return undefined;
    const slot = data.field.type.target();
    const isBoxed = hasTag(record, "boxed") && slot.kind === "pointer";
    const type = isBoxed ? slot.target() : slot;
    const slots = store.loadPointer(start + data.offset, undefined);
    const arrays = heap.objectsOf(slots);
    const boxes = isBoxed ? arrays?.map((array) => this.boxesIn(array)) : [];
    if (!arrays || !boxes?.every((each) => each !== undefined) || type.size > LARGEST_ELEMENT) return undefined;
    const holder = heap.hold({ start, end: start + record.size }, [...arrays, ...boxes.flat()]);
    if (!holder) return undefined;
    const elements = this.addElements(holder, type, start + size.offset, isBoxed ? boxes.flat() : arrays);
    if (!isBoxed) return elements.start;
    const initial = ({ indices: [index] }: Leaf): Term =>
      element(table.constant(elements.start, 64), wrapped(addConstant(index!, -SLOTS_IN_FRONT)), type.size);
    return heap.add(holder, { type: slot, size: UNBOUNDED * 8, index: wrapped, initial }).start + SLOTS_IN_FRONT * 8;
  }

  private boxesIn({ start, size }: MemoryObject): MemoryObject[] | undefined {
    const { store, lattice } = this.modelling.processes.analysis;
    const slots = lattice.of([], [{ start, end: start + size, stride: 8 }]);
    return this.modelling.heap.objectsOf(store.loadPointer(slots, undefined));
  }

  private addElements(holder: Holder, type: DataType, size: number, owners: readonly MemoryObject[]): Block {
    const { heap, naming, unknowns, frames } = this.modelling;
    const { name, sizeKey, adaptor } = containerNames(this.modelling, size);
    const first =
      !adaptor || hasTag(adaptor, "shows_front") ? "front()" : hasTag(adaptor, "shows_top") ? "top()" : undefined;
    const initial = (leaf: Leaf): Term => {
      const { object, place } = leaf.family;
      const from = (root: string): readonly string[] | undefined => {
        const spelling = naming.spell(object, place.path.slice(1), root, true);
        return name !== undefined && spelling?.isWhole ? spelling.pieces : undefined;
      };
      const rest = adaptor ? undefined : from("]");
      return unknowns.leaf(leaf, frames, {
        spelling: rest && { pieces: [`${name!}[`, ...rest], openFrom: 0, isWhole: true },
        firstSpelling: first === undefined ? undefined : from(`${name!}.${first}`),
        guard: sizeKey,
      });
    };
    const { lattice, objects } = this.modelling.processes.analysis;
    const place = lattice.joinAll(owners.map(({ start }) => objects.indexed(start, type.size, undefined)));
    return heap.add(holder, { type, size: UNBOUNDED * type.size, place, index: wrapped, initial });
  }
}
