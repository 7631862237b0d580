// Compiles the variant of a function that carries a taint beside each value: `u3` is that of `r3`.
//
// It can start at any statement, and takes each apart so that every operand is in a register of its own.
import { SCALAR_BYTES } from "../../ir/data-type";
import type { Body, Call, Instruction, IrFunction, Terminator, Value } from "../../ir/ir";
import { operandsOf, partsOf, type Step, withOperands, withParts } from "../../ir/visitors";
import { Stop } from "../processor";
import type { Use } from "../sanitizer/faults";
import { ofBinary, ofComparison, ofConversion, ofTruth, ofUnary } from "../sanitizer/taints";
import { NOT_STARTED } from "../thread";
import { FunctionWriter, type Template } from "./function";

type Tier = "observed" | "checked";

const NONE = "void 0";

const templates = new WeakMap<Body, Partial<Record<Tier, Template>>>();

export function compileTracking(target: IrFunction, body: Body, tier: Tier): Template {
  let known = templates.get(body);
  if (!known) templates.set(body, (known = {}));
  return (known[tier] ??= new TrackingWriter(target, body, "resumable", tier).template());
}

const isFixed = (value: Value): boolean =>
  value.op === "offset" ? isFixed(value.base) : value.op !== "register" && partsOf(value).length === 0;

const taintOf = (value: Value): string => (value.op === "register" ? `u${value.index}` : NONE);

/** A test of whether any of them has a taint; empty where none can. */
const anyTaint = (values: readonly Value[]): string =>
  values.flatMap((value) => (value.op === "register" ? taintOf(value) : [])).join("||");

class TrackingWriter extends FunctionWriter {
  /** What the statement that is being written does before its own work. */
  private prelude = "";
  /** The call that is being written, before it was taken apart. */
  private whole: Call | undefined;
  private nextRegister = 0;
  private registerCount = this.body.registers.length;

  protected override source(): string {
    const { body, plan } = this;
    const blocks = this.dispatchLoop();
    const registers = Array.from({ length: this.registerCount }, (_, index) =>
      index < body.registers.length ? `,r${index}=s[${index}]??0,u${index}=w[${index}]` : `,r${index}=0,u${index}`,
    );
    const start = `if(pc===${NOT_STARTED}){${this.entry()}pc=0}`;
    const save = `${this.save()}Z.keep([${plan.saved.map((index) => `u${index}`).join()}]);return 0;`;
    return `function t${this.target.id}(pc,fp,s,w,v){var d=R.depth${registers.join("")};${start}save:{${blocks}}\n${save}}`;
  }

  protected override before(block: number, position: number): string {
    const checks = this.checks!;
    this.announced = undefined;
    this.nextRegister = this.body.registers.length;
    const unwritten = checks
      .unwrittenRegisters(block, position)
      .map((fresh) => `u${fresh.register}=Z.unwritten(${this.imports.constant(fresh)});`);
    return `${checks.storage(block, position)}case ${checks.pointOf(block, position)}:${unwritten.join("")}`;
  }

  protected override statement(whole: Exclude<Instruction, Call>): string {
    const { expressions } = this;
    const step = this.takenApart(whole);
    let after = "";
    switch (step.op) {
      case "assign":
        after = `u${step.register}=${taintOf(step.value)};`;
        break;
      case "store": {
        const { address, value } = step;
        const site = expressions.siteArgument(step);
        this.access(address, SCALAR_BYTES[value.type], "write", site);
        const args = [taintOf(value), expressions.value(address), this.imports.constant(value.type), site];
        after = this.ifTainted(value, `Z.stored(${args.join()})`);
        break;
      }
      case "copy":
        this.access(step.from, step.size, "read", expressions.siteArgument({ ...step, site: step.fromSite }));
        this.access(step.to, step.size, "write", expressions.siteArgument(step));
        break;
      case "zero":
        this.access(step.address, step.size, "write", expressions.siteArgument(step));
    }
    return this.located(this.afterPrelude(this.instruction(step))) + after;
  }

  protected override call(whole: Call, point: number): string {
    const { callee, result } = whole;
    this.checks!.noteEnds(whole);
    let call = this.takenApart(whole);
    if (callee.kind === "indirect") {
      const pointer = this.inRegister(callee.pointer);
      this.access(pointer, 0, "read", 0);
      call = { ...call, callee: { ...callee, pointer } };
    } else if (callee.kind === "virtual") this.access(call.args[0]!, SCALAR_BYTES.ptr, "read", 0);
    this.whole = whole;
    const code = this.located(this.afterPrelude(this.invocation(call)), call.site);
    const stop = `if(R.stop!==0&&R.stop!==${Stop.tainted}){pc=${point};break save}`;
    return `${code}${stop}case ${point}:${result === undefined ? "" : `u${result}=`}Z.received();${this.afterCall(call)}\n`;
  }

  protected override callee(routine: string, call: Call): string {
    const usual = super.callee(routine, call);
    const test = anyTaint(call.args);
    const args = [routine, this.imports.constant(this.whole), `[${call.args.map(taintOf).join()}]`];
    return test ? `(${test}?Z.calling(${args.join()}):${usual})` : usual;
  }

  protected override terminator(whole: Terminator, block: number, goTo: (target: number) => string): string {
    const { expressions, imports } = this;
    const step = this.takenApart(whole);
    const [operand] = operandsOf(step);
    if (operand && step.op === "return") this.prelude += this.ifTainted(operand, `Z.returns(${taintOf(operand)})`);
    else if (operand && (step.op === "branch" || step.op === "switch")) {
      const truth = `${imports.constant(ofTruth)}(${taintOf(operand)},${expressions.value(operand)})`;
      const args = [step.op === "branch" ? truth : taintOf(operand), "self.target", step.site?.id ?? 0];
      this.prelude += this.ifTainted(operand, `Z.decides(${args.join()})`);
    }
    return this.located(this.afterPrelude("")) + super.terminator(step, block, goTo);
  }

  private afterPrelude(code: string): string {
    const { prelude } = this;
    this.prelude = "";
    return prelude + code;
  }

  private takenApart<Statement extends Step>(statement: Statement): Statement {
    return withOperands(statement, (operand) => this.inRegister(operand));
  }

  private ifTainted(value: Value, code: string): string {
    return value.op === "register" ? `if(${taintOf(value)})${code};` : "";
  }

  private access(address: Value, size: number, use: Use, site: number): void {
    const args = [taintOf(address), this.expressions.value(address), size, this.imports.constant(use), site];
    this.prelude += this.ifTainted(address, `Z.accesses(${args.join()})`);
  }

  /** Adds the value's computation to the prelude. What is fixed stays as it is. */
  private inRegister(value: Value): Value {
    if (value.op === "register" || isFixed(value)) return value;
    const { expressions, imports } = this;
    const index = this.nextRegister++;
    this.registerCount = Math.max(this.registerCount, this.nextRegister);
    if (value.op === "select") {
      const condition = this.inRegister(value.condition);
      const arms = [
        [`if(${expressions.condition(condition)}){`, value.whenTrue],
        ["else{", value.whenFalse],
      ] as const;
      for (const [opening, arm] of arms) {
        this.prelude += opening;
        const picked = this.inRegister(arm);
        this.prelude += `r${index}=${expressions.value(picked)};u${index}=${taintOf(picked)}}`;
      }
      const args = [taintOf(condition), expressions.value(condition), imports.constant(value.type)];
      this.prelude += this.ifTainted(condition, `u${index}=Z.picked(${args.join()})??u${index}`);
    } else {
      if (value.op === "compare") expressions.ends.add(value.left).add(value.right);
      const flat = withParts(value, (part) => this.inRegister(part));
      if (expressions.ends.has(value)) expressions.ends.add(flat);
      if (flat.op === "load")
        this.access(flat.address, SCALAR_BYTES[flat.type], "read", expressions.siteArgument(flat));
      else if (flat.op === "dynamicCast" || flat.op === "dynamicType")
        this.access(flat.object, SCALAR_BYTES.ptr, "read", 0);
      else if (flat.op === "binary" && flat.site)
        this.prelude += this.ifTainted(
          flat.right,
          `Z.divides(${taintOf(flat.right)},${expressions.value(flat.right)},${flat.site.id})`,
        );
      this.prelude += `r${index}=${expressions.value(flat)};u${index}=${this.taintFrom(flat, `r${index}`)};`;
    }
    return { op: "register", type: value.type, index };
  }

  /** For a value whose parts are in registers, and which is itself in `result`. */
  private taintFrom(value: Value, result: string): string {
    const { expressions, imports } = this;
    const parts = partsOf(value);
    const [taints, test] = [parts.map(taintOf), anyTaint(parts)];
    const by = (rule: unknown) => {
      const args = [imports.constant(value), ...taints, ...parts.map((part) => expressions.value(part))];
      return test ? `(${test})&&${imports.constant(rule)}(${args.join()})` : NONE;
    };
    const moved = test ? `(${test})&&Z.moved(${taints[0]},${result},${taints[1] ?? NONE})` : NONE;
    switch (value.op) {
      case "load":
        return `Z.loaded(${expressions.value(value.address)},${imports.constant(value.type)},${expressions.siteArgument(value)})`;
      case "element": {
        if (!value.reach) return moved;
        const step = [expressions.stepOf(value), expressions.value(value.base), expressions.lowBits(value.index)];
        return `Z.stepped(${[...step, result, ...taints].join()})`;
      }
      case "offset":
        return moved;
      case "unary":
        return by(ofUnary);
      case "binary":
        return by(ofBinary);
      case "compare":
        return by(ofComparison);
      case "convert":
        return by(ofConversion);
      default:
        return NONE;
    }
  }
}
