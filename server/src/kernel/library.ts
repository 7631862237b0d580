// The scheduler's way into the library model: calling its functions, passing texts, and raising reports.
import type { IrFunction, Site } from "../ir/ir";
import { type ByteString, decodeText } from "../execution/host";
import type { Machine } from "../execution/machine";
import { QUIET } from "../execution/memory";
import type { Outcome } from "../execution/outcome";
import type { ScalarValue } from "../ir/scalars";
import type { Thread } from "../execution/thread";
import type { KernelError } from "./ending";
import { Message, messageText } from "./messages";
import type { Process, SimObject } from "./model";
import { kernelOwner } from "./owner";
import { Severity } from "./protocol";
import type { Simulation } from "./simulation";

/** What an error is about, beyond its text. */
export interface Subject {
  readonly objects: readonly SimObject[];
  readonly earlierSite?: Site | undefined;
}

/** Owns the memory of every interned text. */
const TEXT = kernelOwner("a name", { isConst: true });

export class Library {
  /** The error that is on its way out, if one is. */
  latestError: KernelError | undefined = undefined;
  /** Whether nothing caught it. */
  errorEndsRun = false;
  /** See `Ending`. */
  otherErrors: readonly KernelError[] = [];
  /** Those that have been reported. */
  readonly deprecations = new Map<ByteString, true>();
  private readonly machine: Machine;
  /** The machine's thread while nothing runs. */
  private readonly idle: Thread;
  private readonly functions = new Map<string, IrFunction>();
  private readonly texts = new Map<ByteString, number>();
  private subject: Subject | undefined;
  private gathered: KernelError[] | undefined;

  /** `thread` runs what belongs to no process: updates and callbacks. */
  constructor(
    private readonly simulation: Simulation,
    readonly thread: Thread,
  ) {
    this.machine = simulation.machine;
    this.idle = this.machine.thread;
  }

  /** A function of systemc/core/scheduler_calls.h. */
  function(name: string): IrFunction {
    let found = this.functions.get(name);
    if (!found) {
      found = this.machine.program.findFunction(`sc_core::dl::${name}`);
      if (!found) throw new Error(`The library model lacks sc_core::dl::${name}.`);
      this.functions.set(name, found);
    }
    return found;
  }

  /** Within an intrinsic an exception goes on from there; outside any, it fails the simulation. */
  call(name: string, ...args: ScalarValue[]): number {
    const { machine, thread } = this;
    if (machine.thread !== this.idle) return Number(machine.call(this.function(name), args));
    machine.start(thread, this.function(name), args);
    return this.conclude(machine.run(thread));
  }

  /** Takes the end of a call on `thread`. */
  conclude(outcome: Outcome): number {
    if (outcome.kind === "returned") return Number(outcome.value);
    if (outcome.kind === "threw") this.absorb(outcome, undefined);
    else if (outcome.kind !== "suspended") this.simulation.fail(outcome, undefined);
    return 0;
  }

  /** Takes an exception that has left a process or an update. */
  absorb({ object, type, site, callSites }: Outcome & { kind: "threw" }, process: Process | undefined): void {
    const known = this.latestError;
    this.call("absorb_exception", object, type?.id ?? 0);
    const converted = this.latestError;
    if (converted && converted !== known)
      this.machine.journal.set(this, "latestError", { ...converted, site, callSites, process });
  }

  /** Whether a call has thrown or failed, so that the work in hand must be dropped. */
  get broken(): boolean {
    return this.machine.unwinding || this.simulation.failing;
  }

  /** A C string that lives for ever. */
  intern(text: ByteString): number {
    let address = this.texts.get(text);
    if (address === undefined) {
      const { space, memory, journal } = this.machine;
      const { start } = space.reserve(text.length + 1, { kind: "global", global: TEXT });
      journal.permanently(() => memory.setText(start, text, QUIET));
      this.texts.set(text, (address = start));
    }
    return address;
  }

  /** Empty for null. */
  text(address: number): ByteString {
    return address === 0 ? "" : this.machine.memory.cString(address, Infinity, QUIET);
  }

  warn(number: number, detail = ""): void {
    this.call("raise", Severity.warning, number, this.intern(detail));
  }

  deprecated(message: ByteString): void {
    if (this.deprecations.has(message)) return;
    this.machine.journal.mapSet(this.deprecations, message, true);
    this.call("raise", Severity.info, Message.deprecated, this.intern(message));
  }

  /** By default this throws, but the user may have the report handler let the caller go on. */
  error(number: number, detail = "", subject?: Subject): void {
    if (this.broken) return;
    this.subject = subject;
    if (this.gathered) this.gathered.push(this.describe(number, messageText(number)!, detail));
    else this.call("raise", Severity.error, number, this.intern(detail));
    this.subject = undefined;
  }

  /** An error that the model raises during `work` is about this object, unless it names another. */
  about(object: SimObject, work: () => void): void {
    this.subject = { objects: [object] };
    try {
      work();
    } finally {
      this.subject = undefined;
    }
  }

  /** `port 'top.in' (sc_in)`. */
  mention(object: SimObject): string {
    return `${object.role} '${object.name}' (${this.kindOf(object)})`;
  }

  objectError(object: SimObject, number: number, detail = ""): void {
    this.error(number, (detail === "" ? "" : `${detail}: `) + this.mention(object), { objects: [object] });
  }

  /** What `sc_object::kind()` says. */
  kindOf(object: SimObject): string {
    return this.text(this.call("kind_of", object.address));
  }

  /** The kernel stops at its first error. Analysis lets `work` go on to find the rest, and then raises the first. */
  gatherErrors(work: () => void): void {
    if (!this.machine.observed) return work();
    const errors: KernelError[] = [];
    this.gathered = errors;
    try {
      work();
    } finally {
      this.gathered = undefined;
    }
    const [first, ...others] = errors;
    if (!first) return;
    this.machine.journal.set(this, "otherErrors", others);
    this.error(first.number, first.detail, first);
  }

  noteError(number: number, type: ByteString, detail: ByteString): void {
    this.machine.journal.set(this, "latestError", this.describe(number, decodeText(type), decodeText(detail)));
  }

  /** Analysis ends a run at an error that no handler of the user's awaits, before unwinding takes the design apart. */
  beforeThrow(): void {
    const { machine } = this;
    if (!machine.observed || !this.latestError) return;
    const callers = machine.callSites().map((site) => site.owner);
    for (const frame of this.simulation.main.frames()) callers.push(frame.routine.target);
    if (callers.some((caller) => !caller.library && hasHandler(caller))) return;
    machine.journal.set(this, "errorEndsRun", true);
    machine.exit(1);
  }

  private describe(number: number, type: string, detail: string): KernelError {
    return {
      number,
      type,
      detail,
      process: this.simulation.current,
      objects: this.subject?.objects ?? [],
      earlierSite: this.subject?.earlierSite,
      duringElaboration: !this.simulation.lifecycle.hasSimulated,
      completingBinding: this.simulation.bindings.checking,
      ...this.machine.located(),
    };
  }
}

function hasHandler(caller: IrFunction): boolean {
  return caller
    .body()
    .blocks.some(({ instructions }) =>
      instructions.some(
        (step) => step.op === "call" && step.callee.kind === "direct" && step.callee.target.intrinsic === "__dl_catch",
      ),
    );
}
