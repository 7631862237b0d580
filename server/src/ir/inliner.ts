// Copies the library's small functions into a body that runs often. The user's own functions keep their calls.
import type { VirtualMethod } from "./data-type";
import type { BasicBlock, Body, Call, Instruction, IrFunction, Register, Terminator, Value } from "./ir";
import { livenessOf } from "./liveness";
import { moved, movedInstruction, movedTerminator, type Relocation } from "./relocation";

/**
 * The registers and slots of the original keep their places. The body clears its own frame, and each call that is left
 * is the only instruction of a block that ends in a jump.
 */
export interface Inlined {
  readonly body: Body;
  /** For each call of the original, the block that goes on after it, once its result is in its register. */
  readonly after: ReadonlyMap<Call, number>;
  /** By the block of a virtual call that is left, the overriders that were copied in, and so never get there. */
  readonly copiedOverriders: ReadonlyMap<number, readonly Overrider[]>;
}

/** What a virtual call reaches through any of these tables. */
export interface Overrider {
  readonly tables: readonly number[];
  readonly target: IrFunction;
  readonly adjust: number;
}

/** What is known of the callees. */
export interface Profile {
  /** Of those that may be copied in. */
  bodyOf(callee: IrFunction): Body | undefined;
  overridersOf(method: VirtualMethod): readonly Overrider[];
}

/** In instructions and blocks. V8 stops optimising functions of some thousands. */
const LARGEST_CALLEE = 40;
const LARGEST_RESULT = 900;
const DEEPEST = 8;

export const sizeOf = ({ blocks }: Body): number =>
  blocks.reduce((sum, { instructions }) => sum + instructions.length + 1, 0);

/** The table of the object at an address. */
export const tableAt = (object: Value, site?: Call["site"]): Value => ({
  op: "load",
  type: "ptr",
  address: object,
  quiet: true,
  site,
});

/** A block whose number is not known until all before it have been written. */
interface Label {
  block: number;
}

const newLabel = (): Label => ({ block: -1 });

/** One copy of a body. */
interface Copy extends Relocation {
  /** Where the slots of its callees begin. */
  readonly frameEnd: number;
  readonly depth: number;
  readonly unwind: Label | undefined;
  /** Undefined for the original. Without a label, its one block runs on into its caller's. */
  readonly exit: { readonly label: Label | undefined; readonly result: number | undefined } | undefined;
}

export function inlined(original: Body, profile: Profile): Inlined {
  return new Inliner(original, profile).result();
}

class Inliner {
  private readonly registers: Register[];
  private frameSize = 0;
  private size: number;
  private readonly after = new Map<Call, number>();
  private readonly copiedOverriders = new Map<number, readonly Overrider[]>();
  /** Statements that name blocks are made last. */
  private readonly blocks: (() => BasicBlock)[] = [];
  private open: (() => Instruction)[] = [];

  constructor(
    private readonly original: Body,
    private readonly profile: Profile,
  ) {
    this.registers = [...original.registers];
    this.size = sizeOf(original);
  }

  result(): Inlined {
    const { original, registers, after, copiedOverriders } = this;
    const nowhere = { site: undefined, unwind: undefined, exit: undefined };
    this.copy(original, { registers: 0, frame: 0, frameEnd: original.frameSize, depth: 0, ...nowhere });
    return {
      body: { ...original, registers, frameSize: this.frameSize, blocks: this.blocks.map((make) => make()) },
      after,
      copiedOverriders,
    };
  }

  private copy(body: Body, copy: Copy): void {
    const { exit } = copy;
    this.frameSize = Math.max(this.frameSize, copy.frameEnd);
    if (body.frameSize > 0) {
      const address = moved({ op: "slot", type: "ptr", slot: { ...body.slots[0]!, offset: 0 } }, copy);
      this.open.push(() => ({ op: "zero", address, size: body.frameSize }));
    }
    const labels = body.blocks.map(newLabel);
    body.blocks.forEach(({ instructions, terminator }, index) => {
      if (!exit || exit.label) this.place(labels[index]!);
      for (const instruction of instructions) {
        if (instruction.op === "call")
          this.call(instruction, copy, instruction.unwind === undefined ? copy.unwind : labels[instruction.unwind]);
        else this.open.push(() => movedInstruction(instruction, copy));
      }
      if (terminator.op !== "return" || !exit)
        return this.close(() => movedTerminator(terminator, copy, (block) => labels[block]!.block));
      if (terminator.value && exit.result !== undefined) this.assign(exit.result, moved(terminator.value, copy));
      if (exit.label) this.jump(exit.label);
    });
  }

  private call(original: Call, copy: Copy, unwind: Label | undefined): void {
    const { callee, args, result, site } = original;
    const call: Call = {
      op: "call",
      callee: callee.kind === "indirect" ? { ...callee, pointer: moved(callee.pointer, copy) } : { ...callee },
      args: args.map((argument) => moved(argument, copy)),
      result: result === undefined ? undefined : result + copy.registers,
      site: copy.site ?? site,
    };
    const body = callee.kind === "direct" ? this.copiable(callee.target, call, copy) : undefined;
    if (body) this.enter(body, call, copy, unwind);
    else if (callee.kind === "virtual") this.dispatch(callee.method, call, copy, unwind);
    else this.keep(call, unwind);
    if (copy.exit) return;
    const next = newLabel();
    this.place(next);
    this.after.set(original, next.block);
  }

  /** Tests the object's table for the overriders that have run, and keeps the call for all others. */
  private dispatch(method: VirtualMethod, call: Call, copy: Copy, unwind: Label | undefined): void {
    const [object, ...rest] = call.args;
    const known = this.profile.overridersOf(method).flatMap((overrider) => {
      const body = this.copiable(overrider.target, call, copy);
      return body ? { ...overrider, body, label: newLabel() } : [];
    });
    if (known.length === 0) return this.keep(call, unwind);
    const [other, next] = [newLabel(), newLabel()];
    this.close(() => ({
      op: "switch",
      value: tableAt(object!, call.site),
      cases: known.flatMap(({ tables, label }) => tables.map((value) => ({ value, target: label.block }))),
      otherwise: other.block,
    }));
    for (const { body, adjust, label } of known) {
      this.place(label);
      const self: Value = adjust === 0 ? object! : { op: "offset", type: "ptr", base: object!, bytes: adjust };
      this.enter(body, { ...call, args: [self, ...rest] }, copy, unwind);
      this.jump(next);
    }
    this.place(other);
    this.copiedOverriders.set(other.block, known);
    this.keep(call, unwind, next);
  }

  private keep(call: Call, unwind: Label | undefined, next = newLabel()): void {
    this.place(newLabel());
    this.open.push(() => ({ ...call, unwind: unwind?.block }));
    this.jump(next);
    this.place(next);
  }

  /** Counts what it returns against the size of the result. */
  private copiable(callee: IrFunction, { args }: Call, { depth }: Copy): Body | undefined {
    const body = depth < DEEPEST ? this.profile.bodyOf(callee) : undefined;
    if (body?.parameterCount !== args.length) return undefined;
    const size = sizeOf(body);
    if (size > LARGEST_CALLEE || this.size + size > LARGEST_RESULT) return undefined;
    if (body.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "unmodelled"))) return undefined;
    this.size += size;
    return body;
  }

  private enter(body: Body, { args, result, site }: Call, caller: Copy, unwind: Label | undefined): void {
    const registers = this.registers.length;
    this.registers.push(...body.registers);
    args.forEach((argument, index) => this.assign(registers + index, argument));
    // Registers start at zero, also the second time round a loop.
    for (const index of livenessOf(body).zeroed)
      this.assign(registers + index, { op: "const", type: body.registers[index]!.type, value: 0 });
    const isStraight = body.blocks.length === 1 && body.blocks[0]!.terminator.op === "return";
    const label = isStraight ? undefined : newLabel();
    const { frameEnd: frame, depth } = caller;
    const frameEnd = frame + body.frameSize;
    this.copy(body, { registers, frame, frameEnd, depth: depth + 1, site, unwind, exit: { label, result } });
    if (label) this.place(label);
  }

  private assign(register: number, value: Value): void {
    this.open.push(() => ({ op: "assign", register, value }));
  }

  /** What is written next starts a block. */
  private place(label: Label): void {
    if (this.open.length > 0) this.jump(label);
    label.block = this.blocks.length;
  }

  private jump(label: Label): void {
    this.close(() => ({ op: "jump", target: label.block }));
  }

  private close(terminator: () => Terminator): void {
    const { open } = this;
    this.blocks.push(() => ({ instructions: open.map((make) => make()), terminator: terminator() }));
    this.open = [];
  }
}
