// Lets WebAssembly call what only JavaScript has: the C library, the heap and the virtual tables.
import type { RecordType, Scalar } from "../../ir/data-type";
import type { Linker } from "../linker";
import type { Intrinsic, Machine } from "../machine";
import { FIRST_ADDRESS, loadI64, loadU64, loadScalar, storeScalar } from "../memory";
import { coerce } from "../../ir/scalars";
import type { IntrinsicName } from "../../model/intrinsics";
import { wasmType } from "./arithmetic";
import { CELL_BYTES, type Cells, readCell, writeCell } from "./cells";
import { Code, I32, IMPORTED_FUNCTION, Op } from "./encoding";
import type { Scheduler } from "./planner";

type WorkIn = (machine: Machine) => Intrinsic;
type Handler = () => void;

/** What a call costs in steps, so that a loop which waits for `time()` sees it advance. */
const STEPS_OF_A_CALL = 4;

/** Each method gives the index of a function to call. Values cross in the cells, where an `i64` needs no bigint. */
export class HostCalls {
  private readonly indices = new Map<string, number>();
  private readonly makers: ((machine: Machine) => Handler)[] = [];
  /** Each is made at its first call. */
  private handlers: (Handler | undefined)[] = [];
  /** How many calls were about a virtual table that the module does not know. */
  misses = 0;

  constructor(
    public machine: Machine,
    private readonly cells: Cells,
    private readonly scheduler: Pick<Scheduler, "hostWork">,
    private readonly add: (code: Code) => number,
  ) {}

  /** The module's import. */
  readonly serve = (handler: number): void => {
    this.announceSite();
    this.machine.spend(STEPS_OF_A_CALL);
    (this.handlers[handler] ??= this.makers[handler]!(this.machine))();
  };

  moveTo(machine: Machine): void {
    this.machine = machine;
    this.handlers = [];
  }

  /** Makes the site that WebAssembly is at the machine's. */
  announceSite(): void {
    const { processor, memory } = this.machine;
    processor.sites[processor.depth] = memory.view.getInt32(this.cells.site - FIRST_ADDRESS, true);
  }

  intrinsic(name: IntrinsicName, parameters: readonly Scalar[], result: Scalar | undefined): number {
    return this.stub(name, parameters, result, ({ linker }) =>
      this.scheduler.hostWork(name, linker.intrinsics.get(name)!),
    );
  }

  /** For work that needs no machine. */
  pure(name: string, parameters: readonly Scalar[], result: Scalar, work: Intrinsic): number {
    return this.stub(name, parameters, result, () => work);
  }

  cast(target: RecordType): number {
    return this.miss(`cast ${target.id}`, "ptr", (linker, object) => linker.cast(object, target));
  }

  dynamicType(): number {
    return this.miss("type", "ptr", (linker, object) => linker.dynamicTypeOf(object));
  }

  tablesDuring(type: RecordType): number {
    return this.miss(`tables ${type.id}`, undefined, (linker, object) => linker.writeTables(object, type, false));
  }

  private miss(name: string, result: Scalar | undefined, work: (linker: Linker, object: number) => unknown): number {
    return this.stub(name, ["ptr"], result, ({ linker }) => (object: number) => {
      this.misses++;
      return work(linker, object);
    });
  }

  private stub(name: string, parameters: readonly Scalar[], result: Scalar | undefined, workIn: WorkIn): number {
    const key = `${name}(${parameters.join()})${result ?? ""}`;
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    const { cells } = this;
    const code = new Code({ parameters: parameters.map(wasmType), result: result && wasmType(result) });
    parameters.forEach((type, index) =>
      writeCell(code, cells.arguments + CELL_BYTES * index, wasmType(type) === I32 ? "i32" : type, () =>
        code.get(index),
      ),
    );
    code.i32(this.makers.length).indexed(Op.call, IMPORTED_FUNCTION);
    if (result) readCell(code, cells.value, result);
    this.makers.push((machine) => handlerOf(workIn(machine), parameters, result, machine.memory.view, cells));
    const index = this.add(code);
    this.indices.set(key, index);
    return index;
  }
}

/** How the read of an argument begins. Any other is held as an `i32`. */
const READERS: Partial<Record<Scalar, string>> = {
  u32: "V.getUint32(",
  f32: "V.getFloat32(",
  f64: "V.getFloat64(",
  i64: "i64(V,",
  u64: "u64(V,",
  i128: 'load(V,"i128",',
  u128: 'load(V,"u128",',
};

/** Each has source of its own, which the engine specialises for its types and its callee. */
function handlerOf(
  work: Intrinsic,
  parameters: readonly Scalar[],
  result: Scalar | undefined,
  view: DataView,
  cells: Cells,
): Handler {
  const args = parameters.map(
    (type, index) => `${READERS[type] ?? "V.getInt32("}${cells.arguments + CELL_BYTES * index - FIRST_ADDRESS},true)`,
  );
  const call = `work(${args.join()})`;
  const body = result ? `store(V,"${result}",${cells.value - FIRST_ADDRESS},coerce("${result}",${call}))` : call;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source holds only numbers and our own names
  const make = new Function("work,V,i64,u64,load,store,coerce", `return()=>{${body}}`) as (
    ...imports: unknown[]
  ) => Handler;
  return make(work, view, loadI64, loadU64, loadScalar, storeScalar, coerce);
}
