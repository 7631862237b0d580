// A set of line numbers that stays quick with millions of them.

const GROUP_SHIFT = 10;
const GROUP_LINES = 1 << GROUP_SHIFT;

export class LineSet {
  /** A flag for each line, in groups that are made as they are needed. */
  private readonly groups = new Map<number, Uint8Array>();
  private latest = { number: -1, flags: new Uint8Array(0) as Uint8Array };

  /** Says whether the line was missing. */
  addNew(line: number): boolean {
    const flags = this.groupOf(line >> GROUP_SHIFT);
    const isNew = flags[line % GROUP_LINES] === 0;
    flags[line % GROUP_LINES] = 1;
    return isNew;
  }

  private groupOf(number: number): Uint8Array {
    if (number === this.latest.number) return this.latest.flags;
    const flags = this.groups.get(number) ?? new Uint8Array(GROUP_LINES);
    this.groups.set(number, flags);
    this.latest = { number, flags };
    return flags;
  }
}
