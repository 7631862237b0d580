// Managed payloads that never return to their memory manager.
import { breachFindings } from "./monitored/breaches";
import { platform } from "./monitored/examples";
import type { Rule } from "./rule";

const program = (release: string) =>
  platform(`SC_MODULE(Memory) {
  tlm_utils::simple_target_socket<Memory> in{"in"};

  void access(tlm_generic_payload& payload, sc_time&) {
    payload.acquire();
    payload.set_response_status(TLM_OK_RESPONSE);${release}
  }

  SC_CTOR(Memory) { in.register_b_transport(this, &Memory::access); }
};

struct Cpu : sc_module, tlm_mm_interface {
  tlm_utils::simple_initiator_socket<Cpu> out{"out"};

  void free(tlm_generic_payload* payload) override { delete payload; }
  void run() {
    for (int count = 0; count < 4; ++count) {
      auto* payload = new tlm_generic_payload(this);
      payload->acquire();
      sc_time delay;
      out->b_transport(*payload, delay);
      payload->release();
    }
  }

  SC_CTOR(Cpu) { SC_THREAD(run); }
};`);

export const tlmPayloadLeakRule: Rule = {
  name: "tlm-payload-leak",
  severity: "warning",
  summary: "Managed payloads never return to their memory manager.",
  explanation: `Each \`release()\` is set against an \`acquire()\` of the same class, or else against the reference that came with the payload. The
finding stands at the \`acquire()\` that is left over once the transaction has finished at every hop.

A module that keeps only its latest payloads has no leak, nor has an initiator that holds on to a few and sends them again and
again. [TLM checks](tlm.md#leaks) says how many lost payloads it takes.`,
  example: program(""),
  corrected: program("\n    payload.release();"),
  stage: "schedules",
  check: (context) =>
    breachFindings(context, "tlm-payload-leak", {
      message: ({ payloads }, { when }) =>
        `The reference that is taken here ${when} is never released, although its transaction has finished. By the end of the run ${payloads === 1 ? "that payload has" : `${payloads} payloads have`} not returned to the memory manager.`,
    }),
};
