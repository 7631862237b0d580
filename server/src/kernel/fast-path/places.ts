// Where each item of one kind lies on the fast path.

/** An item is written once something refers to it. */
export class Places<Item> {
  readonly items = new Map<number, Item>();
  private readonly addresses = new Map<Item, number>();
  private readonly unwritten: Item[] = [];

  constructor(private readonly allocate: (item: Item) => number) {}

  readonly of = (item: Item | undefined): number => {
    if (!item) return 0;
    return this.addresses.get(item) ?? this.put(item, this.allocate(item));
  };

  /** For an item that nothing has referred to yet. */
  put(item: Item, address: number): number {
    this.addresses.set(item, address);
    this.items.set(address, item);
    this.unwritten.push(item);
    return address;
  }

  /** Its place still leads to it, until another is put there. */
  remove(item: Item): void {
    this.addresses.delete(item);
  }

  /** Says whether there was any. */
  writeNew(write: (address: number, item: Item) => void): boolean {
    const fresh = this.unwritten.splice(0);
    for (const item of fresh) write(this.of(item), item);
    return fresh.length > 0;
  }
}
