// Untyped memory, the environment, and the ways in which a program ends itself.
import { decodeText, encodeText } from "../host";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { ScalarValue } from "../../ir/scalars";
import { assume } from "./assumptions";

/** Findings must not depend on who asks, and hold nothing of theirs; yet models count on these being set. */
const ANALYSED_ENVIRONMENT = ["HOME=/home/user", "PATH=/usr/bin:/bin", "USER=user"];

export function processIntrinsics(machine: Machine) {
  const { heap, memory } = machine;
  const malloc = (bytes: ScalarValue) => heap.allocate(Number(bytes), undefined, Number(bytes));
  return {
    malloc,
    realloc(old: number, bytes: ScalarValue) {
      const oldSize = heap.blockAt(old)?.allocation?.size ?? 0;
      const block = bytes === 0 && old !== 0 ? 0 : malloc(bytes);
      memory.copy(block, old, Math.min(oldSize, Number(bytes)));
      heap.free(old);
      return block;
    },

    __dl_first_environment() {
      const settings = (machine.observed ? ANALYSED_ENVIRONMENT : (machine.host.environment ?? [])).map(encodeText);
      const list = malloc(8 * settings.length + 8);
      for (const [index, setting] of settings.entries()) {
        const text = malloc(setting.length + 1);
        memory.setText(text, setting, QUIET);
        memory.store("ptr", list + 8 * index, text, QUIET);
      }
      return list;
    },

    __dl_assume(text: number) {
      const clause = memory.cString(text, Infinity, QUIET);
      if (assume(machine, clause) && !machine.observed) machine.print(2, `deltalens: assuming that ${clause}.\n`);
    },

    __dl_exit: (status: number) => machine.exit(status),
    abort: () => machine.fault("abort", "the model calls abort()"),
    __dl_assert_fail: (condition: number) =>
      machine.fault("assertion", decodeText(memory.cString(condition, Infinity, QUIET))),
    __dl_uncaught_exceptions: () => machine.thread.thrown.length,
    exit(status: number) {
      // Under analysis the run is over, and what destructors touch belongs to no process.
      for (let handler; !machine.observed && (handler = machine.journal.pop(machine.atExit));)
        machine.call(handler.destroy, [handler.object]);
      machine.exit(status);
    },
  };
}
