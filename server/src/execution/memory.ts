// The model's byte-addressed memory: checked, observed and journalled.
import { SCALAR_BYTES, type Scalar } from "../ir/data-type";
import type { Value } from "../ir/ir";
import type { ByteString } from "./host";
import type { Mark } from "./journal";
import { LINE_SHIFT, SavedLines } from "./lines";
import { Fault } from "./outcome";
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

/** Hears of accesses to memory that has been declared dead. */
export interface MemoryGuard {
  /** One entry for each 16 bytes from `FIRST_ADDRESS`. */
  readonly dead: Uint8Array;
  hit(address: number, site: number): void;
}

const WORD = 2 ** 32;
/** A 64-bit integer is a safe one while its high word is below this. */
const SAFE_HIGH = 2 ** 21;

export class Memory {
  observer: MemoryObserver | undefined = undefined;
  guard: MemoryGuard | undefined = undefined;
  /** The observer hears of reads from here on. */
  observedStart: number;
  /** Indexed by `address - FIRST_ADDRESS`. What goes through it is neither observed nor journalled. */
  readonly view: DataView;
  readonly lines: SavedLines;
  readonly end: number;
  private readonly buffer: Buffer;

  /** Below `sharedStart` lies the stack of transient threads, which is dead between activations. */
  constructor(
    buffer: ArrayBufferLike,
    readonly sharedStart: number,
  ) {
    this.observedStart = sharedStart;
    this.view = new DataView(buffer, 0, buffer.byteLength);
    this.buffer = Buffer.from(buffer, 0, buffer.byteLength);
    this.lines = new SavedLines(buffer);
    this.end = FIRST_ADDRESS + buffer.byteLength;
  }

  /** Announces a read, and returns its index in `view`. */
  reading(address: number, size: number, site: number): number {
    if (address < FIRST_ADDRESS || address + size > this.end) throw accessFault(address);
    if (this.guard?.dead[(address - FIRST_ADDRESS) >> 4] && site >= 0) this.guard.hit(address, site);
    if (this.observer !== undefined && address >= this.observedStart) {
      if (site >= 0) this.observer.read(address, size, site);
      else if (site !== QUIET) this.observer.quiet?.(address, size, quietly(site), false);
    }
    return address - FIRST_ADDRESS;
  }

  /** Announces a write, and returns its index in `view`. */
  writing(address: number, size: number, site: number): number {
    if (address < FIRST_ADDRESS || address + size > this.end) throw accessFault(address);
    if (this.guard?.dead[(address - FIRST_ADDRESS) >> 4] && site >= 0) this.guard.hit(address, site);
    const index = address - FIRST_ADDRESS;
    if (address < this.sharedStart) return index;
    if (this.observer !== undefined) {
      if (site >= 0) this.observer.write(address, size, site);
      else if (site !== QUIET) this.observer.quiet?.(address, size, quietly(site), true);
    }
    const { lines } = this;
    if (lines.recording) {
      const last = (index + size - 1) >> LINE_SHIFT;
      for (let line = index >> LINE_SHIFT; line <= last; line++)
        if (lines.stamps[line] !== lines.epoch) lines.save(line);
    }
    return index;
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
    while (length < limit && this.buffer[start + length]) length++;
    this.reading(address, Math.min(length + 1, limit), site);
    return length;
  }

  cString(address: number, limit = Infinity, site = CALLER): ByteString {
    return this.text(address, this.stringLength(address, limit, site), QUIET);
  }

  /** The two ranges may overlap. */
  copy(to: number, from: number, size: number, site = CALLER, fromSite = site): void {
    if (size === 0) return;
    const source = this.reading(from, size, fromSite);
    const target = this.writing(to, size, site);
    // A call into the engine costs more than a short loop.
    if (size > 64 || (size & 3) !== 0 || (target > source && target < source + size)) {
      this.buffer.copyWithin(target, source, source + size);
      return;
    }
    const { view } = this;
    for (let at = 0; at < size; at += 4) view.setInt32(target + at, view.getInt32(source + at, true), true);
  }

  fill(address: number, byte: number, size: number, site = CALLER): void {
    if (size === 0) return;
    const start = this.writing(address, size, site);
    if (size > 256 || (size & 3) !== 0) {
      Uint8Array.prototype.fill.call(this.buffer, byte, start, start + size);
      return;
    }
    const word = Math.imul(byte & 0xff, 0x01010101);
    for (let at = 0; at < size; at += 4) this.view.setInt32(start + at, word, true);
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
