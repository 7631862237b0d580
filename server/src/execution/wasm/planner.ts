// Decides what goes into a module: the code that has run, from given entries and from where given threads stand.
import type { VirtualMethod } from "../../ir/data-type";
import type { Body, Call, IrFunction, Value } from "../../ir/ir";
import { flowShape } from "../../ir/flow-shape";
import { framePlanOf } from "../../ir/frame-plan";
import type { Variant } from "../javascript/function";
import { inlined, type Overrider, tableAt } from "../../ir/inliner";
import { type Liveness, livenessOf } from "../../ir/liveness";
import { operandsOf, successorsOf, visitValues } from "../../ir/visitors";
import { type IntrinsicName, isControlling } from "../../model/intrinsics";
import { heatCalls, heatResumptions, inlinedBodyOf } from "../hot-code";
import { nothing } from "../libc";
import type { Linker, Routine } from "../linker";
import type { Intrinsic } from "../machine";
import type { Frame } from "../thread";
import { MATH_OPCODES } from "./arithmetic";
import { MOST_HOST_ARGUMENTS } from "./cells";
import { V128, WASM_TYPES } from "./encoding";
import type { Globals } from "./globals";
import { isExpressible } from "./values";

/** The library's own implementation of an intrinsic. One that has no result returns whether it could do its work. */
export interface Implementation {
  readonly target: IrFunction;
  /** The thread stops after it. */
  readonly waits: boolean;
}

export interface Scheduler {
  readonly entry: IrFunction;
  /** Those of its functions that this module has no use for. Each gives 0. */
  readonly leftOut: readonly IrFunction[];
  /** The intrinsics with which it calls an entry of the module, and resumes a function, by their indices. */
  readonly enter: string;
  readonly resume: string;
  /** The intrinsic that gives the results of up to 31 inert predicates, one in each bit. */
  readonly test: { readonly intrinsic: IntrinsicName; readonly predicates: readonly IrFunction[] };
  implementationOf(intrinsic: IntrinsicName, args: readonly Value[]): Implementation | undefined;
  /** Whether the host takes a call of this controlling intrinsic, or else sets the `stop` cell and does nothing. */
  mayRefuse(intrinsic: IntrinsicName): boolean;
  /** What the host does for an intrinsic, given its own implementation. */
  hostWork(intrinsic: IntrinsicName, work: Intrinsic): Intrinsic;
}

export interface ModelCallee {
  readonly unit: Unit;
  /** The values of the selector that lead to it. */
  readonly keys: readonly number[];
  readonly adjust: number;
}

/** How a block runs. JavaScript takes over at the start of one that `leaves`, and wherever a call finds no callee. */
export type Plan =
  | { readonly kind: "leaves" | "plain" | "ignored" }
  | { readonly kind: "enter"; readonly variant: Variant }
  | { readonly kind: "model"; readonly selector: Value | undefined; readonly callees: readonly ModelCallee[] }
  | { readonly kind: "scheduler"; readonly unit: Unit; readonly refuses: boolean; readonly waits: boolean }
  | { readonly kind: "test"; readonly predicates: readonly Unit[] }
  | { readonly kind: "instruction"; readonly opcode: number }
  | { readonly kind: "host"; readonly intrinsic: IntrinsicName; readonly refuses: boolean };

/** One function of the model or of the scheduler. */
export class Unit {
  /** By block; undefined for one that is never reached. */
  readonly plans: (Plan | undefined)[] = [];
  /** The blocks at whose calls a thread may wait. */
  readonly waits = new Set<number>();
  /** By block, the cells that must not be zero. JavaScript takes over where one is. */
  readonly guards = new Map<number, Set<number>>();
  isCalled = false;

  constructor(
    readonly target: IrFunction,
    readonly body: Body,
    /** Runs the same body in JavaScript. The scheduler's functions, which never stop halfway, have none. */
    public routine: Routine | undefined,
  ) {}

  get liveness(): Liveness {
    return livenessOf(this.body);
  }

  callOf(block: number): Call {
    return this.body.blocks[block]!.instructions[0] as Call;
  }

  guard(block: number, cell: number): void {
    this.guards.set(block, (this.guards.get(block) ?? new Set<number>()).add(cell));
  }

  /** The blocks that can come next without a stop. */
  successorsOf(block: number): readonly number[] {
    const plan = this.plans[block];
    const ends = !plan || plan.kind === "leaves" || (plan.kind === "scheduler" && plan.waits);
    return ends ? [] : successorsOf(this.body.blocks[block]!.terminator);
  }

  /** The block that follows a call. */
  after(block: number): number {
    return successorsOf(this.body.blocks[block]!.terminator)[0]!;
  }
}

/** The scheduler marks its rarer work so, which is then compiled once and not at every call. */
export const isOutOfLine = ({ tags }: IrFunction): boolean => tags.includes("out_of_line");

const LEAVES: Plan = { kind: "leaves" };
/** Of blocks in blocks, which our own recursion must follow. */
const DEEPEST_NESTING = 1000;

export class Planner {
  readonly units = new Map<IrFunction, Unit>();
  readonly entry: Unit;
  private readonly pending: (readonly [Unit, number])[] = [];

  constructor(
    private readonly linker: Linker,
    private readonly globals: Globals,
    private readonly scheduler: Scheduler,
    entries: readonly IrFunction[],
    frames: readonly Frame[],
  ) {
    this.entry = this.schedulerUnit(scheduler.entry);
    for (const entry of entries) this.called(this.modelUnit(entry));
    for (const frame of frames) this.goOnFrom(frame);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.visit(...next);
    this.findWaits();
  }

  /** Makes the model's code check the table of globals, and burn fuel in each of its loops and recursions. */
  addGuards(fuel: number): void {
    for (const unit of this.units.values()) {
      if (!unit.routine) continue;
      unit.plans.forEach((plan, block) => {
        if (plan!.kind === "leaves") return;
        const { instructions, terminator } = unit.body.blocks[block]!;
        // Every cycle has an edge that does not lead to a later block.
        if (plan!.kind === "model" || successorsOf(terminator).some((next) => next <= block)) unit.guard(block, fuel);
        for (const statement of [...instructions, terminator]) {
          visitValues(statement, (value) => {
            const cell = value.op === "global" ? this.globals.cellOf(value.global) : undefined;
            if (cell !== undefined) unit.guard(block, cell);
          });
        }
      });
    }
  }

  private goOnFrom({ routine, point }: Frame): void {
    const unit = point >= routine.body!.blocks.length ? this.modelUnit(routine.target) : undefined;
    if (!unit) return;
    const { call, block } = framePlanOf(routine.body!).callAt(point);
    this.pending.push([unit, routine.isHot ? block : inlinedBodyOf(routine).after.get(call)!]);
  }

  private called(unit: Unit | undefined): void {
    if (!unit || unit.isCalled) return;
    unit.isCalled = true;
    this.pending.push([unit, 0]);
  }

  /** From now on JavaScript runs its hot body too, so that frames can pass between the two. */
  private modelUnit(target: IrFunction): Unit | undefined {
    const known = this.units.get(target);
    if (known || !this.linker.hasRun(target)) return known;
    const routine = this.linker.routine(target);
    const hot = routine.optimised();
    const body = hot.body!;
    const shape = flowShape(body.blocks.map(({ terminator }) => successorsOf(terminator)));
    const nesting = typeof shape === "number" ? body.blocks.length : shape.depth;
    if (nesting > DEEPEST_NESTING) return undefined;
    heatCalls(routine);
    heatResumptions(routine);
    const unit = new Unit(target, body, hot);
    this.units.set(target, unit);
    return unit;
  }

  private schedulerUnit(target: IrFunction): Unit {
    let unit = this.units.get(target);
    if (!unit) {
      const { body } = inlined(target.body(), {
        bodyOf: (callee) => (callee.intrinsic === undefined && !isOutOfLine(callee) ? callee.body() : undefined),
        overridersOf: () => [],
      });
      if (body.frameSize > 0) throw new Error(`${target.name} needs a stack, which the scheduler lacks.`);
      this.units.set(target, (unit = new Unit(target, body, undefined)));
      this.called(unit);
    }
    return unit;
  }

  private visit(unit: Unit, block: number): void {
    if (unit.plans[block]) return;
    const plan = (unit.plans[block] = this.planOf(unit, block));
    if (plan.kind === "leaves" && !unit.routine) throw new Error(`${unit.target.name} cannot be compiled.`);
    if (plan.kind === "leaves") return;
    for (const next of successorsOf(unit.body.blocks[block]!.terminator)) this.pending.push([unit, next]);
  }

  private planOf(unit: Unit, block: number): Plan {
    const { instructions, terminator } = unit.body.blocks[block]!;
    const isPossible = [...instructions, terminator].every(
      (statement) =>
        statement.op !== "unmodelled" &&
        statement.op !== "unreachable" &&
        (statement.op !== "switch" || WASM_TYPES[statement.value.type] !== V128) &&
        operandsOf(statement).every((value) => isExpressible(value, this.globals)),
    );
    if (!isPossible) return LEAVES;
    const [call] = instructions;
    if (call?.op !== "call") return { kind: "plain" };
    const { callee } = call;
    if (callee.kind === "direct" && callee.target.intrinsic !== undefined)
      return this.intrinsicPlan(unit, callee.target.intrinsic, call);
    if (callee.kind === "direct" && this.scheduler.leftOut.includes(callee.target)) return { kind: "ignored" };
    if (callee.kind === "direct" && !unit.routine)
      return { kind: "scheduler", unit: this.schedulerUnit(callee.target), refuses: false, waits: false };
    return this.modelPlan(unit, block);
  }

  private intrinsicPlan(caller: Unit, intrinsic: IntrinsicName, { args, callee }: Call): Plan {
    const { intrinsics } = this.linker;
    if (intrinsic === this.scheduler.enter) return { kind: "enter", variant: "direct" };
    if (intrinsic === this.scheduler.resume) return { kind: "enter", variant: "resumable" };
    const { test } = this.scheduler;
    if (intrinsic === test.intrinsic)
      return { kind: "test", predicates: test.predicates.map((each) => this.schedulerUnit(each)) };
    const opcode = MATH_OPCODES[intrinsic];
    if (opcode !== undefined) return { kind: "instruction", opcode };
    // An implementation may pass its work on to the host.
    const implementation = caller.routine && this.scheduler.implementationOf(intrinsic, args);
    if (implementation)
      return {
        kind: "scheduler",
        unit: this.schedulerUnit(implementation.target),
        refuses: callee.kind === "direct" && !callee.target.returns,
        waits: implementation.waits,
      };
    const work = intrinsics.get(intrinsic);
    const refuses = this.scheduler.mayRefuse(intrinsic);
    if (!work || (isControlling(intrinsic) && !refuses) || args.length > MOST_HOST_ARGUMENTS) return LEAVES;
    return work === nothing ? { kind: "ignored" } : { kind: "host", intrinsic, refuses };
  }

  /** A call that cannot happen would still make the engine keep the values around it on its stack. */
  private overridersAt({ target }: Unit, block: number, method: VirtualMethod): Overrider[] {
    const copied = inlinedBodyOf(this.linker.routine(target)).copiedOverriders.get(block) ?? [];
    const tested = new Set(copied.flatMap(({ tables }) => tables));
    return this.linker.overridersOf(method).filter(({ tables }) => tables.some((table) => !tested.has(table)));
  }

  private modelPlan(caller: Unit, block: number): Plan {
    const call = caller.callOf(block);
    const { callee, args } = call;
    const candidates =
      callee.kind === "direct"
        ? [{ target: callee.target, tables: [], adjust: 0 }]
        : callee.kind === "virtual"
          ? this.overridersAt(caller, block, callee.method)
          : this.linker.pointees.map(({ target }) => ({ target, tables: [target.id], adjust: 0 }));
    const callees = candidates.flatMap(({ target, tables, adjust }) => {
      const unit = this.linker.hasRun(target) && fits(target, call, caller.body) ? this.modelUnit(target) : undefined;
      this.called(unit);
      return unit ? { unit, keys: tables, adjust } : [];
    });
    const selector =
      callee.kind === "direct" ? undefined : callee.kind === "virtual" ? tableAt(args[0]!) : callee.pointer;
    return callees.length === 0 ? LEAVES : { kind: "model", selector, callees };
  }

  private findWaits(): void {
    const mayWait = (plan: Plan | undefined) =>
      plan?.kind === "scheduler"
        ? plan.waits
        : plan?.kind === "model" && plan.callees.some(({ unit }) => unit.waits.size > 0);
    for (let changed = true; changed;) {
      changed = false;
      for (const { plans, waits } of this.units.values()) {
        const before = waits.size;
        plans.forEach((plan, block) => mayWait(plan) && waits.add(block));
        changed ||= waits.size > before;
      }
    }
  }
}

/** Whether a call's types are the function's own, as WebAssembly sees them. */
function fits(target: IrFunction, { args, result }: Call, caller: Body): boolean {
  const { parameterCount, registers } = target.body();
  const wanted = result === undefined ? undefined : WASM_TYPES[caller.registers[result]!.type];
  return (
    parameterCount === args.length &&
    args.every(({ type }, index) => WASM_TYPES[type] === WASM_TYPES[registers[index]!.type]) &&
    (wanted === undefined || wanted === (target.returns && WASM_TYPES[target.returns]))
  );
}
