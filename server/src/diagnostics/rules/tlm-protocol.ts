// A breach of TLM-2.0's base protocol.
import { type BreachOf, isSite } from "../../analysis/monitors/breach";
import { spanOf } from "../../frontend/syntax/ast";
import type { Related } from "./finding";
import { breachFindings } from "./monitored/breaches";
import { platform } from "./monitored/examples";
import { assignmentsTo, protocolRepairs } from "./monitored/repairs";
import { protocolMessage } from "./monitored/protocol-wording";
import type { Rule } from "./rule";

const program = (status: string) =>
  platform(`SC_MODULE(Memory) {
  tlm_utils::simple_target_socket<Memory> in{"in"};
  unsigned char bytes[256] = {};

  void access(tlm_generic_payload& payload, sc_time&) {
    *payload.get_data_ptr() = bytes[payload.get_address() % 256];${status}
  }

  SC_CTOR(Memory) { in.register_b_transport(this, &Memory::access); }
};

SC_MODULE(Cpu) {
  tlm_utils::simple_initiator_socket<Cpu> out{"out"};

  void run() {
    unsigned char byte = 0;
    tlm_generic_payload payload;
    payload.set_read();
    payload.set_data_ptr(&byte);
    payload.set_data_length(1);
    payload.set_streaming_width(1);
    sc_time delay;
    out->b_transport(payload, delay);
  }

  SC_CTOR(Cpu) { SC_THREAD(run); }
};`);

/** Where a callee sets the argument that it has got wrong. */
function changesIn({ problem: { kind }, culprit: { place } }: BreachOf<"tlm-protocol">): Related[] {
  const isOfPhase = kind === "accepted with a change" || kind === "wrong update";
  if (isSite(place) || (!isOfPhase && kind !== "delay shortened")) return [];
  const message = `it sets the ${isOfPhase ? "phase" : "delay"} here`;
  return assignmentsTo(place, isOfPhase ? 1 : 0).map((statement) => ({ message, span: spanOf(statement) }));
}

export const tlmProtocolRule: Rule = {
  name: "tlm-protocol",
  severity: "warning",
  summary: "A call through a socket breaches TLM-2.0's base protocol.",
  explanation: `Every binding of two sockets is watched in the design's runs, with nothing spliced in. The finding stands at the hop that
broke the rule, and not at those that pass the fault on. [TLM checks](tlm.md#the-base-protocol) lists the rules: the response
status, the attributes that each role may change, the order of the phases, the exclusion rules, timing annotations, memory
management, and a transaction that can never finish.

Sockets with protocol types of their own are exempt.`,
  example: program(""),
  corrected: program("\n    payload.set_response_status(TLM_OK_RESPONSE);"),
  stage: "schedules",
  check: (context) =>
    breachFindings(context, "tlm-protocol", { message: protocolMessage, within: changesIn, fixes: protocolRepairs }),
};
