// What code that announces its accesses tells the sanitizer besides, and how it hands over to its tracking variant.
import { framePlanOf } from "../../ir/frame-plan";
import { type Body, type Call, type Fresh, type IrFunction, isSiteless } from "../../ir/ir";
import { livenessOf } from "../../ir/liveness";
import { Stop } from "../processor";
import { hasVariables } from "../sanitizer/locals";
import { IntrinsicCall, takesBuffers } from "../sanitizer/intrinsic-calls";
import { marksAnEnd } from "../sanitizer/tracking";
import { unwrittenPartsOf } from "../sanitizer/unwritten-parts";
import type { ExpressionWriter } from "./expressions";
import type { Imports } from "./imports";

export class Checks {
  /** Statements are numbered after the blocks and the resume points. */
  private readonly firstPoints: number[] = [];
  private readonly hasVariables: boolean;
  private meetsUnwritten = false;

  constructor(
    private readonly target: IrFunction,
    private readonly body: Body,
    private readonly expressions: ExpressionWriter,
    private readonly imports: Imports,
  ) {
    let point = framePlanOf(body).pointCount;
    for (const { instructions } of body.blocks) {
      this.firstPoints.push(point);
      point += instructions.length + 1;
    }
    this.hasVariables = !isSiteless(target) && hasVariables(body);
  }

  pointOf(block: number, position: number): number {
    return this.firstPoints[block]! + position;
  }

  enter(): string {
    return `Z.enter(${this.body.frameSize}${this.hasVariables ? ",self" : ""})`;
  }

  leave(): string | undefined {
    return this.hasVariables ? `Z.leave(fp${this.target.returns === "ptr" ? ",v" : ""});` : undefined;
  }

  before(block: number, position: number): string {
    const point = (this.expressions.point = this.pointOf(block, position));
    const isUnwritten = this.unwrittenRegisters(block, position).length > 0;
    this.meetsUnwritten ||= isUnwritten;
    const code = this.storage(block, position);
    return isUnwritten ? `${code}pc=${point};R.stop=${Stop.tainted};break save;` : code;
  }

  /** Notes the memory whose life begins there. */
  storage(block: number, position: number): string {
    const { expressions, imports } = this;
    let code = "";
    for (const fresh of this.body.blocks[block]!.fresh ?? []) {
      if (fresh.before !== position || fresh.kind === "register") continue;
      const address = expressions.value(fresh.address);
      if (fresh.kind === "block") code += `Z.handedOut(${address},${fresh.isZeroed});`;
      else if (unwrittenPartsOf(fresh.type, true).length > 0)
        code += `Z.declared(${address},${imports.constant(fresh.type)});`;
    }
    return code;
  }

  /** Those that are declared there, and that some path reads before it writes them. */
  unwrittenRegisters(block: number, position: number): (Fresh & { kind: "register" })[] {
    return (this.body.blocks[block]!.fresh ?? []).flatMap((fresh) =>
      fresh.before === position &&
      fresh.kind === "register" &&
      livenessOf(this.body).isLiveBefore(fresh.register, block, position)
        ? fresh
        : [],
    );
  }

  noteEnds(call: Call): void {
    const { callee, args } = call;
    if (callee.kind !== "direct" || !callee.target.library || callee.target.intrinsic !== undefined) return;
    for (const [index, argument] of args.entries()) if (marksAnEnd(call, index)) this.expressions.ends.add(argument);
  }

  callee(routine: string, call: Call): string {
    const { callee, site } = call;
    if (!site || callee.kind !== "direct" || !takesBuffers(callee.target)) return routine;
    return this.imports.linked(
      callee,
      (machine) => new IntrinsicCall(machine, machine.linker.routine(callee.target), call),
    );
  }

  /** Wraps a function's blocks, once they are written. */
  handingOver(blocks: string, canStop: boolean): string {
    const mayThrow = this.expressions.mayHandOver;
    if (!mayThrow && !canStop && !this.meetsUnwritten) return blocks;
    const code = mayThrow ? `try{${blocks}}catch(e){pc=Z.caught(e)}` : blocks;
    const registers = this.body.registers.map((_, index) => `r${index}`).join();
    return `save:{${code}}\nif(R.stop===${Stop.tainted})return Z.goOn(self,pc,fp,[${registers}],v);`;
  }
}
