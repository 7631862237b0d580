// The query for one function's body.
import { Cell } from "../../base/queries";
import type { Body, IrFunction } from "../../ir/ir";
import type { Linker } from "./linker";

/** The making of one body. */
export interface Lowering {
  /** How many of the user's template instances lie on the chain of calls that first named its function. */
  readonly generation: number;
  readonly siteIds: number[];
}

export class LazyBody {
  lowered: Body | undefined = undefined;
  /** Stands for the body. */
  cell: Cell | undefined = undefined;
  /** Stands for the function, which outlives edits to its body. */
  readonly identity: Cell;

  /** The function lasts as long as the running query. */
  constructor(
    private readonly linker: Linker,
    private readonly fn: IrFunction,
    private readonly generation: number,
  ) {
    this.identity = Cell.running ?? linker.world.forever;
  }

  make(lower: () => Body): Body {
    const { linker } = this;
    const cell = new Cell();
    const lowering: Lowering = { generation: this.generation, siteIds: [] };
    this.identity.addReader(cell);
    cell.onInvalidate(() => this.drop(lowering));
    this.cell = cell;
    const outer = linker.lowering;
    linker.lowering = lowering;
    try {
      return (this.lowered = cell.run(lower));
    } finally {
      linker.lowering = outer;
    }
  }

  private drop({ siteIds }: Lowering): void {
    const { linker, fn } = this;
    for (const id of siteIds) linker.sites.drop(id);
    if (this.lowered) linker.noteDropped("bodies", fn);
    // A function that is gone could not be typed again, and an outdated machine may still run it.
    if (this.identity.isValid) this.lowered = this.cell = undefined;
  }
}
