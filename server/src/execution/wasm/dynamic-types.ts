// Writes what depends on an object's virtual table: in place for the tables that have been met, and else as a host call.
import type { PlacedTable, RecordType, VirtualTable } from "../../ir/data-type";
import { FIRST_ADDRESS } from "../memory";
import { compare, loadOf, store } from "./arithmetic";
import { search } from "./control-flow";
import { type Code, I32, Op, type WasmType } from "./encoding";
import type { HostCalls } from "./host-calls";

interface Question {
  readonly tables: ReadonlySet<VirtualTable>;
  readonly result: WasmType | undefined;
  readonly answer: (table: VirtualTable, object: number) => void;
  /** The index of the function that answers for any object. */
  readonly otherwise: number;
}

/** Each method takes the object's address from the stack. */
export class DynamicTypeWriter {
  constructor(
    private readonly code: Code,
    private readonly host: HostCalls,
  ) {}

  cast(target: RecordType): void {
    const { code, host } = this;
    const object = code.local(I32);
    code.tee(object).open(Op.if, undefined, I32).get(object);
    this.ask({
      tables: host.machine.linker.tablesMet.of("cast", target),
      result: I32,
      answer(table) {
        const offset = table.offsetOf(target);
        if (offset === undefined) code.i32(0);
        else code.get(object).plus(offset);
      },
      otherwise: host.cast(target),
    });
    code.op(Op.else).i32(0).close();
  }

  dynamicType(): void {
    const { code, host } = this;
    const tables = host.machine.linker.tablesMet.forTheirType;
    this.ask({ tables, result: I32, answer: (table) => code.i32(table.dynamicType.id), otherwise: host.dynamicType() });
  }

  writeTables(type: RecordType, complete: boolean): void {
    const { code, host } = this;
    const write = (tables: readonly PlacedTable[], object: number) => {
      for (const { offset, table } of tables) {
        code.get(object).plus(offset - FIRST_ADDRESS);
        store(code.i32(table.id), "ptr");
      }
    };
    if (complete) {
      const object = code.local(I32);
      code.set(object);
      return write(type.tables(), object);
    }
    this.ask({
      tables: host.machine.linker.tablesMet.of("during", type),
      result: undefined,
      answer: (table, object) => write(table.during(type), object),
      otherwise: host.tablesDuring(type),
    });
  }

  private ask({ tables, result, answer, otherwise }: Question): void {
    const { code } = this;
    const [object, key, answered] = [code.local(I32), code.local(I32), {}];
    code.set(object).open(Op.block, answered, result);
    // The host words the fault of a pointer that leads nowhere.
    compare(code.get(object).i32(FIRST_ADDRESS), "ge", "ptr");
    code.open(Op.if).get(object).plus(-FIRST_ADDRESS).access(loadOf("ptr")).set(key);
    const cases = Array.from(tables, (table) => ({
      key: table.id,
      write() {
        answer(table, object);
        code.branch(answered);
      },
    }));
    search(code, key, "i32", cases);
    code.close().get(object).indexed(Op.call, otherwise).close();
  }
}
