// The timed notifications, earliest first.
import type { Journal } from "../execution/journal";
import type { TimedNotification } from "./model";

const isLive = (notification: TimedNotification): boolean => notification.event.timed === notification;

/**
 * A textbook binary heap, in which cancelled entries stay until they reach the top. The order in which it yields equal
 * times is that of Accellera's kernel, so its sifting must not be improved.
 */
export class TimedQueue {
  readonly heap: TimedNotification[] = [];

  constructor(private readonly journal: Journal) {}

  insert(notification: TimedNotification): void {
    const { heap, journal } = this;
    let at = heap.length;
    journal.push(heap, notification);
    for (let parent = (at - 1) >> 1; at > 0 && heap[parent]!.time > notification.time; parent = (at - 1) >> 1) {
      heap[at] = journal.noted(heap, at, heap[parent]!);
      at = parent;
    }
    heap[at] = journal.noted(heap, at, notification);
  }

  /** The top, cancelled or not. */
  get top(): TimedNotification | undefined {
    return this.heap[0];
  }

  /** Drops the cancelled entries above it. */
  earliest(): TimedNotification | undefined {
    while (this.heap.length > 0 && !isLive(this.heap[0]!)) this.extract();
    return this.heap[0];
  }

  /** Removes the top, and returns it unless it was cancelled. */
  extract(): TimedNotification | undefined {
    const { heap, journal } = this;
    const top = heap[0]!;
    const last = journal.pop(heap)!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.time < heap[child]!.time) child++;
      if (heap[child]!.time >= last.time) break;
      heap[at] = journal.noted(heap, at, heap[child]!);
      at = child;
    }
    if (heap.length > 0) heap[at] = journal.noted(heap, at, last);
    return isLive(top) ? top : undefined;
  }

  /** In no order. */
  live(): TimedNotification[] {
    return this.heap.filter(isLive);
  }
}
