// The base protocol's rules for the generic payload: who may change what, and what a target owes its initiator.
import type { Attribute } from "../../../model/monitored";
import type { RunRecord } from "../run-record";
import { type Attributes, BYTE_ENABLED, Command, isFixed, type Request, Status } from "./attributes";
import type { Hop, Outset, Transaction } from "./transaction";

/** Of a long burst, only so many bytes are watched. */
const MOST_BYTES = 64;

/** A payload with no data at all is a mere token, of which nobody expects a status. */
const isAccess = ({ command, data_pointer, data_length }: Request): boolean =>
  command !== Command.ignore && (data_pointer !== 0 || data_length !== 0);

export class PayloadRules {
  constructor(
    private readonly record: RunRecord,
    private readonly attributes: Attributes,
  ) {}

  outsetOf(payload: number): Outset {
    const { attributes } = this;
    const request = attributes.request(payload);
    const isManaged = attributes.number(payload, "memory_manager") !== 0;
    return {
      request,
      status: attributes.number(payload, "response_status"),
      references: isManaged ? attributes.number(payload, "reference_count") : undefined,
      digest: this.digestOf(request),
    };
  }

  /** As the initiator sends a payload that has made the transaction `earlier`. */
  checkReuse(transaction: Transaction, earlier: Transaction): void {
    const { first, payload } = transaction;
    const { translated } = payload;
    const wasTranslated = earlier.first.link === first.link && earlier.first.address !== first.address;
    if (!translated || !wasTranslated || earlier.isExempt || earlier.isFaulty) return;
    const problem = { address: BigInt(first.address), sent: BigInt(earlier.first.address) };
    transaction.fault({ kind: "stale address", ...problem }, first.link.initiator?.name, first.call.caller, [
      { text: "changes the address", deed: translated },
    ]);
  }

  /** At each call and return, for as long as the initiator waits for the response. */
  checkUnchanged(transaction: Transaction): void {
    const { outset, payload, first, freed, isExempt } = transaction;
    if (isExempt || !first.awaitsResponse) return;
    if (freed) return this.blameRelease(transaction);
    for (let set = transaction.setters; set; set = set.earlier) {
      const { attribute, deed } = set;
      if (isFixed(attribute) && this.attributes.number(payload.address, attribute) !== outset.request[attribute])
        return transaction.fault({ kind: "attribute changed", attribute }, undefined, deed);
    }
  }

  /** As an interconnect passes the payload on, in the course of the very call that brought it. */
  checkForwarding({ transaction, link, call }: Hop): void {
    const { outset, first, isExempt } = transaction;
    if (isExempt || !call.isWithin(first.call) || first.call.hasWaited) return;
    if (this.digestOf(outset.request) === outset.digest) return;
    const problem = { kind: "data changed", isWrite: outset.request.command === Command.write } as const;
    transaction.fault(problem, link.initiator?.name, call.caller);
  }

  /** As the response comes back over a hop, which still awaits it. */
  checkResponse(hop: Hop, hasWaited: boolean): void {
    const { transaction } = hop;
    const status = this.attributes.number(transaction.payload.address, "response_status");
    this.record.change(hop, "status", status);
    if (transaction.isExempt || !transaction.first.awaitsResponse) return;
    if (hop.isForwarded) this.checkInterconnect(hop, status);
    else if (status === Status.ok) this.checkTarget(hop, hasWaited);
    if (hop === transaction.first) this.checkStatus(transaction, status);
  }

  private blameRelease(transaction: Transaction): void {
    const { outset, first, freed } = transaction;
    const problem = { kind: "payload freed", wasHeld: outset.references !== 0 } as const;
    const use = { text: "goes on with the transaction", deed: this.record.deed() };
    if (problem.wasHeld) return transaction.fault(problem, undefined, freed, [use]);
    const notes = [{ text: "releases the last reference", deed: freed }, use];
    transaction.fault(problem, first.link.initiator?.name, first.call.caller, notes);
  }

  private checkInterconnect({ transaction, link }: Hop, status: number): void {
    const { status: given, call } = transaction.last;
    // An error of its own may be a firewall's, or a bridge's word for the target's. Only success hides anything.
    if (given === undefined || given >= Status.incomplete || status !== Status.ok) return;
    transaction.fault(
      { kind: "status overwritten", from: given, to: status },
      link.target?.name,
      transaction.setterOf("response_status"),
      [{ text: "responds with the error", deed: { ...call.caller, place: call.callee } }],
    );
  }

  /** It has reported success. One that refuses a transaction has done all that it must. */
  private checkTarget(hop: Hop, hasWaited: boolean): void {
    const { transaction, link, call } = hop;
    const { outset, payload, first } = transaction;
    const { request } = outset;
    if (!isAccess(request)) return;
    const invalid = this.invalidAttribute(transaction);
    if (invalid) {
      const notes = [{ text: "reads it", deed: transaction.readerOf(invalid) }];
      const problem = { kind: "invalid attribute", attribute: invalid } as const;
      return transaction.fault(problem, first.link.initiator?.name, first.call.caller, notes);
    }
    if (!call.callee) return;
    const blame = () => [link.target?.name, call.calleesDeed()] as const;
    const ignored = this.neededAttributes(request).find((attribute) => !transaction.readerOf(attribute));
    if (ignored) return transaction.fault({ kind: "attribute ignored", attribute: ignored }, ...blame());
    if (this.attributes.address(payload.address) !== hop.address)
      return transaction.fault(
        { kind: "attribute changed", attribute: "address" },
        undefined,
        transaction.setterOf("address"),
      );
    // While a blocking call waits, a change to its buffer is a race between processes.
    const isAtOnce = !hasWaited && first.call.caller.time === this.record.simulation.now;
    if ((hop.isBlocking && !isAtOnce) || this.digestOf(request) === outset.digest) return;
    const problem = { kind: "data changed", isWrite: request.command === Command.write } as const;
    if (hop.isBlocking) transaction.fault(problem, ...blame());
    else
      transaction.fault({ ...problem, isInFlight: true }, undefined, first.call.caller, [
        { text: "responds", deed: this.record.deed() },
      ]);
  }

  /** A length or a streaming width that nobody looks at does no harm, and very many initiators leave it out. */
  private invalidAttribute(transaction: Transaction): Attribute | undefined {
    const { request } = transaction.outset;
    if (request.data_length === 0 && transaction.readerOf("data_length")) return "data_length";
    if (request.streaming_width === 0 && transaction.readerOf("streaming_width")) return "streaming_width";
    if (request.byte_enable_pointer !== 0 && request.byte_enable_length === 0) return "byte_enable_length";
    return this.enablesOf(request).some((each) => each !== 0 && each !== BYTE_ENABLED)
      ? "byte_enable_pointer"
      : undefined;
  }

  /** Those without which the transaction cannot be carried out. */
  private neededAttributes(request: Request): Attribute[] {
    const needed: Attribute[] = [];
    if (this.enablesOf(request).includes(0)) needed.push("byte_enable_pointer");
    if (request.streaming_width > 0 && request.streaming_width < request.data_length) needed.push("streaming_width");
    return needed;
  }

  private checkStatus(transaction: Transaction, status: number): void {
    const { first, last, outset } = transaction;
    if (transaction.setterOf("response_status") || status !== outset.status || !isAccess(outset.request)) return;
    const callee = last.call.calleesDeed();
    if (status !== Status.incomplete) {
      const notes = [{ text: "sets no status of its own", deed: callee }];
      return transaction.fault({ kind: "stale status", status }, first.link.initiator?.name, first.call.caller, notes);
    }
    const problem = { kind: "no status", isBlocking: last.isBlocking } as const;
    const responded = last.isBlocking ? [] : [last.latest];
    transaction.fault(problem, last.link.target?.name, callee, responded);
  }

  private enablesOf({ byte_enable_pointer: pointer, byte_enable_length: length, data_length }: Request): number[] {
    if (pointer === 0) return [];
    const count = Math.max(0, Math.min(length, data_length, MOST_BYTES));
    return Array.from({ length: count }, (_, index) => this.record.state.byte(pointer + index));
  }

  /** Of the data of a write, and of the disabled bytes of a read. */
  private digestOf(request: Request): number {
    const isWrite = request.command === Command.write;
    if (!isWrite && request.byte_enable_pointer === 0) return 0;
    const enables = isWrite ? [] : this.enablesOf(request);
    let digest = 0;
    for (let index = Math.min(request.data_length, MOST_BYTES) - 1; index >= 0; index--) {
      if (isWrite || enables[index % enables.length] === 0)
        digest = (Math.imul(digest, 257) + this.record.state.byte(request.data_pointer + index)) | 0;
    }
    return digest;
  }
}
