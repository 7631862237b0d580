// `sc_main` after its first `sc_start`: whether verification must follow it, and where it stands.
import type { Design } from "../design/design";
import type { Instruction, IrFunction } from "../ir/ir";
import { framePlanOf } from "../runtime/compile/frame-plan";
import type { Frame as MachineFrame } from "../runtime/thread";
import { bodyOf, liveAfter, savedRegister, waitsAt, type Frames, type Position } from "../symbolic/execution/frames";
import { scalar } from "../symbolic/execution/scalars";
import type { State } from "../symbolic/execution/state";
import { successorsOf } from "../runtime/compile/operands";
import { reportKind } from "../symbolic/library-types";
import type { TermTable } from "../symbolic/terms/term";
import { MAIN } from "./model-world";

/** From the outermost of the user's functions inwards. */
function framesOfMain({ simulation }: Design): MachineFrame[] {
  const frames = [...simulation.main.frames()].reverse();
  const first = frames.findIndex(({ routine }) => !routine.target.library);
  return first < 0 ? [] : frames.slice(first);
}

/** Whether some instructions can come to an assertion or an error, or simulate further. Where they call through a pointer, they can. */
function canAssert(instructions: readonly Instruction[], seen = new Set<IrFunction>()): boolean {
  return instructions.some((step) => {
    if (step.op !== "call") return step.op === "unmodelled";
    if (step.callee.kind === "indirect") return true;
    if (step.callee.kind === "virtual")
      return !step.callee.method.name.includes("~") && !isAccessor(step.callee.method.name);
    const { target } = step.callee;
    if (target.library) {
      const [first] = step.args;
      const report = reportKind(
        target.tags,
        first?.op === "const" && first.type !== "ptr" ? Number(first.value) : undefined,
      );
      return (
        (report !== undefined && report !== "message") ||
        target.intrinsic === "__dl_assert_fail" ||
        target.simpleName === "sc_start"
      );
    }
    return seen.size < seen.add(target).size && canAssert(instructionsOf(target), seen);
  });
}

const isAccessor = (method: string): boolean => method.startsWith("sc_core::");
const instructionsOf = (target: IrFunction): Instruction[] =>
  target.body().blocks.flatMap(({ instructions }) => instructions);

export function mainMatters(design: Design): boolean {
  return framesOfMain(design).some(({ routine, point }) => {
    if (routine.target.library) return false;
    const { blocks } = routine.body!;
    const { block, index } = framePlanOf(routine.body!).callAt(point);
    const later = new Set(successorsOf(blocks[block]!.terminator));
    for (const each of later) for (const target of successorsOf(blocks[each]!.terminator)) later.add(target);
    return canAssert([
      ...blocks[block]!.instructions.slice(index + 1),
      ...[...later].flatMap((each) => blocks[each]!.instructions),
    ]);
  });
}

/** A callback of the user's at the end of the simulation that can assert. */
export function assertingCallback({ program }: Design): IrFunction | undefined {
  return program
    .userFunctions()
    .find((each) => each.simpleName === "end_of_simulation" && canAssert(instructionsOf(each)));
}

/** Puts the waiting `sc_main` into a state, as if the executor had run it that far. */
export function adoptMain(design: Design, frames: Frames, state: State, table: TermTable): void {
  let position: Position | undefined;
  for (const { routine, point, base, registers } of framesOfMain(design)) {
    const frame = position ? frames.callee(position, routine.target, base) : frames.root(MAIN, routine.target, base);
    const plan = framePlanOf(bodyOf(frame));
    const { block, index } = plan.callAt(point);
    position = { frame, block, index };
    for (const register of liveAfter(position)) {
      const { type } = bodyOf(frame).registers[register]!;
      state.setFact(savedRegister(frame, register), scalar(table, type, registers[plan.saved.indexOf(register)] ?? 0));
    }
  }
  if (position) state.setFact(waitsAt(MAIN), table.constant(frames.idOf(position), 32));
}
