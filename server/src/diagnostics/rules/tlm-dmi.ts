// A DMI region that is malformed, reaches other memory than transport does, or is used after its invalidation.
import { breachFindings } from "./monitored/breaches";
import { dmiMessage } from "./monitored/dmi-wording";
import { platform } from "./monitored/examples";
import { dmiRepairs } from "./monitored/repairs";
import type { Rule } from "./rule";

const program = (end: string) =>
  platform(`SC_MODULE(Memory) {
  tlm_utils::simple_target_socket<Memory> in{"in"};
  unsigned char bytes[256] = {};

  bool grant(tlm_generic_payload&, tlm_dmi& region) {
    region.set_dmi_ptr(bytes);
    region.set_start_address(0);
    region.set_end_address(${end});
    region.allow_read_write();
    return true;
  }

  SC_CTOR(Memory) { in.register_get_direct_mem_ptr(this, &Memory::grant); }
};

SC_MODULE(Cpu) {
  tlm_utils::simple_initiator_socket<Cpu> out{"out"};

  void run() {
    tlm_generic_payload payload;
    payload.set_read();
    tlm_dmi region;
    out->get_direct_mem_ptr(payload, region);
  }

  SC_CTOR(Cpu) { SC_THREAD(run); }
};`);

export const tlmDmiRule: Rule = {
  name: "tlm-dmi",
  severity: "warning",
  summary: "A DMI range is malformed, reaches other memory than transport does, or is used after its invalidation.",
  explanation: `A region is followed from the target that grants it through every interconnect, and its invalidation back again. The finding
stands at the hop that broke it. To see where transport leads, deltalens sends calls of its own to both ends of each new region, and takes
them back. [TLM checks](tlm.md#dmi) lists the rules.`,
  example: program("sizeof bytes"),
  corrected: program("sizeof bytes - 1"),
  stage: "schedules",
  check: (context) => breachFindings(context, "tlm-dmi", { message: dmiMessage, fixes: dmiRepairs }),
};
