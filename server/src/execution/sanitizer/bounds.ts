// Follows indices and pointer arithmetic. Leaving an array is no fault, but taints the pointer until it is back inside.
import type { Value } from "../../ir/ir";
import type { Extent } from "../../ir/layout";
import type { Block } from "../heap";
import type { Machine } from "../machine";
import type { Outside, Storage } from "./faults";
import { declaresArray, type Room, roomAt } from "./rooms";
import type { Sanitizer } from "./sanitizer";
import { type Taint, wholly } from "./taints";

export type Element = Value & { op: "element" };

export const holds = ({ start, end }: Extent, address: number): boolean => address >= start && address < end;

/** The room that one place in the code last had its pointer in. */
export class RoomCache {
  private start = 0;
  private end = 0;
  /** The room stands while this block has that allocation, or while the thread has those locals. */
  private block: Block | undefined = undefined;
  private life: object | undefined = undefined;

  holds({ thread }: Machine, from: number, to: number): boolean {
    if (from < this.start || from >= this.end || to < this.start || to >= this.end) return false;
    return this.block ? this.block.allocation === this.life : !this.life || this.life === thread.locals;
  }

  remember({ heap, thread: { locals } }: Machine, { start, end, isUniform }: Room, { kind }: Storage): void {
    if (!isUniform || (kind === "local" && !(locals && start >= locals.lowest && start < locals.end))) return;
    this.start = start;
    this.end = end;
    this.block = kind === "heap" ? heap.blockAt(start) : undefined;
    this.life = kind === "local" ? locals : this.block?.allocation;
  }
}

/** One step of a pointer in the code. */
export class Step {
  readonly room = new RoomCache();

  constructor(
    readonly element: Element,
    /** Nothing reads through its result, if that is the end of the room. */
    readonly mayEnd: boolean,
  ) {}
}

export class Bounds {
  constructor(
    private readonly machine: Machine,
    private readonly sanitizer: Sanitizer,
  ) {}

  /** A quick test, which says no where it is in doubt. */
  staysInside(step: Step, base: number, index: number, to: number): boolean {
    const { length, stride } = step.element;
    if (length !== undefined) return stride > 0 && index >= 0 && (index < length || (index === length && step.mayEnd));
    return step.room.holds(this.machine, base, to);
  }

  /** Of the pointer that a step comes to. */
  taintOf(step: Step, base: number, index: number, to: number): Taint | undefined {
    const { element, mayEnd } = step;
    const { length, stride, reach, stepSite } = element;
    if (index === 0 || stride === 0) return undefined;
    const size = Math.abs(stride);
    const { sanitizer } = this;
    const storage = sanitizer.storageAt(base);
    const declared = length === undefined ? undefined : { start: base, end: base + length * size };
    // A last member of one element, in raw storage, is how older code spells an array of any length.
    const isExact = declared && reach === "element" && (length! > 1 || (storage && declaresArray(storage, declared)));
    const room = isExact ? declared : storage ? this.roomOf(step, storage, base, to) : length! > 1 && declared;
    if (!room) return undefined;
    const target = isExact ? base + index * stride : to;
    if (holds(room, target) || (target === room.end && mayEnd)) return undefined;
    if (!declared && to < base && this.comesFromEnd(base, to, size)) return undefined;
    const made = { ...sanitizer.now(stepSite?.id), offset: target - room.start, stride: size };
    const cause: Outside = { kind: "outside", storage, room, step: made };
    return wholly("ptr", cause);
  }

  private roomOf(step: Step, storage: Storage, base: number, to: number): Extent {
    const { stride, reach } = step.element;
    const size = Math.abs(stride);
    // From a member back to its object, as `container_of` goes.
    if (size === 1 && reach === "end" && to < base) return { start: storage.start, end: storage.start + storage.size };
    const room = roomAt(storage, base, size);
    step.room.remember(this.machine, room, storage);
    return room;
  }

  /** An end that the library has come to, as `std::find` does, bears no taint. */
  private comesFromEnd(base: number, to: number, size: number): boolean {
    const storage = this.sanitizer.storageAt(base - size);
    const room = storage && roomAt(storage, base - size, size);
    return room?.end === base && room.isUniform && room.end - room.start > size && holds(room, to);
  }
}
