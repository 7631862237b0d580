// The runnable processes, in the order of Accellera's kernel: a batch of methods, a batch of threads, and so on.
import type { Journal } from "../execution/journal";
import { clear } from "./lists";
import type { Process } from "./model";

/** A list that is replaced stays in the undo log for the whole of a run, and one that is cleared does not. */
const LONGEST_CLEARED = 8;

/** What becomes runnable while a batch runs waits for the next one. */
export class Lane {
  items: Process[] = [];
  head = 0;
  batchEnd = 0;

  get inBatch(): boolean {
    return this.head < this.batchEnd;
  }
}

export class RunQueue {
  size = 0;
  threadsTurn = false;
  readonly methods = new Lane();
  readonly threads = new Lane();

  constructor(private readonly journal: Journal) {}

  push(process: Process): void {
    this.journal.push(this.laneOf(process).items, process);
    this.count(process, true);
  }

  /** Puts it before all others of its kind. */
  pushFirst(process: Process): void {
    const lane = this.laneOf(process);
    const { items, head } = lane;
    items.splice(head, 0, process);
    this.journal.onUndo(() => items.splice(head, 1));
    this.journal.set(lane, "batchEnd", lane.batchEnd + 1);
    this.count(process, true);
  }

  remove(process: Process): void {
    if (!process.queued) return;
    const lane = this.laneOf(process);
    const { items, head } = lane;
    if (items[head] === process && lane.inBatch) lane.head = this.journal.noted(lane, "head", head + 1);
    else this.cut(lane, items.indexOf(process, head));
    if (lane.head === items.length) this.rewind(lane);
    this.count(process, false);
  }

  beginPhase(): void {
    this.giveTurn(false);
  }

  /** The one that runs next by default. The queue must not be empty. */
  first(): Process {
    for (;;) {
      const lane = this.threadsTurn ? this.threads : this.methods;
      if (lane.inBatch) return lane.items[lane.head]!;
      this.giveTurn(!this.threadsTurn);
    }
  }

  /** As they would run if none of them woke another. */
  inOrder(): Process[] {
    if (this.size === 0) return [];
    this.first();
    const [now, other] = this.threadsTurn ? [this.threads, this.methods] : [this.methods, this.threads];
    const otherEnd = other.inBatch ? other.batchEnd : other.items.length;
    return now.items
      .slice(now.head, now.batchEnd)
      .concat(other.items.slice(other.head, otherEnd), now.items.slice(now.batchEnd), other.items.slice(otherEnd));
  }

  private giveTurn(toThreads: boolean): void {
    const lane = toThreads ? this.threads : this.methods;
    this.threadsTurn = this.journal.noted(this, "threadsTurn", toThreads);
    if (!lane.inBatch) lane.batchEnd = this.journal.noted(lane, "batchEnd", lane.items.length);
  }

  private cut(lane: Lane, index: number): void {
    const removed = lane.items.splice(index, 1);
    this.journal.onUndo(() => lane.items.splice(index, 0, ...removed));
    if (index < lane.batchEnd) this.journal.set(lane, "batchEnd", lane.batchEnd - 1);
  }

  private rewind(lane: Lane): void {
    // Trying one process at the end of a long queue must not cost the whole queue.
    if (this.journal.recording && lane.items.length > LONGEST_CLEARED)
      lane.items = this.journal.noted(lane, "items", []);
    else clear(this.journal, lane.items);
    lane.head = this.journal.noted(lane, "head", 0);
    lane.batchEnd = this.journal.noted(lane, "batchEnd", 0);
  }

  private count(process: Process, queued: boolean): void {
    process.queued = this.journal.noted(process, "queued", queued);
    this.size = this.journal.noted(this, "size", this.size + (queued ? 1 : -1));
  }

  private laneOf(process: Process): Lane {
    return process.kind === "method" ? this.methods : this.threads;
  }
}
