// Facts about one function's control flow that hold for every call: an order of its blocks, and its live registers.
import type { BasicBlock, Body, Instruction, IrFunction, Terminator, Value } from "../../ir/ir";
import { assignedBy, operandsOf, partsOf, successorsOf } from "../javascript/operands";

export type Step = Instruction | Terminator;

function nextBlocksOf({ instructions, terminator }: BasicBlock): number[] {
  const handlers = instructions.flatMap((each) => (each.op === "call" ? (each.unwind ?? []) : []));
  return [...successorsOf(terminator), ...handlers];
}

/** Every value in a step's trees. */
export function valuesOf(step: Step): Value[] {
  const values = [...operandsOf(step)];
  for (const value of values) values.push(...partsOf(value));
  return values;
}

export const stepsOf = (target: IrFunction): Step[] =>
  target.body().blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);

/** Those that control can come to from the end of a block. Handlers do not count. */
export function blocksAfter({ blocks }: Body, block: number): Set<number> {
  const reached = new Set(successorsOf(blocks[block]!.terminator));
  for (const each of reached) for (const target of successorsOf(blocks[each]!.terminator)) reached.add(target);
  return reached;
}

const bit = (register: number): bigint => 1n << BigInt(register);

function liveBefore(step: Step, after: bigint): bigint {
  const assigned = assignedBy(step);
  let live = assigned === undefined ? after : after & ~bit(assigned);
  for (const value of valuesOf(step)) if (value.op === "register") live |= bit(value.index);
  return live;
}

class Flow {
  /** The reachable blocks, each before those that it leads to, loops aside. */
  readonly order: readonly number[];
  /** Each block's place in `order`. */
  readonly rank: number[] = [];
  /** For the head of a loop, the rank of the last block that leads back to it. */
  readonly loopEnd = new Map<number, number>();
  private liveIn: bigint[] | undefined;

  constructor(private readonly body: Body) {
    const successors = body.blocks.map(nextBlocksOf);
    const finished: number[] = [];
    const seen = new Set([0]);
    for (const stack = [{ block: 0, left: [...successors[0]!] }]; stack.length > 0;) {
      const next = stack.at(-1)!.left.pop();
      if (next === undefined) finished.push(stack.pop()!.block);
      else if (!seen.has(next)) {
        seen.add(next);
        stack.push({ block: next, left: [...successors[next]!] });
      }
    }
    this.order = finished.reverse();
    this.order.forEach((block, rank) => (this.rank[block] = rank));
    for (const [rank, block] of this.order.entries()) {
      for (const target of successors[block]!) if (this.rank[target]! <= rank) this.loopEnd.set(target, rank);
    }
  }

  /** The registers that may be read, before they are assigned, from an instruction on. Handlers do not count. */
  liveAt(block: number, index: number): number[] {
    const live = this.liveFrom(block, index, (this.liveIn ??= this.solveLiveness()));
    return this.body.registers.flatMap((_, register) => (live & bit(register) ? [register] : []));
  }

  private liveFrom(block: number, index: number, liveIn: readonly bigint[]): bigint {
    const { instructions, terminator } = this.body.blocks[block]!;
    const atEnd = successorsOf(terminator).reduce((live, target) => live | liveIn[target]!, 0n);
    return [...instructions.slice(index), terminator].reduceRight((live, step) => liveBefore(step, live), atEnd);
  }

  private solveLiveness(): bigint[] {
    const liveIn = this.body.blocks.map(() => 0n);
    for (let changed = true; changed; changed &&= this.loopEnd.size > 0) {
      changed = false;
      for (const block of this.order.toReversed()) {
        const live = this.liveFrom(block, 0, liveIn);
        changed ||= live !== liveIn[block];
        liveIn[block] = live;
      }
    }
    return liveIn;
  }
}

const flows = new WeakMap<Body, Flow>();

export function flowOf(body: Body): Flow {
  let flow = flows.get(body);
  if (!flow) flows.set(body, (flow = new Flow(body)));
  return flow;
}
