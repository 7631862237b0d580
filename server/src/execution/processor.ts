// The registers that generated code shares, and the stack that it runs on.
import type { AddressSpace } from "./address-space";
import type { Routine } from "./linker";
import { FIRST_ADDRESS, type Memory, QUIET } from "./memory";
import { Fault } from "./outcome";
import type { ScalarValue } from "../ir/scalars";
import { type Frame, NOT_STARTED } from "./thread";

/** Why the functions that are running save their frames and return. `tainted` stops only the caller, which then goes on. */
export const Stop = { none: 0, suspend: 1, unwind: 2, spill: 3, tainted: 4 } as const;
export type Stop = (typeof Stop)[keyof typeof Stop];

export interface StackChunk {
  readonly start: number;
  readonly end: number;
}

/** A stack grows by chunks, at rising addresses, so that thousands of threads take little room. */
export interface Stack {
  readonly threadId: number;
  readonly chunks: StackChunk[];
}

/** About what fits in the 8 MiB of a native stack. */
const DEEPEST_RECURSION = 200_000;
/** So many of the user's calls, with the library's between them, fit on JavaScript's stack. */
const NATIVE_DEPTH = 400;
const LARGEST_STACK = 256 << 20;

const overflow = () => new Fault("stack-overflow", "the stack overflows");

export class Processor {
  stop: Stop = Stop.none;
  /** Steps left until `refuel` is called. */
  fuel = 0;
  /** How often the user's loops have gone round in observed code. It wraps. */
  turns = 0;
  /** How many of the user's functions are under way. */
  depth = 0;
  /** A call deeper than this moves the frames to the heap first. */
  spillDepth = NATIVE_DEPTH;
  stackPointer = FIRST_ADDRESS;
  stack: Stack;
  /** The frames saved since the stop began. */
  innermost: Frame | undefined = undefined;
  outermost: Frame | undefined = undefined;
  private chunkStart = 0;
  private chunkEnd = 0;

  constructor(
    private readonly memory: Memory,
    private readonly space: AddressSpace,
    readonly transientStack: Stack,
    private readonly firstChunk: (threadId: number) => number,
    readonly refuel: () => void,
    /** For each depth, the id of the site that is running. A call sets its own before it reads it. */
    readonly sites: Int32Array = new Int32Array(DEEPEST_RECURSION + 2),
  ) {
    sites[0] = 0;
    this.stack = transientStack;
    this.useStack(transientStack, transientStack.chunks[0]!.start);
  }

  useStack(stack: Stack, stackPointer: number): void {
    if (stack === this.stack && stackPointer === this.stackPointer && this.chunkEnd !== 0) return;
    const { chunks } = stack;
    let index = chunks.length - 1;
    while (index >= 0 && chunks[index]!.start > stackPointer) index--;
    this.stack = stack;
    this.stackPointer = stackPointer;
    this.chunkStart = index < 0 ? 0 : chunks[index]!.start;
    this.chunkEnd = index < 0 ? 0 : chunks[index]!.end;
  }

  /** Makes a zeroed frame and returns its address. */
  enter(size: number): number {
    const base = this.reserve(size);
    const { memory } = this;
    if (size > 256 || memory.lines.recording) memory.fill(base, 0, size, QUIET);
    else for (let at = base - FIRST_ADDRESS, end = at + size; at < end; at += 8) memory.view.setFloat64(at, 0, true);
    return base;
  }

  /** Makes a frame that its function clears. */
  reserve(size: number): number {
    if (this.stackPointer + size >= this.chunkEnd) this.nextChunk(size);
    const base = this.stackPointer;
    this.stackPointer = base + size;
    return base;
  }

  /** Gives the innermost frame a larger size, and returns its address; undefined where there is no room. */
  grow(base: number, size: number): number | undefined {
    if (base === 0) return size === 0 ? 0 : this.reserve(size);
    if (base < this.chunkStart || base + size >= this.chunkEnd) return undefined;
    this.stackPointer = base + size;
    return base;
  }

  leave(base: number): void {
    if (base < this.chunkStart) this.useStack(this.stack, base);
    else this.stackPointer = base;
  }

  save(routine: Routine, point: number, base: number, registers: readonly ScalarValue[]): number {
    const { depth } = this;
    const frame: Frame = { routine, point, base, registers, depth, site: this.sites[depth]!, caller: undefined };
    if (this.outermost) this.outermost.caller = frame;
    else this.innermost = frame;
    this.outermost = frame;
    return 0;
  }

  /** Puts off a call until JavaScript's stack is empty. */
  spill(routine: Routine, args: readonly ScalarValue[]): number {
    if (this.depth >= DEEPEST_RECURSION) throw overflow();
    this.stop = Stop.spill;
    return this.save(routine, NOT_STARTED, 0, args);
  }

  limitNativeDepth(): void {
    this.spillDepth = Math.min(this.depth + NATIVE_DEPTH, DEEPEST_RECURSION);
  }

  /** The first chunk beyond an address that has room for a frame. */
  chunkAfter({ chunks, threadId }: Stack, address: number, size: number): StackChunk {
    let next = chunks.find(({ start, end }) => start > address && start + size < end);
    if (!next) {
      const first = this.firstChunk(threadId);
      const bytes = Math.max(size + first, first * 2 ** chunks.length);
      if (bytes > LARGEST_STACK) throw overflow();
      next = this.space.reserve(bytes, { kind: "stack", threadId });
      chunks.push(next);
    }
    return next;
  }

  private nextChunk(size: number): void {
    this.useStack(this.stack, this.chunkAfter(this.stack, this.stackPointer, size).start);
  }
}
