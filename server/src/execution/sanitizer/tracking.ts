// What checked code calls, as `Z`. It hands a running function over to its tracking variant, which alone carries taints.
//
// Code without taints is the rule, and pays only for looking at the shadow. A statement that is about to load a tainted
// value, or to take a pointer out of its array, throws instead, and its function goes on from that statement in the other
// variant. A tainted result stops the caller, which does the same.
import { type DataType, SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { Call, Fresh, IrFunction, Value } from "../../ir/ir";
import { framePlanOf } from "../../ir/frame-plan";
import { coerce, isWide, type ScalarValue } from "../../ir/scalars";
import type { Routine } from "../linker";
import type { Machine } from "../machine";
import { FIRST_ADDRESS, QUIET, storePointer } from "../memory";
import { Fault } from "../outcome";
import { Stop } from "../processor";
import { divisor, WIDE } from "../scalars";
import { type Frame, NOT_STARTED } from "../thread";
import { holds, type Step } from "./bounds";
import type { Use } from "./faults";
import { IntrinsicCall } from "./intrinsic-calls";
import { ofTruth, type Taint, type Taints, wholly } from "./taints";

/** `point` is a block, a resume point, a statement or `NOT_STARTED`. `registers` are all that the function has. */
export type TrackingCode = (
  point: number,
  base: number,
  registers: readonly ScalarValue[],
  taints: Taints,
  result: ScalarValue,
) => ScalarValue;

/** In place of a statement's number: the code takes care of taints itself. */
export const STAYS = -1;

const HANDOVER = new Error("a function goes on in its tracking variant");
const NO_TAINTS: Taints = [];
/** A handover takes as long as a hundred statements. A function that has had so many stays with its tracking variant. */
const MOST_HANDOVERS = 16;

export class Tracking {
  /** The taint of what a function has just returned, while `Stop.tainted` says so. */
  private result: Taint | undefined = undefined;
  private point = 0;

  constructor(private readonly machine: Machine) {}

  // Both variants.

  loading(address: number, size: number, site: number, point: number): number {
    const { memory, sanitizer } = this.machine;
    memory.requireAddress(address, size);
    if (sanitizer?.load(address, size, site) && point !== STAYS) this.handOver(point);
    return memory.loading(address, size, site);
  }

  stepping(base: number, index: number, step: Step, point: number): number {
    const { memory, sanitizer } = this.machine;
    const to = memory.stepping(base, index, step.element);
    if (!sanitizer || point === STAYS || sanitizer.bounds.staysInside(step, base, index, to)) return to;
    if (sanitizer.bounds.taintOf(step, base, index, to)) this.handOver(point);
    return to;
  }

  storePointer(index: number, pointer: number): void {
    const { memory, sanitizer } = this.machine;
    storePointer(memory.view, index, pointer);
    sanitizer?.locals.note(index + FIRST_ADDRESS, pointer);
  }

  /** The id of an object's virtual table. No observer hears of it. */
  tableOf(object: number): number {
    const table = this.machine.memory.pointer(object, QUIET);
    this.machine.sanitizer?.load(object, 8, 0);
    return table;
  }

  enter(size: number, routine?: Routine): number {
    const { processor, sanitizer } = this.machine;
    const start = processor.enter(size);
    sanitizer?.entered(start, size, routine);
    return start;
  }

  /** For a frame that has variables of the user's. `pointer` is the result, if that is one. */
  leave(start: number, pointer?: number): void {
    const { processor, sanitizer } = this.machine;
    const taint = sanitizer?.locals.leave(start, pointer);
    processor.leave(start);
    if (taint) this.returns(taint);
  }

  /** Signed numbers. The processor traps where the quotient does not fit, though the IR wraps. */
  divide({ type, operator }: Value & { op: "binary" }, left: ScalarValue, right: ScalarValue): ScalarValue {
    const overflows = right === -1 && left !== 0 && coerce(type, -left) === left;
    if (overflows && this.machine.sanitizer) throw new Fault("division-by-zero", "the least integer is divided by -1");
    if (isWide(type)) return operator === "div" ? WIDE[type].div(left, right) : WIDE[type].rem(left, right);
    const [a, b] = [left as number, divisor(right as number)];
    return (operator === "div" ? a / b : a % b) | 0;
  }

  declared(address: number, type: DataType): void {
    this.machine.sanitizer?.declared(address, type);
  }

  handedOut(block: number, isZeroed: boolean): void {
    this.machine.sanitizer?.handedOut(block, isZeroed);
  }

  /** Stands in for a function that is given a taint. */
  calling(routine: Routine, call: Call, taints: Taints): Pick<Routine, "target" | "run"> {
    if (routine.target.intrinsic !== undefined) return new IntrinsicCall(this.machine, routine, call, taints);
    return { target: routine.target, run: (...args) => this.call(routine, call, args, taints) };
  }

  private call(routine: Routine, call: Call, args: readonly ScalarValue[], taints: Taints): ScalarValue {
    const { sanitizer } = this.machine;
    const { target } = routine;
    if (!sanitizer || target.isUndefined || target.unseen) return routine.run(...args);
    const passed = taints.map((taint, index) => {
      if (target.library && isEnd(taint, args[index]!) && marksAnEnd(call, index)) return undefined;
      return this.seen(taint, 0);
    });
    if (!passed.some(Boolean)) return routine.run(...args);
    return routine.tracking()(NOT_STARTED, 0, args, passed, 0);
  }

  // From the usual variant to the other.

  /** The statement to go on from. */
  caught(error: unknown): number {
    if (error !== HANDOVER) throw error;
    this.machine.processor.stop = Stop.tainted;
    return this.point;
  }

  goOn(routine: Routine, point: number, base: number, registers: readonly ScalarValue[], result: ScalarValue) {
    if (!this.result) this.machine.processor.stop = Stop.none;
    if (++routine.handovers === MOST_HANDOVERS) this.stayTracking(routine);
    return routine.tracking()(point, base, registers, NO_TAINTS, result);
  }

  /** Goes on with a stopped frame that has taints, or whose callee has returned one. */
  resume({ routine, point, base, registers, taints }: Omit<Frame, "depth" | "site" | "caller">, result: ScalarValue) {
    const [values, all]: [ScalarValue[], (Taint | undefined)[]] = [[], []];
    framePlanOf(routine.body!).saved.forEach((register, position) => {
      values[register] = registers[position]!;
      all[register] = taints?.[position];
    });
    return routine.tracking()(point, base, values, all, result);
  }

  /** Takes the taint of the result that has just come. */
  received(): Taint | undefined {
    const { result } = this;
    if (!result) return undefined;
    this.result = undefined;
    this.machine.processor.stop = Stop.none;
    return result;
  }

  get hasResult(): boolean {
    return this.result !== undefined;
  }

  // The tracking variant.

  /** For a local that needs no address. */
  unwritten({ name, declaration, type, dataType }: Fresh & { kind: "register" }): Taint {
    const storage = { kind: "local", start: 0, size: 0, type: dataType, name, declaration } as const;
    return wholly(type, { kind: "unwritten", storage, address: 0 });
  }

  loaded(address: number, type: Scalar, site: number): Taint | undefined {
    const { sanitizer } = this.machine;
    return sanitizer?.shadow.isMarked(address, SCALAR_BYTES[type]) ? sanitizer.taintAt(address, type, site) : undefined;
  }

  stored(taint: Taint, address: number, type: Scalar, site: number): void {
    const { sanitizer } = this.machine;
    if (sanitizer?.shadow.isMarked(address, SCALAR_BYTES[type]) === false)
      sanitizer.marks.put(address, type, site > 0 ? this.seen(taint, site)! : taint);
  }

  /** For a pointer that has been moved by a constant, or by the library. */
  moved(taint: Taint | undefined, to: number, ofIndex?: Taint): Taint | undefined {
    if (ofIndex?.cause.kind === "unwritten") return wholly("ptr", ofIndex.cause);
    return taint?.cause.kind === "outside" && holds(taint.cause.room, to) ? undefined : taint;
  }

  stepped(step: Step, base: number, index: number, to: number, ofBase?: Taint, ofIndex?: Taint): Taint | undefined {
    const bounds = this.machine.sanitizer?.bounds;
    if (ofBase ?? ofIndex) return this.moved(ofBase, to, this.seen(ofIndex, step.element.stepSite?.id ?? 0));
    return !bounds || bounds.staysInside(step, base, index, to) ? undefined : bounds.taintOf(step, base, index, to);
  }

  /** The value that a condition has picked is as little known as that. */
  picked(ofCondition: Taint, condition: ScalarValue, type: Scalar): Taint | undefined {
    const taint = ofTruth(ofCondition, condition);
    return taint && wholly(type, taint.cause);
  }

  accesses({ cause }: Taint, address: number, size: number, use: Use, site: number): void {
    if (site === QUIET) return;
    const bytes = cause.kind === "unwritten" ? undefined : { start: address, end: address + size };
    this.machine.sanitizer?.report(cause, cause.kind === "unwritten" ? "address" : use, site, bytes);
  }

  decides(taint: Taint | undefined, within: IrFunction, site: number): void {
    if (taint?.cause.kind === "unwritten") this.machine.sanitizer?.report(taint.cause, useOfBranchIn(within), site);
  }

  /** The zero that stands for an unwritten divisor is about to end the run. */
  divides({ cause }: Taint, divisor: ScalarValue, site: number): void {
    if (cause.kind === "unwritten" && divisor === 0) this.machine.sanitizer?.report(cause, "divisor", site);
  }

  returns(taint: Taint): void {
    if (!this.machine.sanitizer) return;
    this.result = taint;
    this.machine.processor.stop = Stop.tainted;
  }

  /** For the frame that has just been saved. */
  keep(taints: Taints): void {
    if (taints.some(Boolean)) this.machine.processor.outermost!.taints = taints;
  }

  private handOver(point: number): never {
    this.point = point;
    throw HANDOVER;
  }

  private stayTracking(routine: Routine): void {
    if (!this.machine.sanitizer) return;
    const code = routine.tracking();
    routine.run = (...args) => code(NOT_STARTED, 0, args, NO_TAINTS, 0);
    routine.resume = (point, base, registers, result) => this.resume({ routine, point, base, registers }, result);
  }

  /** A read of a local that needs no address has no site of its own, and takes that of the first statement that has. */
  private seen(taint: Taint | undefined, site: number): Taint | undefined {
    const { sanitizer } = this.machine;
    if (taint?.cause.kind !== "unwritten" || taint.cause.read || !sanitizer) return taint;
    return { ...taint, cause: sanitizer.withRead(taint.cause, site) };
  }
}

const isEnd = (taint: Taint | undefined, pointer: ScalarValue): boolean =>
  taint?.cause.kind === "outside" && taint.cause.room.end === pointer;

/** Whether the argument is spelt as the end of a range, `a + n`, which the library only compares with. */
export function marksAnEnd({ args }: Call, index: number): boolean {
  const argument = args[index];
  return argument?.op === "element" && argument.reach === "end";
}

function useOfBranchIn({ library, owner }: IrFunction): Use {
  if (!library) return "branch";
  const tags = [owner ?? [], owner?.bases().map(({ type }) => type) ?? []].flat().flatMap((type) => type.tags);
  return tags.includes("signal") ? "signal" : tags.includes("stream_state") ? "output" : "argument";
}
