// Lends small freed blocks to the fast path, which hands them out and takes them back as the heap would.
//
// The heap takes such a block for live. Those that are free lie on stacks, which continue the heap's own lists, so every
// address is what it would have been. library/systemc/fast-path/heap.h has the other side.
import { type Block, capacityFor } from "../../execution/heap";
import type { Intrinsic, Machine } from "../../execution/machine";
import { FIRST_ADDRESS, storePointer } from "../../execution/memory";
import { kernelOwner } from "../owner";
import type { Structs } from "./structs";

const OWNER = kernelOwner("the heap's tables", { isConst: false });
/** Capacities are counted in these. */
const UNIT = 16;
/** A table of this many costs only the pages that are used, and blocks within 8 MiB never want the same place. */
const MOST_LOANS = 1 << 18;
/** Each run of a series has to clear its table. */
const LOANS_IN_A_SERIES = 256;
/** As in `loan_for`: no two blocks begin closer. */
const LEAST_STRIDE = 32;

export class Loans {
  /** By the address of their `Loan`. */
  private readonly blocks = new Map<number, Block>();
  private readonly table: number;
  private readonly count: number;
  private readonly largest: number;
  /** While this class itself uses the heap. */
  private isBusy = false;

  constructor(
    private readonly machine: Machine,
    private readonly structs: Structs,
    isForSeries: boolean,
  ) {
    const { address, state, loan } = structs;
    this.count = isForSeries ? LOANS_IN_A_SERIES : MOST_LOANS;
    this.table = machine.space.reserve(this.count * loan.size, { kind: "global", global: OWNER }).start;
    this.largest = UNIT * (state.lengthOf("units") - 1);
    state.set(address, { loans: this.table, loanMask: this.count - 1 });
    const units = state.at(address, "units") - FIRST_ADDRESS;
    for (let size = 0; size <= this.largest; size += UNIT)
      machine.memory.view.setUint8(units + size / UNIT, capacityFor(size, UNIT) / UNIT);
    machine.heap.beforeUse = () => this.recall();
  }

  /** Brings the heap up to date. */
  recall(): void {
    if (this.isBusy || this.blocks.size === 0) return;
    this.busy(() => {
      for (let units = 1; units <= this.largest / UNIT; units++) this.recallFree(units);
      for (const at of this.blocks.keys()) this.recallLive(at);
    });
  }

  /** For what no loan could change: a block of a size of which none is free, or the count of one that is not lent. */
  bypassing(work: Intrinsic, args: never[]): unknown {
    return this.busy(() => work(...args));
  }

  /** For an address that is not the start of a live loan. */
  free(address: number): void {
    const { heap } = this.machine;
    const block = this.busy(() => heap.blockAt(address));
    if (!block?.allocation || block.capacity > this.largest) return this.busy(() => heap.free(address));
    const { loan } = this.structs;
    const at = this.table + loan.size * (Math.floor(block.start / LEAST_STRIDE) % this.count);
    const lent = this.blocks.get(at);
    const isFree = lent !== undefined && loan.get(at, "isFree") !== 0;
    if (isFree && lent === block) return heap.free(address);
    if (isFree) this.busy(() => this.recallFree(lent.capacity / UNIT));
    else if (lent) this.recallLive(at);
    const units = block.capacity / UNIT;
    loan.set(at, { block: block.start, units, isFree: true, below: this.topOf(units) });
    this.setTop(units, at);
    this.blocks.set(at, block);
  }

  private busy<Result>(work: () => Result): Result {
    this.isBusy = true;
    try {
      return work();
    } finally {
      this.isBusy = false;
    }
  }

  private recallFree(units: number): void {
    const stack: number[] = [];
    for (let at = this.topOf(units); at !== 0; at = this.structs.loan.get(at, "below")) stack.push(at);
    for (const at of stack.reverse()) this.machine.heap.free(this.end(at).start);
    this.setTop(units, 0);
  }

  private recallLive(at: number): void {
    const field = (name: string) => this.structs.loan.get(at, name);
    const block = this.end(at);
    const type = field("type") === 0 ? undefined : this.machine.program.typeById(field("type"));
    block.allocation = { birth: undefined, size: field("size"), type, count: field("count"), site: field("site") };
  }

  private end(at: number): Block {
    const block = this.blocks.get(at)!;
    this.blocks.delete(at);
    this.structs.loan.set(at, { block: 0 });
    return block;
  }

  private topOf(units: number): number {
    return this.machine.memory.view.getInt32(this.topIndex(units), true);
  }

  private setTop(units: number, at: number): void {
    storePointer(this.machine.memory.view, this.topIndex(units), at);
  }

  private topIndex(units: number): number {
    return this.structs.state.at(this.structs.address, "freed") + 8 * units - FIRST_ADDRESS;
  }
}
