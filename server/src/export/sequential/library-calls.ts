// The calls into the library model that become statements of the scheduler, failures, or nothing.
import type { Design } from "../../kernel/elaboration/design";
import type { Global, IrFunction } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import { type IntrinsicName, isOfKind, type Kind, type OfKind } from "../../model/intrinsics";
import { Channel, type Process, type SimEvent } from "../../kernel/model";
import { Severity } from "../../kernel/protocol";
import type { Ticks } from "../../kernel/time";
import { decodeText } from "../../execution/host";
import { QUIET } from "../../execution/memory";
import { PROCESS_CONTROL } from "../refusal";
import { exactly, known, type Evaluator, type Known } from "./evaluator";
import { anyOf, assign, both, compare, constant, TRUE, when, type Expression, type Statement } from "./model";
import type { Scheduler } from "./scheduler";
import type { Store } from "./store";
import { BOTH_TRUTHS, isEmpty, onlyValue } from "./value-sets";

export interface Effect {
  readonly statements?: readonly Statement[];
  readonly result?: Known;
  /** The result is an input. */
  readonly draws?: true;
  readonly suspends?: true;
  readonly neverReturns?: boolean;
}

const NOTHING: Effect = {};
const UNKNOWN_TIME = "a time that is not one of a few constants";

type Refused =
  | OfKind<Exclude<Kind, "wait" | "event" | "update" | "time">>
  | "__dl_next_update"
  | "__dl_delta_count"
  | "__dl_format_time";

const CONSTRUCTS: Readonly<Partial<Record<IntrinsicName, string>>> = {
  __dl_allocate: "allocating memory during simulation",
  __dl_free: "freeing memory during simulation",
  malloc: "allocating memory during simulation",
  __dl_throw: "throwing an exception",
  __dl_create_event: "making an event during simulation",
  __dl_create_object: "making an object during simulation",
  __dl_create_process: "sc_spawn during simulation",
  __dl_control_process: PROCESS_CONTROL,
  __dl_delta_count: "sc_delta_count()",
};

export class LibraryCalls {
  /** Undefined in an update. */
  process: Process | undefined;
  /** The temporaries that `a | b` has made, by their addresses. */
  private readonly orLists = new Map<number, readonly SimEvent[]>();

  constructor(
    private readonly design: Design,
    private readonly store: Store,
    private readonly evaluator: Evaluator,
    private readonly scheduler: Scheduler,
  ) {}

  /** Undefined where the function is to be translated like the user's. */
  effectOf(target: IrFunction, args: readonly Known[]): Effect | undefined {
    if (target.intrinsic !== undefined) return this.intrinsic(target.intrinsic, args);
    if (!target.library) return undefined;
    const [first] = args;
    if (target.tags.includes("assertion")) return this.failure(this.text(first));
    if (target.tags.includes("report")) return this.report(target, args);
    if (target.simpleName === "operator<<" && this.isStandardStream(first)) return { result: first! };
    if (target.simpleName === "operator|") return this.orList(args);
    if (target.tags.includes("lists_events") && this.orLists.has(Number(onlyValue(first!.values))))
      return { result: first! };
    return undefined;
  }

  private intrinsic(name: IntrinsicName, args: readonly Known[]): Effect {
    const { scheduler, evaluator, process } = this;
    const [first, second] = args as [Known, Known];
    if (isOfKind(name, "print", "tracking")) return NOTHING;
    switch (name) {
      case "srand":
      case "__dl_note_writer":
      case "__dl_deprecated":
        return NOTHING;
      case "rand":
        return { draws: true };
      case "abort":
        return this.failure("abort()");
      case "__dl_assert_fail":
        return this.failure(this.text(first));
      case "__dl_wait_static":
        return { statements: scheduler.awaitStatic(this.waiter(false), first.expression), suspends: true };
      case "__dl_wait_event":
        return {
          statements: this.forEvents(first, (event) => scheduler.await(this.waiter(true), [event], undefined)),
          suspends: true,
        };
      case "__dl_wait_time":
        return {
          statements: this.forTimes(first, (ticks) => scheduler.await(this.waiter(true), [], ticks)),
          suspends: true,
        };
      case "__dl_wait_list":
        return { statements: this.awaitList(this.waiter(true), args), suspends: true };
      case "__dl_next_trigger":
        return {
          statements: this.awaitList(
            process?.kind === "method" ? process : evaluator.refuse("next_trigger() outside a method"),
            args,
          ),
        };
      case "__dl_notify":
        if (!process) evaluator.refuse("an immediate notification in an update");
        return { statements: this.forEvents(first, (event) => scheduler.notifyNow(event, process)) };
      case "__dl_notify_after":
        return {
          statements: this.forEvents(first, (event) =>
            this.forTimes(second, (ticks) => scheduler.notifyAfter(event, ticks)),
          ),
        };
      case "__dl_cancel":
        return { statements: this.forEvents(first, (event) => scheduler.cancel(event)) };
      case "__dl_triggered":
        return this.askEvents(first, (event) => scheduler.hasFired(event));
      case "__dl_event_pending":
        return this.askEvents(first, (event) => scheduler.isPending(event));
      case "__dl_request_update":
        return { statements: this.forChannels(first, (channel) => [scheduler.request(channel)]) };
      case "__dl_signal_changed":
        return { statements: this.forChannels(first, (channel) => this.announce(channel, second.expression)) };
      case "__dl_time_ticks":
        return { result: this.ticks(first, second) };
      case "__dl_now":
        return { result: known(scheduler.now(), "any") };
      case "__dl_stop":
        if (this.design.simulation.lifecycle.stopsImmediately) evaluator.refuse("sc_stop() under SC_STOP_IMMEDIATE");
        return { statements: [assign(scheduler.finished, 1)] };
      case "__dl_current_process":
        return { result: exactly("ptr", process?.address ?? 0) };
      case "__dl_name":
        return { result: this.name(args) };
      default:
        name satisfies Refused;
        return evaluator.refuse(
          CONSTRUCTS[name] ?? (name.startsWith("__dl_") ? `this use of the library (${name})` : `the function ${name}`),
        );
    }
  }

  private failure(message: string, condition: Expression = TRUE): Effect {
    return {
      statements: when(condition, [{ op: "fail", message, node: this.evaluator.node }]),
      neverReturns: condition === TRUE,
    };
  }

  /** A function that takes a severity has it first. The others report errors. */
  private report(target: IrFunction, [severity]: readonly Known[]): Effect {
    const message = "an error is reported";
    if (!severity || target.owner || severity.expression.type === "ptr") return this.failure(message);
    const fixed = onlyValue(severity.values);
    if (fixed !== undefined) return fixed >= Severity.error ? this.failure(message) : NOTHING;
    return this.failure(message, compare(severity.expression, "ge", Severity.error));
  }

  private text(pointer: Known | undefined): string {
    const address = Number(pointer && onlyValue(pointer.values));
    return address ? decodeText(this.design.machine.memory.cString(address, Infinity, QUIET)) : "an assertion";
  }

  private isStandardStream(pointer: Known | undefined): boolean {
    if (pointer?.expression.type !== "ptr" || pointer.values === "any") return false;
    return [...pointer.values].every((address) => {
      const root = this.store.rootAt(Number(address));
      return root?.kind === "global" && (root.identity as Global).tags.includes("standard_stream");
    });
  }

  /** The place for the result comes first. The operands are events, or such lists. */
  private orList(args: readonly Known[]): Effect | undefined {
    const addresses = args.map(({ values }) => Number(onlyValue(values)));
    const isList = (address: number) => hasTag(this.store.rootAt(address)?.type, "event_or_list");
    const [result, ...operands] = addresses as [number, ...number[]];
    const parts = operands.map((address) => this.orLists.get(address) ?? this.design.simulation.events.known(address));
    if (!isList(result)) return undefined;
    if (parts.includes(undefined)) this.evaluator.refuse("a list of events that are not fixed");
    this.orLists.set(result, (parts as (SimEvent | SimEvent[])[]).flat());
    return { result: exactly("ptr", result) };
  }

  private waiter(isDynamic: boolean): Process {
    const { process, evaluator } = this;
    if (!process || process.kind === "method") return evaluator.refuse("wait() outside a thread");
    return isDynamic && process.kind === "cthread"
      ? evaluator.refuse("a clocked thread that waits for an event or a time")
      : process;
  }

  private awaitList(process: Process, [list, count, all, timed, ticks]: readonly Known[]): readonly Statement[] {
    const { evaluator, scheduler } = this;
    const fixed = ({ values }: Known) =>
      Number(onlyValue(values) ?? evaluator.refuse("a list of events that is not fixed"));
    const awaiting = (events: readonly SimEvent[]) => {
      if (events.length > 1 && fixed(all!)) evaluator.refuse("waiting for all of several events");
      if (fixed(timed!)) return this.forTimes(ticks!, (timeout) => scheduler.await(process, events, timeout));
      return events.length > 0
        ? scheduler.await(process, events, undefined)
        : scheduler.awaitStatic(process, constant("i32", 1));
    };
    const made = this.orLists.get(fixed(list!));
    if (made) return awaiting(made);
    const items = Array.from({ length: fixed(count!) }, (_, index) =>
      evaluator.load(evaluator.moved(list!, 8 * index), "ptr"),
    );
    if (items.some(({ values }) => isEmpty(values))) return [];
    if (items.length === 1) return this.forEvents(items[0]!, (event) => awaiting([event]));
    return awaiting(items.map((item) => this.design.simulation.events.at(fixed(item))));
  }

  private events(pointer: Known) {
    const cases = this.evaluator.cases(pointer);
    const found = cases.flatMap(({ value, condition }) => {
      const event = this.design.simulation.events.known(value);
      return event ? [{ event, condition }] : [];
    });
    if (cases.length === 1 && found.length === 0 && this.store.rootAt(cases[0]!.value))
      this.evaluator.refuse("an event that elaboration has not made");
    return found;
  }

  private forEvents(pointer: Known, act: (event: SimEvent) => readonly Statement[]): Statement[] {
    return this.events(pointer).flatMap(({ event, condition }) => when(condition, act(event)));
  }

  private askEvents(pointer: Known, ask: (event: SimEvent) => Expression): Effect {
    const answer = anyOf(this.events(pointer).map(({ event, condition }) => both(condition, ask(event))));
    return { result: known(answer, BOTH_TRUTHS) };
  }

  private forChannels(pointer: Known, act: (channel: Channel) => readonly Statement[]): Statement[] {
    return this.evaluator.cases(pointer).flatMap(({ value, condition }) => {
      const channel = this.design.simulation.hierarchy.at(value);
      return channel instanceof Channel ? when(condition, act(channel)) : [];
    });
  }

  private forTimes(ticks: Known, act: (ticks: Ticks) => readonly Statement[]): Statement[] {
    if (ticks.values === "any") this.evaluator.refuse(UNKNOWN_TIME);
    return this.evaluator.cases(ticks).flatMap(({ value, condition }) => when(condition, act(value)));
  }

  private ticks(value: Known, unit: Known): Known {
    const fixedUnit = onlyValue(unit.values);
    if (value.values === "any" || fixedUnit === undefined) return this.evaluator.refuse(UNKNOWN_TIME);
    return this.evaluator.mapped(value, "u64", (count) =>
      this.design.simulation.timeScale.ticks(count, Number(fixedUnit)),
    );
  }

  private name([item, isEvent, whole]: readonly Known[]): Known {
    const { events, hierarchy, library } = this.design.simulation;
    return this.evaluator.mapped(item!, "ptr", (address) => {
      const named = onlyValue(isEvent!.values) ? events.known(address) : hierarchy.at(address);
      return named ? library.intern(onlyValue(whole!.values) ? named.name : named.basename) : 0;
    });
  }

  private announce({ signal }: Channel, edge: Expression): Statement[] {
    const { scheduler } = this;
    if (!signal) return [];
    const [rises, falls] = [compare(edge, "gt", 0), compare(edge, "lt", 0)];
    return [
      ...scheduler.notifyAfter(signal.changed, 0),
      ...(signal.posedge ? when(rises, scheduler.notifyAfter(signal.posedge, 0)) : []),
      ...(signal.negedge ? when(falls, scheduler.notifyAfter(signal.negedge, 0)) : []),
      ...signal.resets.flatMap(({ process, level, asynchronous }) =>
        asynchronous ? when(level ? rises : falls, scheduler.interrupt(process)) : [],
      ),
    ];
  }
}
