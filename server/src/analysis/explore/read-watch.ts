// Notes which of the differences between two states a run goes on to read, before it overwrites them.
import type { Simulation } from "../../kernel/simulation";
import { MachineState } from "../../execution/inspect/state";
import { CALLER, type MemoryObserver } from "../../execution/memory";
import type { Both, DataDifference } from "./data-differences";

/** A longer access is not tallied, and has no key. */
const MOST_BYTES_HASHED = 32;
const NO_KEY = -1;

const mixed = (hash: number, word: number): number => (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + word) & 0x3fffffff;

export class ReadWatch implements MemoryObserver {
  /** For each difference that was read, who read which value; with each reading, the key of its access in `tally`. */
  readonly readings = new Map<DataDifference, Map<string, number>>();
  /** How often a process has read a value at a site and a time, from whatever address. By a hash of these. */
  readonly tally = new Map<number, number>();
  private readonly bytes = new Map<number, DataDifference>();
  private readonly state: MachineState;
  private lowest = Infinity;
  private highest = 0;

  constructor(
    private readonly simulation: Simulation,
    differences: readonly DataDifference[],
    private readonly side: 0 | 1,
  ) {
    this.state = new MachineState(simulation.machine);
    for (const difference of differences.filter(({ kind }) => kind === "value")) {
      const start = difference.addresses[side];
      for (let offset = 0; offset < difference.size; offset++) this.bytes.set(start + offset, difference);
      this.lowest = Math.min(this.lowest, start);
      this.highest = Math.max(this.highest, start + difference.size);
    }
  }

  read(address: number, size: number, site: number): void {
    if (this.highest === 0) return;
    const { machine } = this.simulation;
    const siteId = site === CALLER ? machine.siteId : site;
    const key = size > MOST_BYTES_HASHED ? NO_KEY : this.count(address, size, siteId);
    if (address >= this.highest || address + size <= this.lowest) return;
    let next = address;
    for (let at of this.watchedIn(address, size)) {
      const difference = this.bytes.get(at);
      if (!difference || at < next) continue;
      const start = difference.addresses[this.side];
      let reading = `${machine.thread.id} ${siteId}`;
      for (; at < Math.min(address + size, start + difference.size); at++) reading += ` ${this.state.byte(at)}`;
      next = at;
      this.readings.set(difference, (this.readings.get(difference) ?? new Map<string, number>()).set(reading, key));
    }
  }

  write(address: number, size: number): void {
    if (address >= this.highest || address + size <= this.lowest) return;
    for (const at of this.watchedIn(address, size)) this.bytes.delete(at);
  }

  /** Ascending. It goes through the range or through the differences, whichever is shorter. */
  private watchedIn(address: number, size: number): readonly number[] {
    if (size > Math.max(MOST_BYTES_HASHED, this.bytes.size))
      return [...this.bytes.keys()].filter((at) => at >= address && at < address + size).sort((a, b) => a - b);
    const watched: number[] = [];
    for (let at = address; at < address + size; at++) if (this.bytes.has(at)) watched.push(at);
    return watched;
  }

  private count(address: number, size: number, siteId: number): number {
    const { machine, now } = this.simulation;
    let key = mixed(mixed(machine.thread.id, siteId), Number(now) % 2 ** 30);
    for (let at = address; at < address + size; at++) key = mixed(key, this.state.byte(at));
    this.tally.set(key, (this.tally.get(key) ?? 0) + 1);
    return key;
  }
}

/**
 * The differences in which one run read what the other never did. Two objects from a pool that have swapped their users
 * differ in every field, and yet each user reads the same. So it does where one run took a new object instead.
 */
export function misreadIn(watches: Both<ReadWatch>): DataDifference[] {
  const all = watches.map(({ readings }) => new Set([...readings.values()].flatMap((each) => [...each.keys()])));
  const isAsOften = (key: number) => key !== NO_KEY && watches[0].tally.get(key) === watches[1].tally.get(key);
  return watches.flatMap(({ readings }, side) =>
    [...readings].flatMap(([difference, own]) =>
      [...own].every(([reading, key]) => all[1 - side]!.has(reading) || isAsOften(key)) ? [] : difference,
    ),
  );
}
