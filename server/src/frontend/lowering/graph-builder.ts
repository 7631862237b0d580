// Assembles the blocks, registers and frame of one function.
import type { DataType, Scalar, RecordType } from "../../ir/data-type";
import { reversePostorder } from "../../ir/flow";
import type { BasicBlock, Body, Fresh, Instruction, Label, Register, Slot, Terminator, Value } from "../../ir/ir";
import { nextBlocksOf, retargeted } from "../../ir/visitors";
import { alignUp } from "../semantics/classes/layout";
import type { Node } from "../syntax/ast";

export interface Block {
  readonly index: number;
  readonly labels: readonly Label[] | undefined;
  readonly instructions: (Instruction | (Fresh & { readonly op: "fresh" }))[];
  terminator: Terminator | undefined;
}

export type RegisterValue = Value & { op: "register" };

const FRAME_ALIGN = 16;

function close({ labels, instructions: steps, terminator = { op: "unreachable" } }: Block): BasicBlock {
  const instructions: Instruction[] = [];
  let fresh: (Fresh & { before: number })[] | undefined;
  for (const step of steps) {
    if (step.op === "fresh") (fresh ??= []).push({ ...step, before: instructions.length });
    else instructions.push(step);
  }
  return { labels, fresh, instructions, terminator };
}

export class GraphBuilder {
  private readonly blocks: Block[] = [];
  private readonly registers: Register[] = [];
  private readonly slots: Slot[] = [];
  /** The registers that are assigned again while a value that reads them may still be waiting. */
  private readonly mutable = new Set<number>();
  private frameSize = 0;
  /** Of the labelled statements that new blocks are part of. */
  labels: readonly Label[] | undefined = undefined;
  current: Block = this.newBlock();

  newBlock(): Block {
    const block = { index: this.blocks.length, labels: this.labels, instructions: [], terminator: undefined };
    this.blocks.push(block);
    return block;
  }

  newRegister(type: Scalar, variable?: { name: string | undefined; dataType: DataType | undefined }): RegisterValue {
    const index = this.registers.push({ type, ...variable }) - 1;
    if (variable) this.mutable.add(index);
    return { op: "register", type, index };
  }

  /** Where a reference is held in a register that stands for nothing else. */
  nameReference(address: Value, reference: Register["reference"]): void {
    if (address.op !== "register" || address.index === 0) return;
    const register = this.registers[address.index]!;
    if (register.name === undefined) this.registers[address.index] = { reference, ...register };
  }

  /** A parameter that is a reference. */
  newReference(reference: Register["reference"]): RegisterValue {
    return { op: "register", type: "ptr", index: this.registers.push({ type: "ptr", reference }) - 1 };
  }

  newSlot(type: DataType, align: number, name?: string, declaration?: Node, gap = 0): Value {
    const slot = { offset: alignUp(this.frameSize, Math.min(align, FRAME_ALIGN)), type, name, declaration };
    this.frameSize = slot.offset + type.size + gap;
    this.slots.push(slot);
    return { op: "slot", type: "ptr", slot };
  }

  emit(instruction: Instruction): void {
    this.current.instructions.push(instruction);
  }

  noteFresh(fresh: Fresh): void {
    this.current.instructions.push({ op: "fresh", ...fresh });
  }

  assign(register: RegisterValue, value: Value): void {
    this.emit({ op: "assign", register: register.index, value });
  }

  /** Ends the current block, and goes on in `next`: by default one that nothing reaches. */
  end(terminator: Terminator, next = this.newBlock()): void {
    this.current.terminator = terminator;
    this.current = next;
  }

  jump(target: Block, next?: Block): void {
    this.end({ op: "jump", target: target.index }, next);
  }

  /** Falls through into `block`. */
  enter(block: Block): void {
    this.jump(block, block);
  }

  /** Builds `block` on the side, and comes back. */
  aside<T>(block: Block, build: () => T): T {
    const resume = this.current;
    this.current = block;
    try {
      return build();
    } finally {
      this.current = resume;
    }
  }

  private isStable(value: Value): boolean {
    if (value.op === "register") return !this.mutable.has(value.index);
    if (value.op === "offset") return this.isStable(value.base);
    return value.op === "const" || value.op === "slot" || value.op === "global" || value.op === "function";
  }

  /** The value as it is now, whatever runs later. */
  stable(value: Value): Value {
    if (this.isStable(value)) return value;
    const register = this.newRegister(value.type);
    this.assign(register, value);
    return register;
  }

  /** The result of a downcast, in a register that says so. */
  narrowed(pointer: Value, pointsTo: RecordType): Value {
    const register = this.newRegister("ptr");
    this.registers[register.index] = { type: "ptr", pointsTo };
    this.assign(register, pointer);
    return register;
  }

  /** Evaluates operands in order. One is kept in a register only where a later one has effects. */
  inOrder<T>(operands: readonly T[], lower: (operand: T) => Value): Value[] {
    const lowered = operands.map((operand) => ({
      value: lower(operand),
      block: this.current,
      position: this.current.instructions.length,
    }));
    const { current } = this;
    const end = current.instructions.length;
    for (const each of lowered.toReversed()) {
      if ((each.block === current && each.position === end) || this.isStable(each.value)) continue;
      const register = this.newRegister(each.value.type);
      each.block.instructions.splice(each.position, 0, { op: "assign", register: register.index, value: each.value });
      each.value = register;
    }
    return lowered.map(({ value }) => value);
  }

  /** Puts the blocks in reverse postorder, without those that nothing reaches. */
  finish(parameterCount: number): Body {
    const closed = this.blocks.map(close);
    const order = reversePostorder((index) => nextBlocksOf(closed[index]!));
    const ordered = order.map((index) => closed[index]!);
    const numbers = new Map(order.map((index, position) => [index, position]));
    const to = (index: number): number => numbers.get(index)!;
    const blocks = ordered.map(({ labels, fresh, instructions, terminator }) => ({
      labels,
      fresh,
      instructions: instructions.map((each) =>
        each.op === "call" && each.unwind !== undefined ? { ...each, unwind: to(each.unwind) } : each,
      ),
      terminator: retargeted(terminator, to),
    }));
    return {
      parameterCount,
      registers: this.registers,
      slots: this.slots,
      frameSize: alignUp(this.frameSize, FRAME_ALIGN),
      blocks,
    };
  }
}
