// `sc_main` after its first `sc_start`: whether verification must follow it, and where it stands.
import type { Design } from "../../kernel/elaboration/design";
import { framePlanOf } from "../../ir/frame-plan";
import type { Frame as MachineFrame } from "../../execution/thread";
import { bodyOf, liveAfter, savedRegister, waitsAt, type Frames, type Position } from "../../execution/symbolic/frames";
import { scalar } from "../../execution/symbolic/scalars";
import type { State } from "../../execution/symbolic/state";
import type { Step } from "../../ir/visitors";
import { blocksAfter } from "../../ir/flow";
import type { TermTable } from "../../execution/symbolic/terms/term";
import { MAIN } from "./model-environment";
import { canAssert, canCrash } from "./unfollowed";

/** From the outermost of the user's functions inwards. */
function framesOfMain({ simulation }: Design): MachineFrame[] {
  const frames = [...simulation.main.frames()].reverse();
  const first = frames.findIndex(({ routine }) => !routine.target.library);
  return first < 0 ? [] : frames.slice(first);
}

/** Whether it can fail or simulate further. */
export function mainMatters(design: Design, countsCrashes: boolean): boolean {
  return framesOfMain(design).some(({ routine, point }) => {
    if (routine.target.library) return false;
    const { blocks } = routine.body!;
    const { block, index } = framePlanOf(routine.body!).callAt(point);
    const stepsIn = (at: number): Step[] => [...blocks[at]!.instructions, blocks[at]!.terminator];
    const steps = [...stepsIn(block).slice(index + 1), ...[...blocksAfter(routine.body!, block)].flatMap(stepsIn)];
    return canAssert(design.program, steps) || (countsCrashes && canCrash(steps));
  });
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
