// The undo log that lets analysis try an order and take it back, at the cost of what the order touched.

/** A moment that can be returned to. Marks nest. */
export interface Mark {
  readonly entries: number;
  readonly lines: number;
  readonly depth: number;
}

/** The part of the log that holds the model's memory. */
export interface LineLog {
  readonly length: number;
  /** From now on, saves each line again before its next write; or no line, where not `recording`. */
  restart(recording: boolean): void;
  undo(length: number): void;
  forget(): void;
}

const UNDO = Symbol("undo");
const PUSHED = Symbol("pushed");
const POPPED = Symbol("popped");
type Fields = Record<PropertyKey, unknown>;

/** Every change to state that outlives an intrinsic goes through here. While no mark is open nothing is kept. */
export class Journal {
  /** Whether changes are being kept. */
  recording = false;
  private depth = 0;
  /** Triples of target, key and old value. */
  private readonly entries: unknown[] = [];

  constructor(private readonly lines: LineLog) {}

  set<T extends object, K extends keyof T>(target: T, key: K, value: T[K]): void {
    if (this.recording && target[key] !== value) this.entries.push(target, key, target[key]);
    target[key] = value;
  }

  push<T>(list: T[], item: T): void {
    if (this.recording) this.entries.push(list, PUSHED, undefined);
    list.push(item);
  }

  pop<T>(list: T[]): T | undefined {
    if (this.recording && list.length > 0) this.entries.push(list, POPPED, list[list.length - 1]);
    return list.pop();
  }

  /** Undoing keeps the map's contents, but not its order. */
  mapSet<K, V>(map: Map<K, V>, key: K, value: V): void {
    if (this.recording) this.keepEntry(map, key);
    map.set(key, value);
  }

  mapDelete<K, V>(map: Map<K, V>, key: K): void {
    if (this.recording) this.keepEntry(map, key);
    map.delete(key);
  }

  /** For any other change. Test `recording` first where making the closure would cost. */
  onUndo(undo: () => void): void {
    if (this.recording) this.entries.push(undo, UNDO, undefined);
  }

  /** Only between activations, and only in an observed machine. */
  mark(): Mark {
    this.record(true);
    return { entries: this.entries.length, lines: this.lines.length, depth: this.depth++ };
  }

  /** Returns to the mark, which stays open. Later marks are closed. */
  rollback(mark: Mark): void {
    const { entries } = this;
    for (let at = entries.length - 3; at >= mark.entries; at -= 3) {
      const target = entries[at];
      const key = entries[at + 1] as PropertyKey;
      if (key === UNDO) (target as () => void)();
      else if (key === PUSHED) (target as unknown[]).pop();
      else if (key === POPPED) (target as unknown[]).push(entries[at + 2]);
      else (target as Fields)[key] = entries[at + 2];
    }
    entries.length = mark.entries;
    this.lines.undo(mark.lines);
    this.depth = mark.depth + 1;
    this.record(true);
  }

  /** Closes the mark and later ones, keeping the changes. */
  release(mark: Mark): void {
    this.depth = mark.depth;
    if (this.depth > 0) return;
    this.entries.length = 0;
    this.lines.forget();
    this.record(false);
  }

  /** Runs `action` and takes back all that it did. */
  attempt<T>(action: (mark: Mark) => T): T {
    const mark = this.mark();
    try {
      return action(mark);
    } finally {
      this.rollback(mark);
      this.release(mark);
    }
  }

  /** Runs `action`, whose changes no rollback takes back. */
  permanently<T>(action: () => T): T {
    const was = this.recording;
    this.record(false);
    try {
      return action();
    } finally {
      this.record(was);
    }
  }

  /** The objects and arrays that have changed since the mark. */
  changedSince(mark: Mark): Set<object> {
    const changed = new Set<object>();
    for (let at = mark.entries; at < this.entries.length; at += 3) {
      if (this.entries[at + 1] !== UNDO) changed.add(this.entries[at] as object);
    }
    return changed;
  }

  private record(recording: boolean): void {
    this.recording = recording;
    this.lines.restart(recording);
  }

  private keepEntry<K, V>(map: Map<K, V>, key: K): void {
    const old = map.get(key);
    this.onUndo(map.has(key) ? () => map.set(key, old as V) : () => map.delete(key));
  }
}
