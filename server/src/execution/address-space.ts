// Hands out regions of memory to globals, stacks and heaps, and says whose an address is.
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

const FRONT_BYTES = 4096;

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

/** A range of memory that is handed out from its start. */
class Zone {
  readonly regions: Region[] = [];
  top: number;

  constructor(
    readonly start: number,
    private readonly end: number,
  ) {
    this.top = start;
  }

  reserve(bytes: number, owner: RegionOwner): Region | undefined {
    if (this.top + bytes > this.end) return undefined;
    const region = { start: this.top, end: (this.top += bytes), owner };
    this.regions.push(region);
    return region;
  }
}

/**
 * No rollback takes a region back, so its owner finds the same addresses under every order. Regions share no line,
 * so undoing a write to one never disturbs another.
 */
export class AddressSpace {
  /** Whether it has had to refuse a region. */
  isExhausted = false;
  private readonly front: Zone;
  private readonly side: Zone;
  private readonly main: Zone;
  private reservesInFront = false;

  /**
   * When a global or a stack is first needed depends on how the code was compiled. Up to `sideBytes` of them lie apart
   * from the heap, whose addresses, which a model may sort or hash, then do not.
   */
  constructor(
    start: number,
    private readonly end: number,
    sideBytes = 0,
    /** Hears of each region that is handed out. */
    private readonly onReserve?: (region: Region) => void,
  ) {
    const frontEnd = start + Math.min(FRONT_BYTES, sideBytes);
    this.front = new Zone(start, frontEnd);
    this.side = new Zone(frontEnd, start + sideBytes);
    this.main = new Zone(start + sideBytes, end);
  }

  /** Nothing has been handed out from here on. */
  get top(): number {
    return this.main.top;
  }

  /** The ranges that have been handed out. */
  get used(): readonly { readonly start: number; readonly top: number }[] {
    return [this.front, this.side, this.main];
  }

  reserve(size: number, owner: RegionOwner, liesApart = owner.kind !== "heap"): Region {
    const bytes = roundUp(Math.max(size, 1), LINE_BYTES);
    const preferred = this.reservesInFront ? this.front : liesApart ? this.side : undefined;
    const region = preferred?.reserve(bytes, owner) ?? this.main.reserve(bytes, owner);
    if (!region) {
      this.isExhausted = true;
      const most = Math.round(this.end / 2 ** 20);
      throw new Fault("out-of-memory", `the model needs more than the ${most} MiB of memory that it can have`);
    }
    this.onReserve?.(region);
    return region;
  }

  /** The little that the action reserves gets the same address in every machine, whatever has run there. */
  inFront<Result>(action: () => Result): Result {
    this.reservesInFront = true;
    try {
      return action();
    } finally {
      this.reservesInFront = false;
    }
  }

  isInFront(address: number): boolean {
    return address >= this.front.start && address < this.front.top;
  }

  regionAt(address: number): Region | undefined {
    const zone = address >= this.main.start ? this.main : address >= this.side.start ? this.side : this.front;
    return address < zone.top ? lastStartingBy(zone.regions, address) : undefined;
  }
}
