// The messages of `tlm-protocol`: what was done, and then what the base protocol asks.
import type { ProtocolProblem, Stage } from "../../../analysis/monitors/breach";
import { Phase } from "../../../analysis/monitors/tlm/attributes";
import type { Attribute } from "../../../model/monitored";
import type { Words } from "./breaches";

const PHASES = ["UNINITIALIZED_PHASE", "BEGIN_REQ", "END_REQ", "BEGIN_RESP", "END_RESP"];
/** From 1 downwards. */
const STATUSES = [
  "OK",
  "INCOMPLETE",
  "GENERIC_ERROR",
  "ADDRESS_ERROR",
  "COMMAND_ERROR",
  "BURST_ERROR",
  "BYTE_ENABLE_ERROR",
];

const phaseName = (phase: number): string => PHASES[phase] ?? "an extended phase";
const statusName = (status: number): string => `TLM_${STATUSES[1 - status] ?? "UNKNOWN"}_RESPONSE`;
const attributeName = (attribute: Attribute): string => attribute.replaceAll("_", " ");
export const hex = (address: bigint): string => `0x${address.toString(16)}`;

const INVALID: Partial<Record<Attribute, string>> = {
  data_length: "a data length of 0",
  streaming_width: "a streaming width of 0, where one that does not stream needs its data length",
  byte_enable_length: "byte enables whose length is 0",
  byte_enable_pointer: "a byte enable that is neither TLM_BYTE_ENABLED nor TLM_BYTE_DISABLED",
};

const STANDING: Record<Stage, string> = {
  request: "whose response has not begun",
  accepted: "whose request has ended and whose response has not begun",
  response: "whose response has begun already",
  done: "that is over",
};

/** The phases with which a callee may return `TLM_UPDATED`, by the phase of the call. */
const UPDATES: Record<number, string | undefined> = {
  [Phase.beginRequest]: "END_REQ or BEGIN_RESP",
  [Phase.beginResponse]: "END_RESP",
};

export function protocolMessage(problem: ProtocolProblem, { who, when, time }: Words): string {
  switch (problem.kind) {
    case "no status":
      return `${who} ${problem.isBlocking ? "returns from b_transport" : "responds"} with the response status still TLM_INCOMPLETE_RESPONSE, ${when}. A target must set it on every path, to success or to an error.`;
    case "stale status":
      return `${who} sends a transaction whose response status is ${statusName(problem.status)} already, ${when}. An initiator must set it to TLM_INCOMPLETE_RESPONSE each time, or it cannot tell whether any target has answered.`;
    case "status overwritten":
      return `${who} turns the target's ${statusName(problem.from)} into ${statusName(problem.to)}, ${when}. An interconnect must leave the response status of a transaction that it has passed on.`;
    case "stale address":
      return `${who} sends a payload again with the address ${hex(problem.address)}, which an interconnect has made of ${hex(problem.sent)}, ${when}. An initiator must set the address for each transaction.`;
    case "invalid attribute":
      return `${who} sends a transaction with ${INVALID[problem.attribute]!}, ${when}.`;
    case "attribute changed":
      return problem.attribute === "address"
        ? `${who} changes the address of a transaction that goes no further, ${when}. Only an interconnect may do that, and not the target.`
        : `${who} changes the ${attributeName(problem.attribute)} of a transaction that is under way, ${when}. Only the initiator may set it, and only before it sends the payload.`;
    case "attribute ignored": {
      const [what, error] =
        problem.attribute === "streaming_width" ? ["streaming width", "BURST"] : ["byte enables", "BYTE_ENABLE"];
      return `${who} reports success and has never looked at the transaction's ${what}, ${when}. A target must honour ${problem.attribute === "streaming_width" ? "it" : "them"}, or respond with TLM_${error}_ERROR_RESPONSE.`;
    }
    case "data changed": {
      const what = problem.isWrite ? "the data of a write" : "a disabled byte of a read";
      return `${problem.isInFlight ? "Something" : who} changes ${what} before the response, ${when}. Nobody may do that while the transaction is under way.`;
    }
    case "payload in use":
      return `${who} sends a payload whose earlier transaction is still under way, ${when}. Each transaction in flight needs a payload of its own.`;
    case "payload freed":
      return problem.wasHeld
        ? `${who} gives the payload back to its memory manager while its transaction is under way, ${when}. Whoever still needs a payload must hold a reference to it.`
        : `${who} sends a payload that it has not acquired, ${when}, and so it goes back to its memory manager before the response.`;
    case "wrong path":
      return `${who} calls nb_transport_${problem.isForward ? "fw" : "bw"} with ${phaseName(problem.phase)}, ${when}. The ${problem.isForward ? "forward path takes only BEGIN_REQ and END_RESP" : "backward path takes only END_REQ and BEGIN_RESP"}.`;
    case "phase out of order":
      return `${who} sends ${phaseName(problem.phase)} for a transaction ${problem.stage ? STANDING[problem.stage] : "that has not begun at this socket"}, ${when}. The order is BEGIN_REQ, END_REQ, BEGIN_RESP and END_RESP, and TLM_COMPLETED ends it at once.`;
    case "wrong update": {
      const allowed = UPDATES[problem.phase];
      return `${who} answers ${phaseName(problem.phase)} with TLM_UPDATED and the phase ${phaseName(problem.answer)}, ${when}. It must ${allowed ? `move the phase on to ${allowed}, or ` : ""}return TLM_ACCEPTED or TLM_COMPLETED.`;
    }
    case "accepted with a change":
      return `${who} changes ${phaseName(problem.phase)} to ${phaseName(problem.answer)} and returns TLM_ACCEPTED, ${when}. A caller looks at the phase only after TLM_UPDATED.`;
    case "exclusion":
      return problem.phase === Phase.beginRequest
        ? `${who} sends BEGIN_REQ while its previous request at this socket has not ended, ${when}. It must wait for END_REQ or BEGIN_RESP.`
        : `${who} sends BEGIN_RESP while its previous response at this socket has not ended, ${when}. It must wait for END_RESP.`;
    case "delay shortened":
      return `${who} returns a delay that loses ${time(problem.by)} of its caller's local time, ${when}. It must add to the delay that it is given${problem.isBlocking ? ", or wait for all that it takes away" : ""}.`;
    case "phase too early":
      return `${who} sends ${phaseName(problem.phase)} to take effect ${time(problem.by)} before the phase that it follows, ${when}. It must honour that phase's timing annotation.`;
    case "waits":
      return `${who} waits in the course of ${problem.call}, ${when}. Of the calls through a socket, only b_transport may wait.`;
    case "debug count":
      return `${who} returns ${problem.count} from transport_dbg for a data length of ${problem.length}, ${when}. The result is the number of bytes that it has copied.`;
    case "unfinished":
      return problem.stage === "response"
        ? `${who} never ends the response that it gets ${when}. It must send END_RESP or return TLM_COMPLETED, or the target can send no other.`
        : `${who} never responds to the request that it gets ${when}, so the transaction can never finish.`;
  }
}
