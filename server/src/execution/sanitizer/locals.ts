// The frames of the user's functions that have variables in memory, and the pointers that lead into them from elsewhere.
import { type Body, GAP_BYTES, type IrFunction } from "../../ir/ir";
import type { Routine } from "../linker";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { Dead, Storage } from "./faults";
import type { Sanitizer } from "./sanitizer";
import { Mark } from "./shadow";
import { type Taint, wholly } from "./taints";

/** One call that is under way. */
export interface LocalFrame {
  readonly start: number;
  readonly end: number;
  readonly body: Body;
  readonly owner: IrFunction;
  readonly outer: LocalFrame | undefined;
  /** Where the outermost starts. */
  readonly lowest: number;
  /** The latest cells outside it to which a pointer into it was written. */
  escapes: readonly number[];
}

/** A thread's main function may hand out pointers for ever. */
const MOST_ESCAPES = 32;
const NO_ESCAPES: readonly number[] = [];

export const hasVariables = ({ slots }: Body): boolean => slots.some(({ name }) => name !== undefined);

function localIn({ start, body, owner }: LocalFrame, address: number): Storage | undefined {
  const slot = body.slots.findLast(({ offset }) => start + offset <= address);
  if (!slot) return undefined;
  const { offset, type, name, declaration } = slot;
  return { kind: "local", start: start + offset, size: type.size, type, name, declaration, owner };
}

export class Locals {
  constructor(
    private readonly machine: Machine,
    private readonly sanitizer: Sanitizer,
  ) {}

  /** For a frame that has just been made. */
  enter(start: number, routine: Routine): void {
    const body = routine.body!;
    const { thread, journal } = this.machine;
    let outer = thread.locals;
    // A thread that has failed, or has been started anew, has left its frames behind.
    while (outer && outer.start >= start) outer = outer.outer;
    const end = start + body.frameSize;
    const frame = {
      start,
      end,
      body,
      owner: routine.target,
      outer,
      lowest: outer?.lowest ?? start,
      escapes: NO_ESCAPES,
    };
    thread.locals = journal.noted(thread, "locals", frame);
    for (const { name, offset, type } of body.slots)
      if (name !== undefined) this.sanitizer.shadow.fill(start + offset + type.size, GAP_BYTES, Mark.barred);
  }

  /** Its memory is soon used again, so the pointers into it are marked as well. Returns the taint of its `result`. */
  leave(start: number, result = 0): Taint | undefined {
    const { thread, journal, memory } = this.machine;
    const frame = thread.locals;
    if (frame?.start !== start) return undefined;
    thread.locals = journal.noted(thread, "locals", frame.outer);
    this.sanitizer.shadow.fill(start, frame.end - start, Mark.barred);
    for (const cell of frame.escapes) {
      const taint = this.dangling(frame, memory.pointer(cell, QUIET));
      if (taint && !this.sanitizer.shadow.isMarked(cell, 8)) this.sanitizer.marks.put(cell, "ptr", taint);
    }
    return this.dangling(frame, result);
  }

  /** Hears of each pointer that is written. */
  note(cell: number, pointer: number): void {
    const innermost = this.machine.thread.locals;
    if (innermost !== undefined && pointer < innermost.end && pointer >= innermost.lowest) this.escape(cell, pointer);
  }

  /** The variable around an address, or the one whose gap it is in. Without a thread's id, of the running one. */
  near(address: number, threadId: number | undefined): Storage | undefined {
    const frame = this.frameAt(address, threadId);
    return frame && localIn(frame, address);
  }

  private frameAt(address: number, threadId: number | undefined): LocalFrame | undefined {
    const { thread, threads } = this.machine;
    let frame = (threadId === undefined ? thread : threads[threadId])?.locals;
    while (frame && frame.start > address) frame = frame.outer;
    return frame && address < frame.end ? frame : undefined;
  }

  private escape(cell: number, pointer: number): void {
    const { processor, journal } = this.machine;
    const frame = this.frameAt(pointer, undefined);
    if (!frame || (cell >= frame.start && cell < processor.stackPointer) || frame.escapes.includes(cell)) return;
    journal.set(frame, "escapes", [cell, ...frame.escapes.slice(0, MOST_ESCAPES - 1)]);
  }

  private dangling(frame: LocalFrame, pointer: number): Taint | undefined {
    const storage = pointer >= frame.start && pointer < frame.end ? localIn(frame, pointer) : undefined;
    if (!storage) return undefined;
    const { sites, depth } = this.machine.processor;
    const cause: Dead = { kind: "dead", storage, released: this.sanitizer.now(sites[depth - 1]) };
    return wholly("ptr", cause);
  }
}
