// A small TLM platform whose parts a test replaces, and what `check` says of it.
import { expect } from "vitest";
import { check } from "../pipeline/check";

export const PRELUDE = `#include <systemc.h>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/passthrough_target_socket.h>
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>
#include <vector>
using namespace tlm;
using namespace tlm_utils;
using Payload = tlm_generic_payload;
const sc_time NS(1, SC_NS);
`;

const PARTS = {
  /** Of the initiator's thread, its backward calls, and its further members. */
  cpu: "send(*fresh());",
  cpuHears: "return TLM_COMPLETED;",
  cpuDrops: "",
  cpuHas: "",
  /** Of the interconnect, which maps the memory at 0x100. */
  busBlocking: "p.set_address(p.get_address() - 0x100); out->b_transport(p, t);",
  busGrants: `if (p.get_address() - 0x100 >= 64) return false;
    p.set_address(p.get_address() - 0x100);
    bool granted = out->get_direct_mem_ptr(p, d);
    d.set_start_address(d.get_start_address() + 0x100);
    d.set_end_address(d.get_end_address() + 0x100);
    return granted;`,
  busDrops: "in->invalidate_direct_mem_ptr(start + 0x100, end + 0x100);",
  /** Of the target. */
  blocking: "serve(p);",
  forward: "serve(p); return TLM_COMPLETED;",
  debug: "return p.get_data_length();",
  grants: "d.set_dmi_ptr(bytes); d.set_end_address(63); d.allow_read_write(); return true;",
  memory: "",
  memoryHas: "",
};

export type Parts = Partial<typeof PARTS>;

export function platform(given: Parts): string {
  const parts = { ...PARTS, ...given };
  return `${PRELUDE}
SC_MODULE(Memory) {
  simple_target_socket<Memory> in{"in"};
  unsigned char bytes[64] = {};
  std::vector<Payload*> open;
  ${parts.memoryHas}
  void serve(Payload& p) {
    if (p.is_read()) memcpy(p.get_data_ptr(), bytes + p.get_address() % 64, 4);
    p.set_response_status(TLM_OK_RESPONSE);
  }
  tlm_sync_enum tell(Payload* p, tlm_phase phase, sc_time t = SC_ZERO_TIME) { return in->nb_transport_bw(*p, phase, t); }
  void blocking(Payload& p, sc_time& t) { ${parts.blocking} }
  tlm_sync_enum forward(Payload& p, tlm_phase& phase, sc_time& t) { ${parts.forward} }
  unsigned debug(Payload& p) { ${parts.debug} }
  bool grant(Payload& p, tlm_dmi& d) { ${parts.grants} }
  void run() { ${parts.memory} }
  SC_CTOR(Memory) {
    in.register_b_transport(this, &Memory::blocking);
    in.register_nb_transport_fw(this, &Memory::forward);
    in.register_transport_dbg(this, &Memory::debug);
    in.register_get_direct_mem_ptr(this, &Memory::grant);
    SC_THREAD(run);
  }
};
struct Bus : sc_module, tlm_fw_transport_if<>, tlm_bw_transport_if<> {
  tlm_target_socket<> in{"in"};
  tlm_initiator_socket<> out{"out"};
  void b_transport(Payload& p, sc_time& t) { ${parts.busBlocking} }
  tlm_sync_enum nb_transport_fw(Payload& p, tlm_phase& phase, sc_time& t) { return out->nb_transport_fw(p, phase, t); }
  tlm_sync_enum nb_transport_bw(Payload& p, tlm_phase& phase, sc_time& t) { return in->nb_transport_bw(p, phase, t); }
  unsigned transport_dbg(Payload& p) { p.set_address(p.get_address() - 0x100); return out->transport_dbg(p); }
  bool get_direct_mem_ptr(Payload& p, tlm_dmi& d) { ${parts.busGrants} }
  void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) { ${parts.busDrops} }
  SC_CTOR(Bus) { in.bind(*this); out.bind(*this); }
};
struct Cpu : sc_module, tlm_mm_interface {
  simple_initiator_socket<Cpu> out{"out"};
  unsigned char data[8] = {};
  tlm_dmi region;
  ${parts.cpuHas}
  void free(Payload*) override {}
  Payload* fresh() {
    Payload* p = new Payload(this);
    p->acquire();
    p->set_read(); p->set_address(0x108); p->set_data_ptr(data); p->set_data_length(4); p->set_streaming_width(4);
    return p;
  }
  void pass(Payload& p, sc_time t = SC_ZERO_TIME) { out->b_transport(p, t); }
  void send(Payload& p) { pass(p); p.release(); }
  tlm_sync_enum tell(Payload* p, tlm_phase phase, sc_time t = SC_ZERO_TIME) { return out->nb_transport_fw(*p, phase, t); }
  bool ask() { return out->get_direct_mem_ptr(*fresh(), region); }
  tlm_sync_enum backward(Payload& p, tlm_phase& phase, sc_time& t) { ${parts.cpuHears} }
  void drop(sc_dt::uint64, sc_dt::uint64) { ${parts.cpuDrops} }
  void run() { ${parts.cpu} }
  SC_CTOR(Cpu) {
    out.register_nb_transport_bw(this, &Cpu::backward);
    out.register_invalidate_direct_mem_ptr(this, &Cpu::drop);
    SC_THREAD(run);
  }
};
int sc_main(int, char*[]) {
  Cpu cpu("cpu"); Bus bus("bus"); Memory memory("memory");
  cpu.out(bus.in); bus.out(memory.in);
  sc_start();
  return 0;
}
`;
}

/** All but the notes on code that the little test benches leave out. */
export const findingsOf = async (source: string) =>
  (await check(source)).filter(({ rule }) => rule !== "possible-race");

export const messagesOf = async (source: string) => (await findingsOf(source)).map(({ message }) => message);

/** The source has one finding, with a witness, and its twin has none. */
export async function expectFault(source: string, twin: string, rule: string, message: string) {
  const findings = await findingsOf(source);
  expect(findings.map((each) => `${each.rule}: ${each.message}`)).toEqual([expect.stringContaining(message)]);
  expect(findings[0]).toMatchObject({ rule, witness: { version: 1 } });
  expect(await messagesOf(twin)).toEqual([]);
  return findings[0]!;
}

/** The source with the one fix of its one finding. */
export async function repaired(source: string): Promise<string> {
  const findings = await findingsOf(source);
  expect(findings.map(({ fixes }) => fixes?.length)).toEqual([1]);
  return findings[0]!
    .fixes![0]!.edits.toSorted((a, b) => b.span.start - a.span.start)
    .reduce((old, { span, text }) => old.slice(0, span.start) + text + old.slice(span.end), source);
}
