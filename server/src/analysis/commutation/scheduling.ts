// The kernel's intrinsics as facts of a symbolic state: what is notified, and what each of two processes waits for.
import { TRUE } from "../../execution/symbolic/conditions/diagram";
import { injective } from "../../execution/symbolic/conditions/cases";
import { known } from "../../execution/symbolic/builtins";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import type { State } from "../../execution/symbolic/state";
import { RETURN, returning, SUSPEND, type Reply, type Request } from "../../execution/symbolic/environment";
import { hasTag } from "../../ir/layout";
import type { Kind, OfKind } from "../../model/intrinsics";
import { addConstant } from "../../execution/symbolic/terms/arithmetic";
import { zeroExtend } from "../../execution/symbolic/terms/bits";
import { less } from "../../execution/symbolic/terms/comparison";
import { floatValue } from "../../execution/symbolic/terms/floating";
import { and, ite, not, or } from "../../execution/symbolic/terms/logic";
import { isConstant, isZero, type Term, type TermTable } from "../../execution/symbolic/terms/term";
import type { Diagrams } from "../../execution/symbolic/conditions/diagram";
import type { DesignView } from "../effects/design-view";
import type { Naming } from "../pairs/naming";
import type { AnalysedProcess } from "../pairs/processes";
import type { Unknowns } from "./unknowns";

/** One of the two processes, under the name that owns its frames. */
export interface Party {
  readonly owner: string;
  readonly process: AnalysedProcess;
}

/** The executor carries these out itself, or gives up at them. */
type Unfollowed =
  | OfKind<Exclude<Kind, "wait" | "event" | "update" | "time">>
  | "__dl_event_pending"
  | "__dl_next_update"
  | "__dl_signal_changed"
  | "__dl_format_time";

const EDGE_QUERIES = ["event", "posedge", "negedge"];

export class Scheduling {
  private readonly table: TermTable;

  constructor(
    private readonly design: DesignView,
    private readonly parties: readonly Party[],
    private readonly naming: Naming,
    private readonly unknowns: Unknowns,
    private readonly memory: SymbolicMemory,
    private readonly diagrams: Diagrams,
  ) {
    this.table = diagrams.table;
  }

  /** Adds to the record of what a process has printed, drawn or done to memory of its own. */
  extend(state: State, record: string, by: readonly Term[]): void {
    state.setFact(record, this.table.opaque(injective("then"), 64, [this.fact(state, record, 64), ...by]));
  }

  fact(state: State, name: string, width: number): Term {
    return state.facts.get(name) ?? this.table.constant(0n, width);
  }

  waitStatically(state: State, { owner, process }: Party): void {
    this.stopWaiting(state, owner);
    for (const event of process.view?.sensitivity ?? []) state.setFact(`waits ${owner} ${event}`, this.table.true);
  }

  call({ target, args, state, caller }: Request): Reply | undefined {
    const { table } = this;
    const { owner } = caller;
    const party = this.parties.find((each) => each.owner === owner)!;
    const [a, b] = args as [Term, Term];
    const name = target.intrinsic;
    switch (name) {
      case "__dl_wait_static":
        this.waitStatically(state, party);
        state.setFact(`triggers ${owner}`, a);
        return SUSPEND;
      case "__dl_wait_event":
        this.forEachEvent(state, a, (event, when) => this.raise(state, `waits ${owner} ${event}`, when));
        return SUSPEND;
      case "__dl_wait_time":
        state.setFact(`until ${owner}`, addConstant(a, 1));
        return SUSPEND;
      case "__dl_wait_list":
      case "__dl_next_trigger":
        this.waitForList(state, party, args);
        return name === "__dl_wait_list" ? SUSPEND : RETURN;
      case "__dl_notify":
      case "__dl_cancel":
        this.forEachEvent(state, a, (event, when) => this.settle(state, owner, event, when, name === "__dl_notify"));
        return RETURN;
      case "__dl_notify_after":
        this.forEachEvent(state, a, (event, when) => {
          // Kept as the complement of the delay, so that zero means none and the earlier is the greater.
          const old = this.fact(state, `pending ${owner} ${event}`, 64);
          state.setFact(
            `pending ${owner} ${event}`,
            ite(and(when, isZero(old) ? table.true : less(old, not(b), false)), not(b), old),
          );
        });
        return RETURN;
      case "__dl_triggered": {
        const event = known(a, "an event");
        return returning(or(this.fact(state, `notified ${event}`, 1), this.triggeredBefore(event)));
      }
      case "__dl_request_update":
        // A signal or a FIFO asks for an update just when its own fields call for one.
        if (!caller.target.library || !hasTag(caller.target.owner, "signal", "fifo")) {
          this.forEachEvent(state, a, (channel, when) => this.raise(state, `update ${channel}`, when));
        }
        return RETURN;
      case "__dl_note_writer":
      case "__dl_deprecated":
      case "fflush":
        return target.returns ? returning(table.constant(0n, 32)) : RETURN;
      case "__dl_stop":
        this.raise(state, "stopped", table.true);
        return RETURN;
      case "__dl_time_ticks":
        if (!isConstant(a) || !isConstant(b)) return returning(table.opaque("ticks", 64, args));
        return returning(table.constant(this.design.ticks(floatValue(a), Number(b.value)), 64));
      case "__dl_now":
        return returning(this.counter("sc_time_stamp().value()", ["sc_time_stamp()"]));
      case "__dl_delta_count":
        return returning(this.counter("sc_delta_count()"));
      case "__dl_current_process":
        return party.process.view && returning(table.constant(party.process.view.address, 64));
      case "rand":
        this.extend(state, `draws ${owner}`, []);
        return returning(zeroExtend(table.opaque(`rand ${owner}`, 31, [this.fact(state, `draws ${owner}`, 64)]), 32));
      default:
        name satisfies Unfollowed | undefined;
        return undefined;
    }
  }

  private waitForList(state: State, party: Party, args: readonly Term[]): void {
    const [events, count, all, timed, ticks] = args as [Term, Term, Term, Term, Term];
    const { owner } = party;
    const length = known(count, "the length of a list of events");
    if (length === 0 && isZero(timed)) return this.waitStatically(state, party);
    this.stopWaiting(state, owner);
    for (let i = 0; i < length; i++) {
      const each = this.memory.load(state, addConstant(events, i * 8), 8);
      this.forEachEvent(state, each, (event, when) => this.raise(state, `waits ${owner} ${event}`, when));
    }
    state.setFact(`all ${owner}`, all);
    state.setFact(`until ${owner}`, ite(timed, addConstant(ticks, 1), this.table.constant(0n, 64)));
  }

  private stopWaiting(state: State, owner: string): void {
    const waits = [...state.facts.keys()].filter((name) => name.startsWith(`waits ${owner} `));
    for (const name of [...waits, `all ${owner}`, `until ${owner}`]) state.setFact(name, undefined);
  }

  /** Ends an event's pending notification, and `fires` it. */
  private settle(state: State, owner: string, event: number, when: Term, fires: boolean): void {
    this.raise(state, `cleared ${event}`, when);
    if (fires) this.raise(state, `notified ${event}`, when);
    for (const other of this.parties) {
      const pending = `pending ${other.owner} ${event}`;
      state.setFact(pending, ite(when, this.table.constant(0n, 64), this.fact(state, pending, 64)));
      const waits = this.fact(state, `waits ${other.owner} ${event}`, 1);
      if (fires && other.owner !== owner) this.raise(state, `woken ${other.owner}`, and(when, waits));
    }
  }

  private raise(state: State, flag: string, when: Term): void {
    state.setFact(flag, or(this.fact(state, flag, 1), when));
  }

  private forEachEvent(state: State, pointer: Term, act: (event: number, when: Term) => void): void {
    const choices = this.memory
      .alternatives(state, pointer, TRUE)
      .map(({ term, when }) => ({ event: known(term, "an event"), when }));
    for (const { event, when } of choices)
      act(event, choices.length === 1 ? this.table.true : this.diagrams.toTerm(when));
  }

  private triggeredBefore(event: number): Term {
    const signal = this.design.signalAt(event);
    const name = this.naming.describe(event);
    const query = signal ? EDGE_QUERIES[event - signal.events]! : "triggered";
    const spelling = name === undefined ? undefined : [`${name}.${query}()`];
    return this.table.variable(this.unknowns.variable(`triggered ${event}`, { width: 1, reading: "bool" }, spelling));
  }

  private counter(spelling: string, timeSpelling?: readonly string[]): Term {
    return this.table.variable(
      this.unknowns.variable(spelling, { width: 64, reading: "unsigned", timeSpelling }, [spelling]),
    );
  }
}
