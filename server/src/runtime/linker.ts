// Gives functions their code and globals their addresses, each on first use.
import type { RecordType, VirtualMethod, VirtualTable } from "../ir/data-type";
import type { Body, Global, IrFunction, Unmodelled } from "../ir/ir";
import { framePlanOf } from "./compile/frame-plan";
import { compile, type Variant } from "./compile/function";
import { heatCalls, heatResumptions } from "./hot-code";
import type { Callable, Intrinsic, Machine } from "./machine";
import { QUIET } from "./memory";
import { Fault } from "./outcome";
import type { ScalarValue } from "./scalars";
import { NOT_STARTED } from "./thread";

type Run = (...args: readonly ScalarValue[]) => ScalarValue;
type Resume = (point: number, base: number, registers: readonly ScalarValue[], result: ScalarValue) => ScalarValue;

/** A function in one machine. Its two entries compile themselves when they are first called. */
export class Routine {
  run: Run = runFirst;
  resume: Resume = resumeFirst;
  /** The body that it was compiled from; undefined before its first call, and for an intrinsic. */
  body: Body | undefined = undefined;

  constructor(
    readonly target: IrFunction,
    readonly linker: Linker,
    readonly isHot = false,
  ) {}

  /** Frames belong to the body that they stopped in, so a new one gets a routine of its own. */
  hotTwin(body: Body): Routine {
    return Object.assign(new Routine(this.target, this.linker, true), { body });
  }

  /** The block that takes an exception out of the call at a resume point. */
  handlerAt(point: number): number | undefined {
    return point === NOT_STARTED ? undefined : framePlanOf(this.body!).callAt(point).call.unwind;
  }
}

function runFirst(this: Routine, ...args: readonly ScalarValue[]): ScalarValue {
  this.run = this.linker.link(this, "direct") as Run;
  return this.run(...args);
}

function resumeFirst(this: Routine, ...args: Parameters<Resume>): ScalarValue {
  this.resume = this.linker.link(this, "resumable") as Resume;
  return this.resume(...args);
}

/** A global in one machine. */
export interface Placement {
  readonly global: Global;
  /** 0 until it has its first value. */
  address: number;
}

/** What one virtual call found last. */
export interface DispatchCache {
  readonly method: VirtualMethod;
  table: number;
  routine: Routine | undefined;
  adjust: number;
}

export class Linker {
  readonly intrinsics = new Map<string, Intrinsic>();
  /** Stands in for the functions that the user declares and never defines. */
  undefinedCall: ((target: IrFunction) => ScalarValue) | undefined;
  /** By the function's id. */
  private readonly routines: (Routine | undefined)[] = [];
  private readonly placements = new Map<Global, Placement>();
  private readonly overriders = new Map<VirtualMethod, Map<number, { routine: Routine; adjust: number }>>();

  constructor(readonly machine: Machine) {}

  routine(callable: Callable): Routine {
    const id = typeof callable === "number" ? callable : callable.id;
    return this.routines[id] ?? this.addRoutine(callable, id);
  }

  private addRoutine(callable: Callable, id: number): Routine {
    if (id === 0) throw new Fault("null-pointer", "a null function pointer is called");
    const target = typeof callable === "number" ? this.machine.program.functionById(id) : callable;
    if (!target) throw new Fault("wild-pointer", "a pointer to no function is called");
    return (this.routines[id] = new Routine(target, this));
  }

  /** Whether the function has been called in this machine, in a run that was kept or not. */
  hasRun(target: IrFunction): boolean {
    return this.routines[target.id]?.body !== undefined;
  }

  /** Drops the code of functions whose bodies have changed. No thread may be stopped inside one. */
  forget(changed: readonly IrFunction[]): void {
    for (const { id } of changed) {
      const routine = this.routines[id];
      if (!routine) continue;
      routine.run = runFirst;
      routine.resume = resumeFirst;
      routine.body = undefined;
    }
  }

  /** As `forget`, for a caller that is not told what has changed. */
  forgetStale(): void {
    this.forget(
      this.routines.flatMap((routine) =>
        routine?.body && routine.body !== routine.target.body() ? routine.target : [],
      ),
    );
  }

  link(routine: Routine, variant: Variant): unknown {
    const { target } = routine;
    if (target.intrinsic !== undefined) {
      return (
        this.intrinsics.get(target.intrinsic) ?? (() => this.machine.unsupported(`${target.name} is not modelled`))
      );
    }
    const { undefinedCall } = this;
    if (target.isUndefined && undefinedCall) return () => undefinedCall(target);
    routine.body ??= target.body();
    return compile(
      target,
      routine.body,
      variant,
      this.machine.observed ? "observed" : routine.isHot ? "hot" : "plain",
    )(this.machine, routine);
  }

  /** Plain code that has run often calls this with itself. Code that someone has wrapped stays as it is. */
  heat(routine: Routine, code: unknown): void {
    if (routine.run === code) heatCalls(routine);
    else if (routine.resume === code) heatResumptions(routine);
  }

  placement(global: Global): Placement {
    let placement = this.placements.get(global);
    if (!placement) this.placements.set(global, (placement = { global, address: 0 }));
    return placement;
  }

  addressOf(global: Global): number {
    const placement = this.placement(global);
    return placement.address || this.place(placement);
  }

  place(placement: Placement): number {
    const { space, memory, journal } = this.machine;
    const { global } = placement;
    const { bytes, initializer } = global;
    // The extra byte keeps a pointer just past the end inside the region.
    const { start } = space.reserve(Math.max(global.type.size, bytes?.length ?? 0) + 1, { kind: "global", global });
    placement.address = start;
    if (bytes) {
      journal.permanently(() => {
        memory.setBytes(start, bytes, QUIET);
      });
    }
    try {
      if (initializer) this.machine.initialize(initializer);
    } catch (error) {
      placement.address = 0;
      throw error;
    }
    return start;
  }

  dispatch(cache: DispatchCache, tableId: number): void {
    const { method } = cache;
    let known = this.overriders.get(method);
    if (!known) this.overriders.set(method, (known = new Map<number, { routine: Routine; adjust: number }>()));
    let overrider = known.get(tableId);
    if (!overrider) {
      const found = this.table(tableId).dispatch(method);
      if (!found) throw new Fault("pure-virtual", `the pure virtual function ${method.name} is called`);
      known.set(tableId, (overrider = { routine: this.routine(found.target), adjust: found.adjust }));
    }
    cache.table = tableId;
    cache.routine = overrider.routine;
    cache.adjust = overrider.adjust;
  }

  tableOf(object: number): VirtualTable {
    return this.table(this.machine.memory.pointer(object, QUIET));
  }

  cast(object: number, target: RecordType): number {
    const offset = object === 0 ? undefined : this.tableOf(object).offsetOf(target);
    return offset === undefined ? 0 : object + offset;
  }

  writeTables(object: number, type: RecordType, complete: boolean): void {
    for (const { offset, table } of complete ? type.tables() : this.tableOf(object).during(type)) {
      this.machine.memory.store("ptr", object + offset, table.id, QUIET);
    }
  }

  meetUnmodelled({ reason, node, skippable }: Unmodelled, atCaller: boolean): void {
    const at = atCaller && this.machine.site ? undefined : node;
    if (skippable) this.machine.skip(reason, at);
    else this.machine.unsupported(reason, at);
  }

  private table(id: number): VirtualTable {
    const table = id === 0 ? undefined : this.machine.program.tableById(id);
    if (!table)
      throw new Fault("wild-pointer", "an object is used that was never constructed, or has been overwritten");
    return table;
  }
}
