// Which segments share state, as rows of bits. A wide bus has millions of pairs, so each is made only when it is asked for.
import type { AnalysedPair } from "./candidates";
import type { Segment } from "./model";
import type { AnalysedSegment } from "./processes";

/** A set of segments, a bit for each rank. */
export type Ranks = Uint32Array;

/** The segments with which something clashes, by what they clash on. */
export interface Row {
  readonly plain: Ranks;
  readonly notPlain: Ranks;
  /** A mutex, a semaphore or a FIFO. These are among the others too. */
  readonly arbitrated: Ranks;
}

/** Chooses pairs before they are made. */
export type PairFilter = (a: Segment, b: Segment, isArbitrated: boolean) => boolean;

const has = (ranks: Ranks, rank: number): boolean => (ranks[rank >> 5]! & (1 << rank)) !== 0;

/** What one call spawns may be many processes, which meet each other. */
export const areOfOneProcess = (a: Segment, b: Segment): boolean => a.process === b.process && a.process.isStatic;

export class PairTable {
  private readonly made = new Map<number, AnalysedPair>();
  private readonly ranks: ReadonlyMap<Segment, number>;

  /** `rows` are by rank. */
  constructor(
    private readonly segments: readonly AnalysedSegment[],
    private readonly rows: ReadonlyMap<number, Row>,
    private readonly make: (segments: AnalysedPair["segments"], isPlain: boolean) => AnalysedPair,
  ) {
    this.ranks = new Map(segments.map((segment, rank) => [segment, rank]));
  }

  *where(accepts: PairFilter): Generator<AnalysedPair> {
    const { segments } = this;
    for (const [a, first] of segments.entries()) {
      const row = this.rows.get(a);
      for (let b = a; row && b < segments.length; b++) {
        if (this.share(row, a, b) && accepts(first, segments[b]!, has(row.arbitrated, b))) yield this.pair(row, a, b);
      }
    }
  }

  between(first: Segment, second: Segment): AnalysedPair | undefined {
    const [x, y] = [this.ranks.get(first), this.ranks.get(second)];
    if (x === undefined || y === undefined) return undefined;
    const [a, b] = [Math.min(x, y), Math.max(x, y)];
    const row = this.rows.get(a);
    return row && this.share(row, a, b) ? this.pair(row, a, b) : undefined;
  }

  private share({ plain, notPlain }: Row, a: number, b: number): boolean {
    return (has(plain, b) || has(notPlain, b)) && !areOfOneProcess(this.segments[a]!, this.segments[b]!);
  }

  private pair({ notPlain }: Row, a: number, b: number): AnalysedPair {
    const key = a * this.segments.length + b;
    const pair = this.made.get(key) ?? this.make([this.segments[a]!, this.segments[b]!], !has(notPlain, b));
    this.made.set(key, pair);
    return pair;
  }
}
