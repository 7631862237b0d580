import { describe, expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { expectFault, findingsOf, messagesOf, type Parts, platform, PRELUDE, repaired } from "./platform";

/** A rule, the parts that break it, what makes its twin of them, what the message says, and the text that is blamed. */
type Row = [name: string, broken: Parts, mended: Parts, message: string, blamed: string];

const rows = (rule: string, table: Row[]) =>
  test.each(table)("%s", async (_, broken, mended, message, blamed) => {
    const finding = await expectFault(platform(broken), platform({ ...broken, ...mended }), rule, message);
    expect(finding.text).toBe(blamed);
  });

const REQUEST = "Payload* p = fresh(); tell(p, BEGIN_REQ);";
const QUEUES = "if (phase == BEGIN_REQ) open.push_back(&p); return TLM_ACCEPTED;";
const RESPONDS = "wait(NS); serve(*open[0]); tell(open[0], BEGIN_RESP);";
const LATER = { cpu: REQUEST, forward: QUEUES, memory: RESPONDS };
const ENABLES = "Payload* p = fresh(); p->set_byte_enable_ptr(enables); p->set_byte_enable_length(4); send(*p);";
const HONOURS = "for (int i = 0; i < 4; i++) if (p.get_byte_enable_ptr()[i]) p.get_data_ptr()[i] = 1;";
const OK = "p.set_response_status(TLM_OK_RESPONSE);";
const FORWARDS = "p.set_address(p.get_address() - 0x100); out->b_transport(p, t);";
const SENT = "out->b_transport(p, t)";
const TOLD = "out->nb_transport_fw(*p, phase, t)";
const ANSWERED = "in->nb_transport_bw(*p, phase, t)";

// prettier-ignore
describe("the generic payload", () => rows("tlm-protocol", [
  ["no status", { blocking: "t += NS;" }, { blocking: OK }, "'memory' returns from b_transport with the response status still", "blocking"],
  ["no status in a response", { ...LATER, memory: "wait(NS); tell(open[0], BEGIN_RESP);" }, LATER, "'memory' responds with", "forward"],
  ["no status for an unmapped address", { busBlocking: "" }, { busBlocking: "p.set_response_status(TLM_ADDRESS_ERROR_RESPONSE);" }, "'bus' returns", "b_transport"],
  ["a stale status that hides a silent target",
    { cpu: "Payload* p = fresh(); pass(*p); p->set_address(0x1f0); pass(*p);", blocking: "if (p.get_address() < 64) serve(p);" },
    { blocking: "serve(p);" }, "'cpu' sends a transaction whose response status is TLM_OK_RESPONSE already", SENT],
  ["an error that an interconnect hides",
    { blocking: "p.set_response_status(TLM_BURST_ERROR_RESPONSE);", busBlocking: FORWARDS + OK }, { busBlocking: FORWARDS },
    "'bus' turns the target's TLM_BURST_ERROR_RESPONSE into TLM_OK_RESPONSE", OK.slice(0, -1)],
  ["an address that is not set again", { cpu: "Payload* p = fresh(); pass(*p); pass(*p);" },
    { cpu: "Payload* p = fresh(); pass(*p); p->set_address(0x108); pass(*p);" }, "the address 0x8, which an interconnect has made of 0x108", SENT],
  ["a target that changes the data pointer", { blocking: `p.set_data_ptr(bytes); ${OK}` }, { blocking: OK }, "changes the data pointer", "p.set_data_ptr(bytes)"],
  ["a target that changes the address", { blocking: "p.set_address(4); serve(p);" }, { blocking: "serve(p);" }, "changes the address", "p.set_address(4)"],
  ["an interconnect that changes the length", { busBlocking: `p.set_data_length(8); ${FORWARDS} p.set_data_length(4);` }, { busBlocking: FORWARDS },
    "changes the data length", "p.set_data_length(8)"],
  ["an initiator that changes the command", { ...LATER, cpu: `${REQUEST} p->set_write();` }, { cpu: `${REQUEST} wait(2 * NS); p->set_write();` },
    "changes the command", "p->set_write()"],
  ["a target that changes the data of a write", { cpu: "Payload* p = fresh(); p->set_write(); send(*p);", blocking: `*p.get_data_ptr() = 1; ${OK}` },
    { cpu: "send(*fresh());" }, "'memory' changes the data of a write", "blocking"],
  ["an interconnect that changes the data of a write", { cpu: "Payload* p = fresh(); p->set_write(); send(*p);", busBlocking: `*p.get_data_ptr() = 1; ${FORWARDS}` },
    { busBlocking: FORWARDS }, "'bus' changes the data of a write", SENT],
  ["a buffer that is reused too soon", { ...LATER, cpu: "Payload* p = fresh(); p->set_write(); tell(p, BEGIN_REQ); data[0] = 1;" },
    { cpu: "Payload* p = fresh(); p->set_write(); tell(p, BEGIN_REQ); wait(2 * NS); data[0] = 1;" }, "Something changes the data of a write", TOLD],
  ["ignored byte enables", { cpuHas: "unsigned char enables[4] = {255, 0, 0, 255};", cpu: ENABLES }, { blocking: HONOURS + OK }, "never looked at the transaction's byte enables", "blocking"],
  ["a disabled byte that is read", { cpuHas: "unsigned char enables[4] = {255, 0, 0, 255};", cpu: ENABLES, blocking: `p.get_data_ptr()[1] = 1; ${HONOURS} ${OK}` },
    { blocking: HONOURS + OK }, "'memory' changes a disabled byte", "blocking"],
  ["a byte enable of 1", { cpuHas: "unsigned char enables[4] = {1, 1, 1, 1};", cpu: ENABLES }, { cpuHas: "unsigned char enables[4] = {255, 255, 255, 255};" }, "neither TLM_BYTE_ENABLED", SENT],
  ["byte enables without a length", { cpuHas: "unsigned char enables[4] = {255, 255, 255, 255};", cpu: ENABLES.replace("length(4)", "length(0)") }, { cpu: ENABLES }, "whose length is 0", SENT],
  ["an ignored streaming width", { cpu: "Payload* p = fresh(); p->set_streaming_width(1); send(*p);" },
    { blocking: "p.set_response_status(TLM_BURST_ERROR_RESPONSE);" }, "never looked at the transaction's streaming width", "blocking"],
  ["a streaming width of 0", { cpu: "Payload* p = fresh(); p->set_streaming_width(0); send(*p);", blocking: "if (p.get_streaming_width() < 9) serve(p);" },
    { cpu: "send(*fresh());" }, "a streaming width of 0", SENT],
  ["a data length of 0", { cpu: "Payload* p = fresh(); p->set_data_length(0); send(*p);", blocking: `memcpy(p.get_data_ptr(), bytes, p.get_data_length()); ${OK}` },
    { cpu: "send(*fresh());" }, "a data length of 0", SENT],
  ["a payload that is released too soon", { ...LATER, cpu: `${REQUEST} p->release();` }, { cpu: `${REQUEST} wait(2 * NS); p->release();` }, "back to its memory manager while", "p->release()"],
  ["a payload that is not acquired", { cpu: "Payload* p = fresh(); p->release(); pass(*p);", busBlocking: `p.acquire(); ${FORWARDS} p.release();` },
    { cpu: "send(*fresh());" }, "'cpu' sends a payload that it has not acquired", SENT],
  ["a payload that is sent twice", { ...LATER, forward: `phase = END_REQ; open.push_back(&p); return TLM_UPDATED;`, cpu: `${REQUEST} tell(p, BEGIN_REQ);` },
    { cpu: REQUEST }, "'cpu' sends a payload whose earlier transaction is still under way", TOLD],
]));

const TWO = "Payload* p = fresh(); Payload* q = fresh(); tell(p, BEGIN_REQ); tell(q, BEGIN_REQ);";
const ENDS_REQUEST =
  "if (phase == END_RESP) return TLM_COMPLETED; open.push_back(&p); phase = END_REQ; return TLM_UPDATED;";
const RESPONDS_TWICE = "wait(NS); for (Payload* p : open) { serve(*p); tell(p, BEGIN_RESP); }";
const FINISHES = " wait(5 * NS); p->release(); q->release();";

// prettier-ignore
describe("phases and timing", () => rows("tlm-protocol", [
  ["a phase on the wrong path", { ...LATER, memory: "wait(NS); tell(open[0], END_RESP);" }, LATER, "'memory' calls nb_transport_bw with END_RESP", ANSWERED],
  ["END_RESP before the response", { ...LATER, cpu: `${REQUEST} tell(p, END_RESP);` }, LATER, "'cpu' sends END_RESP for a transaction whose response has not begun", TOLD],
  ["END_RESP after an early completion", { cpu: `${REQUEST} tell(p, END_RESP);` }, { cpu: REQUEST }, "'cpu' sends END_RESP for a transaction that is over", TOLD],
  ["END_REQ after the response", { ...LATER, cpuHears: "return TLM_ACCEPTED;", cpu: `${REQUEST} wait(2 * NS); tell(p, END_RESP);`, memory: `${RESPONDS} tell(open[0], END_REQ);` },
    { memory: RESPONDS }, "'memory' sends END_REQ for a transaction whose response has begun already", ANSWERED],
  ["TLM_UPDATED with the same phase", { ...LATER, forward: QUEUES.replace("ACCEPTED", "UPDATED") }, LATER, "'memory' answers BEGIN_REQ with TLM_UPDATED and the phase BEGIN_REQ", "forward"],
  ["TLM_ACCEPTED with another phase", { ...LATER, forward: "open.push_back(&p); phase = END_REQ; return TLM_ACCEPTED;" }, { forward: ENDS_REQUEST }, "'memory' changes BEGIN_REQ to END_REQ", "forward"],
  ["two requests at once", { cpu: TWO + FINISHES, forward: QUEUES, memory: RESPONDS_TWICE }, { forward: ENDS_REQUEST }, "'cpu' sends BEGIN_REQ while its previous request", TOLD],
  ["two responses at once", { cpu: TWO + FINISHES, forward: ENDS_REQUEST, memory: RESPONDS_TWICE, cpuHears: "return TLM_ACCEPTED;" },
    { cpuHears: "phase = END_RESP; return TLM_UPDATED;" }, "'memory' sends BEGIN_RESP while its previous response", ANSWERED],
  ["a delay that is replaced", { cpu: "pass(*fresh(), 9 * NS);", blocking: "t = 2 * NS; serve(p);" }, { blocking: "wait(t + NS); t = SC_ZERO_TIME; serve(p);" }, "'memory' returns a delay that loses 7 ns", "blocking"],
  ["a delay that is replaced behind a bridge",
    { cpu: "pass(*fresh(), 9 * NS);", blocking: `t = 2 * NS; ${OK}`, busBlocking: "Payload own; own.deep_copy_from(p); out->b_transport(own, t); p.update_original_from(own);" },
    { blocking: OK }, "'memory' returns a delay", "blocking"],
  ["a response ahead of its request", { ...LATER, cpu: "tell(fresh(), BEGIN_REQ, 9 * NS);" }, { memory: RESPONDS.replace("BEGIN_RESP", "BEGIN_RESP, 8 * NS") }, "8 ns before the phase that it follows", ANSWERED],
  ["a wait in nb_transport_fw", { cpu: REQUEST, forward: "wait(NS); serve(p); return TLM_COMPLETED;" }, { forward: "t += NS; serve(p); return TLM_COMPLETED;" }, "waits in the course of nb_transport_fw", "wait(NS)"],
  ["a wait in transport_dbg", { cpu: "out->transport_dbg(*fresh());", debug: "wait(NS); return 0;" }, { debug: "return 0;" }, "waits in the course of transport_dbg", "wait(NS)"],
  ["a count beyond the length", { cpu: "out->transport_dbg(*fresh());", debug: "return 64;" }, { debug: "return 4;" }, "'memory' returns 64 from transport_dbg", "debug"],
  ["a request without a response", { ...LATER, memory: "" }, LATER, "'memory' never responds", "forward"],
  ["a response without an end", { ...LATER, cpuHears: "return TLM_ACCEPTED;" }, { cpuHears: "return TLM_COMPLETED;" }, "'cpu' never ends the response", "backward"],
]));

const FOUR = "for (int i = 0; i < 4; i++) { Payload* p = fresh(); p->set_address(0x100 + i); send(*p); }";

// prettier-ignore
describe("leaks", () => rows("tlm-payload-leak", [
  ["at an interconnect", { cpu: FOUR, busBlocking: `p.acquire(); ${FORWARDS}` }, { busBlocking: `p.acquire(); ${FORWARDS} p.release();` }, "4 payloads have not returned", "p.acquire()"],
  ["on one path of a target", { cpu: FOUR, blocking: "p.acquire(); serve(p); if (p.get_address() != 1) p.release();" },
    { blocking: "p.acquire(); serve(p); if (!open.empty()) open[0]->release(); open = {&p};" }, "that payload has not returned", "p.acquire()"],
  ["on the last path", { cpu: FOUR, blocking: "p.acquire(); serve(p); if (p.get_address() != 3) p.release();" }, { blocking: "serve(p);" }, "that payload has not returned", "p.acquire()"],
  ["at the initiator", { cpu: "for (int i = 0; i < 4; i++) pass(*fresh());" },
    { cpu: "for (Payload* p : {fresh(), fresh()}) for (int i = 0; i < 2; i++) { p->set_address(0x100); pass(*p); }" }, "4 payloads", "p->acquire()"],
]));

const grant = (rest: string) =>
  `d.set_dmi_ptr(bytes); d.set_end_address(63); d.allow_read_write(); ${rest} return true;`;
const passOn = (rest: string, window = 64) =>
  `if (p.get_address() - 0x100 >= ${window}) return false; p.set_address(p.get_address() - 0x100); out->get_direct_mem_ptr(p, d); ${rest} return true;`;
const MOVES_START = "d.set_start_address(0x100);";
const ASKS = { cpu: "ask();" };
const GRANTS = { grants: grant("") };
const USES = {
  cpuHas: "unsigned char* direct = nullptr;",
  cpu: "ask(); direct = region.get_dmi_ptr(); wait(2 * NS); if (direct) cout << int(direct[4]);",
  memory: "wait(NS); in->invalidate_direct_mem_ptr(0, 63); bytes[4] = 1;",
};
const DROPS = { ...USES, cpuDrops: "direct = nullptr;" };
const BANKS = {
  ...ASKS,
  memoryHas: "unsigned char spare[64] = {}, *bank = bytes;",
  blocking: `memcpy(p.get_data_ptr(), bank + p.get_address(), 4); ${OK}`,
  memory: "wait(NS); bank = spare;",
};
const TRANSLATES = { busDrops: "in->invalidate_direct_mem_ptr(start + 0x100, end + 0x100);" };

// prettier-ignore
describe("DMI", () => rows("tlm-dmi", [
  ["no pointer", { ...ASKS, grants: grant("d.set_dmi_ptr(nullptr);") }, GRANTS, "'memory' grants DMI with a null pointer", "d.set_dmi_ptr(nullptr)"],
  ["no access", { ...ASKS, grants: grant("d.allow_none();") }, GRANTS, "neither reading nor writing", "d.allow_none()"],
  ["an empty range", { ...ASKS, grants: grant("d.set_start_address(64);") }, GRANTS, "ends before it starts", "d.set_end_address(63)"],
  ["a size for an end", { ...ASKS, grants: grant("d.set_end_address(64);") }, GRANTS, "only 64 bytes lie behind its pointer", "d.set_end_address(64)"],
  ["a pointer to the requested byte", { ...ASKS, grants: grant("d.set_dmi_ptr(bytes + 8); d.set_end_address(15);") },
    { grants: grant("d.set_dmi_ptr(bytes + 8); d.set_start_address(8);") }, "other bytes than transport reads", "d.set_dmi_ptr(bytes + 8)"],
  ["a range that is not translated", { ...ASKS, busGrants: passOn("") }, { busGrants: passOn(`${MOVES_START} d.set_end_address(0x13f);`) }, "'bus' grants DMI for 0x0 to 0x3f at 0 s, which leaves out", "get_direct_mem_ptr"],
  ["a clipped start with the old pointer", { ...ASKS, busGrants: passOn("d.set_start_address(0x104); d.set_end_address(0x13f);") },
    { busGrants: passOn("d.set_start_address(0x104); d.set_end_address(0x13f); d.set_dmi_ptr(d.get_dmi_ptr() + 4);") }, "4 bytes off", "d.set_start_address(0x104)"],
  ["a range that is widened", { ...ASKS, busGrants: passOn(`${MOVES_START} d.set_end_address(0x1ff);`) }, { busGrants: passOn(`${MOVES_START} d.set_end_address(0x11f);`) }, "more than the 0x0 to 0x3f", "d.set_end_address(0x1ff)"],
  ["a range beyond the window", { ...ASKS, busGrants: passOn(`${MOVES_START} d.set_end_address(0x13f);`, 32), busBlocking: `if (p.get_address() < 0x120) { ${FORWARDS} }` },
    { busGrants: passOn(`${MOVES_START} d.set_end_address(0x11f);`, 32) }, "does not route 0x13c", "d.set_end_address(0x13f)"],
  ["a use after the invalidation", USES, DROPS, "'cpu' uses a DMI pointer for 0x104 after its invalidation", "direct[4]"],
  ["an invalidation that is not passed on", { ...DROPS, busDrops: "" }, TRANSLATES, "'bus' does not pass on the invalidation", "invalidate_direct_mem_ptr"],
  ["an invalidation that is not translated", { ...DROPS, busDrops: "in->invalidate_direct_mem_ptr(start, end);" }, TRANSLATES, "'bus' passes an invalidation on as 0x0 to 0x3f", "in->invalidate_direct_mem_ptr(start, end)"],
  ["a bank that is switched without an invalidation", BANKS, { memory: `${BANKS.memory} in->invalidate_direct_mem_ptr(0, 63);` }, "'memory' leaves its DMI region 0x0 to 0x3f in force", "bank"],
  ["a bank whose invalidation is lost", { ...BANKS, memory: `${BANKS.memory} in->invalidate_direct_mem_ptr(0, 63);`, busDrops: "" }, TRANSLATES, "so 'cpu' keeps the region", "invalidate_direct_mem_ptr"],
  ["a write to a read-only region", { cpu: "ask(); region.get_dmi_ptr()[1] = 1;", grants: grant("d.allow_read();") }, { cpu: "ask(); cout << region.get_dmi_ptr()[1];" },
    "'cpu' writes to 0x101 through a DMI region that allows only reading", "region.get_dmi_ptr()[1]"],
  ["an empty invalidation", { ...DROPS, memory: "wait(NS); in->invalidate_direct_mem_ptr(63, 0);" }, DROPS, "ends before it starts", "in->invalidate_direct_mem_ptr(63, 0)"],
]));

describe("quick fixes", () => {
  test.each<[Parts, string]>([
    [{ blocking: "t += NS;" }, "t += NS; p.set_response_status(tlm::TLM_OK_RESPONSE);"],
    [{ cpu: "pass(*fresh(), 9 * NS);", blocking: "t = 2 * NS; serve(p);" }, "t += 2 * NS;"],
    [{ ...LATER, forward: "open.push_back(&p); phase = END_REQ; return TLM_ACCEPTED;" }, "return TLM_UPDATED;"],
    [{ ...ASKS, grants: grant("d.set_end_address(1 << 6);") }, "d.set_end_address((1 << 6) - 1);"],
    [
      {
        cpu: "Payload* p = fresh(); p->set_streaming_width(0); send(*p);",
        blocking: "if (p.get_streaming_width() < 9) serve(p);",
      },
      "p.set_streaming_width(p.get_data_length()); out->b_transport(p, t);",
    ],
  ])("%j", async (parts, text) => {
    const source = await repaired(platform(parts));
    expect(source).toContain(text);
    expect(await messagesOf(source)).toEqual([]);
  });
});

describe("every kind of socket", () => {
  const design = (target: string, initiator = "simple_initiator_socket<Cpu>", types = "") => `${PRELUDE}
    struct Own : tlm_base_protocol_types {};
    ${target}
    SC_MODULE(Shell) {
      tlm_target_socket<32${types}> in{"in"};
      Device device{"device"};
      SC_CTOR(Shell) { in.bind(device.in); }
    };
    SC_MODULE(Cpu) {
      ${initiator} out{"out"};
      void run() {
        int word = 0; Payload p; sc_time t;
        p.set_read(); p.set_data_ptr((unsigned char*)&word); p.set_data_length(4);
        out->b_transport(p, t);
      }
      SC_CTOR(Cpu) { SC_THREAD(run); }
    };
    int sc_main(int, char*[]) { Cpu cpu("cpu"); Shell shell("shell"); cpu.out(shell.in); sc_start(); return 0; }`;
  const device = (socket: string, tag = "") => `SC_MODULE(Device) {
    ${socket} in{"in"};
    void access(${tag && "int, "}Payload&, sc_time&) {}
    SC_CTOR(Device) { in.register_b_transport(this, &Device::access${tag.trim() && ", 1"}); }
  };`;
  const blamed = async (source: string) =>
    (await findingsOf(source)).map(({ text, message }) => `${text} ${message.split(" ")[0]}`);

  test.each([
    [device("simple_target_socket_tagged<Device>", "1"), "simple_initiator_socket_tagged<Cpu>"],
    [device("passthrough_target_socket<Device>"), "multi_passthrough_initiator_socket<Cpu>"],
    [device("multi_passthrough_target_socket<Device>", " "), undefined],
  ])("is watched, also behind another: %#", async (target, initiator) => {
    expect(await blamed(design(target, initiator))).toEqual(["access 'shell.device'"]);
  });

  test("a socket that converts a blocking call blames its module", async () => {
    const target = `SC_MODULE(Device) {
      simple_target_socket<Device> in{"in"};
      tlm_sync_enum forward(Payload&, tlm_phase&, sc_time&) { return TLM_ACCEPTED; }
      SC_CTOR(Device) { in.register_nb_transport_fw(this, &Device::forward); }
    };`;
    expect(await blamed(design(target))).toEqual(["forward 'shell.device'"]);
  });

  test("protocol types of one's own are exempt", async () => {
    const own = design(
      device("simple_target_socket<Device, 32, Own>"),
      "simple_initiator_socket<Cpu, 32, Own>",
      ", Own",
    );
    expect(await blamed(own)).toEqual([]);
  });
});

test("a transaction that hangs is found beside a clock, unless its target is counting", async () => {
  const clocked = (memory: string) =>
    platform({ ...LATER, memoryHas: 'sc_clock clk{"clk", NS}; long cycles = 0;', memory }).replace(
      "sc_start()",
      "sc_start(50 * NS)",
    );
  const hangs = clocked("for (;;) wait(clk.posedge_event());");
  const counts = clocked(`while (++cycles < 1e9) wait(clk.posedge_event()); ${RESPONDS}`);
  await expectFault(hangs, counts, "tlm-protocol", "'memory' never responds");
});

test("an exception that leaves b_transport ends the transaction", async () => {
  const cpu = "Payload* p = fresh(); try { pass(*p); } catch (int) {} p->set_address(0x104); send(*p);";
  expect(
    await messagesOf(platform({ cpu, blocking: "wait(NS); if (p.get_address() == 8) throw 1; serve(p);" })),
  ).toEqual([]);
});

describe("a failure inside the library", () => {
  const TAG = `struct Tag : tlm_extension<Tag> {
    tlm_extension_base* clone() const override { return new Tag; }
    void copy_from(const tlm_extension_base&) override {}
  };`;

  test.each([
    ["Payload p; p.acquire();", "The library aborts (the payload has no memory manager, which acquire() needs)"],
    ["Payload* p = fresh(); p->release(); p->release();", "released more often than it was acquired"],
    ["Tag tag; Payload p; p.set_extension(&tag);", "an extension on the stack was left in a payload"],
    [
      "Payload* p = fresh(); [p] { Tag tag; p->set_extension(&tag); }(); p->get_extension<Tag>()->clone();",
      "on the stack was left in a payload",
    ],
  ])("%s", async (cpu, message) => {
    expect(await messagesOf(platform({ cpuHas: TAG, cpu }))).toEqual([expect.stringContaining(message)]);
  });
});

describe("a module alone", () => {
  const memory = (members: string, registers: string) => `${PRELUDE}
    SC_MODULE(Memory) {
      simple_target_socket<Memory> in{"in"};
      unsigned char bytes[64] = {};
      ${members}
      SC_CTOR(Memory) { ${registers} }
    };`;
  const granting = (end: string) =>
    memory(
      `bool grant(Payload& p, tlm_dmi& d) {
        d.set_dmi_ptr(bytes); d.set_end_address(${end}); d.allow_read(); return true;
      }`,
      "in.register_get_direct_mem_ptr(this, &Memory::grant);",
    );
  const debugged = (count: string) =>
    memory(`unsigned debug(Payload& p) { return ${count}; }`, "in.register_transport_dbg(this, &Memory::debug);");
  const timed = (operator: string) =>
    memory(
      `void access(Payload& p, sc_time& t) { t ${operator} NS; ${OK} }`,
      "in.register_b_transport(this, &Memory::access);",
    );
  const router = (passesOn: string) => `${PRELUDE}
    SC_MODULE(Router) {
      simple_target_socket<Router> in{"in"};
      simple_initiator_socket<Router> out{"out"};
      bool grant(Payload& p, tlm_dmi& d) { return out->get_direct_mem_ptr(p, d); }
      void drop(sc_dt::uint64 start, sc_dt::uint64 end) { ${passesOn} }
      SC_CTOR(Router) {
        in.register_get_direct_mem_ptr(this, &Router::grant);
        out.register_invalidate_direct_mem_ptr(this, &Router::drop);
      }
    };`;
  const responder = (isEnded: string) =>
    memory(
      `sc_fifo<Payload*> requests{64}; sc_event ended;
      tlm_sync_enum forward(Payload& p, tlm_phase& phase, sc_time&) {
        if (phase == END_RESP) return ended.notify(SC_ZERO_TIME), TLM_COMPLETED;
        requests.nb_write(&p);
        return TLM_ACCEPTED;
      }
      void run() {
        for (;;) {
          Payload& p = *requests.read(); ${OK}
          tlm_phase phase = BEGIN_RESP; sc_time t;
          if (!(in->nb_transport_bw(p, phase, t) ${isEnded})) wait(ended);
        }
      }`,
      "in.register_nb_transport_fw(this, &Memory::forward); SC_THREAD(run);",
    );

  test.each([
    ["tlm-dmi", granting("64"), granting("63"), "only 64 bytes lie behind its pointer"],
    ["tlm-dmi", router(""), router("in->invalidate_direct_mem_ptr(start, end);"), "does not pass on"],
    ["tlm-protocol", debugged("64"), debugged("0"), "returns 64 from transport_dbg"],
    ["tlm-protocol", timed("="), timed("+="), "returns a delay that loses"],
    ["tlm-protocol", responder("== TLM_UPDATED"), responder("!= TLM_ACCEPTED"), "never responds"],
  ])("%s: %#", async (rule, source, twin, message) => {
    await expectFault(source, twin, rule, message);
  });

  test("is not blamed for a memory that its platform would have given it", async () => {
    const source = granting("63").replace("unsigned char bytes[64] = {};", "unsigned char* bytes = nullptr;");
    expect(await findingsOf(source)).toEqual([]);
  });

  test("its witness makes the same calls again", async () => {
    const source = debugged('printf("%d bytes\\n", p.get_data_length()), 64');
    const [finding] = await findingsOf(source);
    const folder = folderWith({ "design.cpp": source, "witness.json": JSON.stringify(finding!.witness) });
    expect(deltalens(folder, ["sim", "design.cpp", "--replay", "witness.json"]).stdout).toBe("4 bytes\n");
  });
});
