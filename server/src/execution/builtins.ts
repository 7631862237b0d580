// The intrinsics that the front end itself calls: allocation, exceptions and exit handlers.
import type { DataType } from "../ir/data-type";
import { hasTag } from "../ir/layout";
import { decodeText } from "./host";
import { MachineState } from "./inspect/state";
import type { Machine } from "./machine";
import { QUIET } from "./memory";
import { Fault } from "./outcome";
import { Stop } from "./processor";
import type { ScalarValue } from "../ir/scalars";
import type { CppException } from "./thread";

export type BuiltinName = keyof ReturnType<typeof builtins>;

/** The library deletes it, so without this a user would not know what they did. */
function strayExtension(machine: Machine, object: number): Fault | undefined {
  const table = machine.program.tableById(new MachineState(machine).pointer(object));
  if (machine.heap.blockAt(object) || !hasTag(table?.dynamicType, "extension")) return undefined;
  const what =
    machine.space.regionAt(object)?.owner.kind === "global" ? "a global extension" : "an extension on the stack";
  return new Fault(
    "invalid-free",
    `${what} was left in a payload, which deletes it: take it out with clear_extension() first`,
  );
}

export function builtins(machine: Machine) {
  const { heap, journal, memory, program } = machine;
  const typeOf = (id: number) => (id === 0 ? undefined : program.typeById(id));
  return {
    __dl_allocate: (bytes: ScalarValue, type: number, count: ScalarValue) =>
      heap.allocate(Number(bytes), typeOf(type), Number(count)),
    __dl_free(block: number) {
      try {
        heap.free(block);
      } catch (error) {
        throw strayExtension(machine, block) ?? error;
      }
    },
    __dl_allocated_count: (block: number) => heap.blockAt(block)?.allocation?.count ?? 0,
    __dl_at_exit(destroy: number, object: number) {
      journal.push(machine.atExit, { destroy, object });
    },
    __dl_keep_exception(type: number) {
      const exception = machine.thread.caught.at(-1);
      if (!exception) return 0;
      journal.set(exception, "kept", true);
      memory.store("ptr", type, exception.type?.id ?? 0, QUIET);
      return exception.object;
    },
    __dl_made_up: (name: number, isFlag: number) =>
      machine.unknown.argument(decodeText(memory.cString(name, Infinity, QUIET)), Boolean(isFlag)),
    __dl_unsupported: (what: number) => machine.unsupported(decodeText(memory.cString(what, Infinity, QUIET))),
    __dl_throw(object: number, type: number, destroy: number) {
      machine.throw(object, typeOf(type), destroy);
    },
    __dl_rethrow() {
      const { thread } = machine;
      const exception = thread.caught.at(-1) ?? machine.fault("abort", "`throw;` runs while no exception is handled");
      journal.set(thread, "thrown", [...thread.thrown, exception]);
      machine.processor.stop = Stop.unwind;
    },
    __dl_throw_kept(object: number, type: number) {
      machine.throw(object, typeOf(type));
      journal.set(machine.thread.thrown.at(-1)!, "kept", true);
    },
    __dl_catch(type: number) {
      const { thread } = machine;
      const exception = thread.thrown.at(-1)!;
      const wanted = typeOf(type);
      const address = wanted ? caughtAs(machine, exception, wanted) : exception.object;
      if (address === 0) return 0;
      journal.set(thread, "thrown", thread.thrown.slice(0, -1));
      journal.set(thread, "caught", [...thread.caught, exception]);
      return address;
    },
    __dl_end_catch() {
      const { thread } = machine;
      const exception = thread.caught.at(-1)!;
      journal.set(thread, "caught", thread.caught.slice(0, -1));
      if (exception.kept || thread.thrown.includes(exception) || thread.caught.includes(exception)) return;
      if (exception.destroy !== 0) machine.call(exception.destroy, [exception.object]);
      heap.free(exception.object);
    },
    __dl_resume() {
      machine.processor.stop = Stop.unwind;
    },
  };
}

/** Where `wanted` lies in a complete object of `type`. */
export function baseOffset(type: DataType | undefined, wanted: DataType): number | undefined {
  if (type === wanted) return 0;
  return type?.kind === "record" ? type.bases().find((base) => base.type === wanted)?.offset : undefined;
}

/** The address that a handler for `wanted` binds to, or 0 where it does not match. */
function caughtAs({ memory, heap }: Machine, { object, type }: CppException, wanted: DataType): number {
  const offset = baseOffset(type, wanted);
  if (offset !== undefined) return object + offset;
  if (type?.kind !== "pointer" || wanted.kind !== "pointer") return 0;
  const adjust = wanted.target().name === "void" ? 0 : baseOffset(type.target(), wanted.target());
  if (adjust === undefined) return 0;
  const pointer = memory.pointer(object, QUIET);
  if (adjust === 0 || pointer === 0) return object;
  const converted = heap.allocate(8, wanted);
  memory.store("ptr", converted, pointer + adjust, QUIET);
  return converted;
}
