// Runs a program's IR: the one object that the kernel, the C library and analysis talk to.
import type { DataType } from "../ir/data-type";
import type { Global, IrFunction, Program, Site } from "../ir/ir";
import type { Node } from "../frontend/syntax/ast";
import { AddressSpace } from "./address-space";
import { builtins } from "./builtins";
import { Driver } from "./driver";
import { Heap, PERMANENT_ARENA } from "./heap";
import type { ByteString, Host, OutputStream } from "./host";
import { Journal } from "./journal";
import { Linker } from "./linker";
import { FIRST_ADDRESS, Memory } from "./memory";
import { type FaultKind, Halt, type Located, type Outcome, type Unmodelled } from "./outcome";
import { Processor, Stop } from "./processor";
import type { ScalarValue } from "../ir/scalars";
import type { IntrinsicName } from "../model/intrinsics";
import { sparseBuffer } from "./sparse";
import { NOT_STARTED, Thread } from "./thread";
import { type Assumptions, UnknownValues } from "./unknown-values";
import { wasmMemoryOf } from "./wasm/encoding";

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
  readonly heirOf?: Machine | undefined;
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

/** All that a pointer, which is a signed 32-bit number, can reach. */
const DEFAULT_MEMORY = 2 ** 31 - 2 * FIRST_ADDRESS;
/** Of a thread's stack. Hot code has larger frames, and is fastest while they all lie in one segment. */
const FIRST_SEGMENT = { observed: 2048, plain: 16_384 };
/** About a millisecond of work. */
const STEPS_BETWEEN_POLLS = 20_000;
/** A message has no use for more, and endless recursion has very many. */
const MOST_CALL_SITES = 64;
/** Past this a new memory costs less, since a model seldom touches all that it has. */
const MOST_BYTES_CLEARED = 16 << 20;
/** Enough to fill a large table. */
const INITIALIZER_STEPS = 5_000_000;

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
  private readonly maySkip: boolean;
  private initializing = false;
  private limit = Infinity;
  /** The value of `steps` when the fuel runs out. */
  private fuelledUntil = 0;

  constructor(
    readonly program: Program,
    options: MachineOptions,
  ) {
    const bytes = options.memoryBytes ?? DEFAULT_MEMORY;
    const transientStack = { start: FIRST_ADDRESS, end: FIRST_ADDRESS + ((bytes >> 16) << 10) };
    this.observed = this.separateStreams = options.mode === "observed";
    this.host = options.host ?? {};
    this.poll = options.poll;
    this.maySkip = this.observed || options.assumptions !== undefined;
    this.unknown = new UnknownValues(this, options.assumptions ?? {});
    this.wasmMemory = options.heirOf?.vacate() ?? (options.forWebAssembly ? wasmMemoryOf(bytes) : undefined);
    this.memory = new Memory(this.wasmMemory?.buffer ?? sparseBuffer(bytes), transientStack.end, (steps) =>
      this.spend(steps),
    );
    this.space = new AddressSpace(
      transientStack.end,
      this.memory.end,
      options.forWebAssembly ? bytes >> 4 : 0,
      (region) => {
        if (this.observed) this.memory.noteUnused(region.start, region.end - region.start);
      },
    );
    this.journal = new Journal(this.memory.lines);
    this.heap = new Heap(this.memory, this.space, this.journal, this);
    const stack = { threadId: -1, segments: [transientStack] };
    this.processor = new Processor(
      this.memory,
      this.space,
      stack,
      FIRST_SEGMENT[options.mode],
      () => this.refuel(),
      options.heirOf?.processor.sites,
    );
    this.linker = new Linker(this);
    this.driver = new Driver(this);
    this.define(builtins(this));
  }

  /** Implements intrinsics, or replaces them. */
  define(intrinsics: Partial<Implementations>): void {
    for (const [name, work] of Object.entries(intrinsics)) this.linker.intrinsics.set(name as IntrinsicName, work);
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
  skip(reason: string, node?: Node, unseen?: IrFunction): void {
    if (!this.maySkip || this.thread.stopsAtUnseenCode) throw new Halt({ ...this.unmodelled(reason, node), unseen });
    const { thread } = this;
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

  /** Whose stream of random numbers to use. */
  get streamOwner(): number {
    return this.separateStreams ? Math.max(this.thread.id, 0) : 0;
  }

  /** For an intrinsic that draws from that stream, whose position is part of the state. */
  noteDraw(): void {
    this.journal.set(this.thread, "draws", this.thread.draws + 1);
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
    const { sites, depth } = this.processor;
    const found: Site[] = [];
    for (let at = depth; at > this.driver.baseDepth && found.length < MOST_CALL_SITES; at--) {
      const site = sites[at] === 0 ? undefined : this.program.siteById(sites[at]!);
      // A dependency's functions have no sites, so each repeats that of the user's call.
      if (site && site !== found.at(-1)) found.push(site);
    }
    return found;
  }

  located(): Located {
    const callSites = this.callSites();
    return { site: callSites[0], callSites };
  }

  /** Calls and turns of loops so far. No rollback takes them back. */
  get steps(): number {
    return this.fuelledUntil - this.processor.fuel;
  }

  /** A thread that takes `steps` past this ends with a `budget` outcome. */
  get stepLimit(): number {
    return this.limit;
  }

  set stepLimit(limit: number) {
    this.limit = limit;
    if (limit < this.fuelledUntil) this.fill(0);
  }

  /** Counts an intrinsic's own work against the budget. */
  spend(steps: number): void {
    if ((this.processor.fuel -= steps) < 0) this.refuel();
  }

  /** Runs the initialiser of a global, unobserved and for good. */
  initialize(initializer: IrFunction): void {
    const { memory, initializing, limit } = this;
    const { observer } = memory;
    memory.observer = undefined;
    this.initializing = true;
    // Half a value must not stay behind because some activation's budget was nearly spent.
    this.limit = Math.max(limit, this.steps + INITIALIZER_STEPS);
    try {
      const outcome = this.journal.permanently(() => this.evaluate(initializer));
      if (outcome.kind === "returned") return;
      if (outcome.kind === "unmodelled") this.unsupported(outcome.reason, this.site ? undefined : outcome.node);
      if (outcome.kind === "fault") this.fault(outcome.fault, outcome.message);
      this.unsupported(`the initialiser ${initializer.name} does not return`);
    } finally {
      memory.observer = observer;
      this.initializing = initializing;
      this.stepLimit = limit;
    }
  }

  private vacate(): WebAssembly.Memory | undefined {
    const { wasmMemory } = this;
    const { used } = this.space;
    if (!wasmMemory || used.some(({ start, top }) => top - start > MOST_BYTES_CLEARED)) return undefined;
    for (const { start, top } of used)
      new Float64Array(wasmMemory.buffer, start - FIRST_ADDRESS, (top - start) / 8).fill(0);
    return wasmMemory;
  }

  unmodelled(reason: string, node: Node | undefined): Unmodelled {
    const located = this.located();
    return { kind: "unmodelled", reason, node: node ?? located.site?.node, ...located };
  }

  private refuel(): void {
    this.poll?.();
    const left = this.limit - this.steps;
    this.fill(Math.max(0, Math.min(left, STEPS_BETWEEN_POLLS)));
    if (left < 0) throw new Halt({ kind: "budget", ...this.located() });
  }

  private fill(fuel: number): void {
    this.fuelledUntil = this.steps + fuel;
    this.processor.fuel = fuel | 0;
  }
}
