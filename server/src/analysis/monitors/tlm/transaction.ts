// A payload, its present transaction, and that one's way from socket to socket.
import type { ScalarValue } from "../../../ir/scalars";
import type { Ticks } from "../../../kernel/time";
import type { Attribute } from "../../../model/monitored";
import type { Deed, Note, ProtocolProblem, Stage } from "../breach";
import type { RunRecord, ShortLived } from "../run-record";
import type { Request } from "./attributes";
import type { Link } from "./links";
import type { OpenCall } from "./open-call";
import type { Reference } from "./references";

/** What is known of the payload at one address. It changes through the journal. */
export class Payload {
  /** The latest, which may be over. */
  transaction: Transaction | undefined = undefined;
  references: readonly Reference[] = [];
  /** Who last set its address, if that was during a transaction. */
  translated: Deed | undefined = undefined;

  constructor(readonly address: number) {}
}

/** A transaction between two sockets. */
export class Hop implements ShortLived {
  readonly born: number;
  stage: Stage = "request";
  /** The callee has passed the payload on, and so is an interconnect. */
  isForwarded = false;
  /** With which the callee responded. */
  status: number | undefined = undefined;
  /** The latest step of the protocol, and the backward call that is under way. */
  latest: Note;
  backward: OpenCall | undefined = undefined;
  /** Who was told that the response had begun. */
  informed: Deed | undefined = undefined;

  constructor(
    record: RunRecord,
    readonly link: Link,
    public transaction: Transaction,
    /** The one that began it. */
    readonly call: OpenCall,
    /** The payload's address attribute at that call. */
    readonly address: ScalarValue,
    /** Of its latest phase: the time of the call plus the annotation. */
    public time: Ticks,
  ) {
    this.born = record.epoch;
    this.latest = { text: "sends the request", deed: call.caller };
  }

  get isBlocking(): boolean {
    return this.call.role === "b_transport";
  }

  get awaitsResponse(): boolean {
    return this.stage === "request" || this.stage === "accepted";
  }
}

/** The payload as its initiator sent it. */
export interface Outset {
  readonly request: Request;
  readonly status: number;
  /** Undefined without a memory manager. */
  readonly references: number | undefined;
  /** Of the bytes that nobody may change. */
  readonly digest: number;
}

/** A list with one entry for each attribute, latest first. */
export class AttributeUse {
  readonly earlier: AttributeUse | undefined;

  constructor(
    readonly attribute: Attribute,
    readonly deed: Deed,
    earlier: AttributeUse | undefined,
  ) {
    this.earlier = earlier?.without(attribute);
  }

  find(attribute: Attribute): Deed | undefined {
    return this.attribute === attribute ? this.deed : this.earlier?.find(attribute);
  }

  private without(attribute: Attribute): AttributeUse | undefined {
    if (this.attribute === attribute) return this.earlier;
    return this.find(attribute) ? new AttributeUse(this.attribute, this.deed, this.earlier?.without(attribute)) : this;
  }
}

export class Transaction implements ShortLived {
  readonly born: number;
  /** Among those of its payload, from 1. */
  readonly ordinal: number;
  /** In the order of their beginning. */
  hops: readonly Hop[] = [];
  /** Who has last set each attribute since it began, and who has read those that a target may overlook. */
  setters: AttributeUse | undefined = undefined;
  readers: AttributeUse | undefined = undefined;
  /** How many transactions had begun by the time that it was over. */
  endedAfter = Infinity;
  /** The release that gave the payload back to its manager. */
  freed: Deed | undefined = undefined;
  /** One fault shows at every hop, so only the first is told. */
  isFaulty = false;
  /** A socket with protocol types of its own has carried it. */
  isExempt = false;

  constructor(
    private readonly record: RunRecord,
    readonly payload: Payload,
    readonly outset: Outset,
  ) {
    this.born = record.epoch;
    this.ordinal = (payload.transaction?.ordinal ?? 0) + 1;
  }

  /** The initiator's. */
  get first(): Hop {
    return this.hops[0]!;
  }

  /** The target's, so far. */
  get last(): Hop {
    return this.hops.at(-1)!;
  }

  get isOver(): boolean {
    return this.hops.every(({ stage }) => stage === "done");
  }

  setterOf(attribute: Attribute): Deed | undefined {
    return this.setters?.find(attribute);
  }

  readerOf(attribute: Attribute): Deed | undefined {
    return this.readers?.find(attribute);
  }

  fault(
    problem: ProtocolProblem,
    party: string | undefined,
    deed: Deed | undefined,
    notes: readonly Note[] = [],
  ): void {
    if (this.isFaulty) return;
    this.record.change(this, "isFaulty", true);
    // A bridge with a payload of its own may share its caller's buffer and delay.
    for (let call = this.first.call.outer; call; call = call.outer)
      this.record.change(call, "innerFaults", [...new Set([...call.innerFaults, problem.kind])]);
    if (this.hops.some(({ call }) => call.innerFaults.includes(problem.kind))) return;
    const sent = { text: "sends the transaction", deed: this.first.call.caller };
    this.record.report("tlm-protocol", problem, party, deed, [sent, ...notes]);
  }
}
