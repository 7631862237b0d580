// Memoised queries that record what they read. Each knows who has read it, so a change costs only what it reaches, and
// that is released at once. A change stops early at an `Inputs` entry or an `Observation` that comes out the same.
import { sameItems } from "./groups";

let running: Cell | undefined;

/** Lists of readers are cleared of stale and repeated ones when they have doubled, and not before this length. */
const SHORTEST_PRUNED = 32;

/** One computation or one input. It is valid until it, or something that it read, is invalidated, and never again. */
export class Cell {
  isValid = true;
  private readers: Cell[] | undefined = undefined;
  /** Nearly every read repeats the one before. */
  private lastReader: Cell | undefined = undefined;
  private pruneAt = SHORTEST_PRUNED;
  private undos: (() => void)[] | undefined = undefined;

  /** The innermost computation that is under way. */
  static get running(): Cell | undefined {
    return running;
  }

  get isRead(): boolean {
    return this.readers?.some(({ isValid }) => isValid) ?? false;
  }

  /** Makes the running computation depend on this one. */
  read(): void {
    if (running !== this.lastReader && running) this.addReader(running);
  }

  addReader(reader: Cell): void {
    if (reader === this.lastReader || !this.isValid) return;
    this.lastReader = reader;
    if (reader === this) return;
    const { readers } = this;
    if (!readers) this.readers = [reader];
    else if (readers.push(reader) > this.pruneAt) {
      this.readers = [...new Set(readers)].filter(({ isValid }) => isValid);
      this.pruneAt = Math.max(SHORTEST_PRUNED, 2 * this.readers.length);
    }
  }

  /** What `compute` reads becomes an input of this cell, also where it throws. */
  run<T>(compute: () => T): T {
    const outer = running;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the record of what is running, not an alias
    running = this;
    try {
      return compute();
    } finally {
      running = outer;
    }
  }

  onInvalidate(undo: () => void): void {
    if (this.undos) this.undos.push(undo);
    else if (this.isValid) this.undos = [undo];
  }

  /** With all that has read it, directly or not. */
  invalidate(): void {
    const pending: Cell[] = [this];
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      if (!cell.isValid) continue;
      const { readers = [], undos = [] } = cell;
      cell.isValid = false;
      cell.readers = cell.lastReader = cell.undos = undefined;
      cell.forget();
      for (const undo of undos) undo();
      for (const reader of readers) pending.push(reader);
    }
  }

  /** A stale cell may linger in lists of readers, so it must let go of all that it holds. */
  protected forget(): void {
    // A plain cell holds nothing.
  }
}

/** The result for one key of a `Memos`. */
export class Memo<K, V> extends Cell {
  isKnown = false;
  value: V | undefined = undefined;

  constructor(
    private table: Map<K, Memo<K, V>> | undefined,
    private key: K | undefined,
  ) {
    super();
  }

  /** Nothing is remembered where `compute` throws. */
  get(compute: () => V): V {
    return this.isKnown ? (this.value as V) : this.set(this.run(compute));
  }

  set(value: V): V {
    this.isKnown = true;
    return (this.value = value);
  }

  protected override forget(): void {
    this.table?.delete(this.key as K);
    this.table = this.key = this.value = undefined;
    this.isKnown = false;
  }
}

/** Results by key, each of which stays until something that it read is invalidated. */
export class Memos<K, V> {
  private readonly table = new Map<K, Memo<K, V>>();

  get size(): number {
    return this.table.size;
  }

  get(key: K, compute: () => V): V {
    return this.memo(key).get(compute);
  }

  /** The running computation comes to depend on it. */
  memo(key: K): Memo<K, V> {
    let memo = this.table.get(key);
    if (!memo) this.table.set(key, (memo = new Memo(this.table, key)));
    memo.read();
    return memo;
  }

  /** What is known already, without depending on it. */
  peek(key: K): V | undefined {
    return this.table.get(key)?.value;
  }

  /** Releases the results that no computation uses any longer. */
  dropUnread(): void {
    for (const memo of this.table.values()) if (!memo.isRead) memo.invalidate();
  }
}

/** Values from the outside world, such as the texts of files, which are read on first use. */
export class Inputs<K, V> {
  private readonly known = new Map<K, { readonly value: V; readonly cell: Cell }>();

  constructor(private readonly load: (key: K, previous: V | undefined) => V) {}

  get(key: K): V {
    const { value, cell } = this.known.get(key) ?? this.set(key, this.load(key, undefined));
    cell.read();
    return value;
  }

  /** Reads it again. The queries that have used it stand if it is the same. */
  refresh(key: K): void {
    const old = this.known.get(key);
    if (!old) return;
    const value = this.load(key, old.value);
    if (value === old.value) return;
    this.set(key, value);
    old.cell.invalidate();
  }

  keys(): Iterable<K> {
    return this.known.keys();
  }

  private set(key: K, value: V) {
    const entry = { value, cell: new Cell() };
    this.known.set(key, entry);
    return entry;
  }
}

/** A query without a key. */
export function memoised<V>(compute: () => V): () => V {
  const memos = new Memos<undefined, V>();
  return () => memos.get(undefined, compute);
}

/** A question that is asked again after each change, and whose readers stand for as long as the answer is the same. */
export class Observation extends Cell {
  private answer: readonly unknown[] | undefined;

  /** It takes itself out of `table`, where it is kept under `key`. */
  constructor(
    private question: (() => readonly unknown[]) | undefined,
    private table?: Map<unknown, Observation>,
    private key?: unknown,
  ) {
    super();
  }

  /** Must be called before the change. Putting it off until then costs nothing where none ever comes. */
  noteAnswer(): readonly unknown[] {
    return (this.answer ??= this.question?.().slice() ?? []);
  }

  noteAnswerAfresh(): readonly unknown[] {
    this.answer = undefined;
    return this.noteAnswer();
  }

  recheck(): void {
    const before = this.answer;
    const now = this.noteAnswerAfresh();
    if (before && !sameItems(before, now)) this.invalidate();
  }

  protected override forget(): void {
    this.table?.delete(this.key);
    this.question = this.answer = this.table = this.key = undefined;
  }
}
