// Lets WebAssembly call what only JavaScript has: the C library, the heap and the virtual tables.
import type { RecordType, Scalar } from "../../ir/data-type";
import type { Intrinsic, Machine } from "../machine";
import { FIRST_ADDRESS, loadScalar, storeScalar } from "../memory";
import { coerce, type ScalarValue } from "../../ir/scalars";
import type { IntrinsicName } from "../../model/intrinsics";
import { wasmType } from "./arithmetic";
import { type Cells, readCell, writeCell } from "./cells";
import { Code, IMPORTED_FUNCTION, Op } from "./encoding";

type WorkIn = (machine: Machine) => Intrinsic;

/** What a call costs in steps, so that a loop which waits for `time()` sees it advance. */
const STEPS_OF_A_CALL = 4;

/** Each method gives the index of a function to call. Values cross in the cells, where an `i64` needs no bigint. */
export class HostCalls {
  private readonly indices = new Map<string, number>();
  private readonly handlers: (() => void)[] = [];

  constructor(
    public machine: Machine,
    private readonly cells: Cells,
    private readonly add: (code: Code) => number,
  ) {}

  /** The module's import. */
  readonly serve = (handler: number): void => {
    this.announceSite();
    this.machine.spend(STEPS_OF_A_CALL);
    this.handlers[handler]!();
  };

  /** Makes the site that WebAssembly is at the machine's. */
  announceSite(): void {
    const { processor, memory } = this.machine;
    processor.sites[processor.depth] = memory.view.getInt32(this.cells.site - FIRST_ADDRESS, true);
  }

  intrinsic(name: IntrinsicName, parameters: readonly Scalar[], result: Scalar | undefined): number {
    return this.stub(name, parameters, result, ({ linker }) => linker.intrinsics.get(name)!);
  }

  cast(target: RecordType): number {
    return this.stub(
      `cast ${target.id}`,
      ["ptr"],
      "ptr",
      ({ linker }) =>
        (object: number) =>
          linker.cast(object, target),
    );
  }

  dynamicType(): number {
    return this.stub(
      "type",
      ["ptr"],
      "ptr",
      ({ linker }) =>
        (object: number) =>
          linker.tableOf(object).dynamicType.id,
    );
  }

  tablesDuring(type: RecordType): number {
    const write: WorkIn =
      ({ linker }) =>
      (object: number) =>
        linker.writeTables(object, type, false);
    return this.stub(`tables ${type.id}`, ["ptr"], undefined, write);
  }

  private stub(name: string, parameters: readonly Scalar[], result: Scalar | undefined, workIn: WorkIn): number {
    const key = `${name}(${parameters.join()})${result ?? ""}`;
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    const { cells } = this;
    const code = new Code({ parameters: parameters.map(wasmType), result: result && wasmType(result) });
    parameters.forEach((type, index) => writeCell(code, cells.arguments + 8 * index, type, () => code.get(index)));
    code.i32(this.handlers.length).indexed(Op.call, IMPORTED_FUNCTION);
    if (result) readCell(code, cells.value, result);

    const { view } = this.machine.memory;
    const first = cells.arguments - FIRST_ADDRESS;
    const argument = (type: Scalar, index: number) => loadScalar(view, type, first + 8 * index);
    let bound = { machine: this.machine, work: workIn(this.machine) };
    this.handlers.push(() => {
      if (bound.machine !== this.machine) bound = { machine: this.machine, work: workIn(this.machine) };
      const { work } = bound;
      const value = (parameters.length === 0 ? work() : work(...(parameters.map(argument) as never[]))) as
        ScalarValue | boolean | undefined;
      if (result) storeScalar(view, result, cells.value - FIRST_ADDRESS, coerce(result, value));
    });
    const index = this.add(code);
    this.indices.set(key, index);
    return index;
  }
}
