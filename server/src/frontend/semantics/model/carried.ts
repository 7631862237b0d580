// What one pass over the declarations hands on to the next, so that an item that is still there keeps its identity.

interface Entry<V> {
  value: V;
  /** The latest that had it. */
  pass: number;
}

export class Carried<K, V> {
  private readonly entries = new Map<K | object, Entry<V>>();
  private pass = 0;
  /** How many entries this pass has used. */
  private used = 0;
  private replaced: V[] = [];

  /** Whether this pass has used the key. */
  has(key: K): boolean {
    return this.entries.get(key)?.pass === this.pass;
  }

  /** What the pass before had for the key, if that still `fits`. Either way the next pass is offered the result. */
  keep<T extends V>(key: K, fits: (earlier: T) => boolean, make: () => T): T {
    const { pass } = this;
    const entry = this.entries.get(key);
    this.used++;
    if (!entry || entry.pass === pass) {
      const value = make();
      // A second use of a key in one pass is another thing, which the next pass must still release.
      this.entries.set(entry ? {} : key, { value, pass });
      return value;
    }
    entry.pass = pass;
    if (!fits(entry.value as T)) {
      this.replaced.push(entry.value);
      entry.value = make();
    }
    return entry.value as T;
  }

  /** Takes back what this pass has used, so that the next is not offered it. */
  withdraw(key: K): void {
    if (this.entries.delete(key)) this.used--;
  }

  /** Ends a pass, and returns what the one before had and this one has not. */
  finish(): V[] {
    const { entries, replaced: left } = this;
    if (entries.size > this.used) {
      entries.forEach(({ value, pass }, key) => {
        if (pass === this.pass) return;
        left.push(value);
        entries.delete(key);
      });
    }
    this.pass++;
    this.used = 0;
    this.replaced = [];
    return left;
  }
}
