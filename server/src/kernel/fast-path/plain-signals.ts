// Recognises the signals whose update only compares and copies an integer. The fast path does that without a call.
import type { DataType, Scalar } from "../../ir/data-type";
import type { IrFunction } from "../../ir/ir";
import { callsIn } from "../../ir/visitors";
import { QUIET } from "../../execution/memory";
import type { Signal } from "../model";
import type { Simulation } from "../simulation";

/** `Plain` in library/systemc/fast-path/state.h. */
const Plain = { no: 0, bool: 1, int: 2, long: 3 } as const;
type Plain = (typeof Plain)[keyof typeof Plain];

const PLAIN_SCALARS: Partial<Record<Scalar, Plain>> = {
  bool: Plain.bool,
  i32: Plain.int,
  u32: Plain.int,
  i64: Plain.long,
  u64: Plain.long,
};

export class PlainSignals {
  /** The virtual tables that have led to the library's own `sc_signal::update`. */
  private readonly tables: ReadonlySet<number>;

  constructor(private readonly simulation: Simulation) {
    const { machine, library } = simulation;
    const updates = callsIn(library.function("run_updates").body().blocks).flatMap(({ callee }) =>
      callee.kind === "virtual" ? machine.linker.overridersOf(callee.method) : [],
    );
    this.tables = new Set(updates.flatMap(({ target, tables }) => (isSignalsOwn(target) ? tables : [])));
  }

  kindOf({ channel, resets, type }: Signal): Plain {
    const table = this.simulation.machine.memory.pointer(channel.address, QUIET);
    return resets.length === 0 && this.tables.has(table) ? kindOfValue(type) : Plain.no;
  }
}

/** The model may bring its own `==`. */
const isSignalsOwn = (update: IrFunction): boolean =>
  update.library &&
  update.owner?.tags.includes("signal") === true &&
  callsIn(update.body().blocks).every(({ callee }) => callee.kind === "direct" && callee.target.library);

function kindOfValue(type: DataType): Plain {
  // These begin with their value, in 64 bits.
  if (type.kind === "record") return type.tags.includes("fixed_width") ? Plain.long : Plain.no;
  return type.kind === "scalar" ? (PLAIN_SCALARS[type.scalar] ?? Plain.no) : Plain.no;
}
