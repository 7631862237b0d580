// The model's byte-addressed memory: checked, observed and journalled.
import { SCALAR_BYTES, type Scalar } from "../ir/data-type";
import type { Value } from "../ir/ir";
import type { ByteString } from "./host";
import type { Mark } from "./journal";
import { LINE_SHIFT, SavedLines } from "./lines";
import { Fault } from "./outcome";
import { forEachPage, PAGE_BYTES, type Pattern, patternOf, UntouchedPages } from "./untouched-pages";
import { canonical, coerce, type ScalarValue } from "../ir/scalars";

/** The buffer starts at this address, so that the bounds check of a `DataView` also catches null pointers. */
export const FIRST_ADDRESS = 0x10000;

/** In place of a site's id: the access belongs to the user's call that is running. */
export const CALLER = 0;
/** In place of a site's id: no observer hears of the access. */
export const QUIET = -1;
/** In place of a site's id, or of `CALLER`: the access is the library's bookkeeping, which only some observers hear of. It is its own inverse. */
export const quietly = (site: number): number => QUIET - 1 - site;

/** Hears of each access that another process could see, before it happens. */
export interface MemoryObserver {
  read(address: number, size: number, site: number): void;
  write(address: number, size: number, site: number): void;
  /** Hears of the library's bookkeeping. */
  quiet?(address: number, size: number, site: number, writes: boolean): void;
  /** Hears of pointer arithmetic that may leave its array. */
  step?(base: number, index: number, element: Value & { op: "element" }): void;
}

/** Hears of each access before any observer does, and may end the run there. Generated code tells it of its own loads. */
export interface MemoryChecker {
  read(address: number, size: number, site: number): void;
  write(address: number, size: number, site: number): void;
  copy(to: number, from: number, size: number, site: number, fromSite: number): void;
}

/** Moving so many bytes takes about as long as one step. */
const BYTES_PER_STEP = 1024;

/** From this size on a block costs only the pages that are used. Each access beyond the first such block pays a look-up. */
const LARGE_BLOCK = 2 << 20;

const FILLED_DIRECTLY = 256;

const WORD = 2 ** 32;
/** A 64-bit integer is a safe one while its high word is below this. */
const SAFE_HIGH = 2 ** 21;

export class Memory {
  observer: MemoryObserver | undefined = undefined;
  checker: MemoryChecker | undefined = undefined;
  /** The observer hears of reads from here on. */
  observedStart: number;
  /** Indexed by `address - FIRST_ADDRESS`. It holds a range once that has been announced or inspected. */
  readonly view: DataView;
  readonly lines: SavedLines;
  readonly end: number;
  private readonly untouched: UntouchedPages;
  private readonly buffer: Buffer;

  /** Below `sharedStart` lies the stack of transient threads, which is dead between activations. */
  constructor(
    buffer: ArrayBufferLike,
    readonly sharedStart: number,
    /** Counts work against the budget. */
    private readonly spend: (steps: number) => void = () => undefined,
  ) {
    this.observedStart = sharedStart;
    this.view = new DataView(buffer, 0, buffer.byteLength);
    this.buffer = Buffer.from(buffer, 0, buffer.byteLength);
    this.lines = new SavedLines(buffer);
    this.untouched = new UntouchedPages(this.buffer);
    this.end = FIRST_ADDRESS + buffer.byteLength;
  }

  /** Announces a read, and returns its index in `view`. */
  reading(address: number, size: number, site: number): number {
    this.requireAddress(address, size);
    this.checker?.read(address, size, site);
    return this.loading(address, size, site);
  }

  /** The same for a range that has been checked. */
  loading(address: number, size: number, site: number): number {
    this.announceRead(address, size, site);
    return this.inspecting(address, size);
  }

  /** Announces a write, and returns its index in `view`. */
  writing(address: number, size: number, site: number): number {
    this.requireAddress(address, size);
    this.checker?.write(address, size, site);
    return this.storing(address, size, site);
  }

  requireAddress(address: number, size: number): void {
    if (address < FIRST_ADDRESS || address + size > this.end) throw accessFault(address);
  }

  private storing(address: number, size: number, site: number): number {
    const index = this.announceWrite(address, size, site);
    if (address < this.sharedStart) return index;
    if (index + size > this.untouched.start) this.untouched.touch(index, size);
    const { lines } = this;
    if (lines.recording) {
      const last = (index + size - 1) >> LINE_SHIFT;
      for (let line = index >> LINE_SHIFT; line <= last; line++)
        if (lines.stamps[line] !== lines.epoch) lines.save(line);
    }
    return index;
  }

  private announceRead(address: number, size: number, site: number): number {
    if (this.observer !== undefined && address >= this.observedStart) {
      if (site >= 0) this.observer.read(address, size, site);
      else if (site !== QUIET) this.observer.quiet?.(address, size, quietly(site), false);
    }
    return address - FIRST_ADDRESS;
  }

  private announceWrite(address: number, size: number, site: number): number {
    if (this.observer !== undefined && address >= this.sharedStart) {
      if (site >= 0) this.observer.write(address, size, site);
      else if (site !== QUIET) this.observer.quiet?.(address, size, quietly(site), true);
    }
    return address - FIRST_ADDRESS;
  }

  /** Announces pointer arithmetic, and returns its result. */
  stepping(base: number, index: number, element: Value & { op: "element" }): number {
    this.observer?.step?.(base, index, element);
    return (base + Math.imul(index, element.stride)) | 0;
  }

  load(type: Scalar, address: number, site = CALLER): ScalarValue {
    return loadScalar(this.view, type, this.reading(address, SCALAR_BYTES[type], site));
  }

  store(type: Scalar, address: number, value: ScalarValue | boolean, site = CALLER): void {
    storeScalar(this.view, type, this.writing(address, SCALAR_BYTES[type], site), coerce(type, value));
  }

  pointer(address: number, site = CALLER): number {
    return this.view.getInt32(this.reading(address, 8, site), true);
  }

  /** A live view, to read only. */
  bytes(address: number, size: number, site = CALLER): Uint8Array {
    return new Uint8Array(this.view.buffer, size === 0 ? 0 : this.reading(address, size, site), size);
  }

  setBytes(address: number, bytes: Uint8Array, site = CALLER): void {
    if (bytes.length > 0) this.buffer.set(bytes, this.writing(address, bytes.length, site));
  }

  text(address: number, size: number, site = CALLER): ByteString {
    if (size === 0) return "";
    const index = this.reading(address, size, site);
    return this.buffer.toString("latin1", index, index + size);
  }

  /** Writes no terminator. */
  setText(address: number, text: ByteString, site = CALLER): void {
    if (text.length > 0) this.buffer.write(text, this.writing(address, text.length, site), "latin1");
  }

  /** The length of a C string, or `limit` if that is less. */
  stringLength(address: number, limit = Infinity, site = CALLER): number {
    if (limit === 0) return 0;
    const start = this.reading(address, 1, QUIET);
    let length = 0;
    for (; length < limit; length++) {
      if ((start + length) % PAGE_BYTES === 0) this.untouched.touch(start + length, 1);
      if (!this.buffer[start + length]) break;
    }
    this.reading(address, Math.min(length + 1, limit), site);
    return length;
  }

  cString(address: number, limit = Infinity, site = CALLER): ByteString {
    return this.text(address, this.stringLength(address, limit, site), QUIET);
  }

  /** The two ranges may overlap. */
  copy(to: number, from: number, size: number, site = CALLER, fromSite = site): void {
    if (size === 0) return;
    this.requireAddress(from, size);
    this.requireAddress(to, size);
    this.checker?.copy(to, from, size, site, fromSite);
    if (size >= BYTES_PER_STEP) return this.copyMany(to, from, size, site, fromSite);
    const source = this.loading(from, size, fromSite);
    const target = this.storing(to, size, site);
    // A call into the engine costs more than a short loop.
    if (size > 64 || (target > source && target < source + size)) {
      this.buffer.copyWithin(target, source, source + size);
      return;
    }
    const { view } = this;
    let at = 0;
    for (; at + 4 <= size; at += 4) view.setInt32(target + at, view.getInt32(source + at, true), true);
    for (; at < size; at++) view.setUint8(target + at, view.getUint8(source + at));
  }

  fill(address: number, byte: number, size: number, site = CALLER): void {
    if (size === 0) return;
    if (size >= BYTES_PER_STEP) return this.fillMany(address, byte, size, site);
    const start = this.writing(address, size, site);
    if (size > 256 || (size & 3) !== 0) {
      Uint8Array.prototype.fill.call(this.buffer, byte, start, start + size);
      return;
    }
    const word = Math.imul(byte & 0xff, 0x01010101);
    for (let at = 0; at < size; at += 4) this.view.setInt32(start + at, word, true);
  }

  /** For a range that has just been handed out for the first time. Every access to it must be announced. */
  noteUnused(address: number, size: number): void {
    if (size >= LARGE_BLOCK) this.untouched.add(address - FIRST_ADDRESS, size);
  }

  /** The index of a range in `view`, which then holds it. Nobody hears of it. */
  inspecting(address: number, size: number): number {
    const index = address - FIRST_ADDRESS;
    if (index + size > this.untouched.start) this.untouched.touch(index, size);
    return index;
  }

  /** For an intrinsic that goes through so many bytes. */
  spendOn(bytes: number): void {
    if (bytes >= BYTES_PER_STEP && bytes < this.end) this.spend(Math.floor(bytes / BYTES_PER_STEP));
  }

  private copyMany(to: number, from: number, size: number, site: number, fromSite: number): void {
    const source = this.announceRead(from, size, fromSite);
    const target = this.announceWrite(to, size, site);
    const copyPart = (at: number, length: number) => {
      const start = source + at - target;
      this.untouched.touch(start, length);
      this.prepareToWrite(at, length);
      this.buffer.copyWithin(at, start, start + length);
    };
    if (Math.abs(target - source) < size) return copyPart(target, size);
    forEachPage(target, size, (at, length) => {
      const mayStay = length === PAGE_BYTES && this.untouched.patternAt(at);
      const pattern = mayStay && this.untouched.patternFrom(source + at - target);
      if (!pattern || !this.fillUntouched(at, length, pattern)) copyPart(at, length);
    });
  }

  private fillMany(address: number, byte: number, size: number, site: number): void {
    this.requireAddress(address, size);
    this.checker?.write(address, size, site);
    const start = this.announceWrite(address, size, site);
    let pattern: Pattern | undefined;
    forEachPage(start, size, (at, length) => {
      if (this.untouched.patternAt(at) && this.fillUntouched(at, length, (pattern ??= patternOf(byte)))) return;
      this.prepareToWrite(at, length);
      // On a shared buffer V8 fills byte by byte, and copies word by word.
      Uint8Array.prototype.fill.call(this.buffer, byte, at, at + Math.min(length, FILLED_DIRECTLY));
      for (let done = FILLED_DIRECTLY; done < length; done *= 2)
        this.buffer.copyWithin(at + done, at, at + Math.min(done, length - done));
    });
  }

  /** Says whether the page could stay untouched. The undo log holds only lines, so a new pattern must be for good. */
  private fillUntouched(index: number, size: number, pattern: Pattern): boolean {
    if (!this.untouched.patternAt(index)?.equals(pattern)) {
      if (size < PAGE_BYTES || this.lines.recording) return false;
      this.untouched.setPattern(index, pattern);
    }
    this.spend(1);
    return true;
  }

  private prepareToWrite(index: number, size: number): void {
    const saves = this.lines.recording && index + FIRST_ADDRESS >= this.sharedStart;
    this.spendOn(size);
    this.untouched.touch(index, size);
    if (saves) this.spendOn(this.lines.saveRange(index, size));
  }

  /** The addresses of the lines written since the mark. */
  linesWrittenSince(mark: Mark): Set<number> {
    const addresses = new Set<number>();
    for (const line of this.lines.since(mark.lines)) addresses.add((line << LINE_SHIFT) + FIRST_ADDRESS);
    return addresses;
  }
}

function accessFault(address: number): Fault {
  return address >= 0 && address < FIRST_ADDRESS
    ? new Fault("null-pointer", "a null pointer is dereferenced")
    : new Fault("wild-pointer", "a pointer to no object is dereferenced");
}

export function loadI64(view: DataView, index: number): ScalarValue {
  const high = view.getInt32(index + 4, true);
  const low = view.getUint32(index, true);
  if (high === 0) return low;
  return high < SAFE_HIGH && high > -SAFE_HIGH ? high * WORD + low : canonical(view.getBigInt64(index, true));
}

export function loadU64(view: DataView, index: number): ScalarValue {
  const high = view.getUint32(index + 4, true);
  const low = view.getUint32(index, true);
  if (high === 0) return low;
  return high < SAFE_HIGH ? high * WORD + low : view.getBigUint64(index, true);
}

export function store64(view: DataView, index: number, value: ScalarValue): void {
  if (typeof value === "number") {
    view.setInt32(index, value | 0, true);
    view.setInt32(index + 4, Math.floor(value / WORD), true);
  } else view.setBigUint64(index, value, true);
}

export function storePointer(view: DataView, index: number, value: number): void {
  view.setInt32(index, value, true);
  view.setInt32(index + 4, value >> 31, true);
}

export function loadScalar(view: DataView, type: Scalar, index: number): ScalarValue {
  switch (type) {
    case "bool":
    case "u8":
      return view.getUint8(index);
    case "i8":
      return view.getInt8(index);
    case "i16":
      return view.getInt16(index, true);
    case "u16":
      return view.getUint16(index, true);
    case "i32":
    case "ptr":
      return view.getInt32(index, true);
    case "u32":
      return view.getUint32(index, true);
    case "i64":
      return loadI64(view, index);
    case "u64":
      return loadU64(view, index);
    case "i128":
    case "u128":
      return coerce(type, (view.getBigUint64(index + 8, true) << 64n) | view.getBigUint64(index, true));
    case "f32":
      return view.getFloat32(index, true);
    case "f64":
      return view.getFloat64(index, true);
  }
}

export function storeScalar(view: DataView, type: Scalar, index: number, value: ScalarValue): void {
  switch (type) {
    case "bool":
    case "i8":
    case "u8":
      view.setUint8(index, value as number);
      break;
    case "i16":
    case "u16":
      view.setUint16(index, value as number, true);
      break;
    case "i32":
    case "u32":
      view.setInt32(index, value as number, true);
      break;
    case "ptr":
      storePointer(view, index, value as number);
      break;
    case "i64":
    case "u64":
      store64(view, index, value);
      break;
    case "i128":
    case "u128":
      view.setBigUint64(index, BigInt(value), true);
      view.setBigUint64(index + 8, BigInt(value) >> 64n, true);
      break;
    case "f32":
      view.setFloat32(index, value as number, true);
      break;
    case "f64":
      view.setFloat64(index, value as number, true);
  }
}
