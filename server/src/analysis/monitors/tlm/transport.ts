// Follows transactions through blocking and non-blocking transport: their phases, the exclusion rules and their timing.
import { addTicks, subtractTicks, type Ticks } from "../../../kernel/time";
import type { Deed, Note, ProtocolProblem, Stage } from "../breach";
import type { RunRecord } from "../run-record";
import { Answer, type Attributes, Phase } from "./attributes";
import type { Link } from "./links";
import type { OpenCall } from "./open-call";
import { PayloadRules } from "./payload-rules";
import { Hop, type Payload, Transaction } from "./transaction";

/** The arguments of a non-blocking call, of which the phase and the delay are addresses. */
export interface Message {
  readonly payload: Payload;
  readonly phase: number;
  readonly delay: number;
}

/** For each phase that can follow the first: the stages in which it may come, and the one that it leads to. */
const STEPS: Readonly<Record<number, { from: readonly Stage[]; to: Stage; text: string } | undefined>> = {
  [Phase.endRequest]: { from: ["request"], to: "accepted", text: "ends the request" },
  [Phase.beginResponse]: { from: ["request", "accepted"], to: "response", text: "begins the response" },
  [Phase.endResponse]: { from: ["response"], to: "done", text: "ends the response" },
};

const isIgnorable = (phase: number): boolean => phase > Phase.endResponse;
const goesForward = (phase: number): boolean => phase === Phase.beginRequest || phase === Phase.endResponse;

export class Transport {
  /** Whether the phases have been breached anywhere, after which a transaction that hangs is no news. */
  hasLostTrack = false;
  /** How many transactions have begun. */
  begun = 0;
  private readonly rules: PayloadRules;

  constructor(
    private readonly record: RunRecord,
    private readonly attributes: Attributes,
  ) {
    this.rules = new PayloadRules(record, attributes);
  }

  blocking(call: OpenCall, link: Link, payload: Payload, delay: number): void {
    const hop = this.begin(call, link, payload, this.timeOf(delay));
    if (!hop) return;
    call.onAbandon = () => this.moveTo(hop, "done");
    call.onReturn = () => {
      this.rules.checkUnchanged(hop.transaction);
      this.rules.checkResponse(hop, call.hasWaited);
      if (link.protocol === "base") this.checkDelay(hop, call, hop.time, this.timeOf(delay), link.target?.name);
      this.moveTo(hop, "done");
    };
  }

  forward(call: OpenCall, link: Link, message: Message): void {
    const { payload } = message;
    const phase = this.phaseOf(message);
    const isFirst = phase === Phase.beginRequest;
    const hop = isFirst ? this.begin(call, link, payload, this.timeOf(message.delay)) : openHop(payload, [link]);
    if (link.protocol !== "base") return this.followLoosely(call, hop, message);
    if (!isFirst) this.checkCall(call, hop, link, message, true);
    else if (hop) this.checkExclusion(hop, "request", call.caller);
    if (hop) this.awaitAnswer(call, hop, message, true);
  }

  backward(call: OpenCall, links: readonly Link[], message: Message): void {
    const hop = openHop(message.payload, links);
    const link = hop?.link ?? links.find(({ protocol }) => protocol !== "base") ?? links[0]!;
    if (link.protocol !== "base") return this.followLoosely(call, hop, message);
    this.checkCall(call, hop, link, message, false);
    if (!hop) return;
    this.record.change(hop, "backward", call);
    this.awaitAnswer(call, hop, message, false);
  }

  /** Undefined where the payload is in use already. */
  private begin(call: OpenCall, link: Link, payload: Payload, time: Ticks): Hop | undefined {
    const { record } = this;
    const earlier = payload.transaction;
    // An initiator may send the payload again from within the call that it is about to answer with `TLM_COMPLETED`.
    const answered = earlier?.first;
    if (answered?.stage === "response" && answered.backward && call.isWithin(answered.backward))
      this.moveTo(answered, "done");
    const rival = answered?.link === link && isInTheWay(answered, call) ? answered : undefined;
    const comesAgain = answered?.link === link && (answered.stage === "done" || rival !== undefined);
    const isNew = !earlier || earlier.isOver || comesAgain;
    const unanswered = rival ?? (isNew ? earlier?.hops.find(({ awaitsResponse }) => awaitsResponse) : undefined);
    if (unanswered && link.protocol === "base" && !unanswered.transaction.isExempt) {
      this.breach(unanswered, link, { kind: "payload in use" }, link.initiator?.name, call.caller, [unanswered.latest]);
      return undefined;
    }
    const transaction = isNew ? new Transaction(record, payload, this.rules.outsetOf(payload.address)) : earlier;
    const hop = new Hop(record, link, transaction, call, this.attributes.address(payload.address), time);
    if (link.protocol !== "base") record.change(transaction, "isExempt", true);
    if (isNew) this.open(transaction, hop, earlier);
    else this.extend(transaction, hop);
    return hop;
  }

  private open(transaction: Transaction, hop: Hop, earlier: Transaction | undefined): void {
    const { record } = this;
    const { payload } = transaction;
    // An interconnect may have yet to pass the end of the last response on.
    const lingering = earlier?.hops.filter(({ stage }) => stage === "response") ?? [];
    for (const each of lingering) record.change(each, "transaction", transaction);
    this.begun = record.machine.journal.noted(this, "begun", this.begun + 1);
    transaction.hops = [hop, ...lingering];
    payload.transaction = record.machine.journal.noted(payload, "transaction", transaction);
    if (earlier && !transaction.isExempt) this.rules.checkReuse(transaction, earlier);
    payload.translated = record.machine.journal.noted(payload, "translated", undefined);
  }

  private extend(transaction: Transaction, hop: Hop): void {
    this.rules.checkUnchanged(transaction);
    this.rules.checkForwarding(hop);
    for (const upstream of transaction.hops)
      if (upstream.awaitsResponse) this.record.change(upstream, "isForwarded", true);
    // A payload that is passed on again and again, as in a retry, keeps only its latest way.
    const isPast = (each: Hop) => each.stage === "done" || (each.link === hop.link && each.link.protocol !== "base");
    const kept = transaction.hops.filter((each, index) => index === 0 || !isPast(each));
    this.record.change(transaction, "hops", [...kept, hop]);
  }

  /** All that is known of another protocol is when its transactions end, if it ends them as the base protocol does. */
  private followLoosely(call: OpenCall, hop: Hop | undefined, message: Message): void {
    if (!hop) return;
    const isLast = () => this.phaseOf(message) === Phase.endResponse;
    if (isLast()) return this.moveTo(hop, "done");
    call.onReturn = (answer) => {
      if (answer === Answer.completed || (answer === Answer.updated && isLast())) this.moveTo(hop, "done");
    };
  }

  /** A call with any phase but a first `BEGIN_REQ`. */
  private checkCall(call: OpenCall, hop: Hop | undefined, link: Link, message: Message, isForward: boolean): void {
    const phase = this.phaseOf(message);
    // Two modules may agree on phases of their own, and use no others.
    if (!hop && isIgnorable(phase)) return;
    const party = () => (isForward ? link.initiator : link.target)?.name;
    const known = hop ?? message.payload.transaction?.hops.findLast((each) => each.link === link);
    const blame = (problem: ProtocolProblem, notes: readonly Note[] = []) =>
      this.breach(known, link, problem, party(), call.caller, notes);
    if (!isIgnorable(phase) && (phase === Phase.uninitialised || goesForward(phase) !== isForward))
      return blame({ kind: "wrong path", phase, isForward });
    const step = STEPS[phase];
    if (!hop || (step && !step.from.includes(hop.stage))) {
      // The payload of a transaction that has gone wrong may well turn up anywhere.
      if (!message.payload.transaction?.isFaulty)
        blame({ kind: "phase out of order", phase, stage: known?.stage }, known ? [known.latest] : []);
      return this.lose(link);
    }
    if (step) this.takeStep(hop, phase, this.timeOf(message.delay), call.caller, party);
  }

  private awaitAnswer(call: OpenCall, hop: Hop, message: Message, isForward: boolean): void {
    const { link, stage } = hop;
    const [phase, sent] = [this.phaseOf(message), this.timeOf(message.delay)];
    const party = () => (isForward ? link.target : link.initiator)?.name;
    call.onAbandon = () => this.lose(link);
    call.onReturn = (result) => {
      if (call.hasWaited) return this.lose(link);
      const callee = call.calleesDeed();
      if (phase === Phase.beginResponse) this.record.change(hop, "informed", callee);
      // The callee has gone on by a call of its own, which has been checked.
      if (hop.stage !== stage || stage === "done") {
        if (result === Answer.completed && hop.stage === "response") this.moveTo(hop, "done");
        if (result !== Answer.completed || hop.stage === "done") return;
      }
      const [answer, time] = [this.phaseOf(message), this.timeOf(message.delay)];
      const blame = (problem: ProtocolProblem) =>
        this.breach(hop, link, problem, party(), callee, [{ text: "makes the call", deed: call.caller }]);
      if (result === Answer.accepted) {
        if (answer !== phase) blame({ kind: "accepted with a change", phase, answer });
        return;
      }
      this.checkDelay(hop, call, sent, time, party());
      if (result === Answer.completed) this.complete(hop, isForward, callee);
      else if (STEPS[answer]?.from.includes(hop.stage) && goesForward(answer) !== isForward)
        this.takeStep(hop, answer, time > hop.time ? time : hop.time, callee, party);
      else if (!isIgnorable(answer)) blame({ kind: "wrong update", phase, answer });
      if (phase === Phase.beginResponse && hop.stage === "done")
        this.record.machine.journal.set(link, "endedOnReturn", call.caller);
    };
  }

  private takeStep(hop: Hop, phase: number, time: Ticks, deed: Deed, party: () => string | undefined): void {
    const { transaction, latest } = hop;
    const { to, text } = STEPS[phase]!;
    if (time < hop.time)
      transaction.fault({ kind: "phase too early", phase, by: subtractTicks(hop.time, time) }, party(), deed, [latest]);
    this.record.change(hop, "time", time);
    this.record.change(hop, "latest", { text, deed });
    this.rules.checkUnchanged(transaction);
    if (to === "response") this.rules.checkResponse(hop, false);
    this.moveTo(hop, to);
    if (to === "response") this.checkExclusion(hop, "response", deed);
  }

  /** From the target, `TLM_COMPLETED` is a response. An initiator may also give up before it has one. */
  private complete(hop: Hop, isFromTarget: boolean, deed: Deed): void {
    this.record.change(hop, "latest", { text: "completes the transaction", deed });
    if (isFromTarget && hop.awaitsResponse) {
      if (!hop.transaction.freed) this.rules.checkUnchanged(hop.transaction);
      this.rules.checkResponse(hop, false);
    }
    this.moveTo(hop, "done");
  }

  private checkExclusion(hop: Hop, slot: "request" | "response", deed: Deed): void {
    const { link } = hop;
    const other = link[slot];
    if (link.isShared) return;
    this.record.machine.journal.set(link, slot, hop);
    if (!other) return;
    const [phase, party] =
      slot === "request" ? [Phase.beginRequest, link.initiator] : [Phase.beginResponse, link.target];
    const earlier = { text: `begins the earlier ${slot}`, deed: other.latest.deed };
    this.breach(hop, link, { kind: "exclusion", phase }, party?.name, deed, [earlier]);
  }

  private checkDelay(hop: Hop, call: OpenCall, sent: Ticks, time: Ticks, party: string | undefined): void {
    if (time >= sent) return;
    const problem = { kind: "delay shortened", by: subtractTicks(sent, time), isBlocking: hop.isBlocking } as const;
    hop.transaction.fault(problem, party, call.calleesDeed(), [{ text: "makes the call", deed: call.caller }]);
  }

  private moveTo(hop: Hop, stage: Stage): void {
    const { link } = hop;
    const { journal } = this.record.machine;
    this.record.change(hop, "stage", stage);
    if (stage === "done") this.record.change(hop.transaction, "endedAfter", this.begun);
    if (link.request === hop) journal.set(link, "request", undefined);
    if (link.response === hop) journal.set(link, "response", undefined);
  }

  private breach(
    hop: Hop | undefined,
    link: Link,
    problem: ProtocolProblem,
    party: string | undefined,
    deed: Deed,
    notes: readonly Note[],
  ): void {
    if (!link.isLost && hop) hop.transaction.fault(problem, party, deed, notes);
    else if (!link.isLost) this.record.report("tlm-protocol", problem, party, deed, notes);
    for (const each of hop?.transaction.hops ?? []) this.lose(each.link);
    this.lose(link);
  }

  private lose(link: Link): void {
    const { journal } = this.record.machine;
    journal.set(link, "isLost", true);
    journal.set(this, "hasLostTrack", true);
  }

  private phaseOf({ phase }: Message): number {
    return this.record.state.load("u32", phase) as number;
  }

  /** When something that has this annotation takes effect. */
  private timeOf(delay: number): Ticks {
    return addTicks(this.record.simulation.now, this.record.state.load("u64", delay));
  }
}

const openHop = ({ transaction }: Payload, links: readonly Link[]): Hop | undefined =>
  transaction?.hops.find((hop) => hop.stage !== "done" && !hop.isBlocking && links.includes(hop.link));

/** A transaction may come to one interface twice, by way of a bridge that leads back to the bus. */
const isInTheWay = (hop: Hop, call: OpenCall): boolean =>
  hop.stage !== "done" && !call.isWithin(hop.call) && !(hop.link.isShared && hop.isForwarded);
