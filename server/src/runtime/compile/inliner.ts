// Copies the library's small functions into a body that runs often. The user's own functions keep their calls.
import type { BasicBlock, Body, Call, Instruction, IrFunction, Register, Site, Terminator, Value } from "../../ir/ir";
import { framePlanOf } from "./frame-plan";

/** The registers and slots of the original keep their places. */
export interface Inlined {
  readonly body: Body;
  /** For each call of the original, the block that goes on after it, once its result is in its register. */
  readonly after: ReadonlyMap<Call, number>;
}

/** In instructions and blocks. V8 stops optimising functions of some thousands. */
const LARGEST_CALLEE = 40;
const LARGEST_RESULT = 700;
const DEEPEST = 6;

const sizeOf = ({ blocks }: Body): number => blocks.reduce((sum, { instructions }) => sum + instructions.length + 1, 0);

/** A block whose number is not known until all before it have been written. */
interface Label {
  block: number;
}

/** One copy of a body. */
interface Copy {
  readonly registers: number;
  readonly frame: number;
  readonly depth: number;
  /** The user's call that all of it belongs to. */
  readonly site: Site | undefined;
  readonly unwind: Label | undefined;
  /** Undefined for the original. */
  readonly exit: { readonly label: Label; readonly result: number | undefined } | undefined;
}

/** `bodyOf` gives the bodies that may be copied in. */
export function inlined(original: Body, bodyOf: (callee: IrFunction) => Body | undefined): Inlined {
  return new Inliner(original, bodyOf).result();
}

class Inliner {
  private readonly registers: Register[];
  private frameSize: number;
  private size: number;
  private readonly after = new Map<Call, number>();
  /** Statements that name blocks are made last. */
  private readonly blocks: (() => BasicBlock)[] = [];
  private open: (() => Instruction)[] = [];

  constructor(
    private readonly original: Body,
    private readonly bodyOf: (callee: IrFunction) => Body | undefined,
  ) {
    this.registers = [...original.registers];
    this.frameSize = original.frameSize;
    this.size = sizeOf(original);
  }

  result(): Inlined {
    const { original, registers, after } = this;
    this.copy(original, { registers: 0, frame: 0, depth: 0, site: undefined, unwind: undefined, exit: undefined });
    return {
      body: { ...original, registers, frameSize: this.frameSize, blocks: this.blocks.map((make) => make()) },
      after,
    };
  }

  private copy(body: Body, copy: Copy): void {
    const labels = body.blocks.map((): Label => ({ block: -1 }));
    body.blocks.forEach(({ instructions, terminator }, index) => {
      labels[index]!.block = this.blocks.length;
      for (const instruction of instructions) {
        if (instruction.op === "call")
          this.call(instruction, copy, instruction.unwind === undefined ? copy.unwind : labels[instruction.unwind]);
        else this.open.push(() => movedInstruction(instruction, copy));
      }
      const { exit } = copy;
      if (terminator.op !== "return" || !exit) return this.close(() => movedTerminator(terminator, copy, labels));
      if (terminator.value && exit.result !== undefined) this.assign(exit.result, moved(terminator.value, copy));
      this.close(() => ({ op: "jump", target: exit.label.block }));
    });
  }

  private call(call: Call, copy: Copy, unwind: Label | undefined): void {
    const { callee } = call;
    const args = call.args.map((argument) => moved(argument, copy));
    const result = call.result === undefined ? undefined : call.result + copy.registers;
    const site = copy.site ?? call.site;
    const body = callee.kind === "direct" && copy.depth < DEEPEST ? this.bodyOf(callee.target) : undefined;
    const next: Label = { block: -1 };
    if (body && this.fits(body, args.length)) {
      this.enter(body, args, {
        registers: this.registers.length,
        frame: this.frameSize,
        depth: copy.depth + 1,
        site,
        unwind,
        exit: { label: next, result },
      });
    } else {
      const target = callee.kind === "indirect" ? { ...callee, pointer: moved(callee.pointer, copy) } : { ...callee };
      this.open.push(() => ({ op: "call", callee: target, args, result, site, unwind: unwind?.block }));
      if (copy.exit) return;
      this.close(() => ({ op: "jump", target: next.block }));
    }
    next.block = this.blocks.length;
    if (!copy.exit) this.after.set(call, next.block);
  }

  private fits(body: Body, argumentCount: number): boolean {
    const size = sizeOf(body);
    const isModelled = body.blocks.every(({ instructions }) => instructions.every(({ op }) => op !== "unmodelled"));
    return (
      isModelled &&
      body.parameterCount === argumentCount &&
      size <= LARGEST_CALLEE &&
      this.size + size <= LARGEST_RESULT
    );
  }

  private enter(body: Body, args: readonly Value[], copy: Copy): void {
    this.registers.push(...body.registers);
    this.frameSize += body.frameSize;
    this.size += sizeOf(body);
    args.forEach((argument, index) => this.assign(copy.registers + index, argument));
    // Registers and slots start at zero, also the second time round a loop.
    for (const index of framePlanOf(body).liveAtStart()) {
      if (index >= args.length)
        this.assign(copy.registers + index, { op: "const", type: body.registers[index]!.type, value: 0 });
    }
    if (body.frameSize > 0) {
      const address = moved({ op: "slot", type: "ptr", slot: { ...body.slots[0]!, offset: 0 } }, copy);
      this.open.push(() => ({ op: "zero", address, size: body.frameSize }));
    }
    const target = this.blocks.length + 1;
    this.close(() => ({ op: "jump", target }));
    this.copy(body, copy);
  }

  private assign(register: number, value: Value): void {
    this.open.push(() => ({ op: "assign", register, value }));
  }

  private close(terminator: () => Terminator): void {
    const { open } = this;
    this.blocks.push(() => ({ instructions: open.map((make) => make()), terminator: terminator() }));
    this.open = [];
  }
}

function moved(value: Value, copy: Copy): Value {
  if (!copy.exit) return value;
  const move = (part: Value) => moved(part, copy);
  switch (value.op) {
    case "register":
      return { ...value, index: value.index + copy.registers };
    case "slot":
      return { ...value, slot: { ...value.slot, offset: value.slot.offset + copy.frame } };
    case "load":
      return { ...value, address: move(value.address), site: copy.site };
    case "offset":
      return { ...value, base: move(value.base) };
    case "element":
      return { ...value, base: move(value.base), index: move(value.index) };
    case "unary":
    case "convert":
      return { ...value, operand: move(value.operand) };
    case "binary":
      return { ...value, left: move(value.left), right: move(value.right), site: copy.site };
    case "compare":
      return { ...value, left: move(value.left), right: move(value.right) };
    case "select":
      return {
        ...value,
        condition: move(value.condition),
        whenTrue: move(value.whenTrue),
        whenFalse: move(value.whenFalse),
      };
    case "dynamicCast":
    case "dynamicType":
      return { ...value, object: move(value.object) };
    case "const":
    case "global":
    case "function":
      return value;
  }
}

function movedInstruction(instruction: Exclude<Instruction, Call>, copy: Copy): Instruction {
  if (!copy.exit) return instruction;
  const { site } = copy;
  switch (instruction.op) {
    case "assign":
      return { ...instruction, register: instruction.register + copy.registers, value: moved(instruction.value, copy) };
    case "store":
      return { ...instruction, address: moved(instruction.address, copy), value: moved(instruction.value, copy), site };
    case "copy":
      return { ...instruction, to: moved(instruction.to, copy), from: moved(instruction.from, copy), site };
    case "zero":
      return { ...instruction, address: moved(instruction.address, copy) };
    case "tables":
      return { ...instruction, object: moved(instruction.object, copy) };
    case "unmodelled":
      return instruction;
  }
}

function movedTerminator(terminator: Terminator, copy: Copy, labels: readonly Label[]): Terminator {
  const at = (block: number) => labels[block]!.block;
  switch (terminator.op) {
    case "jump":
      return { ...terminator, target: at(terminator.target) };
    case "branch":
      return {
        ...terminator,
        condition: moved(terminator.condition, copy),
        whenTrue: at(terminator.whenTrue),
        whenFalse: at(terminator.whenFalse),
      };
    case "switch": {
      const cases = terminator.cases.map((each) => ({ ...each, target: at(each.target) }));
      return { ...terminator, value: moved(terminator.value, copy), cases, otherwise: at(terminator.otherwise) };
    }
    default:
      return terminator;
  }
}
