// How WebAssembly keeps a call that has stopped: as a record in memory, which holds the same as a `Frame`.
//
// A thread's records lie one after the other, outermost first. Each has a place for each live register, and then a
// footer, by which its function is found from its end.
import { SCALAR_BYTES } from "../../ir/data-type";
import { framePlanOf } from "../../ir/frame-plan";
import { FIRST_ADDRESS, loadScalar, storeScalar } from "../memory";
import { type Frame, NOT_STARTED } from "../thread";
import type { Unit } from "./planner";

/** Offsets from a record's end. `point` is a frame's, and `frame` the stack pointer at the call. */
export const Footer = { code: -16, size: -12, point: -8, frame: -4 } as const;
const FOOTER_BYTES = 16;

/** The records of one function. */
export class RecordLayout {
  readonly size: number;
  /** Of the place for one register. */
  readonly stride: number;

  constructor(
    readonly unit: Unit,
    /** The index of its resumable variant, or of its direct one where it never waits. */
    readonly code: number,
  ) {
    const { body, plans } = unit;
    this.stride = body.registers.some(({ type }) => SCALAR_BYTES[type] > 8) ? 16 : 8;
    let most = body.parameterCount;
    plans.forEach((plan, block) => {
      if (plan!.kind !== "plain" || unit.guards.has(block)) most = Math.max(most, this.heldAt(block).length);
      if (plan!.kind === "model" || unit.waits.has(block))
        most = Math.max(most, this.heldAt(this.pointOf(block)).length);
    });
    // Unoptimised code keeps every register on the engine's stack, which the limit on records must also bound.
    this.size = FOOTER_BYTES + this.stride * Math.max(most, body.registers.length >> 3);
  }

  /** The point at which the call of a block is under way. */
  pointOf(block: number): number {
    return framePlanOf(this.unit.body).firstPointOf(block);
  }

  /** The registers in a record, in order. */
  heldAt(point: number): readonly number[] {
    const { body, liveness } = this.unit;
    if (point === NOT_STARTED) return Array.from({ length: body.parameterCount }, (_, index) => index);
    if (point < body.blocks.length) return [...liveness.atEntryOf(point)];
    const { call, block } = framePlanOf(body).callAt(point);
    const live = new Set(liveness.atEntryOf(this.unit.after(block)));
    live.delete(call.result ?? -1);
    if (call.unwind !== undefined) for (const register of liveness.atEntryOf(call.unwind)) live.add(register);
    return [...live];
  }

  /** Whether WebAssembly can go on from a frame. */
  resumes({ routine, point }: Frame): boolean {
    const { body, waits } = this.unit;
    return (
      routine === this.unit.routine && point >= body.blocks.length && waits.has(framePlanOf(body).callAt(point).block)
    );
  }

  write(view: DataView, end: number, { point, registers }: Frame, stackPointer: number): void {
    const { body } = this.unit;
    const { saved } = framePlanOf(body);
    const at = end - FIRST_ADDRESS;
    this.heldAt(point).forEach((register, index) =>
      storeScalar(
        view,
        body.registers[register]!.type,
        at - this.size + this.stride * index,
        registers[saved.indexOf(register)]!,
      ),
    );
    view.setInt32(at + Footer.code, this.code, true);
    view.setInt32(at + Footer.size, this.size, true);
    view.setInt32(at + Footer.point, point, true);
    view.setInt32(at + Footer.frame, stackPointer, true);
  }

  /** `site` is the latest that was announced. The stack pointer is that past the frame's slots. */
  read(view: DataView, end: number, caller: Frame | undefined, site: number): { frame: Frame; stackPointer: number } {
    const { body, routine, target } = this.unit;
    const plan = framePlanOf(body);
    const at = end - FIRST_ADDRESS;
    const point = view.getInt32(at + Footer.point, true);
    const start = view.getInt32(at + Footer.frame, true);
    const held = this.heldAt(point);
    const values = held.map((register, index) =>
      loadScalar(view, body.registers[register]!.type, at - this.size + this.stride * index),
    );
    const hasStarted = point !== NOT_STARTED;
    const slots = hasStarted ? body.frameSize : 0;
    const isOwn = hasStarted && !target.library;
    const ownSite = point < body.blocks.length ? site : (plan.callAt(point).call.site?.id ?? site);
    const frame: Frame = {
      routine: routine!,
      point,
      base: slots > 0 ? start : 0,
      registers: hasStarted ? plan.saved.map((register) => values[held.indexOf(register)] ?? 0) : values,
      depth: (caller?.depth ?? 0) + Number(isOwn),
      site: isOwn ? ownSite : (caller?.site ?? 0),
      caller,
    };
    return { frame, stackPointer: start + slots };
  }
}
