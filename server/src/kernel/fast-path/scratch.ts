// Memory for the fast scheduler's tables, which each handover uses again.
import { roundUp } from "../../execution/address-space";
import type { Machine } from "../../execution/machine";
import { FIRST_ADDRESS, QUIET, storePointer } from "../../execution/memory";
import { kernelOwner } from "../owner";

const OWNER = kernelOwner("the scheduler's tables", { isConst: false });

const FIRST_SIZE = 1 << 16;

export class Scratch {
  private region = { start: 0, end: 0 };
  private next = 0;

  constructor(private readonly machine: Machine) {}

  reset(): void {
    this.next = this.region.start;
  }

  /** Holds what it held before. */
  take(size: number): number {
    const { start, end } = this.region;
    if (this.next + size > end) {
      const bytes = Math.max(FIRST_SIZE, 2 * size, 2 * (end - start));
      this.region = this.machine.space.reserve(bytes, { kind: "global", global: OWNER });
      this.reset();
    }
    const address = this.next;
    this.next += roundUp(size, 16);
    return address;
  }

  zeroed(size: number): number {
    const address = this.take(size);
    this.machine.memory.fill(address, 0, size, QUIET);
    return address;
  }

  /** An array of pointers, with room for `capacity`. */
  pointers(items: readonly number[], capacity = items.length): number {
    const address = this.take(8 * capacity);
    const { view } = this.machine.memory;
    items.forEach((pointer, index) => storePointer(view, address + 8 * index - FIRST_ADDRESS, pointer));
    return address;
  }

  read<Item>(address: number, count: number, items: ReadonlyMap<number, Item>): Item[] {
    const found: Item[] = [];
    for (let index = 0; index < count; index++)
      found.push(items.get(this.machine.memory.pointer(address + 8 * index))!);
    return found;
  }
}
