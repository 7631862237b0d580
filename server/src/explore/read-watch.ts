// Notes which of the differences between two states a run goes on to read, before it overwrites them.
import { MachineState } from "../runtime/inspect/state";
import type { Machine } from "../runtime/machine";
import { CALLER, type MemoryObserver } from "../runtime/memory";
import type { Both, DataDifference } from "./data-differences";

export class ReadWatch implements MemoryObserver {
  /** For each difference that was read, who read which value. */
  readonly readings = new Map<DataDifference, Set<string>>();
  private readonly bytes = new Map<number, DataDifference>();
  private readonly state: MachineState;
  private lowest = Infinity;
  private highest = 0;

  constructor(
    private readonly machine: Machine,
    differences: readonly DataDifference[],
    private readonly side: 0 | 1,
  ) {
    this.state = new MachineState(machine);
    for (const difference of differences.filter(({ kind }) => kind === "value")) {
      const start = difference.addresses[side];
      for (let offset = 0; offset < difference.size; offset++) this.bytes.set(start + offset, difference);
      this.lowest = Math.min(this.lowest, start);
      this.highest = Math.max(this.highest, start + difference.size);
    }
  }

  read(address: number, size: number, site: number): void {
    for (let at = Math.max(address, this.lowest); at < Math.min(address + size, this.highest); at++) {
      const difference = this.bytes.get(at);
      if (!difference) continue;
      const start = difference.addresses[this.side];
      let reading = `${this.machine.thread.id} ${site === CALLER ? this.machine.siteId : site}`;
      for (; at < Math.min(address + size, start + difference.size); at++) reading += ` ${this.state.byte(at)}`;
      at--;
      this.readings.set(difference, (this.readings.get(difference) ?? new Set<string>()).add(reading));
    }
  }

  write(address: number, size: number): void {
    for (let at = Math.max(address, this.lowest); at < Math.min(address + size, this.highest); at++)
      this.bytes.delete(at);
  }
}

/**
 * The differences in which one run read what the other never did. Two objects from a pool that have swapped their users
 * differ in every field, and yet each user reads the same.
 */
export function misreadIn(watches: Both<ReadWatch>): DataDifference[] {
  const all = watches.map(({ readings }) => new Set([...readings.values()].flatMap((each) => [...each])));
  return watches.flatMap(({ readings }, side) =>
    [...readings].flatMap(([difference, own]) =>
      [...own].every((reading) => all[1 - side]!.has(reading)) ? [] : difference,
    ),
  );
}
