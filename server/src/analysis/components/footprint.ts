// All the memory that some processes may touch, the library's bookkeeping included, and who shares any of it.
import { DisjointSets } from "../../base/graphs";
import { lastStartingBy } from "../../execution/address-space";
import { leafAt } from "../../ir/layout";
import type { DesignView } from "../effects/design-view";
import type { Effect, EffectKind } from "../effects/effect";
import { isMadeUp } from "../effects/objects";
import type { Processes } from "../pairs/processes";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Each list ascends, and its ranges do not overlap. An event is its first byte. */
export interface Footprint {
  readonly reads: readonly Range[];
  readonly writes: readonly Range[];
  /**
   * The numbers among the library's globals that it writes, such as the width of `cout`. It assumes nothing of
   * those, so it is independent of others that write them too.
   */
  readonly libraryWrites: readonly Range[];
  /** Where the pointers lie that it follows or stores. */
  readonly pointers: readonly number[];
}

/** By name. */
export interface Wiring {
  readonly inputs: ReadonlySet<string>;
  readonly outputs: ReadonlySet<string>;
}

const CHANGES: readonly EffectKind[] = ["write", "signal-write", "notify", "schedule", "cancel"];
/** One field of each element of a longer array counts as the whole array. */
const MOST_TEETH = 4096;
export const POINTER_BYTES = 8;

export const byStart = (a: Range, b: Range): number => a.start - b.start;

function merged(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const { start, end } of ranges.sort(byStart)) {
    const last = result.at(-1);
    if (!last || start >= last.end) result.push({ start, end });
    else if (end > last.end) result[result.length - 1] = { start: last.start, end };
  }
  return result;
}

function rangesOf({ start, end, comb }: Effect): Range[] {
  if (!comb || (end - start) / comb.stride > MOST_TEETH) return [{ start, end }];
  const teeth: Range[] = [];
  for (let at = start; at < end; at += comb.stride) teeth.push({ start: at, end: at + comb.size });
  return teeth;
}

/** Those of some ascending ranges that share a byte with another. */
export function overlapping<T extends Range>(ranges: readonly T[], { start, end }: Range): T[] {
  const found: T[] = [];
  for (let last = lastStartingBy(ranges, end - 1); last && last.end > start;) {
    found.push(last);
    last = lastStartingBy(ranges, last.start - 1);
  }
  return found;
}

function isLibraryNumber({ objects }: DesignView, address: number): boolean {
  const object = objects.at(address);
  return object?.global?.library === true && leafAt(object, address - object.start).type?.kind === "scalar";
}

export function footprintOf({ analysis, design, all }: Processes): { footprint: Footprint; wiring: Wiring } {
  const [reads, writes, libraryWrites]: [Range[], Range[], Range[]] = [[], [], []];
  const [inputs, outputs] = [new Set<string>(), new Set<string>()];
  const ofSegments = all.flatMap(({ segments }) => segments).flatMap(({ effects }) => effects);
  for (const effect of [...analysis.evaluation.accesses, ...ofSegments]) {
    if (isMadeUp(effect.start)) continue;
    for (const range of rangesOf(effect)) {
      const signal = design.signalAt(range.start);
      if (!CHANGES.includes(effect.kind)) {
        reads.push(range);
        if (signal) inputs.add(signal.name);
      } else if (signal) {
        outputs.add(signal.name);
        // The update phase gives a signal its new value, and everybody expects that.
        const isUpdate = signal.isPlayable && range.start < signal.next;
        (isUpdate ? reads : writes).push(range);
      } else (isLibraryNumber(design, range.start) ? libraryWrites : writes).push(range);
    }
  }
  for (const { view } of all) {
    for (const address of view ? [...view.sensitivity, ...view.resets] : []) {
      reads.push({ start: address, end: address + 1 });
      const signal = design.signalAt(address);
      if (signal) inputs.add(signal.name);
    }
  }
  const pointers = [...analysis.store.pointers()].flatMap(([address]) => (isMadeUp(address) ? [] : address));
  for (const start of pointers) reads.push({ start, end: start + POINTER_BYTES });
  return {
    footprint: { reads: merged(reads), writes: merged(writes), libraryWrites: merged(libraryWrites), pointers },
    wiring: { inputs, outputs },
  };
}

const sameRanges = (a: readonly Range[], b: readonly Range[]): boolean =>
  a.length === b.length && a.every(({ start, end }, index) => start === b[index]!.start && end === b[index]!.end);

export const sameFootprint = (a: Footprint, b: Footprint): boolean =>
  sameRanges(a.reads, b.reads) && sameRanges(a.writes, b.writes) && sameRanges(a.libraryWrites, b.libraryWrites);

export interface Owned<Owner> extends Range {
  readonly owners: Owner[];
}

/** Who writes what, in ascending ranges that do not overlap. */
export function writersOf<Owner>(
  owners: readonly Owner[],
  rangesOf: (owner: Owner) => readonly Range[],
): Owned<Owner>[] {
  const all = owners.flatMap((owner) => rangesOf(owner).map(({ start, end }) => ({ start, end, owners: [owner] })));
  const result: typeof all = [];
  for (const range of all.sort(byStart)) {
    const last = result.at(-1);
    if (!last || range.start >= last.end) result.push(range);
    else {
      last.end = Math.max(last.end, range.end);
      last.owners.push(...range.owners);
    }
  }
  return result;
}

/** Two belong together where one may write what the other touches. */
export function sharingState<Owner extends { readonly footprint: Footprint }>(all: readonly Owner[]): Owner[][] {
  const sets = new DisjointSets<Owner>();
  const written = writersOf(all, ({ footprint }) => footprint.writes);
  const ofLibrary = writersOf(all, ({ footprint }) => footprint.libraryWrites);
  for (const { owners } of written) for (const owner of owners) sets.join(owners[0]!, owner);
  for (const reader of all) {
    const { reads, libraryWrites } = reader.footprint;
    for (const range of reads) {
      for (const { owners } of overlapping(written, range)) sets.join(owners[0]!, reader);
      for (const other of overlapping(ofLibrary, range)) {
        const isOwn = overlapping(libraryWrites, other).some(
          ({ start, end }) => start <= other.start && end >= other.end,
        );
        if (!isOwn) for (const owner of other.owners) sets.join(owner, reader);
      }
    }
  }
  return sets.among(all);
}
