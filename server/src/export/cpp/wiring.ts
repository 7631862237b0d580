// What the whole program shows of its events and signals, so that the scheduler need not find it out at every step.
import type { Design } from "../../kernel/elaboration/design";
import type { Scalar } from "../../ir/data-type";
import type { Call } from "../../ir/ir";
import type { Channel, Process, SimEvent } from "../../kernel/model";
import { FACTS } from "../../kernel/protocol";
import { isFloat } from "../../ir/scalars";
import { entryOf, type IntrinsicName } from "../../model/intrinsics";
import { plainScalarOf, updateOf } from "../../kernel/channel-updates";
import { addressIn } from "./settled-values";
import { methodGroups } from "./method-groups";
import { Routine, targetOf } from "./routine";

const WATCHING_ANY = new Set<IntrinsicName>(["__dl_wait_list", "__dl_next_trigger", "__dl_sensitive_to_port"]);

/** For an intrinsic that waits for one event or asks about it, the argument that is the event. */
function watchedArgument(name: IntrinsicName): number | undefined {
  const { onEvent } = entryOf(name);
  if (onEvent === "wait" || onEvent === "poll") return 0;
  return name === "__dl_sensitive_to_event" ? 1 : undefined;
}

/** Whether it may ask if anything is left to do at this time. */
function asksForPending(call: Call): boolean {
  if (targetOf(call).intrinsic !== "__dl_simulation_fact") return false;
  const fact = call.args[0]!;
  return fact.op !== "const" || ["pendingNow", "ticksToPending"].includes(FACTS[Number(fact.value)]!);
}

export class Wiring {
  readonly spawns: boolean;
  readonly hasNextTriggers: boolean;
  readonly watchesStages: boolean;
  /**
   * Every channel is one of the library's signals, and none a reset. Their updates then do not depend on each other,
   * so each can wake its processes at once.
   */
  readonly hasOnlySignals: boolean;
  /** Signals whose changes nothing notices. Those that are written together are updated together, as their first. */
  readonly groups = new Map<Channel, Channel[]>();
  /** Methods that run together, by their first. Only that one is ever woken. */
  readonly methodGroups: ReadonlyMap<Process, readonly Process[]>;
  private readonly followers: ReadonlySet<Process>;
  private readonly leaders = new Map<Channel, Channel>();
  private readonly watched = new Set<number>();
  private readonly asksForPending: boolean;
  private watchesAny = false;

  constructor(
    private readonly design: Design,
    routines: readonly Routine[],
    /** The addresses of the signals that only one process can write. */
    readonly withOneWriter: ReadonlySet<number>,
    /** The methods that can neither wait nor be reset. */
    plainMethods: ReadonlyMap<Process, Routine>,
  ) {
    const calls = routines.flatMap((routine) => [...routine.calls()]);
    for (const call of calls) this.noteWatch(call);
    const intrinsics = new Set(calls.map((call) => targetOf(call).intrinsic));
    this.spawns = intrinsics.has("__dl_create_process");
    this.hasNextTriggers = intrinsics.has("__dl_next_trigger");
    this.watchesStages = intrinsics.has("__dl_watch_stages");
    this.asksForPending = calls.some(asksForPending);
    this.hasOnlySignals = design.simulation.hierarchy.channels.every(
      (channel) => channel.destroyed || this.isLibrarySignal(channel),
    );
    // Such a method runs between two updates, and so sees their order.
    const runsInUpdate = design.simulation.processes.some(
      ({ kind, resets }) => kind === "method" && resets.some(({ asynchronous }) => asynchronous),
    );
    const seesSingleMethods = this.hasNextTriggers || this.asksForPending;
    const together = seesSingleMethods ? [] : methodGroups(design, (process) => plainMethods.has(process));
    this.methodGroups = new Map(together.map((methods) => [methods[0]!, methods]));
    this.followers = new Set(together.flatMap((methods) => methods.slice(1)));
    if (runsInUpdate) return;
    for (const methods of together) this.group(methods.map((method) => plainMethods.get(method)!));
    for (const routine of routines) if (!routine.library) this.group([routine]);
  }

  /** Whether it runs only as part of another method's group. */
  isFollower(process: Process): boolean {
    return this.followers.has(process);
  }

  /** Whether code may wait for it dynamically, or ask about it. */
  isWatched(event: SimEvent): boolean {
    return this.watchesAny || this.watched.has(event.address);
  }

  isNoticed(event: SimEvent): boolean {
    return this.isWatched(event) || event.staticMethods.length + event.staticThreads.length > 0;
  }

  /** The channel whose update does this one's too. */
  leaderOf(channel: Channel): Channel {
    return this.leaders.get(channel) ?? channel;
  }

  /** Whether it is updated in a group, and no code can see that it has asked for that without a change. */
  mayUpdateNeedlessly(address: number | undefined): boolean {
    const channel = this.design.simulation.hierarchy.at(address ?? 0) as Channel;
    return !this.asksForPending && this.groups.has(this.leaderOf(channel));
  }

  /** Whether its update may take the new value without comparing it. Equal floating-point values can differ in their sign. */
  mayCommitNeedlessly(channel: Channel): boolean {
    const scalar = this.unnoticedScalarOf(channel);
    return scalar !== undefined && !isFloat(scalar);
  }

  private noteWatch(call: Call): void {
    const name = targetOf(call).intrinsic;
    if (!name) return;
    const position = watchedArgument(name);
    const address = position === undefined ? undefined : addressIn(call.args[position]);
    if (address !== undefined) this.watched.add(address);
    else this.watchesAny ||= position !== undefined || WATCHING_ANY.has(name);
  }

  private isLibrarySignal(channel: Channel): boolean {
    return channel.signal?.resets.length === 0 && updateOf(this.design.simulation, channel).entry.library;
  }

  /** Of a plain signal whose changes nothing notices. Updating that without a request costs next to nothing. */
  private unnoticedScalarOf({ signal }: Channel): Scalar | undefined {
    const events = [signal?.changed, signal?.posedge, signal?.negedge];
    if (!signal || events.some((event) => event && this.isNoticed(event))) return undefined;
    return plainScalarOf(this.design.simulation, signal);
  }

  private group(writers: readonly Routine[]): void {
    const members: Channel[] = [];
    const reached = new Set(writers);
    for (const routine of reached) {
      for (const call of routine.calls()) {
        const target = targetOf(call);
        if (target instanceof Routine && target.library) reached.add(target);
        const address = target.intrinsic === "__dl_request_update" ? addressIn(call.args[0]) : undefined;
        const channel = this.design.simulation.hierarchy.at(address ?? 0) as Channel | undefined;
        if (!channel || this.leaders.has(channel) || !this.unnoticedScalarOf(channel)) continue;
        members.push(channel);
        this.leaders.set(channel, members[0]!);
      }
    }
    if (members.length > 1) this.groups.set(members[0]!, members);
  }
}
