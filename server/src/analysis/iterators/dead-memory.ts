// Notices a running model's accesses to elements that their container has freed.
import type { Machine } from "../../execution/machine";
import { CALLER, FIRST_ADDRESS, type MemoryGuard } from "../../execution/memory";
import type { Cause } from "./violation";
import { sparseBuffer } from "../../execution/sparse";

/** Dead blocks are never reused, so a long run stops watching after this many bytes of them. */
const MOST_WATCHED_BYTES = 4 << 20;

export class DeadMemory implements MemoryGuard {
  readonly dead: Uint8Array;
  /** Changes through the journal. */
  watchedBytes = 0;
  /** By the start of the block. */
  private readonly causes = new Map<number, Cause>();

  constructor(
    private readonly machine: Machine,
    private readonly report: (cause: Cause, siteId: number) => void,
  ) {
    const count = (machine.memory.end - FIRST_ADDRESS) >> 4;
    this.dead = new Uint8Array(sparseBuffer(count), 0, count);
  }

  get isFull(): boolean {
    return this.watchedBytes >= MOST_WATCHED_BYTES;
  }

  /** Call it before the block is freed. */
  watch(address: number, cause: Cause): void {
    const { heap, journal, memory } = this.machine;
    const block = heap.blockAt(address);
    if (!block?.allocation) return;
    const first = (block.start - FIRST_ADDRESS) >> 4;
    const last = first + (block.capacity >> 4);
    // Freeing conflicts with another process's use of an element.
    memory.observer?.write(block.start, block.allocation.size, CALLER);
    heap.keep(address);
    this.dead.fill(1, first, last);
    // An entry that a rollback leaves behind is harmless, since only `dead` leads to it.
    this.causes.set(block.start, cause);
    journal.set(this, "watchedBytes", this.watchedBytes + block.capacity);
    if (journal.recording) journal.onUndo(() => this.dead.fill(0, first, last));
  }

  hit(address: number, siteId: number): void {
    const cause = this.causes.get(this.machine.heap.blockAt(address)?.start ?? 0);
    // Without a site it is the analysis that looks, not the model.
    if (cause && this.machine.siteId + siteId !== 0) this.report(cause, siteId);
  }
}
