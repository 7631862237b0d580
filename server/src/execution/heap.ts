// The allocator behind `new` and `malloc`. Blocks remember their type, so that addresses can be named.
import type { DataType } from "../ir/data-type";
import { type AddressSpace, lastStartingBy, roundUp } from "./address-space";
import type { Journal } from "./journal";
import { LINE_BYTES } from "./lines";
import { type Memory, QUIET } from "./memory";
import { Fault } from "./outcome";
import type { Moment, Release } from "./sanitizer/faults";
import type { Sanitizer } from "./sanitizer/sanitizer";

/** One life of a block. */
export interface Allocation {
  readonly size: number;
  readonly type: DataType | undefined;
  readonly count: number;
  /** The id of the user's site that asked for it. */
  readonly site: number;
  /** While the sanitizer is on. */
  readonly birth: Moment | undefined;
}

/** A life that is over. */
export interface Ended {
  readonly start: number;
  readonly allocation: Allocation;
  readonly released: Release;
}

export interface Block {
  readonly start: number;
  readonly capacity: number;
  /** Undefined once it is freed. */
  allocation: Allocation | undefined;
  /** While it is free, if the sanitizer was on. */
  ended: Ended | undefined;
}

export interface Chunk {
  readonly blocks: Block[];
}

/** What one process allocates from, so that its addresses do not depend on when the others ran. */
class Arena {
  next = 0;
  end = 0;
  chunk: Chunk = { blocks: [] };
  /** How many of `reserved` are in use. */
  used = 0;
  /** Outlives rollbacks. */
  readonly reserved: { readonly start: number; readonly end: number; readonly chunk: Chunk }[] = [];
  readonly freed = new Map<number, Block[]>();
  /** Freed blocks that are not handed out again yet, so that a stale pointer finds none in use: the older, and the later. */
  held: Block[] = [];
  holding: Block[] = [];
  holdingBytes = 0;

  constructor(readonly alignment: number) {}

  freedOf(capacity: number): Block[] {
    let blocks = this.freed.get(capacity);
    if (!blocks) this.freed.set(capacity, (blocks = []));
    return blocks;
  }
}

/** The arena of the initialisers of globals, whose work is never undone. */
export const PERMANENT_ARENA = -1;
/** Most processes allocate little, and a design may have thousands. Chunks double from here. */
const FIRST_CHUNK = 512;
const LARGEST_CHUNK = 1 << 20;

/** A freed block is held back until so many bytes have been freed after it. A plain machine has one arena for all. */
const HELD_BYTES = { observed: 256 << 10, plain: 16 << 20 };

/** Sizes fall into eight classes for each power of two, so that freed blocks fit later requests. */
export function capacityFor(size: number, alignment: number): number {
  const step = size > 2 ** 30 ? LARGEST_CHUNK : 1 << Math.max(0, 28 - Math.clz32(size));
  return roundUp(Math.max(size, 1), Math.max(alignment, step));
}

export class Heap {
  /** For one who has borrowed blocks, to give them back. */
  beforeUse: (() => void) | undefined;
  private readonly arenas = new Map<number, Arena>();

  constructor(
    private readonly memory: Memory,
    private readonly space: AddressSpace,
    private readonly journal: Journal,
    private readonly running: {
      readonly arenaId: number;
      readonly siteId: number;
      readonly observed: boolean;
      readonly sanitizer: Sanitizer | undefined;
    },
  ) {}

  /** Zeroed and aligned to 16. */
  allocate(size: number, type?: DataType, count = 1): number {
    this.beforeUse?.();
    const arena = this.arena();
    const capacity = capacityFor(size, arena.alignment);
    let block = this.journal.pop(arena.freedOf(capacity));
    if (block) this.memory.fill(block.start, 0, capacity, QUIET);
    else block = this.carve(arena, capacity);
    const { sanitizer, siteId: site } = this.running;
    const birth = sanitizer?.now();
    const allocation = { size, type, count, site, birth };
    this.journal.set(block, "allocation", allocation);
    if (block.ended) this.journal.set(block, "ended", undefined);
    sanitizer?.allocated(block, allocation, arena.alignment);
    return block.start;
  }

  /** Takes null, and any address within a block. */
  free(address: number): void {
    if (address === 0) return;
    const block = this.blockAt(address);
    if (!block) throw new Fault("invalid-free", "memory that was never allocated is freed");
    const { sanitizer } = this.running;
    const { start, allocation } = block;
    if (!allocation) {
      sanitizer?.freesAgain(start);
      throw new Fault("invalid-free", "memory is freed twice");
    }
    this.journal.set(block, "allocation", undefined);
    if (!sanitizer) return this.journal.push(this.arena().freedOf(block.capacity), block);
    this.journal.set(block, "ended", { start, allocation, released: sanitizer.freed(start, allocation.size) });
    this.hold(this.arena(), block);
  }

  /** The block around an address, live or freed. */
  blockAt(address: number): Block | undefined {
    const block = this.blockBefore(address);
    return block && address < block.start + block.capacity ? block : undefined;
  }

  /** The same, or the one that the address follows. */
  blockBefore(address: number): Block | undefined {
    this.beforeUse?.();
    const owner = this.space.regionAt(address)?.owner;
    return owner?.kind === "heap" ? lastStartingBy(owner.chunk.blocks, address) : undefined;
  }

  private hold(arena: Arena, block: Block): void {
    const { journal } = this;
    journal.push(arena.holding, block);
    journal.set(arena, "holdingBytes", arena.holdingBytes + block.capacity);
    if (arena.holdingBytes < HELD_BYTES[this.running.observed ? "observed" : "plain"]) return;
    for (const old of arena.held) journal.push(arena.freedOf(old.capacity), old);
    journal.set(arena, "held", arena.holding);
    journal.set(arena, "holding", []);
    journal.set(arena, "holdingBytes", 0);
  }

  private arena(): Arena {
    const id = this.running.arenaId;
    let arena = this.arenas.get(id);
    if (!arena) this.arenas.set(id, (arena = new Arena(id === PERMANENT_ARENA ? LINE_BYTES : 16)));
    return arena;
  }

  private carve(arena: Arena, capacity: number): Block {
    // The gap keeps a pointer just past one block from pointing into the next.
    const stride = capacity + arena.alignment;
    while (arena.next + stride > arena.end) this.nextChunk(arena, stride);
    const block: Block = { start: arena.next, capacity, allocation: undefined, ended: undefined };
    this.journal.set(arena, "next", arena.next + stride);
    this.journal.push(arena.chunk.blocks, block);
    return block;
  }

  private nextChunk(arena: Arena, needed: number): void {
    if (arena.used === arena.reserved.length) {
      const chunk: Chunk = { blocks: [] };
      const size = Math.max(needed, Math.min(LARGEST_CHUNK, FIRST_CHUNK * 2 ** arena.used));
      // What a global's initialiser allocates comes when the global does.
      const { start, end } = this.space.reserve(
        size,
        { kind: "heap", chunk },
        this.running.arenaId === PERMANENT_ARENA,
      );
      arena.reserved.push({ start, end, chunk });
    }
    const { start, end, chunk } = arena.reserved[arena.used]!;
    this.journal.set(arena, "used", arena.used + 1);
    this.journal.set(arena, "next", start);
    this.journal.set(arena, "end", end);
    this.journal.set(arena, "chunk", chunk);
  }
}
