// Numbers the functions, types, tables or sites of a program. No number is used twice.
import { Cell } from "../../base/cells";

export class Registry<T> {
  private readonly byId: (T | undefined)[] = [undefined];
  /** Dropped, but still known to whoever has kept code that names them. */
  private readonly dropped = new Set<number>();

  /** Those from this id on were made after an update that came since the last release, so no kept code names them. */
  private firstUnkept: number | undefined;

  constructor(private readonly onDrop?: (item: T) => void) {}

  /** For one that its maker drops. */
  add<U extends T>(make: (id: number) => U): U {
    const id = this.byId.push(undefined) - 1;
    return (this.byId[id] = make(id));
  }

  /** For one that lasts as long as the running query. */
  own<U extends T>(make: (id: number) => U): U {
    return this.add((id) => {
      Cell.running?.onInvalidate(() => this.drop(id));
      return make(id);
    });
  }

  drop(id: number): void {
    const item = this.byId[id];
    if (item === undefined) return;
    if (id < (this.firstUnkept ?? Infinity)) this.dropped.add(id);
    else this.byId[id] = undefined;
    this.onDrop?.(item);
  }

  get(id: number): T | undefined {
    return this.byId[id];
  }

  /** Also those that are added meanwhile. */
  *current(): Iterable<T> {
    for (const [id, item] of this.byId.entries()) if (item !== undefined && !this.dropped.has(id)) yield item;
  }

  beforeUpdate(): void {
    this.firstUnkept ??= this.byId.length;
  }

  release(): void {
    this.firstUnkept = undefined;
    for (const id of this.dropped) this.byId[id] = undefined;
    this.dropped.clear();
  }
}
