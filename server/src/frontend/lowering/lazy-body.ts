// The query for one function's body.
import { Cell } from "../../base/queries";
import type { Body, IrFunction } from "../../ir/ir";
import type { Lowerer } from "./lowerer";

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
    private readonly lowerer: Lowerer,
    private readonly fn: IrFunction,
    private readonly generation: number,
  ) {
    this.identity = Cell.running ?? lowerer.world.forever;
  }

  make(lower: () => Body): Body {
    const { lowerer } = this;
    const cell = new Cell();
    const lowering: Lowering = { generation: this.generation, siteIds: [] };
    this.identity.addReader(cell);
    cell.onInvalidate(() => this.drop(lowering));
    this.cell = cell;
    const outer = lowerer.lowering;
    lowerer.lowering = lowering;
    try {
      return (this.lowered = cell.run(lower));
    } finally {
      lowerer.lowering = outer;
    }
  }

  private drop({ siteIds }: Lowering): void {
    const { lowerer, fn } = this;
    for (const id of siteIds) lowerer.sites.drop(id);
    if (this.lowered) lowerer.noteDropped("bodies", fn);
    // A function that is gone could not be typed again, and an outdated machine may still run it.
    if (this.identity.isValid) this.lowered = this.cell = undefined;
  }
}
