// Finds a running model's misuses of memory: of what is freed, of what lies outside an array, and of what nothing wrote.
//
// All that it knows changes through the journal. While it is off, or no byte is marked, an access costs one test.
import type { DataType, Scalar } from "../../ir/data-type";
import type { Extent } from "../../ir/layout";
import type { Region } from "../address-space";
import type { Allocation, Block } from "../heap";
import type { Routine } from "../linker";
import type { Machine } from "../machine";
import { CALLER, FIRST_ADDRESS, type MemoryChecker, QUIET, quietly } from "../memory";
import { Bounds } from "./bounds";
import { Doubts } from "./doubts";
import { RULE_OF_CAUSE } from "./faults";
import type { Cause, Dead, Misuse, Moment, Outside, Release, Storage, Unwritten, Use } from "./faults";
import type { IntrinsicCall } from "./intrinsic-calls";
import { Locals } from "./locals";
import { Marks } from "./marks";
import { Mark, Shadow } from "./shadow";
import type { Taint } from "./taints";
import { LARGEST_FOLLOWED, unwrittenPartsOf, unwrittenPartsOfArray } from "./unwritten-parts";
import { describeFault, identityOf } from "./wording";

export interface SanitizerOptions {
  /** The process that is running, and the time. */
  readonly clock?: (() => Omit<Moment, "site">) | undefined;
  /** Hears of each once in a run. */
  readonly onMisuse?: ((misuse: Misuse) => void) | undefined;
}

/** Of a freed block, no more is barred. */
const MOST_BARRED = 1 << 20;
const LARGEST_COPY_OF_POINTERS = 64;

export class Sanitizer implements MemoryChecker {
  readonly shadow: Shadow;
  readonly marks: Marks;
  readonly locals: Locals;
  readonly bounds: Bounds;
  /** Those of the run so far, each once. */
  readonly misuses: Misuse[] = [];
  /** The identities of those in any run, kept or not, since this was last cleared. */
  readonly sighted = new Set<string>();
  readonly doubts: Doubts;
  /** Takes over a use of an element that its container has freed. */
  onDeadElement: ((released: Release & { readonly operation: string }, used: Misuse["used"]) => void) | undefined;
  /** A block of elements that a container is about to free, and the member function that does. */
  releasing: { readonly block: number; readonly operation: string } | undefined;
  /** The one that is running, if it goes through buffers that the user's code has given it. */
  intrinsicCall: IntrinsicCall | undefined = undefined;
  private readonly told = new Map<string, true>();

  constructor(
    private readonly machine: Machine,
    private readonly options: SanitizerOptions,
  ) {
    const { memory, journal } = machine;
    this.shadow = new Shadow(memory.end - FIRST_ADDRESS);
    this.marks = new Marks(this.shadow, journal, (address) => this.causeOfFresh(address));
    this.locals = new Locals(machine, this);
    this.bounds = new Bounds(machine, this);
    this.doubts = new Doubts(machine, (address) => this.storageAt(address));
    journal.include(this.shadow.lines);
  }

  /** `site` is as an observer is told it. */
  now(site = 0): Moment {
    const { machine } = this;
    const id = site < QUIET ? quietly(site) : site;
    const { process, time } = this.options.clock?.() ?? {};
    return { site: id > 0 ? machine.program.siteById(id) : machine.site, process, time };
  }

  // The lives of objects.

  allocated({ start, capacity }: Block, { size, type, count }: Allocation, gap: number): void {
    this.shadow.clear(start, size);
    this.shadow.fill(start + size, Math.min(capacity - size, MOST_BARRED) + gap, Mark.barred);
    if (type) this.markFresh(start, unwrittenPartsOfArray(type, count, false));
  }

  freed(start: number, size: number): Release {
    const operation = this.releasing?.block === start ? this.releasing.operation : undefined;
    const { site, process, time } = this.now();
    if (operation !== undefined) this.releasing = undefined;
    // Freeing conflicts with another process's use.
    if (size > 0) this.machine.memory.observer?.write(start, size, CALLER);
    this.shadow.fill(start, Math.min(size, MOST_BARRED), Mark.barred);
    return { site, process, time, operation };
  }

  placed({ start, end, owner }: Region, size: number): void {
    // An array that is declared without its length, and defined nowhere, has none.
    if (owner.kind !== "global" || size === 0 || (owner.global.library && !owner.global.bytes)) return;
    this.machine.journal.permanently(() => this.shadow.fill(start + size, end - start - size, Mark.barred));
  }

  /** A block that the user's own `new` or `malloc` has just asked for. */
  handedOut(address: number, isZeroed: boolean): void {
    const allocation = address === 0 ? undefined : this.machine.heap.blockAt(address)?.allocation;
    if (!allocation) return;
    const { type, size, count } = allocation;
    if (isZeroed) this.shadow.clear(address, size);
    else if (type) this.markFresh(address, unwrittenPartsOfArray(type, count, true));
    else if (size <= LARGEST_FOLLOWED) this.shadow.fill(address, size, Mark.fresh);
  }

  declared(address: number, type: DataType): void {
    if (address >= FIRST_ADDRESS) this.markFresh(address, unwrittenPartsOf(type, true));
  }

  /** `routine` is given where the frame has variables of the user's. */
  entered(start: number, size: number, routine: Routine | undefined): void {
    this.shadow.clear(start, size);
    if (routine) this.locals.enter(start, routine);
  }

  /** The live object around an address. */
  storageAt(address: number): Storage | undefined {
    const storage = this.storageNear(address);
    return storage && address < storage.start + storage.size ? storage : undefined;
  }

  // Accesses.

  /** Says whether the value that generated code is about to load has a taint. */
  load(address: number, size: number, site: number): boolean {
    return this.shadow.isMarked(address, size) && this.admits(address, size, site, "read");
  }

  read(address: number, size: number, site: number): void {
    if (site === QUIET) return;
    this.intrinsicCall?.check(this, address, size, "read");
    if (!this.shadow.isMarked(address, size) || !this.admits(address, size, site, "read")) return;
    const cause = this.marks.causeAt(this.shadow.nextMarked(address, address + size));
    if (cause.kind === "unwritten")
      this.report(this.withRead(cause, site), this.intrinsicCall?.purpose ?? "argument", site);
  }

  write(address: number, size: number, site: number): void {
    if (site !== QUIET) this.intrinsicCall?.check(this, address, size, "write");
    if (this.shadow.isMarked(address, size) && this.admitsWrite(address, size, site)) this.shadow.clear(address, size);
  }

  copy(to: number, from: number, size: number, site: number, fromSite: number): void {
    const { shadow } = this;
    this.intrinsicCall?.check(this, from, size, "read");
    this.intrinsicCall?.check(this, to, size, "write");
    if (size <= LARGEST_COPY_OF_POINTERS && size % 8 === 0 && this.machine.thread.locals)
      for (let at = 0; at < size; at += 8) this.locals.note(to + at, this.machine.memory.pointer(from + at, QUIET));
    const isTainted = shadow.isMarked(from, size) && this.admits(from, size, fromSite, "read");
    const wasMarked = shadow.isMarked(to, size);
    if (wasMarked && !this.admitsWrite(to, size, site)) return;
    if (!isTainted) return wasMarked ? shadow.clear(to, size) : undefined;
    const traced = (fresh: Unwritten) => ({ ...fresh, copied: this.now(fromSite) });
    this.marks.copy(to, from, size, fromSite >= 0 ? traced : undefined);
  }

  /** For an argument that `printf` takes from its list. */
  prints(argument: number, type: Scalar): void {
    const taint = this.marks.get(argument, type);
    if (taint?.cause.kind === "unwritten") this.report(taint.cause, "output", CALLER);
    else if (taint) this.intrinsicCall?.addArgument(argument, taint);
  }

  /** Of a value that is being loaded. */
  taintAt(address: number, type: Scalar, site: number): Taint | undefined {
    const taint = this.marks.get(address, type);
    return taint?.cause.kind === "unwritten" ? { ...taint, cause: this.withRead(taint.cause, site) } : taint;
  }

  withRead(cause: Unwritten, site: number): Unwritten {
    return cause.read?.site ? cause : { ...cause, read: this.now(site) };
  }

  freesAgain(block: number): void {
    const cause = this.causeOfBarred(block);
    if (cause.kind === "dead" && cause.storage) this.report(cause, "free", 0);
  }

  report(cause: Cause, use: Use, site: number, bytes?: Extent): void {
    const { machine } = this;
    const { site: place, ...when } = this.now(site);
    // Without a site it is the kernel or the analysis that looks, not the model.
    if (!place || machine.initializing) return;
    const used = { site: place, ...when };
    if (site > 0) machine.processor.sites[machine.processor.depth] = site;
    const released = cause.kind === "dead" && use !== "free" ? cause.released : undefined;
    if (released?.operation !== undefined && this.onDeadElement)
      return this.onDeadElement({ ...released, operation: released.operation }, used);
    if (cause.kind === "unwritten" && this.doubts.mayHaveWritten(cause.storage)) return;
    const identity = identityOf(cause, used.site);
    // A bad pointer may lead to barred or unwritten bytes as well.
    const latest = this.misuses.at(-1);
    const access = cause.kind === "unwritten" ? (cause.copied ?? cause.read)?.site : place;
    const isSame =
      latest !== undefined && latest.rule !== "uninitialised-read" && latest.used.site.statement === access?.statement;
    if (this.told.has(identity) || isSame) return;
    const detail = { cause, use, bytes, used, callSites: machine.callSites() };
    this.note({
      rule: RULE_OF_CAUSE[cause.kind],
      identity,
      text: describeFault(detail),
      used,
      isInDoubt: this.doubts.areRaised,
      detail,
    });
  }

  note(misuse: Misuse): void {
    const { journal } = this.machine;
    if (this.told.has(misuse.identity)) return;
    journal.mapSet(this.told, misuse.identity, true);
    journal.push(this.misuses, misuse);
    this.sighted.add(misuse.identity);
    this.options.onMisuse?.(misuse);
  }

  /** For bytes of which some are marked: whether none is barred. */
  private admits(address: number, size: number, site: number, use: Use): boolean {
    const end = address + size;
    const barred = this.shadow.nextBarred(address, end);
    if (barred === end) return true;
    if (site !== QUIET) this.report(this.causeOfBarred(barred), use, site, { start: address, end });
    return false;
  }

  /** Where it does not, the run goes on as if the bytes that are not barred had been written. */
  private admitsWrite(address: number, size: number, site: number): boolean {
    if (this.admits(address, size, site, "write")) return true;
    this.shadow.clear(address, this.shadow.nextBarred(address, address + size) - address);
    return false;
  }

  private markFresh(address: number, parts: readonly Extent[]): void {
    for (const { start, end } of parts) this.shadow.fill(address + start, end - start, Mark.fresh);
  }

  private causeOfFresh(address: number): Unwritten {
    return { kind: "unwritten", storage: this.storageAt(address), address };
  }

  private causeOfBarred(address: number): Outside | Dead {
    const ended = this.machine.heap.blockBefore(address)?.ended;
    if (ended) return { kind: "dead", storage: blockStorage(ended.start, ended.allocation), released: ended.released };
    const storage = this.storageNear(address);
    if (!storage) return { kind: "dead", storage, released: undefined };
    return { kind: "outside", storage, room: { start: storage.start, end: storage.start + storage.size } };
  }

  /** The live object around an address, or the one whose gap it is in. */
  private storageNear(address: number): Storage | undefined {
    const { space, heap, memory } = this.machine;
    if (address < memory.sharedStart) return this.locals.near(address, undefined);
    const region = space.regionAt(address);
    switch (region?.owner.kind) {
      case "stack":
        return this.locals.near(address, region.owner.threadId);
      case "heap": {
        const block = heap.blockBefore(address);
        return block?.allocation && blockStorage(block.start, block.allocation);
      }
      case "global": {
        const { type, name, declaration, bytes } = region.owner.global;
        const size = Math.max(type.size, bytes?.length ?? 0);
        return {
          kind: "global",
          start: region.start,
          size,
          type,
          name: bytes ? undefined : name,
          declaration,
        };
      }
      default:
        return undefined;
    }
  }
}

function blockStorage(start: number, { size, type, birth }: Allocation): Storage {
  return { kind: "heap", start, size, type, name: undefined, declaration: undefined, allocated: birth };
}
