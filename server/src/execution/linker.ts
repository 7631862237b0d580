// Gives functions their code and globals their addresses, each on first use.
import type { RecordType, VirtualMethod, VirtualTable } from "../ir/data-type";
import { type Body, type Dropped, type Global, type IrFunction, isSiteless, type Unmodelled } from "../ir/ir";
import { framePlanOf } from "../ir/frame-plan";
import { compile, type Variant } from "./javascript/function";
import type { Tier } from "./javascript/expressions";
import { compileTracking } from "./javascript/tracking";
import { withEventChecked } from "./sanitizer/intrinsic-calls";
import type { TrackingCode } from "./sanitizer/tracking";
import type { Overrider } from "../ir/inliner";
import { heatCalls, heatResumptions, inlinedBodyOf } from "./hot-code";
import type { Callable, Intrinsic, Machine } from "./machine";
import { QUIET } from "./memory";
import { Fault } from "./outcome";
import type { ScalarValue } from "../ir/scalars";
import { runInitializer } from "./global-initializer";
import type { IntrinsicName } from "../model/intrinsics";
import { NOT_STARTED } from "./thread";
import { TablesMet } from "./tables-met";
import { reachedFrom } from "../ir/reach";

type Run = (...args: readonly ScalarValue[]) => ScalarValue;
type Resume = (point: number, base: number, registers: readonly ScalarValue[], result: ScalarValue) => ScalarValue;

/** A function in one machine. Its two entries compile themselves when they are first called. */
export class Routine {
  run: Run = runFirst;
  resume: Resume = resumeFirst;
  /** The body that it was compiled from; undefined before its first call, and for an intrinsic. */
  body: Body | undefined = undefined;
  /** In an observed machine, for the user's code: 1 for each block of `body` that has run. */
  blocksRun: Uint8Array | undefined = undefined;
  optimisedVersion: Routine | undefined = undefined;
  isPointedTo = false;
  /** How often it has gone over to its tracking variant. */
  handovers = 0;
  trackingCode: TrackingCode | undefined = undefined;

  constructor(
    readonly target: IrFunction,
    readonly linker: Linker,
    readonly isHot = false,
  ) {}

  /** Frames belong to the body that they stopped in, so a new one gets a routine of its own. */
  optimised(): Routine {
    if (this.isHot) return this;
    return (this.optimisedVersion ??= Object.assign(new Routine(this.target, this.linker, true), {
      body: inlinedBodyOf(this).body,
    }));
  }

  tracking(): TrackingCode {
    return (this.trackingCode ??= this.linker.linkTracking(this));
  }

  /** Its entries compile themselves again. */
  unlink(): void {
    this.run = runFirst;
    this.resume = resumeFirst;
    this.trackingCode = undefined;
    this.handovers = 0;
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

/** For each function of the user's, which of its blocks have run. */
export type Coverage = ReadonlyMap<IrFunction, Uint8Array>;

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
  readonly intrinsics = new Map<IntrinsicName, Intrinsic>();
  /** The functions that have been called through a pointer. */
  readonly pointees: Routine[] = [];
  readonly threadLocals: Placement[] = [];
  tablesMet = new TablesMet();
  /** Stands in for the functions that the user declares and never defines. */
  undefinedCall: ((target: IrFunction) => ScalarValue) | undefined;
  /** By the function's id. */
  private readonly routines: (Routine | undefined)[] = [];
  /** In the order of their first use in this machine, which unlike their ids owes nothing to earlier edits. */
  private readonly inOrder = new Set<Routine>();
  private readonly placements = new Map<Global, Placement>();
  private readonly overriders = new Map<VirtualMethod, Map<number, { routine: Routine; adjust: number }>>();

  constructor(readonly machine: Machine) {}

  routine(callable: Callable): Routine {
    const id = typeof callable === "number" ? callable : callable.id;
    return this.routines[id] ?? this.addRoutine(callable, id);
  }

  /** For a call through a pointer. */
  pointedTo(id: number): Routine {
    const routine = this.routine(id);
    if (!routine.isPointedTo) this.pointees.push(Object.assign(routine, { isPointedTo: true }));
    return routine;
  }

  private addRoutine(callable: Callable, id: number): Routine {
    if (id === 0) throw new Fault("null-pointer", "a null function pointer is called");
    const target = typeof callable === "number" ? this.machine.program.functionById(id) : callable;
    if (!target) throw new Fault("wild-pointer", "a pointer to no function is called");
    const routine = (this.routines[id] = new Routine(target, this));
    this.inOrder.add(routine);
    return routine;
  }

  /** Whether the function has been called in this machine, in a run that was kept or not. */
  hasRun(target: IrFunction): boolean {
    return this.routines[target.id]?.body !== undefined;
  }

  functionsRun(): IrFunction[] {
    return [...this.inOrder].flatMap((routine) => (routine.body ? routine.target : []));
  }

  /** What has run since `clearCoverage`, in runs that were kept or not. */
  coverage(): Coverage {
    return new Map(
      [...this.inOrder].flatMap((each) => (each.blocksRun ? [[each.target, each.blocksRun.slice()]] : [])),
    );
  }

  clearCoverage(): void {
    for (const routine of this.inOrder) routine.blocksRun?.fill(0);
  }

  /** Takes as its own what another machine has learnt of the program: what runs, and where calls lead. */
  inherit(other: Linker): void {
    for (const { target, body } of other.inOrder) if (body) this.routine(target).body ??= body;
    this.tablesMet = other.tablesMet;
    for (const { target } of other.pointees) this.pointedTo(target.id);
    for (const [method, known] of other.overriders) for (const table of known.keys()) this.overrider(method, table);
  }

  /** Drops the code of functions whose bodies have changed. No thread may be stopped inside one. */
  forget(changed: readonly IrFunction[]): void {
    for (const { id } of changed) {
      const routine = this.routines[id];
      if (!routine) continue;
      routine.unlink();
      routine.body = routine.optimisedVersion = routine.blocksRun = undefined;
    }
  }

  /** Has all code compiled again as it is next called, for the tier that the machine is in by then. */
  relink(): void {
    for (const routine of this.inOrder) routine.unlink();
  }

  /** Lets go of functions that are gone from the program. */
  release(gone: Iterable<IrFunction>): void {
    this.tablesMet.clear();
    for (const { id } of gone) {
      const routine = this.routines[id];
      if (!routine || routine.isPointedTo) continue;
      this.routines[id] = undefined;
      this.inOrder.delete(routine);
    }
  }

  /**
   * Whether `forget` is enough for the machine to run the updated program, provided that nothing which made its present
   * state has been dropped. The first values of globals are beyond undoing, and the library's code gets inlined.
   */
  survives({ bodies, functions, types, entryPoints }: Dropped): boolean {
    if (entryPoints) return false;
    const run = [...bodies].filter((fn) => this.hasRun(fn) && !functions.has(fn));
    if (run.some((fn) => fn.library)) return false;
    const placed = [...this.placements.values()].flatMap(({ global, address }) => (address === 0 ? [] : global));
    if (types.size > 0 && placed.some(({ type }) => types.has(type))) return false;
    const initialising = reachedFrom(
      placed.flatMap(({ initializer }) => initializer ?? []),
      {
        bodyOf: (fn) => this.routines[fn.id]?.body,
        overridersOf: (method) => this.overridersOf(method).map(({ target }) => target),
      },
    );
    return !run.some((fn) => initialising.has(fn));
  }

  link(routine: Routine, variant: Variant): unknown {
    const { target } = routine;
    const { undefinedCall, machine } = this;
    const intrinsic = target.intrinsic === undefined ? undefined : this.intrinsics.get(target.intrinsic);
    if (intrinsic) return machine.sanitizer ? withEventChecked(machine.sanitizer, target, intrinsic) : intrinsic;
    if (target.isUndefined && undefinedCall) return () => undefinedCall(target);
    const { unseen } = target;
    if (unseen) return (...args: ScalarValue[]) => machine.unknown.call(target, unseen, args);
    if (target.intrinsic !== undefined) return () => machine.unsupported(`${target.name} is not modelled`);
    return compile(target, this.bodyOf(routine), variant, this.tierOf(routine))(machine, routine);
  }

  linkTracking(routine: Routine): TrackingCode {
    const tier = this.machine.observed ? "observed" : "checked";
    return compileTracking(routine.target, this.bodyOf(routine), tier)(this.machine, routine) as TrackingCode;
  }

  private tierOf({ isHot }: Routine): Tier {
    const { observed, sanitizer } = this.machine;
    return observed ? "observed" : sanitizer ? "checked" : isHot ? "hot" : "plain";
  }

  private bodyOf(routine: Routine): Body {
    const { machine } = this;
    // Making a function takes as long as very many steps.
    if (!routine.body) machine.poll?.();
    const body = (routine.body ??= routine.target.body());
    if (machine.observed && !isSiteless(routine.target)) routine.blocksRun ??= new Uint8Array(body.blocks.length);
    return body;
  }

  /** Plain code that has run often calls this with itself. Code that someone has wrapped stays as it is. */
  heat(routine: Routine, code: unknown): void {
    if (routine.run === code) heatCalls(routine);
    else if (routine.resume === code) heatResumptions(routine);
  }

  placement(global: Global): Placement {
    let placement = this.placements.get(global);
    if (placement) return placement;
    this.placements.set(global, (placement = { global, address: 0 }));
    if (global.tags.includes("thread_local")) this.threadLocals.push(placement);
    return placement;
  }

  addressOf(global: Global): number {
    const placement = this.placement(global);
    return placement.address || this.place(placement);
  }

  place(placement: Placement): number {
    const { memory, journal } = this.machine;
    const { global } = placement;
    const { bytes, initializer } = global;
    const start = (placement.address = this.reserve(global));
    if (bytes) {
      journal.permanently(() => {
        memory.setBytes(start, bytes, QUIET);
      });
    }
    try {
      if (initializer) runInitializer(this.machine, initializer);
    } catch (error) {
      placement.address = 0;
      throw error;
    }
    return start;
  }

  private reserve(global: Global): number {
    const size = Math.max(global.type.size, global.bytes?.length ?? 0);
    try {
      // The extra byte keeps a pointer just past the end inside the region.
      const region = this.machine.space.reserve(size + 1, { kind: "global", global });
      this.machine.sanitizer?.placed(region, size);
      return region.start;
    } catch (error) {
      // A native build would run, so this is a limit of ours and no crash of the model's.
      if (error instanceof Fault)
        this.machine.unsupported(`with '${global.name}', ${error.message}`, global.declaration);
      throw error;
    }
  }

  dispatch(cache: DispatchCache, tableId: number): void {
    const { routine, adjust } = this.overrider(cache.method, tableId);
    cache.table = tableId;
    cache.routine = routine;
    cache.adjust = adjust;
  }

  private overrider(method: VirtualMethod, tableId: number): { routine: Routine; adjust: number } {
    let known = this.overriders.get(method);
    if (!known) this.overriders.set(method, (known = new Map<number, { routine: Routine; adjust: number }>()));
    let overrider = known.get(tableId);
    if (!overrider) {
      const found = this.table(tableId).dispatch(method);
      if (!found) throw new Fault("pure-virtual", `the pure virtual function ${method.name} is called`);
      known.set(tableId, (overrider = { routine: this.routine(found.target), adjust: found.adjust }));
    }
    return overrider;
  }

  /** Those that have been called. */
  overridersOf(method: VirtualMethod): Overrider[] {
    const found: (Overrider & { tables: number[] })[] = [];
    for (const [table, { routine, adjust }] of this.overriders.get(method) ?? []) {
      const same = found.find((known) => known.target === routine.target && known.adjust === adjust);
      if (same) same.tables.push(table);
      else found.push({ tables: [table], target: routine.target, adjust });
    }
    return found;
  }

  tableOf(object: number): VirtualTable {
    return this.table(this.machine.memory.pointer(object, QUIET));
  }

  dynamicTypeOf(object: number): number {
    return this.meet(object, this.tablesMet.forTheirType).dynamicType.id;
  }

  cast(object: number, target: RecordType): number {
    const offset = object === 0 ? undefined : this.meet(object, this.tablesMet.of("cast", target)).offsetOf(target);
    return offset === undefined ? 0 : object + offset;
  }

  writeTables(object: number, type: RecordType, complete: boolean): void {
    const tables = complete ? type.tables() : this.meet(object, this.tablesMet.of("during", type)).during(type);
    for (const { offset, table } of tables) {
      this.machine.memory.store("ptr", object + offset, table.id, QUIET);
    }
  }

  meetUnmodelled({ reason, node, skippable }: Unmodelled, atCaller: boolean): void {
    const at = atCaller && this.machine.site ? undefined : node;
    if (skippable) this.machine.skip(reason, at);
    else this.machine.unsupported(reason, at);
  }

  private meet(object: number, met: Set<VirtualTable>): VirtualTable {
    const table = this.tableOf(object);
    met.add(table);
    return table;
  }

  private table(id: number): VirtualTable {
    const table = id === 0 ? undefined : this.machine.program.tableById(id);
    if (!table)
      throw new Fault("wild-pointer", "an object is used that was never constructed, or has been overwritten");
    return table;
  }
}
