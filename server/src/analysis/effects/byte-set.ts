// A set of addresses that is cheap for a few bytes, and for all of a large memory.

export const PAGE = 1024;
/** Stands for each page that is wholly in a set. */
const WHOLE_PAGE = new Uint8Array(PAGE).fill(1);

export class ByteSet {
  private readonly pages = new Map<number, Uint8Array>();

  add(start: number, end: number): void {
    for (let base = start - (start % PAGE); base < end; base += PAGE) {
      const page = this.pages.get(base / PAGE);
      if (page === WHOLE_PAGE) continue;
      const [from, to] = [Math.max(start - base, 0), Math.min(end - base, PAGE)];
      this.pages.set(base / PAGE, to - from === PAGE ? WHOLE_PAGE : (page ?? new Uint8Array(PAGE)).fill(1, from, to));
    }
  }

  hasAny(start: number, end: number): boolean {
    for (let at = start; at < end; at++) {
      const page = this.pages.get(Math.floor(at / PAGE));
      if (!page) at += PAGE - 1 - (at % PAGE);
      else if (page[at % PAGE]) return true;
    }
    return false;
  }
}
