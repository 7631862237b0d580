// Numbers the functions, types, tables or sites of a program. No number is used twice.
import { Cell } from "../../base/queries";

export class Registry<T> {
  private readonly byId = new Map<number, T>();
  private nextId = 1;
  /** Dropped, but still known to whoever has kept code that names them. */
  private readonly dropped = new Set<number>();

  /** Those from this id on were made after an update that came since the last release, so no kept code names them. */
  private firstUnkept: number | undefined;

  constructor(private readonly onDrop?: (item: T) => void) {}

  /** For one that its maker drops. */
  add<U extends T>(make: (id: number) => U): U {
    const id = this.nextId++;
    const item = make(id);
    this.byId.set(id, item);
    return item;
  }

  /** For one that lasts as long as the running query. */
  own<U extends T>(make: (id: number) => U): U {
    return this.add((id) => {
      Cell.running?.onInvalidate(() => this.drop(id));
      return make(id);
    });
  }

  drop(id: number): void {
    const item = this.byId.get(id);
    if (item === undefined) return;
    if (id < (this.firstUnkept ?? Infinity)) this.dropped.add(id);
    else this.byId.delete(id);
    this.onDrop?.(item);
  }

  get(id: number): T | undefined {
    return this.byId.get(id);
  }

  /** Also those that are added meanwhile. */
  *current(): Iterable<T> {
    for (const [id, item] of this.byId) if (!this.dropped.has(id)) yield item;
  }

  beforeUpdate(): void {
    this.firstUnkept ??= this.nextId;
  }

  release(): void {
    this.firstUnkept = undefined;
    for (const id of this.dropped) this.byId.delete(id);
    this.dropped.clear();
  }
}
