// One function of the exported program: a function of the IR, a copy of it for some objects, or a dispatcher.
import type { Scalar } from "../../ir/data-type";
import type { Body, Call, IrFunction, Value } from "../../ir/ir";
import type { Node } from "../../frontend/syntax/ast";
import { stemOf } from "../escaping";

/** All of its calls are direct ones, of other routines or of intrinsics. */
export class Routine implements IrFunction {
  readonly simpleName: string;
  readonly intrinsic = undefined;
  readonly isUndefined = false;
  readonly owner = undefined;
  readonly isConst = false;
  readonly tags: IrFunction["tags"];
  readonly library: boolean;
  readonly declaration: IrFunction["declaration"];

  code: Body | undefined;
  /** What it always returns, where that is settled. */
  result: Value | undefined;
  /** Whether a call does nothing but give `result`. */
  isPure = false;
  /** All the objects that it is called on, where those are known. */
  readonly selves: number[] = [];
  inlined = false;
  throws = false;
  waits = false;
  /** Whether it has anything to do after a wait, which makes it a state machine. */
  hasFrame = false;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly returns: Scalar | undefined,
    /** The user's code that first led to it. */
    readonly cause: Node | undefined,
    source?: IrFunction,
  ) {
    this.simpleName = `${stemOf(source ? `${source.owner?.simpleName ?? ""} ${source.simpleName}` : name)}_f${id}`;
    this.tags = source?.tags ?? [];
    this.library = source?.library ?? true;
    this.declaration = source?.declaration;
  }

  body(): Body {
    return this.code!;
  }

  *calls(): Generator<Call> {
    for (const { instructions } of this.body().blocks)
      for (const step of instructions) if (step.op === "call") yield step;
  }
}

export const targetOf = ({ callee }: Call): IrFunction => (callee as { target: IrFunction }).target;

export const directCall = (target: IrFunction, args: readonly Value[], result?: number): Call => ({
  op: "call",
  callee: { kind: "direct", target },
  args,
  result,
});
