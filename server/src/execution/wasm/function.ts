// Compiles one function of a module.
//
// A function of the model takes the stack pointer and the address of its record before its own arguments. After each
// call it tests the `stop` cell; when that is set it writes its record and returns, as do its callers. Its resumable
// variant takes the end of a record, and leaves its result in the `value` cell. The scheduler's functions never stop,
// and the small ones are written out in place.
import type { Body, Call, Site, Terminator } from "../../ir/ir";
import type { Variant } from "../javascript/function";
import { sizeOf } from "../../ir/inliner";
import { FIRST_ADDRESS } from "../memory";
import { NOT_STARTED } from "../thread";
import { compare, loadOf, store, wasmType } from "./arithmetic";
import { type Cells, readCell, Stopped, writeCell } from "./cells";
import { jumpTable, search, writeGraph } from "./control-flow";
import { Code, I32, Op } from "./encoding";
import { forwardedBodyOf } from "./forwarding";
import type { Globals } from "./globals";
import type { HostCalls } from "./host-calls";
import { Footer, type RecordLayout } from "./records";
import { isOutOfLine, type Plan, type Unit } from "./planner";
import { riskySiteOf, ValueWriter } from "./values";

/** What the functions of one module share. */
export interface Surroundings {
  readonly globals: Globals;
  readonly cells: Cells;
  readonly host: HostCalls;
  /** The indices of the functions that the scheduler may call, and of those that it may resume. */
  readonly entered: Readonly<Record<Variant, readonly number[]>>;
  indexOf(unit: Unit): number;
  layoutOf(unit: Unit): RecordLayout;
}

const FRAME = 0;
const RECORD = 1;
/** In instructions and blocks. */
const LARGEST_IN_PLACE = 100;

export function compileDirect(unit: Unit, module: Surroundings): Code {
  const { body, target, routine } = unit;
  const own = body.registers.slice(0, body.parameterCount).map(({ type }) => wasmType(type));
  const code = new Code({
    parameters: routine ? [I32, I32, ...own] : own,
    result: target.returns && wasmType(target.returns),
  });
  const writer = new FunctionWriter(code, unit, module, "direct");
  own.forEach((_, index) => writer.values.bind(index, index + (routine ? 2 : 0)));
  writer.write();
  return code;
}

export function compileResumable(unit: Unit, module: Surroundings): Code {
  const code = new Code({ parameters: [I32, I32], result: undefined });
  new FunctionWriter(code, unit, module, "resumable").write();
  return code;
}

class FunctionWriter {
  readonly values: ValueWriter;
  /** What is written. Records are laid out by the unit's own body, which JavaScript runs. */
  private readonly body: Body;
  /** Where the function has stopped; in the resumable variant also where it goes on. */
  private readonly point: number;
  private readonly labels = { returned: {}, stoppedHere: {}, stoppedBelow: {} };

  constructor(
    private readonly code: Code,
    private readonly unit: Unit,
    private readonly module: Surroundings,
    private readonly variant: Variant,
    /** For a predicate that is written out in place: where it goes instead of returning true. */
    private readonly whenTrue?: object,
  ) {
    this.body = forwardedBodyOf(unit);
    this.values = new ValueWriter(code, this.body.registers, module.globals, module.host, FRAME);
    this.point = code.local(I32);
  }

  private get layout(): RecordLayout {
    return this.module.layoutOf(this.unit);
  }

  /** Leaves the result on the stack. */
  write(): void {
    const { code, unit, labels } = this;
    const { returns } = unit.target;
    const result = returns && this.variant === "direct" && !this.whenTrue ? wasmType(returns) : undefined;
    code.open(Op.block, labels.returned, result);
    if (unit.routine) {
      code.open(Op.block, labels.stoppedBelow).open(Op.block, labels.stoppedHere);
      if (this.variant === "direct") this.checkRoom();
      this.blocks();
      code.close();
      writeCell(code, this.module.cells.top, "i32", () => code.get(RECORD).plus(this.layout.size));
      code.close();
      this.writeFooter();
      if (result) code.constant(result, 0);
    } else {
      this.blocks();
      code.op(Op.unreachable);
    }
    code.close();
  }

  private checkRoom(): void {
    const { code, unit, module } = this;
    const { frameSize } = unit.body;
    const callsOn = unit.plans.some((plan) => plan?.kind === "model");
    if (!callsOn && frameSize === 0) return;
    if (callsOn) compare(readCell(code.get(RECORD), module.cells.recordLimit), "ge", "i32");
    if (frameSize > 0) compare(readCell(code.get(FRAME).plus(frameSize), module.cells.stackLimit), "ge", "i32");
    if (callsOn && frameSize > 0) code.op(Op.add);
    code.open(Op.if);
    this.stop(NOT_STARTED, Stopped.left);
    code.close();
  }

  /** In the graph of the resumable variant, one more node for each wait reads the record. */
  private blocks(): void {
    const { code, unit, point } = this;
    const { blocks } = unit.body;
    const graph = blocks.map((_, block) => unit.successorsOf(block));
    const resumed = this.variant === "resumable" ? [...unit.waits] : [];
    const nodes = resumed.map((block) => ({
      key: this.layout.pointOf(block),
      node: graph.push([unit.after(block)]) - 1,
    }));
    if (this.variant === "resumable") {
      code
        .get(RECORD)
        .plus(Footer.point - FIRST_ADDRESS)
        .access(loadOf("i32"))
        .set(point);
      code
        .get(RECORD)
        .plus(Footer.frame - FIRST_ADDRESS)
        .access(loadOf("i32"))
        .set(FRAME);
      code.get(RECORD).plus(-this.layout.size).set(RECORD);
    }
    const entries =
      this.variant === "resumable" ? { local: point, nodes } : { local: undefined, nodes: [{ key: 0, node: 0 }] };
    writeGraph(code, graph, entries, (node, goTo) => {
      if (node < blocks.length) return this.block(node, goTo);
      const block = resumed[node - blocks.length]!;
      this.restore(block);
      goTo(unit.after(block));
    });
  }

  private block(block: number, goTo: (target: number) => void): void {
    const { instructions, terminator } = this.body.blocks[block]!;
    const plan = this.unit.plans[block]!;
    if (plan.kind === "leaves") return this.stop(block, Stopped.left);
    this.checkCells(block);
    let announced: Site | undefined;
    for (const statement of [...instructions, terminator]) {
      const site = this.unit.target.library ? undefined : riskySiteOf(statement);
      if (site && site !== announced) writeCell(this.code, this.module.cells.site, "i32", () => this.code.i32(site.id));
      announced = site ?? announced;
      if (statement === terminator) this.terminator(terminator, goTo);
      else if (statement.op !== "call") this.values.instruction(statement as Parameters<ValueWriter["instruction"]>[0]);
      else {
        this.call(block, statement, plan);
        if (plan.kind === "scheduler" && plan.waits) return this.stop(this.layout.pointOf(block), Stopped.waiting);
      }
    }
  }

  private checkCells(block: number): void {
    const { code } = this;
    const { fuel } = this.module.cells;
    for (const cell of this.unit.guards.get(block) ?? []) {
      readCell(code, cell).op(Op.isZero).open(Op.if);
      this.stop(block, Stopped.left);
      code.close();
      if (cell === fuel) writeCell(code, fuel, "i32", () => readCell(code, fuel).plus(-1));
    }
  }

  private call(block: number, call: Call, plan: Plan): void {
    const { code, values, module } = this;
    if (plan.kind === "model") return this.callModel(block, call, plan);
    const type = call.result === undefined ? undefined : this.unit.body.registers[call.result]!.type;
    if (plan.kind === "scheduler") {
      if (plan.refuses) return this.callOrLeave(block, plan.unit, call.args);
      this.callScheduler(plan.unit, call.args);
      if (plan.unit.target.returns && !type) code.op(Op.drop);
    } else if (plan.kind === "test") {
      code.i32(0);
      for (const predicate of plan.predicates) {
        code.i32(2).op(Op.mul);
        this.callScheduler(predicate, []);
        code.op(Op.add);
      }
    } else if (plan.kind === "ignored") {
      if (type) code.constant(wasmType(type), 0);
    } else if (plan.kind === "instruction") {
      values.value(call.args[0]!);
      code.op(plan.opcode);
      if (!type) code.op(Op.drop);
    } else if (plan.kind === "host") {
      for (const argument of call.args) values.value(argument);
      const types = call.args.map((argument) => argument.type);
      code.indexed(Op.call, module.host.intrinsic(plan.intrinsic, types, type));
      if (plan.refuses) {
        readCell(code, module.cells.stop).open(Op.if);
        this.stop(block, Stopped.left);
        code.close();
      }
    } else if (plan.kind === "enter") this.enter(call, module.entered[plan.variant]);
    if (type) code.set(values.localOf(call.result!));
  }

  /** Calls the function whose index is the first argument. A direct call in each case is cheaper than an indirect one. */
  private enter({ args: [index, ...args] }: Call, candidates: readonly number[]): void {
    const { code, values } = this;
    const locals = args.map((argument) => {
      const local = code.local(I32);
      values.value(argument);
      code.set(local);
      return local;
    });
    jumpTable(
      code,
      candidates,
      () => values.value(index!),
      (candidate) => {
        for (const local of locals) code.get(local);
        code.indexed(Op.call, candidate);
      },
    );
  }

  private callOrLeave(block: number, implementation: Unit, args: Call["args"]): void {
    const done = {};
    this.code.open(Op.block, done);
    this.callScheduler(implementation, args, done);
    this.stop(block, Stopped.left);
    this.code.close();
  }

  /** With a label, it goes there where the result is true, and leaves no result. */
  private callScheduler(callee: Unit, args: Call["args"], whenTrue?: object): void {
    const { code, values, module } = this;
    const { body, liveness } = callee;
    args.forEach((argument, index) => values.as(body.registers[index]!.type, argument));
    if (sizeOf(body) > LARGEST_IN_PLACE || isOutOfLine(callee.target)) {
      code.indexed(Op.call, module.indexOf(callee));
      return void (whenTrue && code.branch(whenTrue, Op.brIf));
    }
    const writer = new FunctionWriter(code, callee, module, "direct", whenTrue);
    for (let index = args.length - 1; index >= 0; index--) code.set(writer.values.localOf(index));
    for (const register of liveness.atStart) {
      if (register >= args.length)
        code.constant(wasmType(body.registers[register]!.type), 0).set(writer.values.localOf(register));
    }
    writer.write();
  }

  private callModel(block: number, { args, result }: Call, { selector, callees }: Plan & { kind: "model" }): void {
    const { code, values, module } = this;
    const invoke = ({ unit, adjust }: (typeof callees)[number]) => {
      code.get(FRAME).plus(this.unit.body.frameSize).get(RECORD).plus(this.layout.size);
      args.forEach((argument, index) => {
        values.value(argument);
        if (index === 0) code.plus(adjust);
      });
      code.indexed(Op.call, module.indexOf(unit));
      if (result === undefined) return void (unit.target.returns && code.op(Op.drop));
      code.set(answer!);
    };
    // A handler may still need what the result's register holds.
    const answer = result === undefined ? undefined : code.local(wasmType(this.unit.body.registers[result]!.type));
    if (selector) {
      const [key, called] = [code.local(I32), {}];
      values.value(selector);
      code.set(key).open(Op.block, called);
      const cases = callees.flatMap((callee) =>
        callee.keys.map((each) => ({ key: each, write: () => (invoke(callee), void code.branch(called)) })),
      );
      search(code, key, "i32", cases);
      this.stop(block, Stopped.left);
      code.close();
    } else invoke(callees[0]!);
    readCell(code, module.cells.stop).open(Op.if);
    this.stop(this.layout.pointOf(block), undefined);
    code.close();
    if (result !== undefined) code.get(answer!).set(values.localOf(result));
  }

  private terminator(terminator: Terminator, goTo: (target: number) => void): void {
    const { code, values } = this;
    switch (terminator.op) {
      case "jump":
        return goTo(terminator.target);
      case "branch": {
        const otherwise = {};
        code.open(Op.block, otherwise);
        values.branchIf(terminator.condition, false, otherwise);
        goTo(terminator.whenTrue);
        code.close();
        return goTo(terminator.whenFalse);
      }
      case "switch": {
        const { type } = terminator.value;
        const key = code.local(wasmType(type));
        values.value(terminator.value);
        const cases = terminator.cases.map(({ value, target }) => ({ key: value, write: () => goTo(target) }));
        search(code.set(key), key, type, cases);
        return goTo(terminator.otherwise);
      }
      case "return": {
        const { returns } = this.unit.target;
        const push = () =>
          terminator.value ? values.as(returns!, terminator.value) : code.constant(wasmType(returns!), 0);
        if (this.whenTrue) values.branchIf(terminator.value!, true, this.whenTrue);
        else if (returns && this.variant === "direct") push();
        else if (returns) writeCell(code, this.module.cells.value, returns, push);
        code.branch(this.labels.returned);
      }
    }
  }

  /** Without a reason, it is a callee that has stopped. */
  private stop(point: number, reason: number | undefined): void {
    const { code, values, labels } = this;
    this.layout.heldAt(point).forEach((register, index) => {
      code
        .get(RECORD)
        .plus(this.layout.stride * index - FIRST_ADDRESS)
        .get(values.localOf(register));
      store(code, this.unit.body.registers[register]!.type);
    });
    code.i32(point).set(this.point);
    if (reason) writeCell(code, this.module.cells.stop, "i32", () => code.i32(reason));
    code.branch(reason ? labels.stoppedHere : labels.stoppedBelow);
  }

  private writeFooter(): void {
    const { code, layout } = this;
    const field = (offset: number) => code.get(RECORD).plus(layout.size + offset - FIRST_ADDRESS);
    store(field(Footer.code).i32(layout.code), "i32");
    store(field(Footer.size).i32(layout.size), "i32");
    store(field(Footer.point).get(this.point), "i32");
    store(field(Footer.frame).get(FRAME), "i32");
  }

  private restore(block: number): void {
    const { code, values, unit, layout } = this;
    layout.heldAt(layout.pointOf(block)).forEach((register, index) => {
      code.get(RECORD).plus(layout.stride * index - FIRST_ADDRESS);
      code.access(loadOf(unit.body.registers[register]!.type)).set(values.localOf(register));
    });
    const { result } = unit.callOf(block);
    if (result !== undefined)
      readCell(code, this.module.cells.value, unit.body.registers[result]!.type).set(values.localOf(result));
  }
}
