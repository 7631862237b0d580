// Saves each line of memory before its first write since the latest mark.
import type { LineLog } from "./journal";
import type { LineSet } from "./line-set";
import { Fault } from "./outcome";
import { sparseBuffer } from "./sparse";

/** Small enough that a write saves little that it did not touch, large enough that an object takes few. */
export const LINE_BYTES = 64;
export const LINE_SHIFT = 6;
const LINE_WORDS = LINE_BYTES / 4;

/** A run that changes more is stopped, and says so. With its copies in snapshots, this is what a laptop can spare. */
const MOST_SAVED_BYTES = 256 << 20;
/** What one process's large write must leave of that, so that the others can go on. */
const SPARE_BYTES = 32 << 20;

const tooMuchChanged = () =>
  new Fault(
    "out-of-memory",
    `the run changes more memory than the ${MOST_SAVED_BYTES >> 20} MiB that analysis can take back`,
  );

/** Two sums over all lines, each of a hash of the line's number and contents. */
export type Digest = readonly [number, number];

const NO_STAMPS = new Int32Array(0);
const MULTIPLIERS = [0x85ebca6b, 0x27d4eb2f] as const;

function hashOf(line: number, words: Int32Array, from: number, multiplier: number): number {
  let hash = Math.imul(line, 0x9e3779b1);
  for (let word = 0; word <= LINE_WORDS; word++) {
    hash = Math.imul(hash ^ (word < LINE_WORDS ? words[from + word]! : 0), multiplier);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    hash ^= hash >>> 13;
  }
  return hash;
}

/** Lines are numbered from the start of the buffer. */
export class SavedLines implements LineLog {
  length = 0;
  recording = false;
  /** A line whose stamp is `epoch` is already saved. */
  epoch = 0;
  /** Empty until the first recording, which most plain machines never make. */
  stamps: Int32Array = NO_STAMPS;
  private readonly words: Int32Array;
  private numbers = new Int32Array(256);
  private contents = new Int32Array(256 * LINE_WORDS);

  constructor(buffer: ArrayBufferLike) {
    this.words = new Int32Array(buffer, 0, buffer.byteLength / 4);
  }

  save(line: number): void {
    if (this.length === this.numbers.length) this.grow();
    const { words, contents } = this;
    const from = line * LINE_WORDS;
    const to = this.length * LINE_WORDS;
    for (let word = 0; word < LINE_WORDS; word++) contents[to + word] = words[from + word]!;
    this.numbers[this.length++] = line;
    this.stamps[line] = this.epoch;
  }

  /** Saves the lines of a range of the buffer, and returns how many bytes that took. */
  saveRange(index: number, size: number): number {
    const { stamps, epoch, length } = this;
    const last = (index + size - 1) >> LINE_SHIFT;
    for (let first = index >> LINE_SHIFT; first <= last; first++) {
      if (stamps[first] === epoch) continue;
      let end = first + 1;
      while (end <= last && stamps[end] !== epoch) end++;
      if ((this.length + end - first) * LINE_BYTES > MOST_SAVED_BYTES - SPARE_BYTES) throw tooMuchChanged();
      while (this.length + end - first > this.numbers.length) this.grow();
      this.contents.set(this.words.subarray(first * LINE_WORDS, end * LINE_WORDS), this.length * LINE_WORDS);
      stamps.fill(epoch, first, end);
      for (; first < end; first++) this.numbers[this.length++] = first;
    }
    return (this.length - length) * LINE_BYTES;
  }

  restart(recording: boolean): void {
    if (recording && this.stamps === NO_STAMPS) {
      const count = this.words.byteLength >> LINE_SHIFT;
      this.stamps = new Int32Array(sparseBuffer(4 * count), 0, count);
    }
    this.recording = recording;
    this.epoch++;
  }

  undo(length: number): void {
    const { words, contents } = this;
    while (this.length > length) {
      const to = this.numbers[--this.length]! * LINE_WORDS;
      const from = this.length * LINE_WORDS;
      for (let word = 0; word < LINE_WORDS; word++) words[to + word] = contents[from + word]!;
    }
  }

  dropRepeats(length: number, saved: LineSet): void {
    const { numbers, contents } = this;
    let kept = length;
    for (let index = length; index < this.length; index++) {
      if (!saved.addNew(numbers[index]!)) continue;
      if (kept < index) {
        numbers[kept] = numbers[index]!;
        contents.copyWithin(kept * LINE_WORDS, index * LINE_WORDS, (index + 1) * LINE_WORDS);
      }
      kept++;
    }
    this.length = kept;
  }

  forget(): void {
    this.length = 0;
  }

  /** The lines written since the log had this length, some more than once. */
  since(length: number): Int32Array {
    return this.numbers.subarray(length, this.length);
  }

  /** Brings up to date the digest that memory had when the log had this length. */
  digestSince(length: number, before: Digest): Digest {
    const sums: [number, number] = [...before];
    const seen = new Set<number>();
    for (let index = length; index < this.length; index++) {
      const line = this.numbers[index]!;
      if (seen.has(line)) continue;
      seen.add(line);
      for (const side of [0, 1] as const) {
        const old = hashOf(line, this.contents, index * LINE_WORDS, MULTIPLIERS[side]);
        sums[side] = (sums[side] - old + hashOf(line, this.words, line * LINE_WORDS, MULTIPLIERS[side])) | 0;
      }
    }
    return sums;
  }

  private grow(): void {
    const { numbers, contents } = this;
    if (contents.byteLength >= MOST_SAVED_BYTES) throw tooMuchChanged();
    this.numbers = new Int32Array(numbers.length * 2);
    this.contents = new Int32Array(contents.length * 2);
    this.numbers.set(numbers);
    this.contents.set(contents);
  }
}
