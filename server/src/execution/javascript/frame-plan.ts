// Where a function can stop, and which of its registers a stopped frame holds.
import type { Body, Call, Instruction, Terminator } from "../../ir/ir";
import { assignedBy, successorsOf, visitValues } from "./operands";

export interface ResumePoint {
  readonly call: Call;
  readonly block: number;
  readonly index: number;
}

/** Resume points are numbered after the blocks, so that one number says where to go on. */
export class FramePlan {
  private knownSaved: readonly number[] | undefined;
  private readonly points: ResumePoint[] = [];
  private readonly firstPoints: number[] = [];
  private readonly live = new Map<number, ReadonlySet<number>>();

  constructor(private readonly body: Body) {
    body.blocks.forEach(({ instructions }, block) => {
      this.firstPoints.push(body.blocks.length + this.points.length);
      instructions.forEach((call, index) => {
        if (call.op === "call") this.points.push({ call, block, index });
      });
    });
  }

  /** The registers whose values may pass a call, or enter a block. */
  get saved(): readonly number[] {
    return (this.knownSaved ??= readBeforeWritten(this.body));
  }

  get canStop(): boolean {
    return this.points.length > 0;
  }

  /** The number of the block's first call. Its others follow in order. */
  firstPointOf(block: number): number {
    return this.firstPoints[block]!;
  }

  callAt(point: number): ResumePoint {
    return this.points[point - this.body.blocks.length]!;
  }

  /** The registers that may be read after the call returns, before they are written. */
  liveAt(point: number): ReadonlySet<number> {
    let live = this.live.get(point);
    if (!live) this.live.set(point, (live = new Set(this.saved.filter((register) => this.isRead(register, point)))));
    return live;
  }

  /** The registers that may be read before they are first written. */
  liveAtStart(): number[] {
    return this.saved.filter((register) => this.isReadFrom(register, [{ block: 0, from: 0 }]));
  }

  private isRead(register: number, point: number): boolean {
    const { call, block, index } = this.callAt(point);
    return this.isReadFrom(register, call.result === register ? [] : [{ block, from: index + 1 }], call.unwind);
  }

  private isReadFrom(register: number, pending: { block: number; from: number }[], handler?: number): boolean {
    const seen = new Set<number>();
    const reach = (target: number | undefined) => {
      if (target === undefined || seen.has(target)) return;
      seen.add(target);
      pending.push({ block: target, from: 0 });
    };
    reach(handler);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { instructions, terminator } = this.body.blocks[next.block]!;
      let written = false;
      for (let at = next.from; at < instructions.length && !written; at++) {
        const instruction = instructions[at]!;
        if (reads(instruction, register)) return true;
        if (instruction.op === "call") reach(instruction.unwind);
        written = assignedBy(instruction) === register;
      }
      if (written) continue;
      if (reads(terminator, register)) return true;
      successorsOf(terminator).forEach(reach);
    }
    return false;
  }
}

function reads(statement: Instruction | Terminator, register: number): boolean {
  let found = false;
  visitValues(statement, (value) => {
    found ||= value.op === "register" && value.index === register;
  });
  return found;
}

/** The registers that some stretch without a call or a jump reads before it writes them. One pass finds these. */
function readBeforeWritten({ blocks, registers }: Body): number[] {
  const found = new Set<number>();
  const writtenIn = new Int32Array(registers.length);
  let stretch = 0;
  const read = (statement: Instruction | Terminator) => {
    visitValues(statement, (value) => {
      if (value.op === "register" && writtenIn[value.index] !== stretch) found.add(value.index);
    });
  };
  for (const { instructions, terminator } of blocks) {
    stretch++;
    for (const instruction of instructions) {
      read(instruction);
      if (instruction.op === "call") stretch++;
      const written = assignedBy(instruction);
      if (written !== undefined) writtenIn[written] = stretch;
    }
    read(terminator);
  }
  return [...found];
}

const plans = new WeakMap<Body, FramePlan>();

export function framePlanOf(body: Body): FramePlan {
  let plan = plans.get(body);
  if (!plan) plans.set(body, (plan = new FramePlan(body)));
  return plan;
}
