// A sequential model ends with the first `sc_start`. This refuses a design whose `sc_main` still matters after that.
import type { Design } from "../../kernel/elaboration/design";
import { type Body, type IrFunction } from "../../ir/ir";
import { framePlanOf } from "../../ir/frame-plan";
import { successorsOf } from "../../ir/visitors";
import { addNew } from "../../base/sets";
import { isFailedAssertion } from "../../model/roles";
import { Refusal } from "../refusal";

export function checkRestOfMain({ simulation }: Design): void {
  const seen = new Set<IrFunction>();
  const check = (body: Body, firstBlock: number, firstIndex: number) => {
    const stretches = [{ block: firstBlock, from: firstIndex }];
    const reached = new Set<number>();
    for (const { block, from } of stretches) {
      const { instructions, terminator } = body.blocks[block]!;
      for (const step of instructions.slice(from)) {
        if (step.op !== "call" || step.callee.kind !== "direct") continue;
        const { target } = step.callee;
        if (target.tags.includes("starts")) throw new Refusal("a second sc_start", step.site?.node);
        if (isFailedAssertion(target)) throw new Refusal("an assertion after sc_start", step.site?.node);
        if (!target.library && addNew(seen, target)) check(target.body(), 0, 0);
      }
      for (const next of successorsOf(terminator)) if (addNew(reached, next)) stretches.push({ block: next, from: 0 });
    }
  };
  for (const { routine, point } of simulation.main.frames()) {
    if (routine.target.library) continue;
    const { block, index } = framePlanOf(routine.body!).callAt(point);
    check(routine.body!, block, index + 1);
  }
}
