// The accesses of one evaluation phase that are too large to log byte by byte, such as copies of a frame buffer.
import type { Clash, LoggedAccess } from "./access-log";

/** From this size on, finding a range's clashes by overlap is cheaper than logging it. */
export const LARGE_ACCESS = 16 << 10;
const BUCKET_SHIFT = 16;

/** The bytes from `start` up to `end`. */
export interface RangeAccess extends LoggedAccess {
  readonly start: number;
  readonly end: number;
  readonly isQuiet: boolean;
}

const isSameKind = (a: RangeAccess, b: RangeAccess): boolean =>
  a.activation === b.activation && a.site === b.site && a.writes === b.writes && a.isQuiet === b.isQuiet;

export class LargeAccesses {
  readonly all: RangeAccess[] = [];
  /** Those that reach into each 64 KiB. */
  private readonly buckets = new Map<number, RangeAccess[]>();

  clear(): void {
    if (this.all.length === 0) return;
    this.all.length = 0;
    this.buckets.clear();
  }

  add(access: RangeAccess): void {
    const { start, end } = access;
    const repeats = (known: RangeAccess) => isSameKind(known, access) && known.start <= start && known.end >= end;
    if (this.buckets.get(start >> BUCKET_SHIFT)?.some(repeats)) return;
    this.all.push(access);
    for (let bucket = start >> BUCKET_SHIFT; bucket <= (end - 1) >> BUCKET_SHIFT; bucket++) {
      const known = this.buckets.get(bucket);
      if (known) known.push(access);
      else this.buckets.set(bucket, [access]);
    }
  }

  *overlapping(start: number, end: number): Generator<RangeAccess> {
    for (let bucket = start >> BUCKET_SHIFT; bucket <= (end - 1) >> BUCKET_SHIFT; bucket++) {
      for (const access of this.buckets.get(bucket) ?? []) if (access.start < end && start < access.end) yield access;
    }
  }

  /** Among themselves and with the phase's `small` accesses, once for each two sites. A write between them hides none. */
  clashes(small: Iterable<RangeAccess>): Clash[] {
    const found = new Map<string, Clash>();
    for (const accesses of [this.all, small]) {
      for (const access of accesses) {
        for (const large of this.overlapping(access.start, access.end)) {
          if (large.activation === access.activation || !(large.writes || access.writes)) continue;
          const [earlier, later] = large.activation < access.activation ? [large, access] : [access, large];
          const isQuiet = large.isQuiet || access.isQuiet;
          const key = [earlier.activation, earlier.site, later.activation, later.site, isQuiet].join();
          if (!found.has(key))
            found.set(key, { address: Math.max(large.start, access.start), earlier, later, isQuiet });
        }
      }
    }
    return [...found.values()];
  }
}
