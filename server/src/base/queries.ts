// Memoised queries that record what they read, and run again only when some of that has changed.

interface Cell {
  /** The revision in which the value last became different. */
  changedAt: number;
  refresh(): void;
}

/** The clock and the record of reads that a set of queries share. */
export class Database {
  revision = 0;
  private reads: Set<Cell> | undefined;

  noteRead(cell: Cell): void {
    this.reads?.add(cell);
  }

  track<T>(compute: () => T): { value: T; reads: Cell[] } {
    const outer = this.reads;
    const reads = (this.reads = new Set());
    try {
      return { value: compute(), reads: [...reads] };
    } finally {
      this.reads = outer;
    }
  }
}

class Memo<T> implements Cell {
  changedAt = -1;
  value!: T;
  outdated = true;
  private checkedAt = -1;
  private reads: readonly Cell[] = [];

  constructor(
    private readonly database: Database,
    private readonly compute: (previous: T | undefined) => T,
  ) {}

  refresh(): void {
    const { revision } = this.database;
    if (this.checkedAt === revision) return;
    if (this.outdated || this.reads.some((cell) => (cell.refresh(), cell.changedAt > this.checkedAt))) {
      const { value, reads } = this.database.track(() => this.compute(this.value));
      if (value !== this.value) this.changedAt = revision;
      this.value = value;
      this.reads = reads;
      this.outdated = false;
    }
    this.checkedAt = revision;
  }
}

/** A function of a key. Where it runs again and returns the same value, the queries that read it do not. */
export class Query<T> {
  private readonly memos = new Map<string, Memo<T>>();

  constructor(
    private readonly database: Database,
    private readonly compute: (key: string, previous: T | undefined) => T,
  ) {}

  get(key: string): T {
    let memo = this.memos.get(key);
    if (!memo) this.memos.set(key, (memo = new Memo<T>(this.database, (previous) => this.compute(key, previous))));
    memo.refresh();
    this.database.noteRead(memo);
    return memo.value;
  }

  /** For a query that reads the outside world: says that the world may have changed. */
  invalidate(key: string): void {
    const memo = this.memos.get(key);
    if (!memo) return;
    memo.outdated = true;
    this.database.revision++;
  }

  keys(): Iterable<string> {
    return this.memos.keys();
  }
}
