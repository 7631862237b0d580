// Logs what the activations of one evaluation phase read and write, and finds the bytes that they contest.
import type { Machine } from "../../execution/machine";
import { CALLER, type MemoryObserver } from "../../execution/memory";
import { sparseBuffer } from "../../execution/sparse";
import { LARGE_ACCESS, LargeAccesses, type RangeAccess } from "./large-accesses";

/** One side of a clash. */
export interface LoggedAccess {
  /** The activation's place in the phase. */
  readonly activation: number;
  /** The id of the user's site, or 0. */
  readonly site: number;
  readonly writes: boolean;
}

/** Two accesses to one byte, at least one a write, with no other activation's write to it between them. */
export interface Clash {
  readonly address: number;
  readonly earlier: LoggedAccess;
  readonly later: LoggedAccess;
  /** One is the library's bookkeeping. */
  readonly isQuiet: boolean;
}

/** Memory is tracked in granules of eight bytes, with a bit for each byte. */
const GRANULE_SHIFT = 3;
const ENTRY_WORDS = 6;
const WRITES = 0x100;
const IS_QUIET = 0x200;
/** A serial number shares 32 bits with a mask. */
const LAST_SERIAL = 2 ** 23 - 1;

interface Contender extends LoggedAccess {
  readonly mask: number;
  readonly isQuiet: boolean;
}

/** The cost is a few array accesses for each access of the model's, since every phase of the run pays it. */
export class AccessLog implements MemoryObserver {
  /** Granule, mask and flags, site, activation, and for a write what the granule held. Bytes that an activation has already touched are left out. */
  private entries = new Int32Array(1024 * ENTRY_WORDS);
  private length = 0;
  /** For each granule: the serial number and mask of its latest reader, the same of its latest writer. */
  private shadow: Int32Array = new Int32Array(0);
  /** Numbers activations across phases, so that the shadow needs no clearing. */
  private serial = 0;
  private firstSerial = 1;
  private contested = new Set<number>();
  /** The sites that `sawNewSite` has come across. */
  private knownSites = new Uint8Array(0);
  private readonly large = new LargeAccesses();
  private readonly origin: number;

  constructor(private readonly machine: Machine) {
    this.origin = machine.memory.sharedStart;
  }

  startPhase(): void {
    if (this.serial > LAST_SERIAL / 2) {
      this.shadow = new Int32Array(0);
      this.serial = 0;
    }
    this.length = 0;
    this.large.clear();
    this.firstSerial = this.serial + 1;
    if (this.contested.size > 0) this.contested = new Set();
  }

  startActivation(): void {
    this.serial++;
  }

  read(address: number, size: number, site: number): void {
    this.touch(address - this.origin, size, site, 0, 0);
  }

  write(address: number, size: number, site: number): void {
    this.touch(address - this.origin, size, site, 1, 0);
  }

  quiet(address: number, size: number, site: number, writes: boolean): void {
    this.touch(address - this.origin, size, site, writes ? 1 : 0, IS_QUIET);
  }

  /** Whether this phase made an access at a site that no phase which was asked about has. */
  sawNewSite(): boolean {
    const { entries } = this;
    let isNew = false;
    for (let at = 2; at < this.length; at += ENTRY_WORDS) {
      if (this.learnSite(entries[at]!)) isNew = true;
    }
    for (const { site } of this.large.all) if (this.learnSite(site)) isNew = true;
    return isNew;
  }

  /** Says whether it is new. */
  private learnSite(site: number): boolean {
    if (this.knownSites[site]) return false;
    if (site >= this.knownSites.length) {
      const larger = new Uint8Array(2 * site + 1);
      larger.set(this.knownSites);
      this.knownSites = larger;
    }
    this.knownSites[site] = 1;
    return true;
  }

  /** In the order of their later activations. */
  clashes(): Clash[] {
    const small = this.smallClashes();
    if (this.large.all.length === 0) return small;
    return [...small, ...this.large.clashes(this.smallAccesses())].sort(
      (a, b) => a.later.activation - b.later.activation,
    );
  }

  /** The bytes of an entry are always adjacent. */
  private *smallAccesses(): Generator<RangeAccess> {
    const { entries } = this;
    for (let at = 0; at < this.length; at += ENTRY_WORDS) {
      const [address, flags] = [this.addressOf(entries[at]!), entries[at + 1]!];
      yield {
        start: address + lowestBit(flags),
        end: address + 32 - Math.clz32(flags & 0xff),
        writes: (flags & WRITES) !== 0,
        isQuiet: (flags & IS_QUIET) !== 0,
        site: entries[at + 2]!,
        activation: entries[at + 3]!,
      };
    }
  }

  private addressOf(granule: number): number {
    return this.origin + (granule << GRANULE_SHIFT);
  }

  private smallClashes(): Clash[] {
    const clashes: Clash[] = [];
    if (this.contested.size === 0) return clashes;
    const histories = new Map<number, { reads: Contender[]; writes: Contender[] }>();
    for (const granule of this.contested) histories.set(granule, { reads: [], writes: [] });
    const { entries } = this;
    const undone = this.undoneWrites();
    for (let at = 0; at < this.length; at += ENTRY_WORDS) {
      const granule = entries[at]!;
      const history = histories.get(granule);
      if (!history) continue;
      const flags = entries[at + 1]!;
      const later = {
        mask: flags & 0xff,
        writes: (flags & WRITES) !== 0 && !undone.has(at),
        isQuiet: (flags & IS_QUIET) !== 0,
        site: entries[at + 2]!,
        activation: entries[at + 3]!,
      };
      for (const earlier of rivalsOf(later, history.reads, history.writes)) {
        const address = this.addressOf(granule) + lowestBit(earlier.mask & later.mask);
        clashes.push({ address, earlier, later, isQuiet: earlier.isQuiet || later.isQuiet });
      }
      (later.writes ? history.writes : history.reads).push(later);
    }
    return clashes;
  }

  /**
   * The entries of the quiet writes that their activations have taken back, as in locking and unlocking. Those only depend
   * on what they found, and so count as reads.
   */
  private undoneWrites(): Set<number> {
    const { entries } = this;
    const undone = new Set<number>();
    /** By granule: the earliest write seen so far, going backwards, and what its activation left. */
    const latest = new Map<number, { at: number; left: readonly [number, number] }>();
    for (let at = this.length - ENTRY_WORDS; at >= 0; at -= ENTRY_WORDS) {
      const [granule, flags] = [entries[at]!, entries[at + 1]!];
      if ((flags & WRITES) === 0 || !this.contested.has(granule)) continue;
      const next = latest.get(granule);
      let left = next?.left ?? ([this.wordOf(granule, 0), this.wordOf(granule, 1)] as const);
      if (next && entries[next.at + 3] !== entries[at + 3]) left = [entries[next.at + 4]!, entries[next.at + 5]!];
      latest.set(granule, { at, left });
      const changed = changedBytes(entries[at + 4]! ^ left[0]) | (changedBytes(entries[at + 5]! ^ left[1]) << 4);
      if ((flags & IS_QUIET) !== 0 && (changed & flags) === 0 && !this.isInLargeAccess(granule)) undone.add(at);
    }
    return undone;
  }

  /** The log does not hold what such an access found or left. */
  private isInLargeAccess(granule: number): boolean {
    if (this.large.all.length === 0) return false;
    return !this.large.overlapping(this.addressOf(granule), this.addressOf(granule + 1)).next().done;
  }

  private wordOf(granule: number, half: 0 | 1): number {
    const { memory } = this.machine;
    return memory.view.getInt32(memory.inspecting(this.addressOf(granule) + 4 * half, 4), true);
  }

  private touch(start: number, size: number, site: number, writes: 0 | 1, flags: number): void {
    if (size >= LARGE_ACCESS) return this.touchRange(this.origin + start, size, site, writes, flags);
    const last = start + size - 1;
    const lastGranule = last >> GRANULE_SHIFT;
    if (lastGranule * 2 >= this.shadow.length) this.growShadow(lastGranule);
    const { shadow, serial } = this;
    let mask = (0xff << (start & 7)) & 0xff;
    for (let granule = start >> GRANULE_SHIFT; granule <= lastGranule; granule++, mask = 0xff) {
      if (granule === lastGranule) mask &= 0xff >> (7 - (last & 7));
      const own = shadow[granule * 2 + writes]!;
      const again = own >> 8 === serial;
      if (again && (own & mask) === mask) continue;
      if (!again) this.noteRivals(granule, writes);
      shadow[granule * 2 + writes] = again ? own | mask : (serial << 8) | mask;
      this.append(granule, mask | flags | (writes ? WRITES : 0), site === CALLER ? this.machine.siteId : site);
    }
  }

  private touchRange(start: number, size: number, site: number, writes: 0 | 1, flags: number): void {
    this.large.add({
      start,
      end: start + size,
      writes: writes === 1,
      isQuiet: flags === IS_QUIET,
      site: site === CALLER ? this.machine.siteId : site,
      activation: this.serial - this.firstSerial,
    });
  }

  /** The shadow keeps only the latest reader, so a reader that replaces another leaves a note for later writers. */
  private noteRivals(granule: number, writes: 0 | 1): void {
    const { shadow, serial, firstSerial } = this;
    const reader = shadow[granule * 2]! >> 8;
    const writer = shadow[granule * 2 + 1]! >> 8;
    const otherReader = reader >= firstSerial && reader !== serial;
    if (writer >= firstSerial ? writer !== serial : writer === severalReaders(firstSerial) && writes)
      this.contested.add(granule);
    else if (otherReader && writes) this.contested.add(granule);
    else if (otherReader && writer < firstSerial) shadow[granule * 2 + 1] = severalReaders(firstSerial) << 8;
  }

  private append(granule: number, flags: number, site: number): void {
    if (this.length === this.entries.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries, length } = this;
    entries[length] = granule;
    entries[length + 1] = flags;
    entries[length + 2] = site;
    entries[length + 3] = this.serial - this.firstSerial;
    if (flags & WRITES) {
      entries[length + 4] = this.wordOf(granule, 0);
      entries[length + 5] = this.wordOf(granule, 1);
    }
    this.length = length + ENTRY_WORDS;
  }

  /** What the old shadow held of this phase is replayed from the log, so that untouched pages stay uncommitted. */
  private growShadow(granule: number): void {
    const old = this.shadow;
    const used = (this.machine.space.top - this.origin) >> GRANULE_SHIFT;
    const words = 2 * Math.ceil(Math.max(granule + 1, used) * 1.5);
    this.shadow = new Int32Array(sparseBuffer(4 * words), 0, words);
    for (let at = 0; at < this.length; at += ENTRY_WORDS) {
      const slot = this.entries[at]! * 2;
      this.shadow[slot] = old[slot]!;
      this.shadow[slot + 1] = old[slot + 1]!;
    }
  }
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** A bit for each byte that is not zero. */
const changedBytes = (bits: number): number =>
  (bits & 0xff ? 1 : 0) | (bits & 0xff00 ? 2 : 0) | (bits & 0xff0000 ? 4 : 0) | (bits >>> 24 ? 8 : 0);

/** Stands in a granule's writer for "several activations of the phase that starts here have read it". */
const severalReaders = (firstSerial: number): number => -firstSerial;

/** The other activations' accesses that `access` must follow, and that no write between them hides. */
function rivalsOf(access: Contender, reads: readonly Contender[], writes: readonly Contender[]): Contender[] {
  const rivals: Contender[] = [];
  let uncovered = access.mask;
  let since = 0;
  for (let at = writes.length - 1; at >= 0 && uncovered !== 0; at--) {
    const write = writes[at]!;
    if (write.activation === access.activation || (write.mask & uncovered) === 0) continue;
    rivals.push(write);
    uncovered &= ~write.mask;
    if (uncovered === 0) since = write.activation;
  }
  if (!access.writes) return rivals;
  for (let at = reads.length - 1; at >= 0 && reads[at]!.activation >= since; at--) {
    const read = reads[at]!;
    if (read.activation !== access.activation && (read.mask & access.mask) !== 0) rivals.push(read);
  }
  return rivals;
}
