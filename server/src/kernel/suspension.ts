// Where the scheduler meets the threads of the host: `sc_suspend_all`, and waiting for an asynchronous update.
import { type HostThreads, hostThreadsOf } from "../execution/libc/host-threads";
import type { SUSPENSIONS } from "./protocol";
import type { Simulation } from "./simulation";

type Kind = (typeof SUSPENSIONS)[number];

/** A thread that polls for input would keep an idle simulation waiting for ever. */
const MOST_IDLE_ROUNDS = 10_000;

export class Suspension {
  /** The addresses of the processes or channels of each kind; 0 stands for `sc_main`. */
  readonly members: Record<Kind, readonly number[]> = { holdsTime: [], needsTime: [], awaitsHost: [] };
  private readonly hostThreads: HostThreads;

  constructor(private readonly simulation: Simulation) {
    this.hostThreads = hostThreadsOf(simulation.machine);
  }

  /** Says whether that changed anything. */
  note(kind: Kind, who: number, isOne: boolean): boolean {
    const members = this.members[kind];
    if (members.includes(who) === isOne) return false;
    const changed = isOne ? [...members, who] : members.filter((member) => member !== who);
    this.simulation.machine.journal.set(this.members, kind, changed);
    return true;
  }

  get holdsTime(): boolean {
    return this.members.holdsTime.length > 0 && this.members.needsTime.length === 0;
  }

  /** Whether anything may have to be done before time moves on. */
  get isDue(): boolean {
    return this.hostThreads.canRun || this.holdsTime;
  }

  /** Before time moves on: lets the host's threads run where they must. Says whether they have asked for an update. */
  awaitUpdate(): boolean {
    const { simulation, hostThreads } = this;
    const { lifecycle, library, signals, events } = simulation;
    const { holdsTime } = this;
    const isStarved = this.members.awaitsHost.length > 0 && events.timed.earliest() === undefined;
    if (!hostThreads.endTimeStep() && !holdsTime && !isStarved) return false;
    const hasWork = () => signals.requests.length > 0 || lifecycle.stopRequested;
    if (holdsTime) lifecycle.reach("SC_PRE_SUSPEND");
    let rounds = holdsTime || isStarved ? MOST_IDLE_ROUNDS : 1;
    while (rounds-- > 0 && hostThreads.canRun && !hasWork() && !simulation.failing) library.call("run_host_threads");
    if (holdsTime) lifecycle.reach("SC_POST_SUSPEND");
    return hasWork();
  }
}
