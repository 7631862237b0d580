// One byte for each byte of the model's memory, which says what is wrong with using it. Nearly all are zero.
import { LINE_SHIFT, SavedLines } from "../lines";
import { FIRST_ADDRESS } from "../memory";
import { sparseBuffer } from "../sparse";

/**
 * Any other value has a bit set for each bit of the byte that is unwritten, and the sanitizer knows its cause. Where such
 * a value would be taken for one of these, it loses a bit.
 */
export const Mark = {
  /** Nothing has written it. */
  fresh: 0xff,
  /** All its bits are unwritten, or it is part of a bad pointer. */
  tainted: 0x5a,
  /** It is freed, or lies between two objects. */
  barred: 0xa5,
} as const;

export const markOfBits = (bits: number): number =>
  bits === 0xff ? Mark.tainted : bits === Mark.tainted || bits === Mark.barred ? bits & (bits - 1) : bits;

export const bitsOfMark = (mark: number): number => (mark === Mark.barred ? 0 : mark === Mark.tainted ? 0xff : mark);

const PAGE_SHIFT = 14;
/** A call into the engine costs more than a loop over so many bytes. */
const SHORT = 128;

export class Shadow {
  readonly lines: SavedLines;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** 1 for each page that has ever held a mark, so that a large range costs only what is marked in it. */
  private readonly pages: Uint8Array;

  constructor(size: number) {
    const buffer = sparseBuffer(size);
    this.bytes = new Uint8Array(buffer, 0, size);
    this.view = new DataView(buffer, 0, size);
    this.lines = new SavedLines(buffer);
    this.pages = new Uint8Array((size >> PAGE_SHIFT) + 1);
  }

  at(address: number): number {
    return this.bytes[address - FIRST_ADDRESS]!;
  }

  isMarked(address: number, size: number): boolean {
    const { view } = this;
    const index = address - FIRST_ADDRESS;
    if (size === 8) return (view.getInt32(index, true) | view.getInt32(index + 4, true)) !== 0;
    if (size === 4) return view.getInt32(index, true) !== 0;
    return size === 1 ? view.getUint8(index) !== 0 : this.nextMarked(address, address + size) < address + size;
  }

  /** The first marked address from `start` on, or else `end`. */
  nextMarked(start: number, end: number): number {
    const { view, pages } = this;
    const last = end - FIRST_ADDRESS;
    for (let index = start - FIRST_ADDRESS; index < last;) {
      const page = index >> PAGE_SHIFT;
      const stop = Math.min(last, (page + 1) << PAGE_SHIFT);
      if (pages[page] !== 0) {
        while (index + 4 <= stop && view.getInt32(index, true) === 0) index += 4;
        for (; index < stop; index++) if (view.getUint8(index) !== 0) return index + FIRST_ADDRESS;
      }
      index = stop;
    }
    return end;
  }

  /** The first barred address from `start` on, or else `end`. */
  nextBarred(start: number, end: number): number {
    let address = this.nextMarked(start, end);
    while (address < end && this.at(address) !== Mark.barred)
      address = this.at(address) === 0 ? this.nextMarked(address, end) : address + 1;
    return address;
  }

  holdsAlike(address: number, other: Shadow, otherAddress: number, size: number): boolean {
    if (!this.isMarked(address, size) && !other.isMarked(otherAddress, size)) return true;
    const range = (shadow: Shadow, start: number) =>
      shadow.bytes.subarray(start - FIRST_ADDRESS, start - FIRST_ADDRESS + size);
    return Buffer.compare(range(this, address), range(other, otherAddress)) === 0;
  }

  fill(address: number, size: number, mark: number): void {
    if (size <= 0) return;
    const index = this.changing(address, size);
    const end = index + size;
    if (size > SHORT) return void this.bytes.fill(mark, index, end);
    const word = Math.imul(mark, 0x01010101);
    let at = index;
    for (; at + 4 <= end; at += 4) this.view.setInt32(at, word, true);
    for (; at < end; at++) this.view.setUint8(at, mark);
  }

  clear(address: number, size: number): void {
    const end = address + size;
    for (let at = this.nextMarked(address, end); at < end; at = this.nextMarked(at, end)) {
      const length = Math.min(end - at, 1 << PAGE_SHIFT);
      this.fill(at, length, 0);
      at += length;
    }
  }

  /** The two ranges may overlap. */
  copy(to: number, from: number, size: number): void {
    const source = from - FIRST_ADDRESS;
    this.bytes.copyWithin(this.changing(to, size), source, source + size);
  }

  private changing(address: number, size: number): number {
    const { lines, pages } = this;
    const index = address - FIRST_ADDRESS;
    const last = index + size - 1;
    for (let page = index >> PAGE_SHIFT; page <= last >> PAGE_SHIFT; page++) pages[page] = 1;
    if (!lines.recording) return index;
    for (let line = index >> LINE_SHIFT; line <= last >> LINE_SHIFT; line++)
      if (lines.stamps[line] !== lines.epoch) lines.save(line);
    return index;
  }
}
