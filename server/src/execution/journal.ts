// The undo log that lets analysis try an order and take it back, at the cost of what the order touched.
import { LineSet } from "./line-set";

/** A moment that can be returned to. Marks nest. */
export interface Mark {
  readonly entries: number;
  readonly lines: number;
  readonly shadowLines: number;
  readonly depth: number;
}

/** The part of the log that holds the model's memory. */
export interface LineLog {
  readonly length: number;
  /** From now on, saves each line again before its next write; or no line, where not `recording`. */
  restart(recording: boolean): void;
  undo(length: number): void;
  /** From this length on, drops the lines that are among those `saved` before, and adds the others to them. */
  dropRepeats(length: number, saved: LineSet): void;
  forget(): void;
}

const UNDO = Symbol("undo");
const PUSHED = Symbol("pushed");
const POPPED = Symbol("popped");
type Fields = Record<PropertyKey, unknown>;

/** Words or lines of the log: few enough to stay in the processor's cache. */
const CONDENSED_AT_ONCE = 30_000;
const SPARE_WORDS = 1_000_000;

/** Copies an object or an array, and returns how to put the copy back. */
function restorerOf(target: object): () => void {
  if (!Array.isArray(target)) {
    const copy = { ...target };
    return () => void Object.assign(target, copy);
  }
  const items = [...(target as unknown[])];
  return () => void (Object.assign(target, items).length = items.length);
}

/** Every change to state that outlives an intrinsic goes through here. While no mark is open nothing is kept. */
export class Journal {
  /** Whether changes are being kept. */
  recording = false;
  private depth = 0;
  /** Triples of target, key and old value, up to `length`. */
  private readonly entries: unknown[] = [];
  private length = 0;

  private shadowLines: LineLog | undefined;

  constructor(private readonly lines: LineLog) {}

  /** Keeps the sanitizer's shadow of the memory too. Only before the first mark. */
  include(shadowLines: LineLog): void {
    this.shadowLines = shadowLines;
  }

  set<T extends object, K extends keyof T>(target: T, key: K, value: T[K]): void {
    target[key] = this.noted(target, key, value);
  }

  /**
   * For the hot paths, as `target.key = journal.noted(target, "key", value)`. The store in `set` serves every field of
   * every class, which makes it several times slower than one that is written out.
   */
  noted<T extends object, K extends keyof T>(target: T, key: K, value: T[K]): T[K] {
    if (this.recording) this.keepField(target, key, value);
    return value;
  }

  push<T>(list: T[], item: T): void {
    if (this.recording) this.keep(list, PUSHED, 1);
    list.push(item);
  }

  pop<T>(list: T[]): T | undefined {
    if (this.recording && list.length > 0) this.keep(list, POPPED, list[list.length - 1]);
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
    if (this.recording) this.keep(undo, UNDO, undefined);
  }

  /** Only between activations, and only in an observed machine. */
  mark(): Mark {
    this.record(true);
    const shadowLines = this.shadowLines?.length ?? 0;
    return { entries: this.length, lines: this.lines.length, shadowLines, depth: this.depth++ };
  }

  /** Returns to the mark, which stays open. Later marks are closed. */
  rollback(mark: Mark): void {
    const { entries } = this;
    for (let at = this.length - 3; at >= mark.entries; at -= 3) {
      const target = entries[at];
      const key = entries[at + 1] as PropertyKey;
      if (key === UNDO) (target as () => void)();
      else if (key === PUSHED)
        for (let count = entries[at + 2] as number; count > 0; count--) (target as unknown[]).pop();
      else if (key === POPPED) (target as unknown[]).push(entries[at + 2]);
      else (target as Fields)[key] = entries[at + 2];
    }
    this.truncate(mark.entries);
    this.lines.undo(mark.lines);
    this.shadowLines?.undo(mark.shadowLines);
    this.depth = mark.depth + 1;
    this.record(true);
  }

  /** Closes the mark and later ones, keeping the changes. */
  release(mark: Mark): void {
    this.depth = mark.depth;
    if (this.depth > 0) return;
    this.truncate(0);
    this.lines.forget();
    this.shadowLines?.forget();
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
    for (let at = mark.entries; at < this.length; at += 3) {
      if (this.entries[at + 1] !== UNDO) changed.add(this.entries[at] as object);
    }
    return changed;
  }

  /**
   * For a long run that will only ever be rolled back whole, to the mark. Call the result now and then, while no later
   * mark is open: it drops what the way back does not need, so that the log grows with the state and not with time.
   */
  condenser(mark: Mark): () => void {
    const { entries, lines, shadowLines } = this;
    const copied = new Set<unknown>();
    const [savedLines, savedShadow] = [new LineSet(), new LineSet()];
    let recent = new Set<unknown>();
    let done = mark;
    return () => {
      const end = this.length;
      if (Math.max(end - done.entries, lines.length - done.lines) < CONDENSED_AT_ONCE) return;
      const changed = new Set<unknown>();
      /** For each list, the entry that its further pushes can be counted in. */
      const pushes = new Map<unknown, number>();
      this.length = done.entries;
      for (let at = done.entries; at < end; at += 3) {
        const [target, key] = [entries[at], entries[at + 1]];
        if (copied.has(target)) continue;
        const earlier = key === PUSHED ? pushes.get(target) : undefined;
        if (earlier !== undefined) {
          (entries[earlier + 2] as number)++;
          continue;
        }
        if (key === PUSHED) pushes.set(target, this.length);
        else if (key === UNDO) pushes.clear();
        else pushes.delete(target);
        if (key !== UNDO) changed.add(target);
        this.keep(target, key, entries[at + 2]);
      }
      // Only what has changed in two intervals running is likely to go on changing.
      for (const target of changed) {
        if (!recent.has(target)) continue;
        copied.add(target);
        this.keep(restorerOf(target as object), UNDO, undefined);
      }
      recent = changed;
      lines.dropRepeats(done.lines, savedLines);
      shadowLines?.dropRepeats(done.shadowLines, savedShadow);
      done = { ...done, entries: this.length, lines: lines.length, shadowLines: shadowLines?.length ?? 0 };
    };
  }

  private keepField<T extends object>(target: T, key: keyof T, value: unknown): void {
    const old = target[key];
    if (old !== value) this.keep(target, key, old);
  }

  private keep(target: unknown, key: unknown, old: unknown): void {
    const { entries, length } = this;
    entries[length] = target;
    entries[length + 1] = key;
    entries[length + 2] = old;
    this.length = length + 3;
  }

  /** The array keeps room for a branch of some hundred thousand steps, since it is soon filled again. */
  private truncate(length: number): void {
    this.length = length;
    if (this.entries.length > length + SPARE_WORDS) this.entries.length = length;
  }

  private record(recording: boolean): void {
    this.recording = recording;
    this.lines.restart(recording);
    this.shadowLines?.restart(recording);
  }

  private keepEntry<K, V>(map: Map<K, V>, key: K): void {
    const old = map.get(key);
    this.onUndo(map.has(key) ? () => map.set(key, old as V) : () => map.delete(key));
  }
}
