// Runs a program that has a `main` and no SystemC design, to check its iterators as a design's are.
import { entryOf } from "../../kernel/elaboration/design";
import type { Program } from "../../ir/ir";
import { installLibc } from "../../execution/libc";
import { Machine } from "../../execution/machine";
import { checkMemory } from "./tracker";
import { type Violation, violationIn, violationOf } from "./violation";

/** A few tenths of a second. */
const MOST_STEPS = 2_000_000;

/** With no arguments, input or files. Nothing counts once the run has gone past code that we cannot see. */
export function violationInMain(program: Program, poll: () => void): Violation | undefined {
  const main = program.findFunction("main");
  if (!main || main.library || entryOf(program)) return undefined;
  const machine = new Machine(program, { mode: "observed", poll });
  installLibc(machine);
  const { misuses } = checkMemory(machine);
  machine.stepLimit = MOST_STEPS;
  const argv = machine.heap.allocate(16);
  machine.memory.store("ptr", argv, machine.heap.allocate(1));
  const thread = machine.createThread();
  for (const entry of [...program.startUp(), main]) {
    machine.start(thread, entry, [1, argv]);
    const outcome = machine.run(thread);
    const violation = misuses.map(violationIn).find(Boolean) ?? violationOf(outcome);
    if (violation ?? outcome.kind !== "returned") return thread.skipped.length === 0 ? violation : undefined;
  }
  return undefined;
}
