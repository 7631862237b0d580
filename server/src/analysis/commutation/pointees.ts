// Gives a pointer that moves from one block of the heap to another a block that stands for its target: `current->id`.
import { hasTag, type PathStep } from "../../ir/layout";
import type { DataType } from "../../ir/data-type";
import type { Leaf } from "../../execution/symbolic/state";
import type { Term } from "../../execution/symbolic/terms/term";
import { isMadeUp } from "../effects/objects";
import { arrowFrom } from "../pairs/naming";
import { LARGEST_ELEMENT } from "./abstract-heap";
import type { Modelling } from "./sequences";

interface Pointer {
  readonly address: number;
  readonly target: DataType;
  readonly path: readonly PathStep[];
}

export class Pointees {
  private readonly pointers = new Map<Term, Pointer>();
  private readonly targets = new Map<Term, number | undefined>();

  constructor(private readonly modelling: Modelling) {}

  /** Takes note of what a leaf starts as. */
  note({ address, family: { place } }: Leaf, value: Term): void {
    if (address === undefined || isMadeUp(address) || place.type?.kind !== "pointer") return;
    if (value.variable?.spelling?.length === 1)
      this.pointers.set(value, { address, target: place.type.target(), path: place.path });
  }

  targetOf(value: Term): number | undefined {
    const pointer = this.pointers.get(value);
    if (pointer && !this.targets.has(value)) this.targets.set(value, this.model(pointer, value.name));
    return this.targets.get(value);
  }

  private model({ address, target, path }: Pointer, name: string): number | undefined {
    const { processes, heap, naming, unknowns, frames } = this.modelling;
    const objects = heap.objectsOf(processes.analysis.store.loadPointer(address, undefined));
    // A variable or a module is mostly used under its own name too.
    const isAnonymous = objects?.every((each) => !("global" in each) && !("local" in each && each.local));
    const isData = objects?.every(({ type }) => !hasTag(type, "object")) && target.kind !== "opaque";
    if (!objects || !isAnonymous || !isData || target.size > LARGEST_ELEMENT) return undefined;
    const holder = heap.hold(undefined, objects);
    const root = arrowFrom(
      name,
      path.findLast((step) => step.kind === "field"),
    );
    const initial = (leaf: Leaf): Term => {
      const { object, place } = leaf.family;
      return unknowns.leaf(leaf, frames, { spelling: naming.spell(object, place.path, root, true), guard: name });
    };
    return holder && heap.add(holder, { type: target, size: target.size, initial }).start;
  }
}
