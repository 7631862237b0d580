// A read-only view of a machine's state: as it is now, or as it was at the end of a run that has been rolled back.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import { lastStartingBy } from "../address-space";
import type { Allocation, Block } from "../heap";
import type { Mark } from "../journal";
import { LINE_BYTES } from "../lines";
import type { Machine } from "../machine";
import { FIRST_ADDRESS, loadScalar } from "../memory";
import type { ScalarValue } from "../../ir/scalars";
import { type Frame, Thread } from "../thread";

export interface LiveBlock {
  readonly start: number;
  readonly allocation: Allocation;
}

/** Reads are not observed, and give 0 outside the memory. */
export class MachineState {
  constructor(readonly machine: Machine) {}

  byte(address: number): number {
    const { memory } = this.machine;
    return address >= FIRST_ADDRESS && address < memory.end ? memory.view.getUint8(memory.inspecting(address, 1)) : 0;
  }

  load(type: Scalar, address: number): ScalarValue {
    const { memory } = this.machine;
    const inside = address >= FIRST_ADDRESS && address + 16 <= memory.end;
    return inside ? loadScalar(memory.view, type, memory.inspecting(address, SCALAR_BYTES[type])) : 0;
  }

  pointer(address: number): number {
    return this.load("ptr", address) as number;
  }

  blockAt(address: number): LiveBlock | undefined {
    const block = this.machine.heap.blockAt(address);
    return block?.allocation && { start: block.start, allocation: block.allocation };
  }

  /** The innermost frame of a thread that is not running. */
  frameOf(threadId: number): Frame | undefined {
    return this.machine.threads[threadId]?.frame;
  }
}

/** The cost of a small snapshot is part of what its taker counts. A larger one pays for being saved and compared. */
const FREE_LINES = 1000;
const STEPS_FOR_A_LINE = 4;

const scratch = new DataView(new ArrayBuffer(16));

/** Holds only what has changed since a mark, and so is valid while the machine is back at that mark. */
export class Snapshot extends MachineState {
  /** For each line that was written, where its bytes are in `contents`. */
  readonly lines = new Map<number, number>();
  /** The threads that have changed, by id. */
  readonly threads = new Map<number, Thread>();
  private readonly contents: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly blocks: Block[] = [];

  /** `changed` is `journal.changedSince(mark)`. */
  constructor(machine: Machine, mark: Mark, changed: ReadonlySet<object>) {
    super(machine);
    const { view } = machine.memory;
    const written = machine.memory.linesWrittenSince(mark);
    machine.spend(Math.max(0, written.size - FREE_LINES) * STEPS_FOR_A_LINE);
    this.contents = new Int32Array((written.size * LINE_BYTES) / 4);
    this.bytes = new Uint8Array(this.contents.buffer);
    let word = 0;
    for (const line of written) {
      this.lines.set(line, word * 4);
      for (let at = 0; at < LINE_BYTES; at += 4) this.contents[word++] = view.getInt32(line + at - FIRST_ADDRESS, true);
    }
    for (const object of changed) {
      if (object instanceof Thread) this.threads.set(object.id, Object.assign(new Thread(object.id, false), object));
      else if ("allocation" in object) this.blocks.push({ ...(object as Block) });
    }
    this.blocks.sort((a, b) => a.start - b.start);
  }

  /** The four bytes at a multiple of four. */
  word(address: number): number {
    const line = this.lines.get(address & -LINE_BYTES);
    const { memory } = this.machine;
    if (line === undefined) return memory.view.getInt32(memory.inspecting(address, 4), true);
    return this.contents[(line + (address & (LINE_BYTES - 1))) >> 2]!;
  }

  override byte(address: number): number {
    const line = this.lines.get(address & -LINE_BYTES);
    return line === undefined ? super.byte(address) : this.bytes[line + (address & (LINE_BYTES - 1))]!;
  }

  override load(type: Scalar, address: number): ScalarValue {
    const size = SCALAR_BYTES[type];
    for (let at = 0; at < size; at++) scratch.setUint8(at, this.byte(address + at));
    return loadScalar(scratch, type, 0);
  }

  override blockAt(address: number): LiveBlock | undefined {
    const block = lastStartingBy(this.blocks, address);
    if (!block || address >= block.start + block.capacity) return super.blockAt(address);
    return block.allocation && { start: block.start, allocation: block.allocation };
  }

  override frameOf(threadId: number): Frame | undefined {
    return this.threadOf(threadId)?.frame;
  }

  threadOf(threadId: number): Thread | undefined {
    return this.threads.get(threadId) ?? this.machine.threads[threadId];
  }
}
