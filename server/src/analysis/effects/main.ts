// Follows `sc_main` from the `sc_start` in which it waits to any later one: what it changes on the way is no constant.
import type { Body, Instruction, IrFunction } from "../../ir/ir";
import { framePlanOf } from "../../ir/frame-plan";
import { NOT_STARTED, type Frame } from "../../execution/thread";
import { successorsOf } from "../../ir/visitors";
import { blocksAfter } from "../../ir/flow";
import type { Analysis } from "./analysis";
import { NOTHING, type Abstract, fitted } from "./values";

export function followMain(analysis: Analysis): void {
  const frames = [...(analysis.design.main?.frames() ?? [])];
  const starters = new Map<IrFunction, boolean>();
  /** What follows the last `sc_start`, the destructors of all modules above all, is no concern of any process. */
  let startsAgain = false;
  for (const frame of frames.toReversed()) {
    const { target, body } = frame.routine;
    if (target.library || !body || frame.point === NOT_STARTED) continue;
    const { block, index } = framePlanOf(body).callAt(frame.point);
    const later = blocksAfter(body, block);
    const starts = (at: number, from: number): boolean =>
      body.blocks[at]!.instructions.slice(from).some((step) => callsStart(step, starters));
    const within = new Set(
      [block, ...later].filter(
        (at) => startsAgain || [...blocksAfter(body, at), at].some((each) => later.has(each) && starts(each, 0)),
      ),
    );
    if (starts(block, index + 1)) within.add(block);
    if (within.size === 0) continue;
    startsAgain = true;
    const lastCall = (at: number): number =>
      body.blocks[at]!.instructions.findLastIndex((step) => callsStart(step, starters)) + 1;
    const isOutermost = frames.slice(frames.indexOf(frame) + 1).every(({ routine }) => routine.target.library);
    const ends = new Map(
      [...within].flatMap((at) =>
        isOutermost && !successorsOf(body.blocks[at]!.terminator).some((next) => within.has(next) && later.has(next))
          ? [[at, lastCall(at)] as const]
          : [],
      ),
    );
    analysis.root(target, registersOf(frame, body), {
      base: frame.base,
      block,
      index: index + 1,
      repeats: later.has(block),
      within,
      ends,
    });
  }
}

function registersOf(frame: Frame, body: Body): Abstract[] {
  const registers: Abstract[] = body.registers.map(() => NOTHING);
  framePlanOf(body).saved.forEach((register, i) => {
    registers[register] = fitted(frame.registers[i] ?? 0, body.registers[register]!.type);
  });
  return registers;
}

function callsStart(step: Instruction, starters: Map<IrFunction, boolean>): boolean {
  if (step.op !== "call" || step.callee.kind !== "direct") return false;
  const { target } = step.callee;
  if (target.library) return target.tags.includes("starts");
  if (!starters.has(target)) {
    starters.set(target, false);
    starters.set(
      target,
      target.body().blocks.some(({ instructions }) => instructions.some((each) => callsStart(each, starters))),
    );
  }
  return starters.get(target)!;
}
