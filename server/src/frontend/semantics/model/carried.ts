// What one pass over the declarations hands on to the next, so that an item that is still there keeps its identity.

export class Carried<K, V> {
  private earlier = new Map<K, V>();
  private current = new Map<K, V>();

  /** Whether this pass has used the key. */
  has(key: K): boolean {
    return this.current.has(key);
  }

  /** What the pass before had for the key, if that still `fits`. Either way the next pass is offered the result. */
  keep<T extends V>(key: K, fits: (earlier: T) => boolean, make: () => T): T {
    // A second use of a key in one pass is another thing, which must not be lost for the pass that releases it.
    const slot = this.current.has(key) ? ({} as K) : key;
    const earlier = this.earlier.get(slot) as T | undefined;
    const isKept = earlier !== undefined && fits(earlier);
    if (isKept) this.earlier.delete(slot);
    const value = isKept ? earlier : make();
    this.current.set(slot, value);
    return value;
  }

  /** The next pass is not offered it. */
  withdraw(key: K): void {
    this.current.delete(key);
  }

  /** Ends a pass, and returns what the one before had and this one has not. */
  finish(): V[] {
    const left = [...this.earlier.values()];
    this.earlier = this.current;
    this.current = new Map();
    return left;
  }
}
