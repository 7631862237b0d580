// Hears of each call through a socket and of what is done to payloads, and hands it to the rules that it concerns.
import type { CallMonitor } from "../../../execution/monitored-calls";
import type { Thread } from "../../../execution/thread";
import type { RecordType } from "../../../ir/data-type";
import type { IrFunction } from "../../../ir/ir";
import { hasTag } from "../../../ir/layout";
import type { ScalarValue } from "../../../ir/scalars";
import type { Process } from "../../../kernel/model";
import { type Attribute, type MonitoredRole, type SocketCall, type Use } from "../../../model/monitored";
import type { Stepper } from "../../explore/stepper";
import type { AccessWatch } from "../access-watch";
import type { RunRecord } from "../run-record";
import { Attributes, FIXED_ATTRIBUTES } from "./attributes";
import { GrantProbes } from "./grant-probes";
import { type Grant, Grants } from "./grants";
import { type Link, Links, PROTOCOLS } from "./links";
import { OpenCall } from "./open-call";
import { References, type RunEnd } from "./references";
import { StaleRegions } from "./stale-regions";
import { AttributeUse, Payload } from "./transaction";
import { Transport } from "./transport";
import { reportUnfinished } from "./unfinished";

/** Those that a thread is in. */
interface Calls {
  innermost: OpenCall | undefined;
  /** How many more there are within that one, which are only counted. */
  passedOver: number;
}

/** It is made when the first sockets are bound, and before that the model costs it nothing. */
export class SocketMonitor implements CallMonitor {
  /** While it is set, blocking transactions are not followed. */
  isResting = false;
  private readonly links: Links;
  private readonly attributes: Attributes;
  private readonly transport: Transport;
  private readonly references: References;
  private readonly stale: StaleRegions;
  private readonly grants: Grants;
  readonly probes: GrantProbes;
  private readonly interfaceType: RecordType;
  /** The entries of these two outlive a rollback, which leaves them as new. */
  private readonly payloads = new Map<number, Payload>();
  private readonly threads = new WeakMap<Thread, Calls>();
  private latest: { readonly thread: Thread; readonly calls: Calls } | undefined;

  /** `types` are the generic payload, the DMI descriptor and `sc_interface`. */
  constructor(
    private readonly record: RunRecord,
    watch: AccessWatch,
    types: readonly RecordType[],
  ) {
    const all = () => this.links.all();
    this.links = new Links(record.simulation);
    this.attributes = new Attributes(record.state, types);
    this.transport = new Transport(record, this.attributes);
    this.references = new References(record, this.attributes);
    this.stale = new StaleRegions(
      record,
      watch,
      all,
      () => this.calls.innermost !== undefined || this.calls.passedOver > 0,
    );
    this.grants = new Grants(record, this.attributes, all, this.stale);
    this.probes = new GrantProbes(record, this.grants);
    this.interfaceType = types.find((type) => hasTag(type, "interface"))!;
  }

  calling(role: Exclude<MonitoredRole, Use>, target: IrFunction, args: readonly ScalarValue[]): void {
    const numbers = args as readonly number[];
    if (role === "joins_sockets")
      this.links.join(numbers[1]!, numbers[2]!, PROTOCOLS[numbers[3]!]!, [numbers[4]!, numbers[5]!]);
    else if (role === "copies_payload") this.copying(numbers[0]!, numbers[1]!);
    else if (role !== "b_transport" || !this.passesOver(numbers[1]!)) this.open(role, target, args);
  }

  using(use: Use, attribute: Attribute | undefined, object: number): void {
    if (use === "sets_attribute") this.setting(object, attribute!);
    else if (use === "gets_attribute") this.reading(object, attribute!);
    else if (use === "makes_payload") this.forget(object);
    else if (use === "acquires_payload") this.references.acquiring(this.payloadAt(object));
    else this.references.releasing(this.payloadAt(object), this.transport.begun);
  }

  entered(target: IrFunction): void {
    if (target.tags.includes("virtual-thunk")) return;
    this.record.machine.monitored.awaitsEntry = false;
    const call = this.calls.innermost;
    if (call && !call.callee && !call.hasWaited) this.record.change(call, "callee", target);
  }

  returned(result: ScalarValue): void {
    const call = this.close();
    if (!call?.onReturn) return;
    const { machine, simulation } = this.record;
    const { processor, program } = machine;
    const last = call.callee && program.siteById(processor.sites[processor.depth + 1]!);
    if (last && last.owner === call.callee) this.record.change(call, "lastSite", last);
    if (call.role !== "b_transport" && call.hasWaited && simulation.current) {
      const deed = this.record.deedAt(simulation.waitSite(simulation.current));
      const notes = [{ text: "makes the call", deed: call.caller }];
      this.record.report("tlm-protocol", { kind: "waits", call: call.role }, undefined, deed, notes);
    }
    call.onReturn(Number(result));
  }

  abandoned(): void {
    this.close()?.onAbandon?.();
  }

  activating(process: Process): void {
    if (!this.isResting) this.stale.activating(process);
  }

  /** The initiators' regions that are new since it was last asked. */
  takeNewRegions(): readonly Grant[] {
    const { fresh } = this.grants;
    if (fresh.length > 0) this.record.machine.journal.set(this.grants, "fresh", []);
    return fresh;
  }

  /** Whether a transaction is under way, or a payload is held. */
  get hasLooseEnds(): boolean {
    const isLoose = ({ transaction, references }: Payload) => references.length > 0 || !transaction?.isOver;
    return !this.transport.hasLostTrack && this.inUse().some(isLoose);
  }

  reportUnfinished(stepper: Stepper, isIdle: boolean): void {
    reportUnfinished(this.record, stepper, this.inUse(), isIdle);
  }

  reportLeaks(end: RunEnd): void {
    this.references.reportLeaks(this.inUse(), end);
  }

  /** In an order that owes nothing to the runs before. */
  private inUse(): Payload[] {
    return [...this.payloads.values()].filter(({ transaction }) => transaction).sort((a, b) => a.address - b.address);
  }

  private get calls(): Calls {
    const { thread } = this.record.machine;
    if (this.latest?.thread === thread) return this.latest.calls;
    let calls = this.threads.get(thread);
    if (!calls) this.threads.set(thread, (calls = { innermost: undefined, passedOver: 0 }));
    this.latest = { thread, calls };
    return calls;
  }

  /** Says whether a blocking call is only counted. One whose payload is in a transaction or in the books never is. */
  private passesOver(address: number): boolean {
    const { calls } = this;
    if (calls.passedOver === 0 && (!this.isResting || calls.innermost)) return false;
    const payload = this.payloads.get(address);
    if (payload && (payload.references.length > 0 || payload.transaction?.isOver === false)) return false;
    if (payload?.transaction) this.forget(address);
    calls.passedOver = this.record.machine.journal.noted(calls, "passedOver", calls.passedOver + 1);
    return true;
  }

  private open(role: SocketCall, target: IrFunction, args: readonly ScalarValue[]): void {
    const { calls, links } = this;
    const { journal, linker, monitored } = this.record.machine;
    const [object, payload, second, third] = args as [number, number, number, number];
    const call = new OpenCall(this.record, role, calls.innermost, calls.passedOver);
    calls.passedOver = journal.noted(calls, "passedOver", 0);
    calls.innermost = journal.noted(calls, "innermost", call);
    monitored.awaitsEntry = true;
    // An adapter of the library's has the role itself, and stands for both ends of a binding within its socket.
    const receiver = target.tags.includes(role) ? object : linker.cast(object, this.interfaceType);
    if (role === "nb_transport_bw" || role === "invalidate_direct_mem_ptr") {
      const from = links.from(receiver).filter(({ protocol }) => protocol !== "foreign");
      if (from.length === 0 || this.probes.route) return;
      if (from.every(({ protocol }) => protocol === "base")) call.onReturn = ignore;
      if (role === "nb_transport_bw")
        return this.transport.backward(call, from, { payload: this.payloadAt(payload), phase: second, delay: third });
      return this.grants.invalidating(call, from, { start: BigInt(args[1]!), end: BigInt(args[2]!) });
    }
    const link = links.to(receiver);
    if (!link || link.protocol === "foreign") return this.loseSightOf(payload);
    if (this.probes.route) return void this.probes.route.push({ link, address: this.attributes.address(payload) });
    if (link.protocol === "base") call.onReturn = ignore;
    if (role === "b_transport") this.transport.blocking(call, link, this.payloadAt(payload), second);
    else if (role === "get_direct_mem_ptr") this.grants.requesting(call, link, payload, second);
    else if (role === "transport_dbg") this.debugging(call, link, payload);
    else this.transport.forward(call, link, { payload: this.payloadAt(payload), phase: second, delay: third });
  }

  /** It goes through a plain port, beyond which anything may be done to it. */
  private loseSightOf(address: number): void {
    const transaction = this.payloads.get(address)?.transaction;
    if (transaction?.first.awaitsResponse) this.record.change(transaction, "isExempt", true);
  }

  private close(): OpenCall | undefined {
    const { calls } = this;
    const { journal, monitored } = this.record.machine;
    if (calls.passedOver > 0) {
      calls.passedOver = journal.noted(calls, "passedOver", calls.passedOver - 1);
      return undefined;
    }
    const call = calls.innermost;
    calls.innermost = journal.noted(calls, "innermost", call?.outer);
    calls.passedOver = journal.noted(calls, "passedOver", call?.passedOver ?? 0);
    monitored.awaitsEntry = false;
    return call;
  }

  private debugging(call: OpenCall, link: Link, payload: number): void {
    if (link.protocol !== "base") return;
    const length = this.attributes.number(payload, "data_length") >>> 0;
    call.onReturn = (count) => {
      const { outer } = call;
      if (count <= length) return;
      const notes = [{ text: "makes the call", deed: call.caller }];
      this.record.report(
        "tlm-protocol",
        { kind: "debug count", count, length },
        link.target?.name,
        call.calleesDeed(),
        notes,
      );
      // An interconnect only passes the count on.
      for (let each = outer; each?.role === call.role; each = each.outer)
        this.record.change(each, "onReturn", undefined);
    };
  }

  private setting(object: number, attribute: Attribute): void {
    if (isOfDescriptor(attribute)) return this.grants.setting(this.calls.innermost, attribute);
    const payload = this.payloads.get(object);
    const transaction = payload?.transaction;
    if (!payload || !transaction) return;
    const deed = transaction.first.awaitsResponse ? this.record.deed() : undefined;
    if (attribute === "address") payload.translated = this.record.machine.journal.noted(payload, "translated", deed);
    if (deed) this.record.change(transaction, "setters", new AttributeUse(attribute, deed, transaction.setters));
  }

  private reading(object: number, attribute: Attribute): void {
    const transaction = this.payloads.get(object)?.transaction;
    if (!transaction?.first.awaitsResponse || transaction.readerOf(attribute)) return;
    if (attribute === "data_length" && transaction.outset.request.data_length !== 0) return;
    this.record.change(transaction, "readers", new AttributeUse(attribute, this.record.deed(), transaction.readers));
  }

  private copying(to: number, from: number): void {
    for (const attribute of [...FIXED_ATTRIBUTES, "address", "response_status"] as const) this.setting(to, attribute);
    this.reading(from, "byte_enable_pointer");
    this.reading(from, "streaming_width");
  }

  private payloadAt(address: number): Payload {
    let payload = this.payloads.get(address);
    if (!payload) this.payloads.set(address, (payload = new Payload(address)));
    return payload;
  }

  /** A new payload is made where an old one was. */
  private forget(address: number): void {
    const { journal } = this.record.machine;
    const payload = this.payloads.get(address);
    if (!payload) return;
    payload.transaction = journal.noted(payload, "transaction", undefined);
    if (payload.references.length > 0) journal.set(payload, "references", []);
  }
}

const ignore = () => undefined;

const isOfDescriptor = (attribute: Attribute): boolean =>
  attribute === "dmi_pointer" ||
  attribute === "start_address" ||
  attribute === "end_address" ||
  attribute === "granted_access";
