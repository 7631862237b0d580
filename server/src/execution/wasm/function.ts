// Compiles one function of a module.
//
// A function of the model takes the stack pointer and the address of its record before its own arguments. After each
// call it tests the `stop` cell; when that is set it writes its record and returns, as do its callers. Its resumable
// variant takes the end of a record, and leaves its result in the `value` cell. The scheduler's functions never stop,
// and small ones of either kind are written out in place.
import type { Body, Call, Site, Terminator } from "../../ir/ir";
import type { Variant } from "../javascript/function";
import { sizeOf } from "../../ir/inliner";
import type { Step } from "../../ir/visitors";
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
import { isOutOfLine, type ModelCallee, type Plan, type Unit } from "./planner";
import { announcementsOf } from "./sites";
import { ValueWriter } from "./values";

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

/** In instructions and blocks. The model's has the functions that it calls in it. */
const LARGEST_IN_PLACE = { scheduler: 120, model: 40 };
/** Of the callees of one call. */
const MOST_IN_PLACE = 2;

/** Where a function is written: on its own, or in place of a call. */
interface Setting {
  /** The locals that hold the stack pointer and the address of the record. */
  readonly frame: number;
  readonly record: number;
  /** For a predicate of the scheduler's: where it goes instead of returning true. */
  readonly whenTrue?: object | undefined;
  /** For a function of the model's: where it goes with its result. It runs on past its end only when it has stopped. */
  readonly whenReturned?: object | undefined;
}

const ON_ITS_OWN: Setting = { frame: 0, record: 1 };

const prepared = new WeakMap<Unit, { body: Body; announcements: ReadonlyMap<Step, Site> }>();

/** A function may be written many times. */
function prepare(unit: Unit) {
  if (!prepared.has(unit)) {
    const body = forwardedBodyOf(unit);
    prepared.set(unit, { body, announcements: announcementsOf(unit, body) });
  }
  return prepared.get(unit)!;
}

/** What is left of `room` with a function of the model's written in place; negative where it does not fit. */
function roomAfter({ body, plans, waits }: Unit, room: number): number {
  if (waits.size > 0) return -1;
  let left = room;
  for (const [block, plan] of plans.entries()) {
    if (!plan) continue;
    left -= body.blocks[block]!.instructions.length + 1;
    if (plan.kind === "scheduler" && !isOutOfLine(plan.unit.target)) left -= sizeOf(plan.unit.body);
    if (plan.kind === "model") for (const { unit } of plan.callees) left = left < 0 ? left : roomAfter(unit, left);
    if (left < 0) break;
  }
  return left;
}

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
    private readonly setting = ON_ITS_OWN,
  ) {
    this.body = prepare(unit).body;
    this.values = new ValueWriter(code, this.body.registers, module.globals, module.host, setting.frame);
    this.point = code.local(I32);
  }

  private get layout(): RecordLayout {
    return this.module.layoutOf(this.unit);
  }

  /** Leaves the result on the stack. */
  write(): void {
    const { code, unit, labels } = this;
    const { returns } = unit.target;
    const { whenTrue, whenReturned } = this.setting;
    const result = returns && this.variant === "direct" && !whenTrue && !whenReturned ? wasmType(returns) : undefined;
    code.open(Op.block, labels.returned, result);
    if (unit.routine) {
      code.open(Op.block, labels.stoppedBelow).open(Op.block, labels.stoppedHere);
      if (this.variant === "direct") this.checkRoom();
      this.blocks();
      code.close();
      writeCell(code, this.module.cells.top, "i32", () => code.get(this.setting.record).plus(this.layout.size));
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
    if (callsOn) compare(readCell(code.get(this.setting.record), module.cells.recordLimit), "ge", "i32");
    if (frameSize > 0)
      compare(readCell(code.get(this.setting.frame).plus(frameSize), module.cells.stackLimit), "ge", "i32");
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
        .get(this.setting.record)
        .plus(Footer.point - FIRST_ADDRESS)
        .access(loadOf("i32"))
        .set(point);
      code
        .get(this.setting.record)
        .plus(Footer.frame - FIRST_ADDRESS)
        .access(loadOf("i32"))
        .set(this.setting.frame);
      code.get(this.setting.record).plus(-this.layout.size).set(this.setting.record);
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
    const { announcements } = prepare(this.unit);
    for (const statement of [...instructions, terminator]) {
      const site = announcements.get(statement);
      if (site) writeCell(this.code, this.module.cells.site, "i32", () => this.code.i32(site.id));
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
    const { body } = callee;
    args.forEach((argument, index) => values.as(body.registers[index]!.type, argument));
    if (sizeOf(body) > LARGEST_IN_PLACE.scheduler || isOutOfLine(callee.target)) {
      code.indexed(Op.call, module.indexOf(callee));
      return void (whenTrue && code.branch(whenTrue, Op.brIf));
    }
    this.inPlace(callee, { ...this.setting, whenTrue, whenReturned: undefined });
  }

  /** The arguments are on the stack. */
  private inPlace(callee: Unit, setting: Setting): void {
    const { code } = this;
    const { body, liveness } = callee;
    const writer = new FunctionWriter(code, callee, this.module, "direct", setting);
    for (let index = body.parameterCount - 1; index >= 0; index--) code.set(writer.values.localOf(index));
    for (const register of liveness.zeroed)
      code.constant(wasmType(body.registers[register]!.type), 0).set(writer.values.localOf(register));
    writer.write();
  }

  private callModel(block: number, { args, result }: Call, { selector, callees }: Plan & { kind: "model" }): void {
    const { code, values, module } = this;
    const [returned, stopped] = [{}, {}];
    const cases = callees.reduce((sum, { keys }) => sum + keys.length, 0);
    const invoke = ({ unit, adjust }: ModelCallee) => {
      const { returns } = unit.target;
      const isSmall = cases <= MOST_IN_PLACE && roomAfter(unit, LARGEST_IN_PLACE.model) >= 0;
      const whenReturned = {};
      code.open(Op.block, whenReturned, returns && wasmType(returns));
      code.get(this.setting.frame).plus(this.unit.body.frameSize).get(this.setting.record).plus(this.layout.size);
      const setting = isSmall ? { record: code.local(I32), frame: code.local(I32), whenReturned } : undefined;
      if (setting) code.set(setting.record).set(setting.frame);
      args.forEach((argument, index) => {
        values.value(argument);
        if (index === 0) code.plus(adjust);
      });
      if (setting) {
        this.inPlace(unit, setting);
        code.branch(stopped);
      } else readCell(code.indexed(Op.call, module.indexOf(unit)), module.cells.stop).branch(stopped, Op.brIf);
      code.close();
      // Only now, since a handler may still need what the result's register holds.
      if (result !== undefined) code.set(values.localOf(result));
      else if (returns) code.op(Op.drop);
      code.branch(returned);
    };
    code.open(Op.block, returned).open(Op.block, stopped);
    if (selector) {
      const key = code.local(I32);
      values.value(selector);
      const arms = callees.flatMap((callee) => callee.keys.map((each) => ({ key: each, write: () => invoke(callee) })));
      search(code.set(key), key, "i32", arms);
      this.stop(block, Stopped.left);
    } else invoke(callees[0]!);
    code.close();
    this.stop(this.layout.pointOf(block), undefined);
    code.close();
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
        const { whenTrue, whenReturned = this.labels.returned } = this.setting;
        if (whenTrue) values.branchIf(terminator.value!, true, whenTrue);
        else if (returns && this.variant === "direct") push();
        else if (returns) writeCell(code, this.module.cells.value, returns, push);
        code.branch(whenReturned);
      }
    }
  }

  /** Without a reason, it is a callee that has stopped. */
  private stop(point: number, reason: number | undefined): void {
    const { code, values, labels } = this;
    this.layout.heldAt(point).forEach((register, index) => {
      code
        .get(this.setting.record)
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
    const field = (offset: number) => code.get(this.setting.record).plus(layout.size + offset - FIRST_ADDRESS);
    store(field(Footer.code).i32(layout.code), "i32");
    store(field(Footer.size).i32(layout.size), "i32");
    store(field(Footer.point).get(this.point), "i32");
    store(field(Footer.frame).get(this.setting.frame), "i32");
  }

  private restore(block: number): void {
    const { code, values, unit, layout } = this;
    layout.heldAt(layout.pointOf(block)).forEach((register, index) => {
      code.get(this.setting.record).plus(layout.stride * index - FIRST_ADDRESS);
      code.access(loadOf(unit.body.registers[register]!.type)).set(values.localOf(register));
    });
    const { result } = unit.callOf(block);
    if (result !== undefined)
      readCell(code, this.module.cells.value, unit.body.registers[result]!.type).set(values.localOf(result));
  }
}
