// Ends a design's check, with what it has found, when the user interrupts or before the heap is full.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Cancelled } from "../pipeline/services";

export class Interrupted extends Cancelled {}
export class OutOfMemory extends Cancelled {}

/** V8 aborts the process at its limit, and needs room to collect before that. */
const USABLE_HEAP = 0.75;
/** Asking for the heap's size costs a microsecond or two, and a model can fill a megabyte between two polls. */
const POLLS_PER_LOOK = 4;

/** Its one element is set once the user has interrupted. All threads share it. */
export type Interruption = Int32Array;

export const noInterruption = (): Interruption => new Int32Array(new SharedArrayBuffer(4));
export const isInterrupted = (interruption: Interruption): boolean => Atomics.load(interruption, 0) !== 0;

/** For `Services.checkCancelled`. */
export function watchdog(interruption: Interruption): () => void {
  let polls = 0;
  return () => {
    if (isInterrupted(interruption)) throw new Interrupted();
    if (++polls % POLLS_PER_LOOK !== 0) return;
    const heap = getHeapStatistics();
    if (heap.used_heap_size > USABLE_HEAP * heap.heap_size_limit && isFullWhenCollected()) throw new OutOfMemory();
  };
}

/** What an abandoned design left is garbage, and must not end the next one too. */
function isFullWhenCollected(): boolean {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  const heap = getHeapStatistics();
  return heap.used_heap_size > (USABLE_HEAP - 0.1) * heap.heap_size_limit;
}
