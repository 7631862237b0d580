// How a module finds globals, which get their addresses on first use.
import type { Global } from "../../ir/ir";
import type { Machine } from "../machine";
import { FIRST_ADDRESS } from "../memory";
import { type Cells, MOST_GLOBALS, readCell } from "./cells";
import type { Code } from "./encoding";

/** A module for one machine has the addresses as constants. One for a series reads them from a table. */
export class Globals {
  private readonly listed = new Map<Global, number>();

  constructor(
    private readonly machine: Machine,
    private readonly cells: Cells,
    private readonly isForSeries: boolean,
  ) {}

  /** False where the initialiser is yet to run, or the table is full. */
  admits(global: Global): boolean {
    const { machine, listed } = this;
    const { address } = machine.linker.placement(global);
    if (!this.isForSeries) return address !== 0 || !global.initializer;
    if (machine.space.isInFront(address) || listed.has(global)) return true;
    if (listed.size === MOST_GLOBALS) return false;
    listed.set(global, this.cells.globals + 4 * listed.size);
    return true;
  }

  /** Holds the address, or 0 before the first use. Undefined where the address is a constant. */
  cellOf(global: Global): number | undefined {
    return this.listed.get(global);
  }

  write(code: Code, global: Global, offset: number): void {
    const cell = this.cellOf(global);
    if (cell === undefined) code.i32(this.machine.linker.addressOf(global) + offset);
    else readCell(code, cell).plus(offset);
  }

  fillTable({ linker, memory }: Machine): void {
    for (const [global, cell] of this.listed)
      memory.view.setInt32(cell - FIRST_ADDRESS, linker.placement(global).address, true);
  }
}
