// Stands in for the parts of the heap that change as a design runs: what a container holds, and what a pointer points to.
//
// Each is a block of unknowns under the source's names, on which the library's own code then runs. The static pass
// knows the same memory under other addresses, so whatever touches those must take the block along, or rule it out.
import type { Extent, MemoryObject } from "../../ir/layout";
import type { Effect } from "../effects/effect";
import { isMadeUp } from "../effects/objects";
import { ANY, exactOf, spreadsOf, type Abstract } from "../effects/values";
import type { Processes } from "../pairs/processes";
import { Stuck, type Leaf } from "../../execution/symbolic/state";
import type { Term } from "../../execution/symbolic/terms/term";

export interface Block extends MemoryObject {
  initial(leaf: Leaf): Term;
  /** Where the static pass has it, or each of its elements. */
  readonly place?: Abstract;
  /** Set for an array that has no bounds: the one form of equal indices. */
  readonly index?: (index: Term) => Term;
  /** False for a leaf that is not kept up to date. */
  readonly holds?: (leaf: Leaf) => boolean;
}

/** A container or a pointer, with the blocks that stand for what it leads to. */
export interface Holder {
  /** The container's own fields. A pointer has none: another may point to the same. */
  readonly header: Extent | undefined;
  /** The objects of the static pass that its blocks stand for, by their starts. */
  readonly owned: ReadonlySet<number>;
  readonly blocks: Block[];
}

/** Between the static pass's addresses and the executor's. Odd, so that no element's address equals a real pointer. */
const FIRST_BLOCK = 2 ** 48 + 1;
const SPACING = 2 ** 44;
const MOST_HOLDERS = 48;
export const UNBOUNDED = 2 ** 31;
export const LARGEST_ELEMENT = 4096;

const overlap = (a: Extent, b: Extent): boolean => a.start < b.end && b.start < a.end;

export class AbstractHeap {
  readonly holders: Holder[] = [];
  private readonly blocks: { readonly block: Block; readonly holder: Holder }[] = [];
  /** What has been touched under the static pass's addresses: objects by their starts, and by approximated steps. */
  private readonly touched = new Set<number>();
  private readonly approximated: Extent[] = [];

  constructor(private readonly processes: Processes) {}

  /** Undefined where a pointer is lost. */
  objectsOf(pointer: Abstract): MemoryObject[] | undefined {
    if (pointer === ANY) return undefined;
    const addresses = [...exactOf(pointer), ...spreadsOf(pointer).map(({ start }) => start)];
    return [...new Set(addresses.flatMap((address) => this.processes.analysis.objects.at(address) ?? []))];
  }

  /** Undefined where some of that memory is already known in another way. Two containers never share an element. */
  hold(header: Extent | undefined, objects: readonly MemoryObject[]): Holder | undefined {
    const owned = new Set(objects.map(({ start }) => start));
    const rivals = this.holders.filter((other) => !header || !other.header);
    const isTaken = [...owned].some((start) => this.touched.has(start) || rivals.some((each) => each.owned.has(start)));
    const isStale = header && this.approximated.some((range) => overlap(range, header));
    if (isTaken || isStale || this.holders.length === MOST_HOLDERS) return undefined;
    const holder = { header, owned, blocks: [] };
    this.holders.push(holder);
    return holder;
  }

  /** A block that it gained now would have missed what those steps did. */
  hasApproximated({ owned }: Holder): boolean {
    return [...owned].some((start) => this.touched.has(start));
  }

  add(holder: Holder, contents: Omit<Block, "start">): Block {
    const block = { ...contents, start: FIRST_BLOCK + this.blocks.length * SPACING };
    holder.blocks.push(block);
    this.blocks.push({ block, holder });
    return block;
  }

  at(address: number): { readonly block: Block; readonly holder: Holder } | undefined {
    const found = this.blocks[Math.floor((address - FIRST_BLOCK) / SPACING)];
    return found && address < found.block.start + found.block.size ? found : undefined;
  }

  /** Throws where the access would go past a block that stands for the same memory. */
  noteAccess(leaf: Leaf): void {
    const { object, start, end } = leaf.family;
    if (this.at(start)?.block.holds?.(leaf) === false) throw new Stuck("a container is walked through");
    if (isMadeUp(start)) return;
    const isOwned = this.holders.some(({ owned }) => owned.has(object.start));
    if (isOwned && this.processes.analysis.store.mayChange(start, end - start))
      throw new Stuck("an element is reached past its container");
    this.touched.add(object.start);
  }

  /** The blocks that an approximated step reads or writes by way of these effects. */
  noteEffects(effects: readonly Effect[]): { readonly block: Block; readonly isWritten: boolean }[] {
    const placed = effects.map((effect) => ({
      effect,
      start: this.processes.analysis.objects.at(effect.start)?.start,
    }));
    for (const { effect, start } of placed) {
      this.approximated.push(effect);
      if (start !== undefined) this.touched.add(start);
    }
    return this.holders.flatMap(({ header, owned, blocks }) => {
      const own = placed.filter(({ effect, start = 0 }) => owned.has(start) || (header && overlap(effect, header)));
      const isWritten = own.some(({ effect }) => effect.kind === "write");
      return own.length === 0 ? [] : blocks.map((block) => ({ block, isWritten }));
    });
  }
}
