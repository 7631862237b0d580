// Where a function can stop, and which of its registers a stopped frame holds.
import type { Body, Call } from "./ir";
import { livenessOf } from "./liveness";
import { assignedBy, type Step, visitValues } from "./visitors";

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

  /** Of blocks and resume points. */
  get pointCount(): number {
    return this.body.blocks.length + this.points.length;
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
    const { call, block } = this.callAt(point);
    return livenessOf(this.body).after(call, block);
  }
}

/** The registers that some stretch without a call or a jump reads before it writes them. One pass finds these. */
function readBeforeWritten({ blocks, registers }: Body): number[] {
  const found = new Set<number>();
  const writtenIn = new Int32Array(registers.length);
  let stretch = 0;
  const read = (statement: Step) => {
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
