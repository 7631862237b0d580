// The threads that a model starts beside the simulation's own, for library/std/threads/host.h.
//
// They run in one fixed order, and as late as they can: while the simulation's thread waits, sleeps or polls, and
// else once in many time steps. So the many that wait for a console or a debugger cost next to nothing. The
// simulation's thread may be inside a method, which cannot be suspended; so it runs the others from within the call in
// which it waits.
import type { Machine } from "../machine";
import { Halt, type Outcome, type Unmodelled } from "../outcome";
import type { ScalarValue } from "../../ir/scalars";
import type { Thread } from "../thread";
import { assume } from "./assumptions";
import { dropLocalDestructors, loadThreadLocals, saveThreadLocals, type ThreadValues } from "./thread-locals";

/** In microseconds. A turn takes time, so that a thread which spins keeps no sleeper asleep. */
const TURN_TIME = 10;
/** Of a turn for which nobody is known to wait. Past this the thread is taken to spin on what we never give it. */
const TURN_STEPS = { observed: 1_000_000, plain: 100_000_000 };
/** The others' turn waits for the end of the time step, where it belongs to no process, unless one polls this often. */
const MOST_POLLS_IN_A_STEP = 4;

/** So that a thread which nobody waits for still gets to end or to disturb a simulation. */
const TIME_STEPS_BETWEEN_ROUNDS = 1000;

/** How much the simulation depends on a turn: not that we know, on some thread's, or on this very one's. */
type Need = "none" | "some" | "this";

const FIXED_ORDER = "host threads run in one fixed order, each as late as it can";

/** Every field changes through the journal. */
class Waiter {
  /** The address at which it waits to be woken; 0 for none. */
  awaited = 0;
  /** When it can run again: 0 if it can now, and `Infinity` if only another can wake it. */
  readyAt = 0;
  /** Whether its last wait ended before its time was up. */
  woken = false;
}

class HostThread extends Waiter {
  hasEnded = false;
  locals: ThreadValues = new Map();
  /** Where we could not follow it. It never runs again. */
  stoppedAt: Unmodelled | undefined = undefined;

  constructor(
    /** Counts from 1; the simulation's thread has 0. */
    readonly id: number,
    readonly thread: Thread,
  ) {
    super();
  }
}

export class HostThreads {
  /** The microseconds that the threads have spent asleep or taking turns. */
  clock = 0;
  /** These two since the others last ran. */
  polls = 0;
  timeSteps = 0;
  /** Those that have not ended, in the order of their next turns. */
  queue: readonly HostThread[] = [];
  private readonly all: HostThread[] = [];
  private readonly main = new Waiter();
  private running: HostThread | undefined;
  /** The thread without which the simulation cannot go on. */
  private needed: HostThread | undefined;

  constructor(private readonly machine: Machine) {}

  /** Call it at the end of each time step. Says whether the threads are to have a round. */
  endTimeStep(): boolean {
    if (!this.canRun) return false;
    this.machine.journal.set<HostThreads, "timeSteps">(this, "timeSteps", this.timeSteps + 1);
    return this.polls > 0 || this.timeSteps >= TIME_STEPS_BETWEEN_ROUNDS;
  }

  get canRun(): boolean {
    return this.queue.some(({ readyAt }) => readyAt < Infinity);
  }

  /** Whether a thread is running that may never be needed. */
  get isInBackground(): boolean {
    return this.running !== this.needed && this.running !== undefined;
  }

  get self(): number {
    return this.running?.id ?? 0;
  }

  start(entry: number, argument: number): number {
    const { machine } = this;
    const started = new HostThread(this.all.length + 1, machine.createThread());
    machine.start(started.thread, entry, [argument]);
    machine.journal.push(this.all, started);
    this.setQueue([...this.queue, started]);
    assume(machine, FIXED_ORDER);
    return started.id;
  }

  /** Until `wake(address)`, or for a time. Says whether it was woken. */
  wait(address: number, microseconds: number, awaitedThread?: HostThread): boolean {
    const { main, running, machine } = this;
    this.setWait(running ?? main, address, this.clock + microseconds, false);
    if (running) return (machine.suspend(), false);
    if (awaitedThread && awaitedThread.readyAt <= this.clock) this.giveTurn(awaitedThread, "this");
    const isOnlyHope = (next: HostThread) => next === awaitedThread || this.all.length === 1;
    while (main.readyAt > this.clock) {
      const next = this.queue.find(({ readyAt }) => readyAt <= this.clock);
      if (next) this.giveTurn(next, microseconds < Infinity ? "none" : isOnlyHope(next) ? "this" : "some");
      else if (!this.passTime(main.readyAt)) this.deadlock();
    }
    return main.woken;
  }

  wake(address: number, count: number): void {
    const waiters = [...this.queue, this.main].filter(
      ({ awaited, readyAt }) => awaited === address && readyAt > this.clock,
    );
    for (const waiter of waiters.slice(0, count)) this.setWait(waiter, 0, 0, true);
  }

  /** Gives each of the others a turn; where all are asleep, the first to wake. */
  yield(): void {
    if (this.running) return this.machine.suspend();
    this.passTime(Infinity);
    for (const next of this.queue) if (next.readyAt <= this.clock && !next.hasEnded) this.giveTurn(next, "none");
  }

  /** The running thread has looked many times at what another could change. */
  poll(): void {
    if (this.running || this.polls >= MOST_POLLS_IN_A_STEP) this.yield();
    else if (this.canRun) this.machine.journal.set<HostThreads, "polls">(this, "polls", this.polls + 1);
  }

  join(id: number): void {
    const joined = this.all[id - 1];
    if (!joined) return;
    if (!joined.hasEnded) this.wait(-id, Infinity, joined);
    if (joined.stoppedAt) this.machine.skip(joined.stoppedAt.reason, joined.stoppedAt.node);
  }

  /** Ends it where it stands, without unwinding. */
  cancel(id: number): void {
    const cancelled = this.all[id - 1];
    if (!cancelled) return;
    this.machine.journal.set(cancelled, "stoppedAt", undefined);
    this.end(cancelled);
    if (cancelled === this.running) this.machine.suspend();
  }

  /** Moves the clock on to where a thread can run, or to `limit`. Says whether there is such a time. */
  private passTime(limit: number): boolean {
    const time = Math.min(limit, ...this.queue.map(({ readyAt }) => readyAt));
    if (time > this.clock && time < Infinity) this.setClock(time);
    return time < Infinity;
  }

  private deadlock(): never {
    const stoppedAt = this.all.find((each) => each.stoppedAt)?.stoppedAt;
    if (stoppedAt) throw new Halt(stoppedAt);
    this.machine.unsupported("a wait that no other thread of the host will end");
  }

  private giveTurn(next: HostThread, need: Need): void {
    const { machine } = this;
    const isNeeded = need === "this";
    // What we cannot see is mostly a call that waits for the outside, which a made-up result would only set spinning.
    machine.journal.set(next.thread, "stopsAtUnseenCode", need === "none");
    machine.journal.set<HostThreads, "timeSteps">(this, "timeSteps", 0);
    const { stepLimit } = machine;
    machine.journal.set<HostThreads, "polls">(this, "polls", 0);
    this.setQueue([...this.queue.filter((other) => other !== next), next]);
    this.setClock(this.clock + TURN_TIME);
    const steps = isNeeded ? Infinity : TURN_STEPS[machine.observed ? "observed" : "plain"];
    machine.stepLimit = Math.min(stepLimit, machine.steps + steps);
    const ownLocals = saveThreadLocals(machine);
    const handlers = machine.atExit.length;
    this.running = next;
    this.needed = isNeeded ? next : undefined;
    let outcome: Outcome;
    try {
      loadThreadLocals(machine, next.locals);
      outcome = machine.run(next.thread, Number(next.woken));
    } finally {
      this.running = undefined;
      machine.stepLimit = stepLimit;
    }
    machine.journal.set(next, "locals", saveThreadLocals(machine));
    dropLocalDestructors(machine, handlers);
    loadThreadLocals(machine, ownLocals);
    this.adoptTraces(next.thread);
    this.conclude(next, outcome, isNeeded);
  }

  /** Analysis looks only at processes, so what a thread printed or went past counts as its waiter's. */
  private adoptTraces(thread: Thread): void {
    const { machine } = this;
    if (thread.output !== "") machine.print(1, thread.output);
    machine.journal.set(thread, "output", "");
    for (const { reason, node } of thread.skipped) machine.skip(reason, node);
  }

  private conclude(ran: HostThread, outcome: Outcome, isNeeded: boolean): void {
    const machine: Machine = this.machine;
    if (outcome.kind === "suspended") return;
    if (outcome.kind === "threw") machine.fault("abort", "nothing catches an exception in a thread of the host");
    if (outcome.kind === "unmodelled" && !isNeeded) this.setAside(ran, outcome);
    else if (outcome.kind === "budget" && machine.steps <= machine.stepLimit) {
      const reason = "a thread of the host that runs on without a pause";
      this.setAside(ran, { ...outcome, kind: "unmodelled", reason, node: outcome.site?.node });
    } else if (outcome.kind !== "returned") throw new Halt(outcome);
    this.end(ran);
  }

  private setAside(stopped: HostThread, at: Unmodelled): void {
    this.machine.journal.set(stopped, "stoppedAt", at);
    assume(this.machine, `a host thread waits for ever where it cannot be followed (${at.reason})`);
  }

  private end(ended: HostThread): void {
    this.machine.journal.set(ended, "hasEnded", true);
    this.setQueue(this.queue.filter((other) => other !== ended));
    this.wake(-ended.id, Infinity);
  }

  private setWait(waiter: Waiter, awaited: number, readyAt: number, woken: boolean): void {
    const { journal } = this.machine;
    journal.set(waiter, "awaited", awaited);
    journal.set(waiter, "readyAt", readyAt);
    journal.set(waiter, "woken", woken);
  }

  private setQueue(queue: readonly HostThread[]): void {
    this.machine.journal.set<HostThreads, "queue">(this, "queue", queue);
  }

  private setClock(time: number): void {
    this.machine.journal.set<HostThreads, "clock">(this, "clock", time);
  }
}

const installed = new WeakMap<Machine, HostThreads>();

export function hostThreadsOf(machine: Machine): HostThreads {
  let threads = installed.get(machine);
  if (!threads) installed.set(machine, (threads = new HostThreads(machine)));
  return threads;
}

export function hostThreadIntrinsics(machine: Machine) {
  const threads = hostThreadsOf(machine);
  return {
    __dl_host_self: () => threads.self,
    __dl_host_clock: () => threads.clock,
    __dl_host_start: (entry: number, argument: number) => threads.start(entry, argument),
    __dl_host_wait: (address: number, time: ScalarValue) => threads.wait(address, time < 0 ? Infinity : Number(time)),
    __dl_host_wake: (address: number, count: number) => threads.wake(address, count),
    __dl_host_yield: () => threads.yield(),
    __dl_host_poll: () => threads.poll(),
    __dl_host_join: (id: number) => threads.join(id),
    __dl_host_cancel: (id: number) => threads.cancel(id),
  };
}
