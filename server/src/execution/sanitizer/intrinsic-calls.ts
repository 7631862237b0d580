// Checks what an intrinsic is given: the room behind its pointers, its event, and any tainted value.
import type { Call, IrFunction } from "../../ir/ir";
import type { ScalarValue } from "../../ir/scalars";
import { entryOf, isOfKind } from "../../model/intrinsics";
import type { Routine } from "../linker";
import type { Intrinsic, Machine } from "../machine";
import { CALLER, FIRST_ADDRESS, QUIET } from "../memory";
import { holds, RoomCache } from "./bounds";
import type { Use } from "./faults";
import { roomAt } from "./rooms";
import type { Sanitizer } from "./sanitizer";
import { type Taint, type Taints, wholly } from "./taints";

const NONE: readonly never[] = [];

/** Whether it is an intrinsic that goes through the bytes which its arguments point to. */
export const takesBuffers = ({ intrinsic }: IrFunction): boolean =>
  intrinsic !== undefined && isOfKind(intrinsic, "bytes", "format", "print", "file");

/** The kernel knows an event by its address, and reads none of its bytes. */
export function withEventChecked(
  sanitizer: Sanitizer,
  { intrinsic: name }: IrFunction,
  intrinsic: Intrinsic,
): Intrinsic {
  if (name === undefined || !entryOf(name).onEvent) return intrinsic;
  const run = intrinsic as (event: number, delay: ScalarValue) => unknown;
  return (event: number, delay: ScalarValue) => {
    if (event >= FIRST_ADDRESS) sanitizer.load(event, 1, CALLER);
    return run(event, delay);
  };
}

/** One call in the code. It stands in for the intrinsic's routine, and is the sanitizer's `intrinsicCall` while that runs. */
export class IntrinsicCall {
  readonly target: IrFunction;
  /** What it does with the values and the bytes that it is given. */
  readonly purpose: Use;
  private readonly takesBuffers: boolean;
  private readonly rooms: readonly RoomCache[];
  private args: readonly ScalarValue[] = NONE;

  constructor(
    private readonly machine: Machine,
    private readonly routine: Routine,
    private readonly call: Call,
    private taints: Taints = NONE,
  ) {
    this.target = routine.target;
    this.purpose = isOfKind(this.target.intrinsic!, "print", "format") ? "output" : "argument";
    this.takesBuffers = takesBuffers(this.target);
    this.rooms = call.args.map(() => new RoomCache());
  }

  run(...args: ScalarValue[]): ScalarValue {
    const { sanitizer, tracking } = this.machine;
    const { routine, taints } = this;
    if (!sanitizer) return routine.run(...args);
    const ofResult = taints.length > 0 ? this.checkTaints(sanitizer) : undefined;
    if (ofResult || !this.takesBuffers) {
      const value = routine.run(...args);
      if (ofResult) tracking.returns(ofResult);
      return value;
    }
    this.args = args;
    sanitizer.intrinsicCall = this;
    try {
      return routine.run(...args);
    } finally {
      sanitizer.intrinsicCall = undefined;
      this.taints = NONE;
    }
  }

  /** For an argument that `printf` takes from its list. A bad pointer is a fault once it is followed. */
  addArgument(cell: number, taint: Taint): void {
    this.taints = Object.assign([...this.taints], { [this.args.length]: taint });
    this.args = [...this.args, this.machine.memory.pointer(cell, QUIET)];
  }

  /** It is about to access these bytes. */
  check(sanitizer: Sanitizer, address: number, size: number, use: Use): void {
    const index = this.args.indexOf(address);
    if (index < 0 || size === 0) return;
    const end = address + size;
    const cause = this.taints[index]?.cause;
    if (cause) return cause.kind === "unwritten" ? undefined : sanitizer.report(cause, use, 0, { start: address, end });
    const [argument, cache, named] = [this.call.args[index], this.rooms[index], this.call.rooms?.[index]];
    if (!this.call.site || argument?.type !== "ptr") return;
    const known = argument.op === "slot" ? argument.slot.type.size : named;
    if (known === undefined ? cache!.holds(this.machine, address, end - 1) : size <= known) return;
    const storage = sanitizer.storageAt(address);
    const found = storage && known === undefined ? roomAt(storage, address, 1) : undefined;
    if (found) cache!.remember(this.machine, found, storage!);
    const room = known === undefined ? found : { start: address, end: address + known };
    if (room && !holds(room, end - 1))
      sanitizer.report({ kind: "outside", storage, room }, use, 0, { start: address, end });
  }

  /** Returns the taint of its result. */
  private checkTaints(sanitizer: Sanitizer): Taint | undefined {
    const name = this.target.intrinsic!;
    if (isOfKind(name, "tracking")) return undefined;
    for (const { cause } of this.taints.filter((taint) => taint !== undefined)) {
      if (cause.kind === "unwritten" && isOfKind(name, "math")) return wholly(this.target.returns!, cause);
      const isFollowed = cause.kind === "dead" ? !this.takesBuffers : entryOf(name).onEvent !== undefined;
      if (cause.kind === "unwritten" || isFollowed)
        sanitizer.report(cause, name === "__dl_free" && isFollowed ? "free" : this.purpose, 0);
    }
    return undefined;
  }
}
