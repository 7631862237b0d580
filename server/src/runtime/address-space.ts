// Hands out stretches of memory to globals, stacks and heaps, and says whose an address is.
import type { Global } from "../ir/ir";
import type { Chunk } from "./heap";
import { LINE_BYTES } from "./lines";
import { Fault } from "./outcome";

export type RegionOwner =
  | { readonly kind: "global"; readonly global: Global }
  | { readonly kind: "stack"; readonly threadId: number }
  | { readonly kind: "heap"; readonly chunk: Chunk };

export interface Region {
  readonly start: number;
  readonly end: number;
  readonly owner: RegionOwner;
}

export const roundUp = (size: number, unit: number): number => Math.ceil(size / unit) * unit;

/** The last of the items, which ascend by `start`, that starts at or before the address. */
export function lastStartingBy<T extends { readonly start: number }>(
  items: readonly T[],
  address: number,
): T | undefined {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? items[low - 1] : undefined;
}

/**
 * No rollback takes a region back, so its owner finds the same addresses under every order. Regions share no line,
 * so undoing a write to one never disturbs another.
 */
export class AddressSpace {
  private readonly regions: Region[] = [];

  constructor(
    public top: number,
    private readonly end: number,
  ) {}

  reserve(size: number, owner: RegionOwner): Region {
    const start = this.top;
    const end = start + roundUp(Math.max(size, 1), LINE_BYTES);
    if (end > this.end) {
      throw new Fault(
        "out-of-memory",
        `the model needs more than the ${this.end >> 20} MiB of memory that it can have`,
      );
    }
    this.top = end;
    const region = { start, end, owner };
    this.regions.push(region);
    return region;
  }

  regionAt(address: number): Region | undefined {
    return address < this.top ? lastStartingBy(this.regions, address) : undefined;
  }
}
