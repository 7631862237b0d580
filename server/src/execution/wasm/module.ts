// The code that a machine has run and a scheduler for it, compiled to one WebAssembly module.
//
// Nothing has to be in it. Where the code comes to anything else it stops, and JavaScript goes on from its records.
import type { IrFunction } from "../../ir/ir";
import { heatCalls, heatResumptions } from "../hot-code";
import type { Machine } from "../machine";
import { FIRST_ADDRESS, loadScalar } from "../memory";
import type { Failure, Outcome } from "../outcome";
import type { ScalarValue } from "../../ir/scalars";
import type { Frame, Thread } from "../thread";
import type { Cells } from "./cells";
import { type Code, IMPORTED_FUNCTION, instantiate } from "./encoding";
import { compileDirect, compileResumable, type Surroundings } from "./function";
import { Globals } from "./globals";
import { HostCalls } from "./host-calls";
import { Footer, RecordLayout } from "./records";
import { type Scheduler, Planner, type Unit } from "./planner";

/** The inner frames of a thread, which are records for now. */
export interface LentFrames {
  /** Where its records begin and end. */
  readonly start: number;
  readonly top: number;
  readonly stackLimit: number;
  readonly outermost: Frame;
  /** The stack pointer when that was called. */
  readonly stackPointer: number;
}

/** For one call of `run`: about a tenth of a second. */
const FUEL = 1 << 26;

export class WasmModule {
  /** Room that must follow any limit on records: a function tests the limit only where it calls another. */
  readonly recordSlack: number;
  private readonly planner: Planner;
  private readonly host: HostCalls;
  private readonly globals: Globals;
  private readonly entry: () => number;
  private readonly entryCodes = new Map<IrFunction, number>();
  private readonly layouts = new Map<Unit, RecordLayout>();
  private readonly layoutsByCode = new Map<number, RecordLayout>();

  /**
   * Compiles what the scheduler needs to call `entries`, and to resume `threads`. A module for a series can
   * move on to other machines, and stays in no loop for ever.
   */
  constructor(
    private machine: Machine,
    private readonly cells: Cells,
    scheduler: Scheduler,
    entries: readonly IrFunction[],
    threads: readonly Thread[],
    isForSeries: boolean,
  ) {
    const { linker } = machine;
    const { layouts } = this;
    const indices = new Map<Unit, number>();
    const frames = threads.flatMap((thread) => [...thread.frames()]);
    const globals = (this.globals = new Globals(machine, cells, isForSeries));
    const planner = (this.planner = new Planner(linker, globals, scheduler, entries, frames));
    if (isForSeries) planner.addGuards(cells.fuel);
    const jobs: (() => Code)[] = [];
    const add = (job: () => Code) => IMPORTED_FUNCTION + jobs.push(job);
    const host = (this.host = new HostCalls(machine, cells, scheduler, (code) => add(() => code)));
    const entered = { direct: [] as number[], resumable: [] as number[] };
    const surroundings: Surroundings = {
      entered,
      globals,
      cells,
      host,
      layoutOf: (unit) => layouts.get(unit)!,
      indexOf(unit) {
        if (!indices.has(unit))
          indices.set(
            unit,
            add(() => compileDirect(unit, surroundings)),
          );
        return indices.get(unit)!;
      },
    };
    for (const unit of planner.units.values()) {
      if (!unit.routine) continue;
      const direct = unit.isCalled ? surroundings.indexOf(unit) : undefined;
      const code = unit.waits.size > 0 ? add(() => compileResumable(unit, surroundings)) : direct;
      if (code === undefined) continue;
      const layout = new RecordLayout(unit, code);
      layouts.set(unit, layout);
      this.layoutsByCode.set(code, layout);
      if (unit.waits.size > 0) entered.resumable.push(code);
    }
    for (const target of new Set(entries)) {
      const unit = planner.units.get(target);
      if (unit?.body.parameterCount !== 1 || target.returns) continue;
      this.entryCodes.set(target, surroundings.indexOf(unit));
      entered.direct.push(surroundings.indexOf(unit));
    }
    const entry = surroundings.indexOf(planner.entry);
    const functions: Code[] = [];
    for (const job of jobs) functions.push(job());
    this.recordSlack = 2 * Array.from(layouts.values()).reduce((most, { size }) => Math.max(most, size), 0);
    const parts = { functions, entry, memory: machine.wasmMemory!, imported: host.serve };
    this.entry = instantiate(parts) as () => number;
  }

  /** The machine has the same program and the same memory, and its linker has inherited from the last. */
  moveTo(machine: Machine): void {
    this.machine = machine;
    this.host.moveTo(machine);
    for (const unit of this.layouts.keys()) {
      const routine = machine.linker.routine(unit.target);
      unit.routine = routine.optimised();
      heatCalls(routine);
      heatResumptions(routine);
    }
  }

  /** How often it has asked the host what a module that is compiled now would know. */
  get misses(): number {
    return this.host.misses;
  }

  /** The index by which the scheduler calls one of the entries; 0 where it cannot. */
  codeOf(target: IrFunction): number {
    return this.entryCodes.get(target) ?? 0;
  }

  /** Runs the scheduler. `stepsTaken` then says what that has cost. */
  run(stepsTaken: () => number): number | Failure {
    const { machine } = this;
    const { processor, driver, memory } = machine;
    this.globals.fillTable(machine);
    memory.view.setInt32(this.cells.fuel - FIRST_ADDRESS, FUEL, true);
    processor.depth++;
    try {
      const result = this.entry();
      machine.spend(stepsTaken());
      return result;
    } catch (error) {
      this.host.announceSite();
      return driver.failureOf(error);
    } finally {
      processor.depth--;
    }
  }

  /** Writes as many of a waiting thread's frames as WebAssembly can resume, innermost first, in `room` bytes. */
  lend(thread: Thread, start: number, room: number): LentFrames | undefined {
    const chunk = this.machine.driver.chunkOf(thread);
    const lent: { frame: Frame; layout: RecordLayout; stackPointer: number }[] = [];
    let stackPointer = Math.max(thread.stackPointer, chunk.start);
    let top = start;
    for (const frame of thread.frames()) {
      const unit = this.planner.units.get(frame.routine.target);
      const layout = unit && this.layouts.get(unit);
      const base = frame.base || stackPointer;
      if (!layout?.resumes(frame) || base < chunk.start || top + layout.size > start + room) break;
      lent.push({ frame, layout, stackPointer: (stackPointer = base) });
      top += layout.size;
    }
    let end = top;
    for (const { frame, layout, stackPointer: base } of lent) {
      layout.write(this.machine.memory.view, end, frame, base);
      end -= layout.size;
    }
    const outermost = lent.at(-1)?.frame;
    return outermost && { start, top, stackLimit: chunk.end, outermost, stackPointer };
  }

  /** Gives a thread the frames that its records have become. Where none is left, returns the outermost's result. */
  takeBack(thread: Thread, { start, outermost, stackPointer }: LentFrames, top: number): ScalarValue {
    const { frame, stackPointer: pointer } = this.framesOf(start, top, outermost.caller, stackPointer);
    thread.frame = frame;
    thread.stackPointer = pointer;
    const { returns } = outermost.routine.target;
    return top === start && returns
      ? loadScalar(this.machine.memory.view, returns, this.cells.value - FIRST_ADDRESS)
      : 0;
  }

  /** Runs a transient thread on from where WebAssembly left it. */
  finish(thread: Thread, start: number, top: number): Outcome {
    const { processor } = this.machine;
    const { stack, stackPointer: idle } = processor;
    const { frame, stackPointer } = this.framesOf(start, top, undefined, idle);
    thread.frame = frame;
    processor.useStack(stack, stackPointer);
    try {
      return this.machine.run(thread);
    } finally {
      processor.useStack(stack, idle);
    }
  }

  private framesOf(start: number, top: number, rest: Frame | undefined, stackPointer: number) {
    const { view } = this.machine.memory;
    const site = view.getInt32(this.cells.site - FIRST_ADDRESS, true);
    const records: (readonly [RecordLayout, number])[] = [];
    for (let end = top; end > start; end -= records.at(-1)![0].size)
      records.push([this.layoutsByCode.get(view.getInt32(end + Footer.code - FIRST_ADDRESS, true))!, end]);
    let innermost = { frame: rest, stackPointer };
    for (const [layout, end] of records.reverse()) innermost = layout.read(view, end, innermost.frame, site);
    return innermost;
  }
}
