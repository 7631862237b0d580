// A set of addresses that is cheap for a few bytes, and for all of a large memory.

export const PAGE = 1024;
/** Stands for each page that is wholly in a set. */
const WHOLE_PAGE = new Uint8Array(PAGE).fill(1);

/** Beyond so many pages or elements, a range is kept as it is given. */
const MOST_ADDED_SINGLY = 2048;

/** The first `size` bytes of each `stride`, from `start` up to `end`. */
export interface Run {
  readonly start: number;
  readonly end: number;
  readonly stride: number;
  readonly size: number;
}

export const isLong = ({ start, end, stride, size }: Run): boolean =>
  (end - start) / (size === stride ? PAGE : stride) > MOST_ADDED_SINGLY;

export function overlaps(run: Run, start: number, end: number): boolean {
  const from = Math.max(start, run.start);
  const within = (from - run.start) % run.stride;
  const first = within < run.size ? from : from - within + run.stride;
  return first < Math.min(end, run.end);
}

export class ByteSet {
  private readonly runs: Run[] = [];
  private readonly pages = new Map<number, Uint8Array>();

  add(start: number, end: number): void {
    if (end - start > MOST_ADDED_SINGLY * PAGE) return this.addRun({ start, end, stride: 1, size: 1 });
    for (let base = start - (start % PAGE); base < end; base += PAGE) {
      const page = this.pages.get(base / PAGE);
      if (page === WHOLE_PAGE) continue;
      const [from, to] = [Math.max(start - base, 0), Math.min(end - base, PAGE)];
      this.pages.set(base / PAGE, to - from === PAGE ? WHOLE_PAGE : (page ?? new Uint8Array(PAGE)).fill(1, from, to));
    }
  }

  /** For one that `isLong`. Each costs every later question a little. */
  addRun(run: Run): void {
    const isSame = ({ start, end, stride, size }: Run) =>
      start === run.start && end === run.end && stride === run.stride && size === run.size;
    if (!this.runs.some(isSame)) this.runs.push(run);
  }

  hasAny(start: number, end: number): boolean {
    if (this.runs.some((run) => overlaps(run, start, end))) return true;
    for (let at = start; at < end; at++) {
      const page = this.pages.get(Math.floor(at / PAGE));
      if (!page) at += PAGE - 1 - (at % PAGE);
      else if (page[at % PAGE]) return true;
    }
    return false;
  }
}
