// The life of a process: its creation, each stretch that it runs, its waits and its end.
import type { IrFunction } from "../ir/ir";
import type { Journal } from "../execution/journal";
import { type HostThreads, hostThreadsOf } from "../execution/libc/host-threads";
import type { Machine } from "../execution/machine";
import type { Failure, Outcome } from "../execution/outcome";
import { Message } from "./messages";
import { type Module, Process, type SimEvent, standsIn } from "./model";
import type { ProcessKind } from "./protocol";
import type { Simulation } from "./simulation";
import type { Ticks } from "./time";

export interface Declaration {
  readonly address: number;
  readonly kind: ProcessKind;
  readonly name: string;
  readonly entry: IrFunction;
  readonly argument: number;
  readonly module: Module | undefined;
  readonly ownEvents: number;
}

const DECLARED_TOO_LATE = {
  method: Message.methodAfterStart,
  thread: Message.threadAfterStart,
  cthread: Message.cthreadAfterStart,
};
/** The detail of E519 for a `std::thread`, where the real kernel has no check and corrupts its own state. */
export const ON_HOST_THREAD = "\n        this is a thread of the host";
const CLOCKED_WAITS =
  "all waits except wait() and wait(N)\n             are deprecated for SC_CTHREAD, use an SC_THREAD instead";

/** Stops a model that spawns without end, as each process costs time in every order that is tried. */
const MOST_ANALYSED_SPAWNS = 10_000;

export class Activations {
  /** The latest that was created. */
  latest: Process | undefined = undefined;
  /** The dynamic processes that have not ended, counted under analysis. */
  liveSpawns = 0;
  /** Ended processes that nothing refers to, whose objects are yet to be deleted. */
  private readonly garbage: Process[] = [];
  /** A long simulation may spawn without end, so it gives the ids and stacks of deleted processes to new ones. */
  private readonly vacant: Process[] = [];
  private readonly machine: Machine;
  private readonly journal: Journal;
  private readonly hostThreads: HostThreads;

  constructor(private readonly simulation: Simulation) {
    this.machine = simulation.machine;
    this.journal = simulation.machine.journal;
    this.hostThreads = hostThreadsOf(simulation.machine);
  }

  create(declaration: Declaration): void {
    const { hierarchy, lifecycle, library, processes } = this.simulation;
    const { address, kind, module, name, entry } = declaration;
    // No object of the user's can have a stand-in's name.
    const identity = standsIn(entry)
      ? { address, name, basename: name, parent: undefined, site: undefined }
      : hierarchy.identify(address, name, kind === "method" ? "method_p" : "thread_p");
    if (module && lifecycle.ready) return library.error(DECLARED_TOO_LATE[kind], identity.name);
    if (lifecycle.elaborated) this.countSpawns(1);
    const transient = kind === "method";
    const reused = this.vacant.at(-1)?.thread.transient === transient ? this.vacant.pop() : undefined;
    const process = new Process(identity, {
      ...declaration,
      id: reused?.id ?? processes.length,
      thread: reused?.thread ?? this.machine.createThread({ transient }),
      dynamic: lifecycle.elaborated,
    });
    if (kind === "cthread") process.initialize = false;
    if (reused) processes[reused.id] = process;
    else this.journal.push(processes, process);
    hierarchy.add(process);
    if (module) this.journal.set(module, "latest", process);
    if (!lifecycle.ready) this.journal.set(this, "latest", process);
  }

  private countSpawns(change: number): void {
    if (!this.machine.observed) return;
    if (this.liveSpawns + change > MOST_ANALYSED_SPAWNS)
      this.machine.unsupported(`more than ${MOST_ANALYSED_SPAWNS.toLocaleString("en")} spawned processes are alive`);
    this.journal.set(this, "liveSpawns", this.liveSpawns + change);
  }

  /** Makes a process runnable for the first time, unless it is not to be initialised. */
  launch(process: Process): void {
    if (process.terminated || process.queued) return;
    if (process.disabled || !process.initialize) {
      if (process.staticEvents.length === 0) this.simulation.library.warn(Message.orphanedProcess, process.name);
    } else if (process.suspended) this.journal.set(process, "wakeOnResume", true);
    else this.simulation.queue.push(process);
  }

  /** Runs it until it waits or returns. Another process may be running beneath it. `goOn` takes up a run that has begun. */
  run(process: Process, goOn?: () => Outcome): void {
    const { simulation } = this;
    const outer = simulation.current;
    simulation.current = process;
    process.running = true;
    try {
      let outcome = goOn ? goOn() : this.resume(process);
      while (outcome.kind === "threw" && this.restartsAfter(process, outcome)) outcome = this.resume(process);
      if (outcome.kind === "returned") {
        if (process.kind !== "method") this.terminate(process);
      } else if (outcome.kind !== "suspended" && outcome.kind !== "threw") this.fail(process, outcome);
    } finally {
      process.running = false;
      simulation.current = outer;
    }
    if (process.terminated) this.retire(process);
    else simulation.listener?.waited?.(process, process.waitsFor);
    if (this.garbage.length > 0 && !outer) this.collectGarbage();
  }

  waitStatic(count: number): void {
    if (count <= 0) return this.simulation.library.error(Message.waitCount, `n = ${count}`);
    const process = this.waiter();
    if (!process) return;
    process.skips = this.journal.noted(process, "skips", count - 1);
    this.machine.suspend();
  }

  wait(events: readonly SimEvent[], all: boolean, timeout: Ticks | undefined): void {
    const process = this.waiter();
    if (!process) return;
    if (process.kind === "cthread") this.simulation.library.deprecated(CLOCKED_WAITS);
    this.simulation.events.beginWait(process, events, all, timeout);
    this.machine.suspend();
  }

  nextTrigger(events: readonly SimEvent[], all: boolean, timeout: Ticks | undefined): void {
    const { current, library } = this.simulation;
    if (current?.kind !== "method") {
      return library.error(Message.nextTriggerNotAllowed, "\n        in SC_THREADs and SC_CTHREADs use wait() instead");
    }
    this.simulation.events.endWait(current);
    this.journal.set(current, "waitSiteId", this.machine.siteId);
    if (events.length > 0 || timeout !== undefined) this.simulation.events.beginWait(current, events, all, timeout);
  }

  terminate(process: Process): void {
    const { events, queue } = this.simulation;
    if (process.terminated) return;
    this.journal.set(process, "terminated", true);
    if (process.dynamic) this.countSpawns(-1);
    events.endWait(process);
    events.removeStatic(process);
    queue.remove(process);
    this.signal(process.ownEvents);
  }

  /** An ended process leaves the hierarchy once no handle and no child refers to it. */
  retire(process: Process): void {
    if (
      !process.terminated ||
      process.destroyed ||
      process.running ||
      process.handles > 0 ||
      process.children.length > 0
    )
      return;
    // Analysis goes on naming the processes that elaboration declared.
    if (this.machine.observed && !process.dynamic) return;
    this.simulation.hierarchy.destroy(process);
    this.journal.push(this.garbage, process);
  }

  /** Throws into the running process what a kill, a reset or a `throw_it` has left for it. */
  throwInterruption(process: Process): void {
    const [name, argument] = this.takeInterruption(process);
    this.simulation.library.call(name, argument);
  }

  private resume(process: Process): Outcome {
    const { machine } = this;
    const { thread } = process;
    const interrupted = process.interruption !== undefined || process.activeResets > 0;
    if (thread.frame === undefined) {
      if (interrupted) this.startInReset(process);
      machine.start(thread, process.entry, [process.argument]);
    } else if (interrupted) {
      const [name, argument] = this.takeInterruption(process);
      machine.interrupt(thread, this.simulation.library.function(name), [argument]);
    }
    return machine.run(thread);
  }

  private startInReset(process: Process): void {
    this.journal.set(process, "interruption", undefined);
    this.signal(process.ownEvents + 1);
  }

  private takeInterruption(process: Process): [string, number] {
    const interruption = process.interruption ?? "reset";
    this.journal.set(process, "interruption", undefined);
    this.journal.set(process, "skips", 0);
    if (typeof interruption === "number") return ["throw_given", interruption];
    this.journal.set(process, "unwinding", interruption);
    if (interruption === "reset") this.signal(process.ownEvents + 1);
    return ["throw_unwind", interruption === "reset" ? 1 : 0];
  }

  private restartsAfter(process: Process, outcome: Outcome & { kind: "threw" }): boolean {
    const { unwinding } = process;
    this.journal.set(process, "unwinding", undefined);
    this.simulation.library.absorb(outcome, process);
    const restarts = unwinding === "reset" && !this.simulation.failing && !process.terminated;
    if (!restarts) this.terminate(process);
    return restarts;
  }

  /** Under analysis the others run on past one that we cannot follow. */
  private fail(process: Process, failure: Failure): void {
    if (this.machine.observed && (failure.kind === "unmodelled" || failure.kind === "budget")) {
      const { events } = this.simulation;
      this.journal.set(process, "failure", failure);
      // Those that wait for its end must not go on as if it had done its work.
      this.journal.set(process, "disabled", true);
      events.endWait(process);
    } else this.simulation.fail(failure, process);
  }

  /** The running thread, where it may wait. */
  private waiter(): Process | undefined {
    const { current, library } = this.simulation;
    if (this.hostThreads.self !== 0) library.error(Message.waitNotAllowed, ON_HOST_THREAD);
    else if (!current || current.kind === "method")
      library.error(Message.waitNotAllowed, "\n        in SC_METHODs use next_trigger() instead");
    else if (current.unwinding) library.error(Message.waitWhileUnwinding, current.name);
    else {
      current.waitSiteId = this.journal.noted(current, "waitSiteId", this.machine.siteId);
      return current;
    }
    return undefined;
  }

  /** Notifies one of a process's own events, if anything has ever asked for it. */
  private signal(address: number): void {
    const { events, evaluating } = this.simulation;
    const event = events.known(address);
    if (event && evaluating) events.notifyNow(event);
    else if (event) events.schedule(event, 0);
  }

  private collectGarbage(): void {
    const { events, library } = this.simulation;
    for (let process = this.journal.pop(this.garbage); process; process = this.journal.pop(this.garbage)) {
      events.destroy(process.ownEvents);
      events.destroy(process.ownEvents + 1);
      library.call("delete_process", process.address);
      if (!this.machine.observed && process.dynamic) this.vacant.push(process);
    }
  }
}
