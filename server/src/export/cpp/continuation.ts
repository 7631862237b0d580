// Makes functions of what is left of `sc_main` and its callees, which stand in their first `sc_start`.
import type { Design } from "../../kernel/elaboration/design";
import type { BasicBlock, Body, Instruction, IrFunction, Value } from "../../ir/ir";
import { framePlanOf } from "../../ir/frame-plan";
import type { Frame } from "../../execution/thread";
import { retargeted } from "../../ir/visitors";
import { placed } from "./settled-values";
import { startOfImage } from "./image";
import { directCall, type Routine } from "./routine";
import type { Specialiser } from "./specialiser";

/** Carries out the `sc_start` that elaboration ended in. */
const FIRST_START: IrFunction = {
  id: 0,
  name: "sc_start",
  simpleName: "sc_start",
  library: true,
  intrinsic: "__dl_first_start",
  isUndefined: false,
  owner: undefined,
  isConst: false,
  returns: undefined,
  tags: [],
  declaration: undefined,
  body() {
    throw new Error("An intrinsic has no body.");
  },
};

/** The routine that finishes the program and returns its status. */
export function restOfProgram(design: Design, specialiser: Specialiser): Routine {
  let inner = FIRST_START;
  for (const frame of design.simulation.main.frames())
    inner = specialiser.continuation(frame.routine.target, resumed(design, frame, inner), frame.base);
  return inner as Routine;
}

/** The frame's body, with a new entry that restores its registers and finishes the call at which it stands. */
function resumed(design: Design, frame: Frame, inner: IrFunction): Body {
  const body = frame.routine.body!;
  const plan = framePlanOf(body);
  const { call, block, index } = plan.callAt(frame.point);
  const restoring = plan.saved.flatMap((register, position): Instruction[] => {
    if (!plan.liveAt(frame.point).has(register)) return [];
    const [{ type }, saved] = [body.registers[register]!, frame.registers[position]!];
    const isAddress = type === "ptr" && saved >= startOfImage(design);
    const value: Value = isAddress ? placed(Number(saved)) : { op: "const", type, value: saved };
    return [{ op: "assign", register, value }];
  });
  const { instructions, terminator } = body.blocks[block]!;
  const finishing = { ...directCall(inner, [], call.result), unwind: call.unwind, site: call.site };
  const entry = { instructions: [...restoring, finishing, ...instructions.slice(index + 1)], terminator };
  return { ...body, parameterCount: 0, slots: [], blocks: [entry, ...body.blocks].map(renumbered) };
}

/** For a body that has one block more at its start. */
function renumbered({ instructions, terminator }: BasicBlock): BasicBlock {
  return {
    instructions: instructions.map((step) =>
      step.op === "call" && step.unwind !== undefined ? { ...step, unwind: step.unwind + 1 } : step,
    ),
    terminator: retargeted(terminator, (target) => target + 1),
  };
}
