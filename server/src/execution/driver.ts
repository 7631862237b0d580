// Resumes a thread's frames, innermost first, and carries exceptions to their handlers.
import type { Site } from "../ir/ir";
import type { Routine } from "./linker";
import type { Machine } from "./machine";
import { type Failure, Fault, Halt, type Outcome } from "./outcome";
import { type StackChunk, type Stack, Stop } from "./processor";
import type { ScalarValue } from "../ir/scalars";
import { type Frame, NOT_STARTED, type Thread } from "./thread";

const SUSPENDED: Outcome = { kind: "suspended" };
const RETURNED_NOTHING: Outcome = { kind: "returned", value: 0 };
/** What JavaScript and WebAssembly throw for a check that fails. */
const ENGINE_ERRORS = ["RangeError", "RuntimeError"];
/** A message has no use for more, and endless recursion has very many. */
const MOST_CALL_SITES = 64;

export class Driver {
  /** The depth at which the running thread's own calls begin: above 0 where one thread runs inside another. */
  private baseDepth = 0;
  /** By thread id. They outlive rollbacks, and serve the next thread of that id. */
  private readonly stacks: Stack[] = [];
  private transientPointer: number;
  /** The frames that are left after `drive`. */
  private remaining: Frame | undefined;

  constructor(private readonly machine: Machine) {
    this.transientPointer = machine.processor.stackPointer;
  }

  clear(thread: Thread): void {
    const { journal } = this.machine;
    if (thread.frame) thread.frame = journal.noted(thread, "frame", undefined);
    if (thread.stackPointer !== 0) thread.stackPointer = journal.noted(thread, "stackPointer", 0);
    if (thread.locals) journal.set(thread, "locals", undefined);
    if (thread.thrown.length > 0) journal.set(thread, "thrown", []);
    if (thread.caught.length > 0) journal.set(thread, "caught", []);
  }

  run(thread: Thread, value: ScalarValue): Outcome {
    const { machine, baseDepth, transientPointer } = this;
    const { processor } = machine;
    const { stack, stackPointer, depth, spillDepth, stop } = processor;
    const outer = machine.thread;
    if (stack === processor.transientStack) this.transientPointer = stackPointer;
    machine.thread = thread;
    processor.stop = Stop.none;
    if (thread.transient) processor.useStack(processor.transientStack, this.transientPointer);
    else processor.useStack(this.stackOf(thread), thread.stackPointer);
    this.baseDepth = depth === 0 ? 0 : depth + 1;
    processor.sites[this.baseDepth] = 0;
    for (let frame = thread.frame; frame; frame = frame.caller) {
      processor.sites[this.baseDepth + frame.depth] = frame.site;
    }
    try {
      return this.settle(thread, this.drive(thread.frame, value, false));
    } catch (error) {
      const failure = this.failureOf(error);
      processor.innermost = processor.outermost = undefined;
      machine.tracking.received();
      this.clear(thread);
      return failure;
    } finally {
      machine.thread = outer;
      processor.useStack(stack, stackPointer);
      processor.depth = depth;
      processor.spillDepth = spillDepth;
      processor.stop = stop;
      this.baseDepth = baseDepth;
      this.transientPointer = transientPointer;
    }
  }

  /** The user's calls that are under way in the running thread, innermost first. */
  callSites(): Site[] {
    const { processor, program } = this.machine;
    const found: Site[] = [];
    for (let depth = processor.depth; depth > this.baseDepth && found.length < MOST_CALL_SITES; depth--) {
      const id = processor.sites[depth]!;
      const site = id === 0 ? undefined : program.siteById(id);
      // A dependency's functions have no sites, so each repeats that of the user's call.
      if (site && site !== found.at(-1)) found.push(site);
    }
    return found;
  }

  /** The part of a thread's stack in which its next frame would lie. */
  chunkOf(thread: Thread): StackChunk {
    const stack = this.stackOf(thread);
    const chunk = stack.chunks.findLast(({ start }) => start <= thread.stackPointer);
    return chunk ?? this.machine.processor.chunkAfter(stack, 0, 0);
  }

  call(routine: Routine, args: readonly ScalarValue[]): ScalarValue {
    const { processor } = this.machine;
    const { depth, spillDepth, stop } = processor;
    processor.stop = Stop.none;
    let value = routine.run(...args);
    this.machine.tracking.received();
    const stopped = processor.stop as Stop;
    if (stopped !== Stop.none) {
      const frames = this.collect(undefined);
      if (stopped !== Stop.suspend) value = this.drive(frames, 0, stopped === Stop.unwind);
      if ((processor.stop as Stop) === Stop.suspend) {
        this.machine.unsupported(`a wait inside ${routine.target.name}, which the library calls back`);
      }
      processor.depth = depth;
      processor.spillDepth = spillDepth;
    }
    processor.stop ||= stop;
    return value;
  }

  private stackOf({ id }: Thread): Stack {
    return (this.stacks[id] ??= { threadId: id, chunks: [] });
  }

  /** Leaves `processor.stop` saying why it ended, and returns the last result. */
  private drive(innermost: Frame | undefined, result: ScalarValue, throwing: boolean): ScalarValue {
    const { processor, tracking, sanitizer } = this.machine;
    let frame = innermost;
    let value = result;
    let unwinding = throwing;
    while (frame) {
      const { routine, caller } = frame;
      if (unwinding) this.machine.monitored.unwinding(frame);
      const point = unwinding ? routine.handlerAt(frame.point) : frame.point;
      if (point === undefined) {
        if (frame.base !== 0) tracking.leave(frame.base);
        frame = caller;
        continue;
      }
      processor.stop = Stop.none;
      processor.depth = this.baseDepth + frame.depth;
      processor.limitNativeDepth();
      const { registers } = frame;
      if (point !== NOT_STARTED && sanitizer && (frame.taints ?? tracking.hasResult))
        value = tracking.resume({ ...frame, point }, value);
      else if (point !== NOT_STARTED) value = routine.resume(point, frame.base, registers, value);
      // Processes take one argument, and a spread would cost as much as a short one's work.
      else if (registers.length === 1) value = routine.run(registers[0]!);
      else value = registers.length === 0 ? routine.run() : routine.run(...registers);
      if ((processor.stop as Stop) === Stop.tainted) {
        if (caller && caller.point !== NOT_STARTED) processor.stop = Stop.none;
        else tracking.received();
      }
      const stop = processor.stop as Stop;
      unwinding = stop === Stop.unwind;
      frame = stop === Stop.none ? caller : this.collect(caller);
      if (stop === Stop.suspend) break;
    }
    this.remaining = frame;
    return value;
  }

  /** Puts the frames that were just saved on top of `rest`. */
  private collect(rest: Frame | undefined): Frame | undefined {
    const { processor } = this.machine;
    const { innermost, outermost } = processor;
    if (!outermost) return rest;
    processor.innermost = processor.outermost = undefined;
    if (this.baseDepth > 0) {
      for (let frame = innermost; frame; frame = frame.caller) frame.depth -= this.baseDepth;
    }
    outermost.caller = rest;
    return innermost;
  }

  private settle(thread: Thread, value: ScalarValue | undefined): Outcome {
    const { processor, journal } = this.machine;
    if (processor.stop === Stop.suspend) {
      if (thread.transient) this.machine.unsupported("a wait outside a thread");
      thread.frame = journal.noted(thread, "frame", this.remaining);
      thread.stackPointer = journal.noted(thread, "stackPointer", processor.stackPointer);
      return SUSPENDED;
    }
    const exception = processor.stop === Stop.unwind ? thread.thrown.at(-1) : undefined;
    this.clear(thread);
    if (exception) return { kind: "threw", ...exception };
    return value ? { kind: "returned", value } : RETURNED_NOTHING;
  }

  /** Throws again what is no fault of the model's. */
  failureOf(error: unknown): Failure {
    if (error instanceof Halt) return error.failure;
    const fault = error instanceof Error && ENGINE_ERRORS.includes(error.name) ? faultOfEngine(error) : error;
    if (!(fault instanceof Fault)) throw error;
    // A native build might run, so this is a limit of ours and no crash of the model's.
    if (fault.fault === "out-of-memory") return this.machine.unmodelled(fault.message, undefined);
    return { kind: "fault", fault: fault.fault, message: fault.message, ...this.machine.located() };
  }
}

/** Plain code leaves its checks to the JavaScript engine. */
function faultOfEngine({ message }: Error): Fault | undefined {
  if (message.includes("call stack")) return new Fault("stack-overflow", "the stack overflows");
  if (/DataView|memory access/.test(message))
    return new Fault("wild-pointer", "a null or wild pointer is dereferenced");
  if (/(divide|remainder) by zero/.test(message)) return new Fault("division-by-zero", "division by zero");
  return undefined;
}
