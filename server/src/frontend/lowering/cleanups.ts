// What must run when control leaves a scope or a full-expression, by any way: destructors, mostly.
import type { Value } from "../../ir/ir";
import type { Block, GraphBuilder } from "./graph-builder";
import { FALSE, TRUE } from "./values";

/** One link of a chain that leads outwards. */
export interface Cleanup {
  readonly outer: Cleanup | undefined;
  readonly emit: () => void;
  readonly onlyOnThrow?: boolean | undefined;
  /** Of a temporary that outlives its full-expression. */
  readonly extended?: boolean;
  /** Where unwinding goes on from here. */
  landing?: Block;
}

export class Cleanups {
  innermost: Cleanup | undefined;
  /** Above zero within code that only some evaluations of the full-expression reach. */
  conditionalDepth = 0;

  constructor(
    private readonly graph: GraphBuilder,
    /** Emits the call that goes on unwinding in the caller. */
    private readonly resumeUnwinding: () => void,
  ) {}

  push(cleanup: Omit<Cleanup, "outer">): void {
    this.innermost = { ...cleanup, outer: this.innermost };
  }

  pushTemporary(destroy: () => void, extended: boolean): void {
    if (this.conditionalDepth === 0) {
      this.push({ emit: destroy, extended });
      return;
    }
    const { graph } = this;
    const isAlive = graph.newRegister("bool");
    graph.assign(isAlive, TRUE);
    const emit = (): void => {
      const [alive, after] = [graph.newBlock(), graph.newBlock()];
      graph.end({ op: "branch", condition: isAlive, whenTrue: alive.index, whenFalse: after.index }, alive);
      graph.assign(isAlive, FALSE);
      destroy();
      graph.enter(after);
    };
    this.push({ emit, extended });
  }

  private run(cleanup: Cleanup): void {
    const { innermost } = this;
    this.innermost = cleanup.outer;
    cleanup.emit();
    this.innermost = innermost;
  }

  /** Emits what lies between `from` and `target`, for a jump; the chain stays as it is. */
  leave(target: Cleanup | undefined, from = this.innermost): void {
    const kept = new Set<Cleanup>();
    for (let link = target; link; link = link.outer) kept.add(link);
    for (let link = from; link && !kept.has(link); link = link.outer) if (!link.onlyOnThrow) this.run(link);
  }

  /** Lowers a scope, at whose end all that it pushed is run. */
  scoped(lower: () => void): void {
    const mark = this.innermost;
    const { conditionalDepth } = this;
    this.conditionalDepth = 0;
    try {
      lower();
      if (this.innermost !== mark) this.leave(mark);
    } finally {
      this.innermost = mark;
      this.conditionalDepth = conditionalDepth;
    }
  }

  /** Lowers a full-expression, at whose end its temporaries die. */
  fullExpression<T extends Value | undefined>(lower: () => T): T {
    const mark = this.innermost;
    const value = lower();
    if (this.innermost === mark) return value;
    const result = (value && this.graph.stable(value)) as T;
    const extended: Cleanup[] = [];
    for (let link = this.innermost; link && link !== mark; link = link.outer) {
      if (link.extended) extended.unshift(link);
      else this.run(link);
    }
    this.innermost = mark;
    for (const { emit } of extended) this.push({ emit });
    return result;
  }

  /** Ends the current block by unwinding on through `cleanup`. */
  unwindThrough(cleanup: Cleanup | undefined): void {
    if (cleanup) {
      this.graph.jump(this.landingOf(cleanup));
      return;
    }
    this.resumeUnwinding();
    this.graph.end({ op: "unreachable" });
  }

  private landingOf(cleanup: Cleanup): Block {
    if (cleanup.landing) return cleanup.landing;
    const landing = (cleanup.landing = this.graph.newBlock());
    this.graph.aside(landing, () => {
      this.run(cleanup);
      this.unwindThrough(cleanup.outer);
    });
    return landing;
  }

  /** Where an exception from a call made now goes. */
  get unwindTarget(): number | undefined {
    return this.innermost && this.landingOf(this.innermost).index;
  }
}
