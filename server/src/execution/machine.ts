// Runs a program's IR: the one object that the kernel, the C library and analysis talk to.
import type { DataType } from "../ir/data-type";
import type { Global, IrFunction, Program, Site } from "../ir/ir";
import type { Node } from "../frontend/syntax/ast";
import type { AddressSpace } from "./address-space";
import { builtins } from "./builtins";
import { Driver } from "./driver";
import { Heap, PERMANENT_ARENA } from "./heap";
import type { ByteString, Host, OutputStream } from "./host";
import { Journal } from "./journal";
import { Linker } from "./linker";
import type { Memory } from "./memory";
import { mapMemory } from "./memory-map";
import { MonitoredCalls } from "./monitored-calls";
import { type FaultKind, Halt, type Located, type Outcome, type Unmodelled } from "./outcome";
import { Processor, Stop } from "./processor";
import type { SkippedCall } from "./sanitizer/doubts";
import { Sanitizer, type SanitizerOptions } from "./sanitizer/sanitizer";
import { Tracking } from "./sanitizer/tracking";
import type { ScalarValue } from "../ir/scalars";
import type { IntrinsicName } from "../model/intrinsics";
import { StepBudget } from "./step-budget";
import { NOT_STARTED, Thread } from "./thread";
import { type Assumptions, UnknownValues } from "./unknown-values";

export interface MachineOptions {
  /**
   * `plain` is for speed. `observed` is for analysis: memory can be observed and rolled back, each thread has its own
   * arena and streams, and a thread goes past `skippable` code.
   */
  readonly mode: "plain" | "observed";
  readonly host?: Host | undefined;
  /** What calls of unseen code give. A plain machine goes past such code only where it has these. */
  readonly assumptions?: Assumptions | undefined;
  /** Reserved at once, but committed only as it is used. */
  readonly memoryBytes?: number | undefined;
  /** Asks for a `wasmMemory`, which takes longer to get. */
  readonly forWebAssembly?: boolean | undefined;
  /** One that has ended, whose large buffers this one takes over. */
  readonly recycles?: Machine | undefined;
  /** Called every few thousand steps. It cancels by throwing, which leaves the machine unusable. */
  readonly poll?: (() => void) | undefined;
}

/**
 * Takes its arguments as `ScalarValue`s: `number` for pointers and all of up to 32 bits. Its result (a number, bigint
 * or boolean) is converted to the declared type.
 */
export type Intrinsic = (...args: never[]) => unknown;

export type Implementations<Name extends IntrinsicName = IntrinsicName> = Readonly<Record<Name, Intrinsic>>;

/** A function, or a function pointer. */
export type Callable = IrFunction | number;

/** Of a thread's stack. Hot code has larger frames, and the fast path needs them all in one chunk. */
const FIRST_CHUNK = { observed: 2048, plain: 16_384, roomy: 256 << 10 };
/** So many threads get about what Accellera's kernel gives them. It costs nothing, unless a series of runs must clear it. */
const ROOMY_THREADS = 256;

function firstChunkOf({ mode, forWebAssembly, recycles }: MachineOptions, threadId: number): number {
  return FIRST_CHUNK[forWebAssembly && !recycles && threadId < ROOMY_THREADS ? "roomy" : mode];
}

export class Machine {
  readonly observed: boolean;
  /** Whether each thread draws random numbers from a stream of its own, as it does under analysis. */
  separateStreams: boolean;
  readonly host: Host;
  readonly memory: Memory;
  /** The same bytes, where WebAssembly can run on them. */
  readonly wasmMemory: WebAssembly.Memory | undefined;
  readonly space: AddressSpace;
  readonly journal: Journal;
  readonly heap: Heap;
  readonly threads: Thread[] = [];
  /** What `__dl_at_exit` has registered, for whoever ends the program to call from last to first. */
  readonly atExit: { readonly destroy: number; readonly object: number }[] = [];
  /** The thread that is running; between runs, an idle one on which `call` works. */
  thread = new Thread(-1, true);
  readonly processor: Processor;
  readonly linker: Linker;
  readonly driver: Driver;
  readonly poll: (() => void) | undefined;
  readonly unknown: UnknownValues;
  readonly monitored = new MonitoredCalls();
  readonly tracking = new Tracking(this);
  /** While misuses of memory are looked for. */
  sanitizer: Sanitizer | undefined = undefined;
  /** The initialiser of a global is running, whose blocks are never undone. */
  initializing = false;
  private readonly budget: StepBudget;
  private readonly maySkip: boolean;

  constructor(
    readonly program: Program,
    options: MachineOptions,
  ) {
    const { wasmMemory, memory, space, transientStack } = mapMemory(options, (steps) => this.spend(steps));
    this.observed = this.separateStreams = options.mode === "observed";
    this.host = options.host ?? {};
    this.poll = options.poll;
    this.maySkip = this.observed || options.assumptions !== undefined;
    this.unknown = new UnknownValues(this, options.assumptions ?? {});
    this.wasmMemory = wasmMemory;
    this.memory = memory;
    this.space = space;
    this.journal = new Journal(memory.lines);
    this.heap = new Heap(memory, space, this.journal, this);
    this.processor = new Processor(
      memory,
      space,
      transientStack,
      (threadId) => firstChunkOf(options, threadId),
      () => this.budget.refuel(),
      options.recycles?.processor.sites,
    );
    this.budget = new StepBudget(this.processor, options.poll, () => {
      throw new Halt({ kind: "budget", ...this.located() });
    });
    this.linker = new Linker(this);
    this.driver = new Driver(this);
    this.define(builtins(this));
  }

  /** Implements intrinsics, or replaces them. */
  define(intrinsics: Partial<Implementations>): void {
    for (const [name, work] of Object.entries(intrinsics)) this.linker.intrinsics.set(name as IntrinsicName, work);
  }

  /** Only before anything has run. */
  sanitize(options: SanitizerOptions = {}): Sanitizer {
    return (this.memory.checker = this.sanitizer = new Sanitizer(this, options));
  }

  /** For a plain machine, whose code is from then on as fast as it can be. */
  stopSanitizing(): void {
    if (!this.sanitizer) return;
    this.memory.checker = this.sanitizer = undefined;
    this.linker.relink();
  }

  /** Initialises the global if this is its first use. */
  addressOf(global: Global): number {
    return this.linker.addressOf(global);
  }

  createThread(options: { readonly transient?: boolean } = {}): Thread {
    const thread = new Thread(this.threads.length, options.transient ?? false);
    this.journal.push(this.threads, thread);
    return thread;
  }

  /** Makes the thread's next `run` call `entry`. Any frames that it had are dropped without unwinding. */
  start(thread: Thread, entry: Callable, args: readonly ScalarValue[] = []): void {
    this.driver.clear(thread);
    this.interrupt(thread, entry, args);
  }

  /**
   * Makes the thread's next `run` call `entry` on top of its frames. What it returns or throws comes out of the
   * intrinsic that suspended the thread.
   */
  interrupt(thread: Thread, entry: Callable, args: readonly ScalarValue[] = []): void {
    const caller = thread.frame;
    thread.frame = this.journal.noted(thread, "frame", {
      routine: this.linker.routine(entry),
      point: NOT_STARTED,
      base: 0,
      registers: args,
      depth: caller?.depth ?? 0,
      site: caller?.site ?? 0,
      caller,
    });
  }

  /** Runs until the thread suspends or ends. `value` is the result of the intrinsic that suspended it. Re-entrant. */
  run(thread: Thread, value: ScalarValue = 0): Outcome {
    return this.driver.run(thread, value);
  }

  /** Runs a function that does not wait to its end, outside any intrinsic. */
  evaluate(entry: Callable, args: readonly ScalarValue[] = []): Outcome {
    const thread = new Thread(-1, true);
    this.start(thread, entry, args);
    return this.run(thread);
  }

  /** In an intrinsic: suspends the thread once the intrinsic has returned. */
  suspend(): void {
    this.processor.stop = Stop.suspend;
  }

  /** In an intrinsic: throws a C++ exception once the intrinsic has returned. The object is on the heap. */
  throw(object: number, type: DataType | undefined, destroy = 0): void {
    const { thread } = this;
    this.journal.set(thread, "thrown", [...thread.thrown, { object, type, destroy, ...this.located() }]);
    this.processor.stop = Stop.unwind;
  }

  /**
   * In an intrinsic: calls a function that does not wait. If it throws, `unwinding` becomes true, further calls do
   * nothing and return 0, and the exception goes on from the intrinsic once that has returned.
   */
  call(entry: Callable, args: readonly ScalarValue[] = []): ScalarValue {
    return this.unwinding ? 0 : this.driver.call(this.linker.routine(entry), args);
  }

  get unwinding(): boolean {
    return this.processor.stop === Stop.unwind;
  }

  /** Ends the thread's run with an error of the model's own. */
  fault(fault: FaultKind, message: string, detail?: object): never {
    throw new Halt({ kind: "fault", fault, message, detail, ...this.located() });
  }

  /** Ends the thread's run at a construct that we cannot model. */
  unsupported(reason: string, node?: Node): never {
    throw new Halt(this.unmodelled(reason, node));
  }

  /** Under analysis notes that the thread went past code that we cannot see; otherwise ends its run. */
  skip(reason: string, node?: Node, call?: SkippedCall): void {
    const unseen = call?.target;
    if (!this.maySkip || this.thread.stopsAtUnseenCode) throw new Halt({ ...this.unmodelled(reason, node), unseen });
    const { thread } = this;
    this.sanitizer?.doubts.wentPast(call);
    const at = node ?? this.site?.node;
    if (thread.skipped.some((known) => known.node === at && known.reason === reason)) return;
    this.journal.set(thread, "skipped", [...thread.skipped, { ...this.unmodelled(reason, node), unseen }]);
  }

  exit(status: number): never {
    throw new Halt({ kind: "exited", status });
  }

  print(stream: OutputStream, text: ByteString): void {
    if (this.host.write) this.host.write(stream, text);
    else this.journal.set(this.thread, "output", this.thread.output + text);
  }

  get arenaId(): number {
    return this.initializing ? PERMANENT_ARENA : this.observed ? Math.max(this.thread.id, 0) : 0;
  }

  /** The id of `site`, or 0. */
  get siteId(): number {
    return this.processor.sites[this.processor.depth]!;
  }

  /** The place in the user's code that is running: in an intrinsic, the call that led to it. */
  get site(): Site | undefined {
    return this.siteId === 0 ? undefined : this.program.siteById(this.siteId);
  }

  /** The user's calls that are under way in the running thread, innermost first. */
  callSites(): Site[] {
    return this.driver.callSites();
  }

  located(): Located {
    const callSites = this.callSites();
    return { site: callSites[0], callSites };
  }

  /** Calls and turns of loops so far. No rollback takes them back. */
  get steps(): number {
    return this.budget.steps;
  }

  /** A thread that takes `steps` past this ends with a `budget` outcome. */
  get stepLimit(): number {
    return this.budget.limit;
  }

  set stepLimit(limit: number) {
    this.budget.limit = limit;
  }

  /** Counts an intrinsic's own work against the budget. */
  spend(steps: number): void {
    this.budget.spend(steps);
  }

  unmodelled(reason: string, node: Node | undefined): Unmodelled {
    const located = this.located();
    return { kind: "unmodelled", reason, node: node ?? located.site?.node, ...located };
  }
}
