// The scheduler's intrinsics under verification: questions are answered at once, and requests are logged for later.
import { has, type IntrinsicName, type Kind, type OfKind } from "../../model/intrinsics";
import type { Channel, Process, SimEvent } from "../../kernel/model";
import { FACTS, PROCESS_FACTS, STEADY_FACTS } from "../../kernel/protocol";
import { TRUE } from "../../execution/symbolic/conditions/diagram";
import { known } from "../../execution/symbolic/builtins";
import { widthOf } from "../../execution/symbolic/scalars";
import { Stuck, type State } from "../../execution/symbolic/state";
import { RETURN, returning, SUSPEND, type Reply, type Request } from "../../execution/symbolic/environment";
import { addConstant, multiply } from "../../execution/symbolic/terms/arithmetic";
import { resize } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { floatValue } from "../../execution/symbolic/terms/floating";
import { and, ite, or } from "../../execution/symbolic/terms/logic";
import { isConstant, isZero, subterms, type Term } from "../../execution/symbolic/terms/term";
import { NewDependency } from "./hidden-sharing";
import type { ModelEnvironment } from "./model-environment";
import type { Dependencies, Scheduler } from "./scheduler";

/** With a signal's address, the fact that it has been written in this delta cycle. */
export const WRITTEN = "written ";
/** The facts that hold the time and the count of delta cycles, where they are tracked. */
export const COUNTERS = { __dl_now: "now", __dl_delta_count: "deltas" } as const;

/** The executor carries these out itself, or gives up at them. */
type Unfollowed =
  | OfKind<Exclude<Kind, "wait" | "event" | "update" | "time">>
  | "__dl_event_pending"
  | "__dl_next_update"
  | "__dl_format_time";

export const OWN_DELAYS = "its own delays can end at any moment between two changes of its inputs";

/** The name of the kernel's note that a process has ended. */
export const endOf = (process: number): string => `end of ${process}`;

function isTimed(name: IntrinsicName, args: readonly Term[]): boolean {
  if (name === "__dl_wait_list" || name === "__dl_next_trigger") return !isZero(args[3]!) && !isZero(args[4]!);
  return (name === "__dl_wait_time" || name === "__dl_notify_after") && !isZero(args.at(-1)!);
}

export class SchedulerCalls {
  private readonly writers = new Map<number, Process>();
  private readonly readings = new Set<Term>();

  constructor(
    private readonly environment: ModelEnvironment,
    private readonly scheduler: Scheduler,
    private readonly dependencies: Dependencies,
  ) {}

  /** Undefined for an intrinsic that is none of these. */
  reply(name: IntrinsicName, { target, args, state }: Request): Reply | undefined {
    const [a, b] = args as [Term, Term];
    const act = (given = args, when = state.guard): Reply => {
      this.environment.log.actions.push({ name, args: given, when });
      return has(name, "control", "suspends") || name === "__dl_start" ? SUSPEND : RETURN;
    };
    const ask = (): Reply => {
      const given = args.map((arg) => known(arg, "an argument of the scheduler's"));
      return returning(
        this.environment.table.constant(
          this.scheduler.ask(name, given, this.environment.log.process),
          widthOf(target.returns!),
        ),
      );
    };
    if (this.environment.hasFreeInputs && isTimed(name, args)) throw new Stuck(OWN_DELAYS);
    if (name === "__dl_process_fact" && PROCESS_FACTS[known(b, "a fact")] === "terminated")
      this.dependencies.sharing.kernelState(endOf(known(a, "a process")), false);
    // The static pass sees what processes do to events, but not what updates do.
    if (!this.environment.log.process && (name === "__dl_cancel" || name === "__dl_notify_after"))
      this.dependencies.sharing.kernelState(`event ${known(a, "an event")}`, name === "__dl_cancel");
    switch (name) {
      case "__dl_wait_static":
      case "__dl_wait_event":
      case "__dl_wait_time":
      case "__dl_notify":
      case "__dl_notify_after":
      case "__dl_cancel":
      case "__dl_start":
      case "__dl_stop":
      case "__dl_pause":
        return act();
      case "__dl_current_process":
      case "__dl_process_fact":
      case "__dl_name":
      case "__dl_parent":
      case "__dl_bind_count":
        return ask();
      case "__dl_wait_list":
      case "__dl_next_trigger": {
        const length = known(b, "the length of a list of events");
        const events = Array.from({ length }, (_, i) =>
          this.environment.executor.memory.load(state, addConstant(a, i * 8), 8),
        );
        return act([...args.slice(2), ...events]);
      }
      case "__dl_request_update": {
        // An update of a signal that keeps its value does nothing, so the paths need not part here.
        const isBare = isConstant(a) && this.environment.design.isBareSignal(Number(a.value));
        return act(args, isBare && !this.dependencies.sharing.updatesClash ? TRUE : state.guard);
      }
      case "__dl_signal_changed":
        return this.isWatched(known(a, "a signal")) ? act() : RETURN;
      case "__dl_note_writer":
        if (this.environment.countsWrites) this.noteWrite(known(a, "a signal"), state);
        return !isConstant(a) || this.isContested(Number(a.value)) ? act() : RETURN;
      case "__dl_triggered":
        return returning(this.hasCome(known(a, "an event")));
      case "__dl_simulation_fact":
        return STEADY_FACTS.includes(FACTS[known(a, "a fact")]!) ? ask() : undefined;
      case "__dl_time_ticks":
        return returning(this.ticks(a, known(b, "a unit of time")));
      case "__dl_now":
      case "__dl_delta_count":
        return returning(this.counter(name, state));
      default:
        name satisfies Unfollowed;
        return undefined;
    }
  }

  /** A delay that is computed from an arbitrary reading of the time could take any value. */
  requireExactTime(args: readonly Term[]): void {
    if (this.dependencies.tracksTime || !subterms(args).some((term) => this.readings.has(term))) return;
    this.dependencies.tracksTime = true;
    throw new NewDependency();
  }

  private noteWrite(signal: number, state: State): void {
    const before = state.facts.get(WRITTEN + signal);
    if (before)
      this.environment.log.rewrites.push({
        signal,
        when: this.environment.diagrams.and(state.guard, this.environment.diagrams.of(before)),
      });
    state.setFact(WRITTEN + signal, this.environment.table.true);
  }

  private isWatched(address: number): boolean {
    const { changed, posedge, negedge, resets } = (this.scheduler.simulation.hierarchy.at(address) as Channel).signal!;
    const isAwaited = (event: SimEvent | undefined): boolean =>
      event !== undefined &&
      (this.dependencies.polled.has(event.address) ||
        [event.staticMethods, event.staticThreads, event.dynamicMethods, event.dynamicThreads].some(
          ({ length }) => length > 0,
        ));
    return resets.length > 0 || [changed, posedge, negedge].some(isAwaited);
  }

  private isContested(signal: number): boolean {
    const { process } = this.environment.log;
    const { contested } = this.dependencies;
    if (!process || contested.has(signal)) return process !== undefined;
    if (!this.writers.has(signal)) this.writers.set(signal, process);
    if (this.writers.get(signal) === process) return false;
    contested.add(signal);
    throw new NewDependency();
  }

  private hasCome(event: number): Term {
    const { polled } = this.dependencies;
    if (!polled.has(event)) {
      polled.add(event);
      throw new NewDependency();
    }
    const notified = this.environment.log.actions
      .filter(({ name }) => name === "__dl_notify")
      .map(({ args, when }) =>
        and(this.environment.diagrams.toTerm(when), equal(args[0]!, this.environment.table.constant(event, 64))),
      );
    return or(
      this.environment.table.truth(this.scheduler.ask("__dl_triggered", [event], undefined) !== 0n),
      ...notified,
    );
  }

  /** A whole number of units is a product, which the solver can follow where it cannot follow floating point. */
  private ticks(amount: Term, unit: number): Term {
    if (isConstant(amount))
      return this.environment.table.constant(this.environment.design.ticks(floatValue(amount), unit), 64);
    const [first, second, third] = amount.args as [Term, Term, Term];
    if (amount.op === "ite") return ite(first, this.ticks(second, unit), this.ticks(third, unit));
    const isWhole = amount.op === "float" && (amount.name === "fromSigned" || amount.name === "fromUnsigned");
    const each = this.environment.design.ticks(1, unit);
    if (!isWhole || this.environment.design.ticks(1000, unit) !== 1000n * each)
      throw new Stuck("a time is computed in floating point");
    return multiply(resize(first, 64, amount.name === "fromSigned"), this.environment.table.constant(each, 64));
  }

  private counter(name: keyof typeof COUNTERS, state: State): Term {
    if (this.environment.hasFreeInputs) return this.environment.fresh(64);
    if (this.dependencies.tracksTime) return state.facts.get(COUNTERS[name]) ?? this.environment.table.constant(0n, 64);
    this.dependencies.readsTime = true;
    const reading = this.environment.fresh(64);
    this.readings.add(reading);
    this.environment.log.truths.push(
      equal(reading, this.environment.table.constant(this.scheduler.ask(name, [], undefined), 64)),
    );
    return reading;
  }
}
