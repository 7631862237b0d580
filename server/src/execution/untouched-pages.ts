// The pages of large blocks that nothing has used yet. Filling or copying them only notes what they would hold.
import { LINE_BYTES } from "./lines";

const PAGE_SHIFT = 16;
/** Smaller pages would write less around a lone access, and take longer to go through for a gigabyte. */
export const PAGE_BYTES = 1 << PAGE_SHIFT;

/** One line, which a page repeats. */
export type Pattern = Buffer;

const ZEROS: Pattern = Buffer.alloc(LINE_BYTES);

export const patternOf = (byte: number): Pattern => Buffer.alloc(LINE_BYTES, byte);

/** Calls `visit` for each part of a range that lies within one page. */
export function forEachPage(start: number, size: number, visit: (start: number, size: number) => void): void {
  const end = start + size;
  for (let at = start; at < end;) {
    const next = Math.min(end, at - (at % PAGE_BYTES) + PAGE_BYTES);
    visit(at, next - at);
    at = next;
  }
}

/** All places are indices into the buffer, in which an untouched page is all zeros whatever its pattern. */
export class UntouchedPages {
  /** There is none below. */
  start: number;
  private readonly patterns: (Pattern | undefined)[] = [];

  constructor(private readonly buffer: Buffer) {
    this.start = buffer.length;
  }

  /** Takes the whole pages of a range that has never been written, and that lies above all taken before. */
  add(start: number, size: number): void {
    forEachPage(start, size, (at, length) => {
      if (length < PAGE_BYTES) return;
      while (this.patterns.length < at >> PAGE_SHIFT) this.patterns.push(undefined);
      this.patterns[at >> PAGE_SHIFT] = ZEROS;
      this.start = Math.min(this.start, at);
    });
  }

  /** Undefined where the page has been touched. */
  patternAt(index: number): Pattern | undefined {
    return this.patterns[index >> PAGE_SHIFT];
  }

  /** For an untouched page. */
  setPattern(index: number, pattern: Pattern): void {
    this.patterns[index >> PAGE_SHIFT] = pattern;
  }

  /** Makes the buffer hold what the range does. That changes nothing for the model, so it is never undone. */
  touch(start: number, size: number): void {
    const { patterns } = this;
    const last = Math.min((start + size - 1) >> PAGE_SHIFT, patterns.length - 1);
    for (let page = start >> PAGE_SHIFT; page <= last; page++) {
      const pattern = patterns[page];
      if (!pattern) continue;
      patterns[page] = undefined;
      if (!pattern.equals(ZEROS)) this.buffer.fill(pattern, page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
    }
  }

  /** The pattern of a page that is copied from `start` on; undefined where those bytes repeat no line. */
  patternFrom(start: number): Pattern | undefined {
    const [first, last] = [this.patternAt(start), this.patternAt(start + PAGE_BYTES - 1)];
    const shift = start % LINE_BYTES;
    if (first && last?.equals(first))
      return shift === 0 ? first : Buffer.concat([first.subarray(shift), first.subarray(0, shift)]);
    // Touching the source would spread along a block that is filled by copying its start.
    const parts: Buffer[] = [];
    forEachPage(start, PAGE_BYTES, (at, size) => {
      const pattern = this.patternAt(at);
      const skipped = at % LINE_BYTES;
      parts.push(
        pattern ? Buffer.alloc(skipped + size, pattern).subarray(skipped) : this.buffer.subarray(at, at + size),
      );
    });
    const bytes = Buffer.concat(parts);
    const repeats = bytes.subarray(LINE_BYTES).equals(bytes.subarray(0, -LINE_BYTES));
    return repeats ? Buffer.from(bytes.subarray(0, LINE_BYTES)) : undefined;
  }
}
