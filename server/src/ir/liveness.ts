// Which registers of a function hold a value that is still to be read.
import type { Body, Call, Instruction } from "./ir";
import { assignedBy, type Step, successorsOf, visitValues } from "./visitors";

class Liveness {
  private readonly atEntry: Set<number>[];
  private readonly afterCalls = new Map<Instruction, ReadonlySet<number>>();

  constructor(private readonly body: Body) {
    this.atEntry = body.blocks.map(() => new Set());
    for (let changed = true; changed;) {
      changed = false;
      for (let block = body.blocks.length - 1; block >= 0; block--) {
        const live = this.walk(block);
        changed ||= live.size > this.atEntry[block]!.size;
        this.atEntry[block] = live;
      }
    }
  }

  /** The registers, other than parameters, that count on being zero at first. */
  get zeroed(): number[] {
    return [...this.atStart].filter((register) => register >= this.body.parameterCount);
  }

  /** The parameters that are used, and the registers that count on being zero at first. */
  get atStart(): ReadonlySet<number> {
    return this.atEntry[0]!;
  }

  atEntryOf(block: number): ReadonlySet<number> {
    return this.atEntry[block]!;
  }

  /** Before the instruction of that index, or before the terminator. */
  isLiveBefore(register: number, block: number, position: number): boolean {
    return this.walk(block, undefined, position).has(register);
  }

  /** Those that must outlast a call of the block, for the code after it or for its handler. */
  after(call: Call, block: number): ReadonlySet<number> {
    if (!this.afterCalls.has(call)) {
      this.walk(block, (instruction, live) => {
        if (instruction.op === "call") this.afterCalls.set(instruction, new Set(live));
      });
    }
    return this.afterCalls.get(call)!;
  }

  /** Those whose values must outlast one of the instructions that `matters`. */
  across(matters: (instruction: Instruction) => boolean): Set<number> {
    const kept = new Set<number>();
    this.body.blocks.forEach((_, block) =>
      this.walk(block, (instruction, live) => {
        if (matters(instruction)) for (const register of live) kept.add(register);
      }),
    );
    return kept;
  }

  /** The assignments of values that nothing reads. */
  deadAssignments(): Set<Instruction> {
    const dead = new Set<Instruction>();
    this.body.blocks.forEach((_, block) =>
      this.walk(block, (instruction, _live, isRead) => {
        if (instruction.op === "assign" && !isRead) dead.add(instruction);
      }),
    );
    return dead;
  }

  private walk(
    block: number,
    visit?: (instruction: Instruction, live: ReadonlySet<number>, isRead: boolean) => void,
    from = 0,
  ): Set<number> {
    const { instructions, terminator } = this.body.blocks[block]!;
    const live = new Set<number>();
    const join = (target: number) => this.atEntry[target]!.forEach((register) => live.add(register));
    const read = (statement: Step) =>
      visitValues(statement, (value) => {
        if (value.op === "register") live.add(value.index);
      });
    successorsOf(terminator).forEach(join);
    read(terminator);
    for (const instruction of instructions.slice(from).reverse()) {
      const isRead = live.delete(assignedBy(instruction) ?? -1);
      if (instruction.op === "call" && instruction.unwind !== undefined) join(instruction.unwind);
      visit?.(instruction, live, isRead);
      read(instruction);
    }
    return live;
  }
}

export type { Liveness };

const known = new WeakMap<Body, Liveness>();

export function livenessOf(body: Body): Liveness {
  let liveness = known.get(body);
  if (!liveness) known.set(body, (liveness = new Liveness(body)));
  return liveness;
}

export function withoutDeadAssignments(body: Body): Body {
  const dead = livenessOf(body).deadAssignments();
  const blocks = body.blocks.map((block) => ({
    ...block,
    instructions: block.instructions.filter((instruction) => !dead.has(instruction)),
  }));
  return { ...body, blocks };
}
